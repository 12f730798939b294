/* What the parts of system_build() share. */
#ifndef CHECKER_PROVE_ENCODING_BUILDER_H
#define CHECKER_PROVE_ENCODING_BUILDER_H

#include "checker/prove/encoding/system.h"

/* One transition being made. */
typedef struct {
    System *system;
    Vocabulary *vocabulary;
    Smt *smt;
    Clause clause;
    Worlds worlds;
    /* How many loops' invariants may be assumed. An invariant may not help to show that it holds at
     * its own loop's entry, so each thing to be shown says what this is. */
    SmtTerm stage;
    size_t relays, loops; /* so far */
} Builder;

void builder_begin(Builder *builder, System *system, ClauseKind kind);
void builder_end(Builder *builder); /* adds the transition to the system */

/* Valid until the next. */
Execution *builder_execute(Builder *builder, Invoking invoking, const SmtTerm *start);

/* Merges it with an earlier one of the same property and site. */
void clause_add_obligation(Smt *smt, Clause *clause, Obligation obligation);

/* The worlds and the predicates of an execution's loops. It is reached if `alive` holds. */
void add_loops(Builder *builder, const Execution *execution, SmtTerm alive);

/* These follow the transitions of calls and relays. */
void add_commutation(System *system);
void add_termination(System *system);

#endif
