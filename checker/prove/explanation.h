/* Says why a proof is unknown, so that its author can add a lemma. */
#ifndef CHECKER_PROVE_EXPLANATION_H
#define CHECKER_PROVE_EXPLANATION_H

#include "checker/prove/prover.h"

/* The step that breaks the induction, with values; or the construct that is not modelled. */
void explain_blame(Prover *prover, const Property *property, const Blame *blame, Text *out);

/* Appends a line for each of the call, the state before it and the state after it. False if the
 * solver gives no values. */
bool explain_values(Prover *prover, const Property *property, const Blame *blame, Text *out);

#endif
