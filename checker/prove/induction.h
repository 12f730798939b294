/* Plain induction, on which every proof rests. Whatever proposes a fact may be wrong. */
#ifndef CHECKER_PROVE_INDUCTION_H
#define CHECKER_PROVE_INDUCTION_H

#include "checker/prove/prover.h"

typedef enum { FACT_CANDIDATE, FACT_ESTABLISHED, FACT_DROPPED } FactStatus;

typedef struct {
    size_t predicate;
    SmtTerm formula; /* over its features' parameters */
    FactStatus status;
    const Property *property; /* NULL if nobody wrote it */
} Fact;

typedef VEC(Fact) Facts;

/* Adds a fact for each written property of states that is proved or open, unless it is there. */
void facts_add_written(Prover *prover, System *system, Facts *facts);

/* Adds a candidate, unless it is there and not dropped. */
void facts_propose(Facts *facts, size_t predicate, SmtTerm formula);

/* Establishes the largest set of candidates that, with the established facts, every transition
 * keeps (the Houdini algorithm), and drops the rest. Then proves the open proofs that follow. */
void induct(Prover *prover, const System *system, Facts *facts);

/* The transition's context, and the facts that are not dropped, wherever it assumes them. */
SmtTerm hypothesis_of(Smt *smt, const System *system, const Clause *clause, const Facts *facts);

/* That an application breaks a fact of its predicate. */
SmtTerm fact_fails(const System *system, const Application *application, const Fact *fact);

#endif
