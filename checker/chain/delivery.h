/* The check `block-assembly`. The theorems see to it that the mempools gain exactly the labels, and
 * that a block runs exactly its programs. This holds what lies between to account, reading the
 * configuration itself: each relay that leaves a mempool enters its receiver's program. */
#ifndef CHECKER_CHAIN_DELIVERY_H
#define CHECKER_CHAIN_DELIVERY_H

#include "checker/chain/chain.h"

typedef struct {
    Component owner;
    size_t end; /* in `relays` */
} MempoolExtent;

/* Scratch. A zeroed one is empty. */
typedef struct {
    Txs relays; /* what the mempools held before the block */
    VEC(MempoolExtent) mempools;
    VEC(int32_t) excess;         /* by Tx.id; all 0 between uses */
    VEC(const Pending *) latest; /* by sender */
} Delivery;

void delivery_free(Delivery *delivery);

/* Before and after a block is assembled, with so many users' calls. */
void delivery_note_mempools(Chain *chain);
bool delivery_check_block(Chain *chain, size_t calls, const Scheduler *scheduler,
                          const BlockSchedule *schedule);

/* After a block: the mempools hold as many relays as have been sent and not run. */
bool delivery_check_rest(Chain *chain);

#endif
