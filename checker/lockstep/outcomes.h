/* The part of the bisimulation that is about how a transaction ends: its results and events, or the
 * reason and the place of its failure. */
#ifndef CHECKER_LOCKSTEP_OUTCOMES_H
#define CHECKER_LOCKSTEP_OUTCOMES_H

#include "checker/lockstep/lockstep.h"

void check_outcomes(Lockstep *lockstep);

#endif
