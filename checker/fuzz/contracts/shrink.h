/* Makes a sequence that breaks a target as simple as it can. */
#ifndef CHECKER_FUZZ_CONTRACTS_SHRINK_H
#define CHECKER_FUZZ_CONTRACTS_SHRINK_H

#include "checker/fuzz/contracts/rig.h"

/* The case that replays it, which the arena owns. A stop only hurries it, and so does a
 * large number of culprits, which share the time. */
Case sequence_shrink(Arena *arena, Rig *rig, const Sequence *found, size_t target, size_t culprits,
                     const atomic_bool *stop);

#endif
