/* Random programs with workloads: well typed, well scoped, and sure to end and to settle. */
#ifndef CHECKER_FUZZ_PROGRAMS_GENERATE_GENERATE_H
#define CHECKER_FUZZ_PROGRAMS_GENERATE_GENERATE_H

#include "checker/fuzz/programs/sketch.h"
#include "lang/base/random.h"

/* With `engines` at 0, it draws a number from 1 to 8. The arena owns the sketch, whose schedule is
 * the default one. */
Sketch generate_sketch(Arena *arena, Random *random, Reading reading, unsigned engines);

#endif
