/* Asks Z3 for inputs under which a run is the same up to some point, and then meets a goal, such as
 * the negation of its next decision. */
#ifndef CHECKER_FUZZ_CONCOLIC_NEGATION_H
#define CHECKER_FUZZ_CONCOLIC_NEGATION_H

#include "checker/fuzz/concolic/path_condition.h"
#include "checker/solver/solver.h"
#include "lang/base/random.h"

typedef struct {
    Solver *solver;
    Random *random;
    bool is_retry;               /* the quick ways have failed before */
    uint64_t budget;             /* of each query */
    uint64_t queries, undecided; /* so far; the second are negations that may yet be possible */
} Negator;

/* Values for path_assign(), or NULL. They are only likely to work, since
 * string keys are over-approximated, and another wait may change the order of relays. */
const SmtTerm *negator_solve(Negator *negator, const PathCondition *path, PathGoal goal);

#endif
