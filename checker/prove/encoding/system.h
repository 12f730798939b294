/* A contract as a transition system: each step that the whole system can take, as a formula.
 *
 * By locality and isolation a transaction touches one component, so one transition for each
 * function covers any number of engines and addresses. Any transition may follow any other, which
 * covers every order and delay. Each is a Horn clause over the predicates:
 *
 *   context && assumed  =>  shown && no obligation fails */
#ifndef CHECKER_PROVE_ENCODING_SYSTEM_H
#define CHECKER_PROVE_ENCODING_SYSTEM_H

#include "checker/prove/encoding/execution.h"
#include "checker/prove/encoding/predicate.h"
#include "checker/prove/encoding/problem.h"

typedef enum {
    CLAUSE_DEPLOYMENT,
    CLAUSE_CALL,
    CLAUSE_RELAY,
    CLAUSE_WAIT, /* to a later block */
    /* These only have obligations, for order-dependence. */
    CLAUSE_SWAP,    /* two relays in both orders */
    CLAUSE_VARIANT, /* a transaction in two states that differ in the allowed variables */
} ClauseKind;

/* A condition under which a property is violated. */
typedef struct {
    const Property *property;
    Position site;
    SmtTerm fails;

    const Function *other; /* for relays-settle: the function relayed to */
} Obligation;

typedef struct {
    ClauseKind kind;
    VEC(Execution) executions;
    SmtTerm context;
    Applications assumed, shown;
    VEC(Obligation) obligations;
    Witnesses witnesses;
    bool has_stand_in; /* address zero may make the call, though it is no ordinary sender */
    SmtTerm commits, reverts;
    SmtTerm unmodelled;
    SmtTerm is_soon;               /* if it overflows, fewer than 2^64 transactions came before */
    SmtTerm finished;              /* every loop's invariant may be assumed */
    const SmtTerm *before, *after; /* by slots, or NULL; the second if it commits */
} Clause;

enum { SYSTEM_PREDICATE = 0 };

typedef struct {
    Problem *problem;
    Predicates predicates; /* the first is ABOUT_SYSTEM, and has the conjectures about states */
    const bool *slice;     /* what the predicates may speak of: see slice.h */
    bool with_loops;       /* each loop gets a predicate */
    /* Assumes each Clause.is_soon. If so when features are chosen, they count the transactions. */
    bool bounds_transactions;
    VEC(Clause) clauses;
    size_t relay_depth; /* if the obligations of relays-settle hold, no chain of relays is longer */
} System;

/* With the one predicate. More features and predicates may be added before it is built. */
System system_begin(Problem *problem, const bool *slice);
void system_build(System *system);
void system_free(System *system);

/* Whether it is modelled and inside the slice. Of any other, the system says nothing. */
bool system_has_conjecture(const System *system, const Conjecture *conjecture);

/* The index of the feature that says whether a conjecture about states holds. */
size_t system_conjecture_feature(System *system, const Conjecture *conjecture);

static inline const Function *clause_function(const Clause *clause) {
    size_t count = clause->executions.count;
    return count ? clause->executions.items[count - 1].invoking.function : NULL;
}

/* Whether order-dependence, once proved, also holds where relays may run early. */
bool early_relays_commute(const System *system);

/* All the terms that describe an execution. */
void execution_terms(const Execution *execution, SmtTerms *out);

#endif
