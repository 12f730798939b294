/* Relays that run in the block that sent them, as they may on the toolchain. The protocol moves
 * such a relay from its mempool to the head of its receiver's program, between two transactions. */
#ifndef CHECKER_CHAIN_EARLY_H
#define CHECKER_CHAIN_EARLY_H

#include "checker/chain/chain.h"

/* How many relays the component has sent in the running block. */
size_t early_sent_count(const Chain *chain, Component sender);

/* The relay, if the running block has sent it, it is still pending, and its receiver's phase is
 * the present one. Otherwise NULL. */
const Posted *early_relay(const Chain *chain, EarlyRun run);

/* Whether the block ends now, unless a relay runs early. */
bool early_is_last_chance(const Chain *chain);

/* Whether it would pass an earlier relay from its sender to its receiver. */
bool early_overtakes(const Chain *chain, EarlyRun run);

/* Makes it the next transaction of its receiver. False if a theorem is violated. */
bool early_admit(Chain *chain, EarlyRun run);

#endif
