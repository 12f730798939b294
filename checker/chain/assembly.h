/* Block assembly: from the relays pending and the users' calls to each component's program. It also
 * keeps what the configurations leave out, who sent each relay and when. */
#ifndef CHECKER_CHAIN_ASSEMBLY_H
#define CHECKER_CHAIN_ASSEMBLY_H

#include "checker/chain/delivery.h"

/* One component's part in the block being run. */
typedef struct {
    Pendings due; /* in running order */
    VEC(const Call *) calls;
    size_t done;
    VEC(Posted) posted; /* what it has sent */
} Lane;

static inline size_t lane_left(const Lane *lane) {
    return lane->due.count + lane->calls.count - lane->done;
}

/* The chain between two blocks. */
typedef struct {
    bool taken;
    Checkpoint checkpoint;
    uint64_t height, transactions, effort, outstanding, last_user_block, relayed_since_user;
    int64_t credit;
    Departure departure;
    Pendings *pending;
    Components receivers;
} Snapshot;

typedef struct Assembly {
    Lane *lanes; /* by Component */
    Program *programs;
    Components busy;      /* the lanes and programs of all others are empty */
    VEC(Component) turns; /* the local phase: whose step each is */
    size_t left;          /* of the lanes' transactions */
    Derivation derivation;
    uint64_t last_user_block, relayed_since_user;
    uint64_t effort_weighed; /* Chain.effort, when its memory was last looked at */
    Snapshot saved;
    Delivery delivery;
    uint64_t stretch; /* see PairSharing */
    bool stretch_is_own;

    /* Scratch. */
    Arena arena;
    Txs txs;
    VEC(uint8_t) fates;
    VEC(uint32_t) places;
    size_t *by_component;
    VEC(uint64_t) seen; /* by Tx.id: the stamp of the last mempool that held it */
    uint64_t stamp;
} Assembly;

Assembly *assembly_create(unsigned engines);
void assembly_destroy(Assembly *assembly, unsigned engines);

/* Takes the due relays out of the mempools, loads the programs, and fills `lanes` and `turns`.
 * False if a theorem is violated. */
bool assemble_block(Chain *chain, const Call *calls, size_t count, const BlockSchedule *schedule);

/* Notes the relays of the last step, and at the block's end moves them all to `pending`. */
void assembly_post(Chain *chain, const Transaction *cause);
void assembly_deliver(Chain *chain);

void snapshot_take(Snapshot *snapshot, Chain *chain);
void snapshot_restore(const Snapshot *snapshot, Chain *chain);
void snapshot_drop(Snapshot *snapshot, Chain *chain);

#endif
