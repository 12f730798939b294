/* The addresses that a state mentions: as owners, as keys of mappings and as values. */
#ifndef CHECKER_FUZZ_CONTRACTS_STATE_ADDRESSES_H
#define CHECKER_FUZZ_CONTRACTS_STATE_ADDRESSES_H

#include "checker/fuzz/contracts/senders.h"
#include "checker/state/view.h"

/* A few for each variable, of those that the senders do not know; each once, in order. With a mark
 * it looks only at what has changed since. The caller frees them. */
Words addresses_in_state(const StateView *view, const Mark *since, const Senders *senders);

#endif
