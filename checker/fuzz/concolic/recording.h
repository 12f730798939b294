/* The transactions of one run, kept so that they can be evaluated again symbolically. */
#ifndef CHECKER_FUZZ_CONCOLIC_RECORDING_H
#define CHECKER_FUZZ_CONCOLIC_RECORDING_H

#include "checker/chain/chain.h"

#define NO_MOVE UINT32_MAX

typedef struct {
    const Tx *tx;
    Component component;
    uint64_t number, height;
    bool relayed;
    uint64_t cause; /* of a relay: the number of the transaction that sent it */
    uint32_t move;  /* of a user's call or the constructor's, as in a Sequence; otherwise NO_MOVE */
    Fault fault;
    size_t first_sent, end_sent;
} RecordedStep;

/* It is valid for as long as the chain is. A zeroed Recording is empty. */
typedef struct {
    VEC(RecordedStep) steps;
    Label sent;
    size_t effort;
} Recording;

/* From the chain's listener. A run that grows too long to follow is recorded only in part. */
void recording_add(Recording *recording, const Chain *chain, const Transaction *transaction,
                   uint32_t move);
void recording_free(Recording *recording);

#endif
