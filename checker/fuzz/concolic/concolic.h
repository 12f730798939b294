/* Concolic search: runs a kept sequence, negates a decision of its path condition, runs the
 * solution, and goes on from there for as long as that uncovers new branches. */
#ifndef CHECKER_FUZZ_CONCOLIC_CONCOLIC_H
#define CHECKER_FUZZ_CONCOLIC_CONCOLIC_H

#include "checker/fuzz/contracts/batch.h"

/* For the objectives of the worker's batch. Each run is one of the batch's cases. */
void concolic_search(Worker *worker);

#endif
