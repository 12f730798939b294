/* Finds the strongest inductive facts that abstraction.h can state. It starts from facts that are
 * false, and weakens them by each counterexample to induction until there is none (symbolic
 * abstraction, as Reps, Sagiv and Yorsh call it). */
#ifndef CHECKER_PROVE_INFERENCE_FIXPOINT_H
#define CHECKER_PROVE_INFERENCE_FIXPOINT_H

#include "checker/prove/induction.h"

typedef enum {
    FIXPOINT_REACHED,
    FIXPOINT_NOT_REACHED, /* within the budget */
    FIXPOINT_TOO_WEAK,
} FixpointOutcome;

/* Adds them as candidates. If the budget runs out, it adds those that it has by then. It gives up,
 * with a blame for each open proof, once they are too weak for all of those. */
FixpointOutcome propose_by_fixpoint(Prover *prover, const System *system, bool with_cases,
                                    Facts *facts);

#endif
