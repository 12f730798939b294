/* How the chain's own files end a run. */
#ifndef CHECKER_CHAIN_HALT_H
#define CHECKER_CHAIN_HALT_H

#include "checker/chain/chain.h"

/* Sets the status and its reason, and returns false. */
bool chain_halt(Chain *chain, ChainStatus status, Position at, const char *format, ...)
    __attribute__((format(printf, 4, 5), cold));

#endif
