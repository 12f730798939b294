/* Runs blocks until no relay is pending, and notices when that will never be. */
#include "checker/chain/assembly.h"
#include "checker/chain/halt.h"
#include "encdec/progress.h"

enum { BLOCKS_BEFORE_WATCHING = 4, LONGEST_WATCH_ENTRIES = 1 << 16 };

static bool same_relays(const Chain *chain, const Snapshot *earlier, Component c) {
    const Pendings *now = &chain->pending[c];
    const Pendings *then = &earlier->pending[c];
    bool same = now->count == then->count;
    for (size_t i = 0; same && i < now->count; i++) {
        const Pending *a = &now->items[i];
        const Pending *b = &then->items[i];
        same = a->tx == b->tx && a->sender == b->sender &&
               chain->height - a->block == earlier->height - b->block;
    }
    return same;
}

static bool has_come_round(const Chain *chain, const Snapshot *earlier) {
    const StateView *view = &chain->lockstep->view;
    bool same = true;
    for (Component c = GLOBAL; same && c <= view->engines; c++) {
        same = same_relays(chain, earlier, c);
    }
    Comparison how;
    for (Component c = GLOBAL; same && c <= view->engines; c++) {
        same = store_unchanged(view->stores[c], view->stores[c], earlier->checkpoint.compositional,
                               PART_STORE, c, &how);
    }
    return same;
}

static const Function *first_pending(const Chain *chain) {
    Component c = GLOBAL;
    while (chain->pending[c].count == 0) {
        c++;
    }
    return chain->pending[c].items[0].tx->function;
}

/* Brent's method: each state is compared with the one at the last power of two. A watch holds the
 * journals, so a busy one is given up, which only leaves the verdict to the bound on blocks. */
static void watch_for_cycle(Chain *chain, Snapshot *earlier, uint64_t blocks) {
    const Journal *journal = chain->lockstep->compositional->journal;
    if (earlier->taken && has_come_round(chain, earlier)) {
        const Function *function = first_pending(chain);
        chain_halt(chain, CHAIN_UNSETTLED, function->at,
                   "relays to %s go round for ever: block %llu ends as block %llu did",
                   function->name, (unsigned long long)chain->height,
                   (unsigned long long)earlier->height);
    } else if (earlier->taken &&
               journal_mark(journal) - earlier->checkpoint.compositional > LONGEST_WATCH_ENTRIES) {
        snapshot_drop(earlier, chain);
    } else if (blocks >= BLOCKS_BEFORE_WATCHING && (blocks & (blocks - 1)) == 0 &&
               chain->outstanding < LONGEST_WATCH_ENTRIES) {
        snapshot_take(earlier, chain);
    }
}

static bool may_keep_settling(Chain *chain) {
    const Assembly *assembly = chain->assembly;
    const Function *function = first_pending(chain);
    if (chain->height - assembly->last_user_block >= MAX_SETTLING_BLOCKS) {
        return chain_halt(
            chain, CHAIN_UNSETTLED, function->at,
            "a relay to %s is still pending %d blocks after the last user transaction",
            function->name, MAX_SETTLING_BLOCKS);
    }
    return assembly->relayed_since_user <= MAX_SETTLING_RELAYS ||
           chain_halt(
               chain, CHAIN_LIMIT, function->at,
               "more than %d relays have run since the last user transaction, which is the limit",
               MAX_SETTLING_RELAYS);
}

bool chain_settle(Chain *chain, const Scheduler *scheduler) {
    Snapshot earlier = {0};
    for (uint64_t blocks = 1; chain->status == CHAIN_RUNNING && chain->outstanding > 0; blocks++) {
        /* A contract that reads the height never sees the same state twice. */
        if (may_keep_settling(chain) && chain_block(chain, NULL, 0, scheduler) &&
            chain->outstanding > 0 && !chain->subject->contract->reads_block_number) {
            watch_for_cycle(chain, &earlier, blocks);
        }
    }
    snapshot_drop(&earlier, chain);
    return chain->status == CHAIN_RUNNING;
}
