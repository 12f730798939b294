/* A property is no part of a path condition. But an operand of its comparison is mostly a value in
 * the state, or a sum of such values, and then moves just as far as one of the run's writes does.
 */
#ifndef CHECKER_FUZZ_CONCOLIC_WANTED_WRITES_H
#define CHECKER_FUZZ_CONCOLIC_WANTED_WRITES_H

#include "checker/fuzz/concolic/path_condition.h"
#include "checker/fuzz/contracts/signals.h"

typedef VEC(PathGoal) PathGoals;

/* A few conditions on writes, each of which may give the comparison its other answer. The likeliest
 * is first. The caller frees the list. */
PathGoals wanted_writes(const PathCondition *path, const Sighting *sighting);

#endif
