/* Fits a bare contract's made-up calls to what its properties assume. */
#ifndef CHECKER_RUN_WORKLOAD_H
#define CHECKER_RUN_WORKLOAD_H

#include "checker/input/case.h"

/* Drops the calls of excluded functions, and gives those of address zero and of excluded senders to
 * another. It changes nothing if a property is malformed, which a run then reports. */
void workload_restrict(Arena *arena, Case *bare);

#endif
