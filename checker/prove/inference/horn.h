/* Asks Z3's Horn-clause engine, Spacer, for predicates that would prove one property. */
#ifndef CHECKER_PROVE_INFERENCE_HORN_H
#define CHECKER_PROVE_INFERENCE_HORN_H

#include "checker/prove/induction.h"

/* Adds the conjuncts of its solution as candidates. False if it finds none. */
bool propose_by_horn_clauses(Prover *prover, const System *system, const Proof *proof,
                             Facts *facts);

/* The body of a define-fun in a solution, whose parameters stand for these terms. NULL if it has a
 * quantifier or anything else that is not understood. */
SmtTerm read_definition(Smt *smt, const Sexpr *definition, const SmtTerms *parameters);

#endif
