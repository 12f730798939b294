/* Remembers a chain between two blocks, and takes it back there. */
#include "checker/chain/assembly.h"

static void copy_pending(Pendings *into, const Pendings *from, const Components *receivers) {
    for (Component c = components_from(receivers, GLOBAL); c != NO_COMPONENT;
         c = components_from(receivers, c + 1)) {
        for (size_t i = 0; i < from[c].count; i++) {
            vec_push(&into[c], from[c].items[i]);
        }
    }
}

/* Also what a block that was cut short has sent. */
static void drop_pending(Chain *chain) {
    for (Component c = components_from(&chain->receivers, GLOBAL); c != NO_COMPONENT;
         c = components_from(&chain->receivers, c + 1)) {
        chain->pending[c].count = 0;
    }
    for (Component c = components_from(&chain->assembly->busy, GLOBAL); c != NO_COMPONENT;
         c = components_from(&chain->assembly->busy, c + 1)) {
        chain->assembly->lanes[c].posted.count = 0;
    }
}

void snapshot_take(Snapshot *snapshot, Chain *chain) {
    unsigned engines = chain->subject->engines;
    snapshot_drop(snapshot, chain);
    *snapshot = (Snapshot){.taken = true,
                           .checkpoint = lockstep_checkpoint(chain->lockstep),
                           .height = chain->height,
                           .transactions = chain->transactions,
                           .effort = chain->effort,
                           .credit = chain->credit,
                           .outstanding = chain->outstanding,
                           .last_user_block = chain->assembly->last_user_block,
                           .relayed_since_user = chain->assembly->relayed_since_user,
                           .departure = chain->departure,
                           .pending = allocate(engines + 1, sizeof(Pendings)),
                           .receivers = chain->receivers};
    copy_pending(snapshot->pending, chain->pending, &chain->receivers);
}

void snapshot_restore(const Snapshot *snapshot, Chain *chain) {
    lockstep_restore(chain->lockstep, snapshot->checkpoint);
    chain->status = CHAIN_RUNNING;
    chain->height = snapshot->height;
    chain->transactions = snapshot->transactions;
    chain->effort = chain->assembly->effort_weighed = snapshot->effort;
    chain->credit = snapshot->credit;
    chain->outstanding = snapshot->outstanding;
    chain->departure = snapshot->departure;
    chain->assembly->last_user_block = snapshot->last_user_block;
    chain->assembly->relayed_since_user = snapshot->relayed_since_user;
    drop_pending(chain);
    chain->receivers = snapshot->receivers;
    copy_pending(chain->pending, snapshot->pending, &chain->receivers);
}

void snapshot_drop(Snapshot *snapshot, Chain *chain) {
    if (!snapshot->taken) {
        return;
    }
    for (Component c = GLOBAL; c <= chain->subject->engines; c++) {
        vec_free(&snapshot->pending[c]);
    }
    free(snapshot->pending);
    lockstep_release(chain->lockstep);
    *snapshot = (Snapshot){0};
}

void chain_save(Chain *chain) {
    snapshot_take(&chain->assembly->saved, chain);
}

void chain_rewind(Chain *chain) {
    snapshot_restore(&chain->assembly->saved, chain);
}
