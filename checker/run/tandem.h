/* Commutativity is half the cost of a case, and needs only the compositional side. So a large case
 * can play that side again on a second thread, which takes over most of those checks. */
#ifndef CHECKER_RUN_TANDEM_H
#define CHECKER_RUN_TANDEM_H

#include "checker/chain/chain.h"

typedef struct {
    Chain *chain;
    Tally tally;
    atomic_uint_fast64_t taken; /* see PairSharing */
} Tandem;

/* Whether the case has large blocks in the default order, and memory may be spent on speed. */
bool tandem_suits(const Case *subject);

Tandem *tandem_create(const Case *subject, const atomic_bool *stop);

/* Adds its checks to the first chain's tally, and frees it. False unless it settled after the same
 * number of transactions, with nothing violated. */
bool tandem_conclude(Tandem *tandem, Tally *first);

#endif
