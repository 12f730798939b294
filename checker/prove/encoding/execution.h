/* One transaction, which sees one component, run on a state of the whole system. */
#ifndef CHECKER_PROVE_ENCODING_EXECUTION_H
#define CHECKER_PROVE_ENCODING_EXECUTION_H

#include "checker/prove/encoding/world.h"
#include "checker/symbolic/symbolic.h"

typedef struct {
    Vocabulary *vocabulary;
    Invoking invoking;
    bool on_every_engine; /* the engines are all alike, and each runs it */
    const SmtTerm *start; /* by slots */
    const SmtTerm *seen;  /* by leaves: the part of `start` that it sees */
    SymbolicOutcome outcome;
    size_t first_new_term;
    /* How many relays and loops the executions before it in the same transition had. */
    size_t earlier_relays, earlier_loops;
} Execution;

/* A user's call with any arguments, or any relay that is pending in `worlds->before`. What must be
 * so for that is added to the constraints. */
Invoking invoking_call(Worlds *worlds, const Function *function, bool elsewhere);
Invoking invoking_relay(Worlds *worlds, const Handler *handler);

/* Evaluates. The caller has set the members up to `start`. */
void execution_run(Execution *execution);

/* The slots when the component's state is `seen`, these many of the relays have been sent, and
 * these many of the loops have made their earlier passes. */
SmtTerm *execution_slots(const Execution *execution, const Worlds *worlds, const SmtTerm *seen,
                         size_t relays, size_t loops);
SmtTerm *execution_end(const Execution *execution, const Worlds *worlds); /* if it commits */

SmtTerm outcome_overflows(Smt *smt, const SymbolicOutcome *outcome);

SmtTerm execution_relay_number(const Execution *execution, size_t relay);

/* Whether a relay is sent: at the end, or in an earlier pass of a loop. */
SmtTerm execution_sends(const Execution *execution, size_t relay);

#endif
