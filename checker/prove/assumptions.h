/* What a proof takes for granted. */
#ifndef CHECKER_PROVE_ASSUMPTIONS_H
#define CHECKER_PROVE_ASSUMPTIONS_H

#include "checker/prove/prover.h"

/* Fills in `assumes` and `early` for each proof that is proved by induction. */
void list_assumptions(Prover *prover, const System *system);

/* By how many blocks each relay of a chain may be late, if the chain is to end in time. */
size_t tolerated_delay(const System *system);

#endif
