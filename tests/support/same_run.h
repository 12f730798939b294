/* The condition that a symbolic outcome describes a real run: the same fault at the same place, or
 * the same state, writes, relays and results. */
#ifndef TESTS_SUPPORT_SAME_RUN_H
#define TESTS_SUPPORT_SAME_RUN_H

#include "tests/support/real_run.h"

typedef struct {
    SmtTerm variable, value;
} Assignment;

typedef VEC(Assignment) Assignments;

/* With the variables left as they are. It then says nothing of the relays and writes of a run that
 * has a cut loop. */
SmtTerm same_run(Smt *smt, const SymbolicOutcome *outcome, const RealRun *real);

/* With the variables replaced. Each cut loop is run pass by pass, from its entry values through its
 * next ones, which is the relation that an invariant must keep. So the result is a constant unless
 * something else is over-approximated. It is NULL if the run is unmodelled, or does not show when
 * a loop ends. */
SmtTerm same_run_given(Smt *smt, const SymbolicOutcome *outcome, const RealRun *real,
                       const Assignments *inputs);

#endif
