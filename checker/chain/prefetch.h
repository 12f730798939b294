/* With many addresses, a transaction's first read of its owner's variables misses the cache three
 * times over: the name's index, the name, and each side's store. This fetches them while earlier
 * transactions run. It changes nothing. */
#ifndef CHECKER_CHAIN_PREFETCH_H
#define CHECKER_CHAIN_PREFETCH_H

#include "checker/lockstep/lockstep.h"

void prefetch_for(const Lockstep *lockstep, Component engine);

#endif
