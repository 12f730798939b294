/* Proposes the invariants that nobody wrote, and has induct() check them. */
#ifndef CHECKER_PROVE_INFERENCE_INFERENCE_H
#define CHECKER_PROVE_INFERENCE_INFERENCE_H

#include "checker/prove/induction.h"

/* Tries ever dearer means while some proof is open. `plain` has no predicate but that of the
 * written properties. Blames point into the system that it returns, which the caller frees. */
System infer_invariants(Prover *prover, const System *plain);

#endif
