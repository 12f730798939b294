/* Proposes the invariants that nobody wrote, and has induct() check them. */
#ifndef CHECKER_PROVE_INFERENCE_INFERENCE_H
#define CHECKER_PROVE_INFERENCE_INFERENCE_H

#include "checker/prove/induction.h"

typedef VEC(System *) Systems;

/* Tries ever dearer means while some proof is open. `plain` has no predicate but that of the
 * written properties. Blames point into the systems that it adds, which the caller frees. */
void infer_invariants(Prover *prover, System *plain, Systems *systems);

#endif
