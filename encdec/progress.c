#include "encdec/progress.h"

#include "encdec/invariant.h"
#include "encdec/projection.h"
#include "lang/store/census.h"

__attribute__((noinline)) bool compare_store_with_past(const Store *then, const Store *now,
                                                       Mark since, Part part, Component owner,
                                                       Comparison *how) {
    Owners owners = {owner, owner};
    if (then != now) {
        Cell cell = store_difference(then, now, EXTENT_WHOLE);
        return cell == NO_CELL ||
               differ_in_cell(cell, store_get(then, cell), store_get(now, cell), part, owners, how);
    }
    Changes changes = {0};
    store_changes(now, since, &changes);
    bool unchanged = changes.count == 0;
    if (!unchanged) {
        const Change *first = &changes.items[0];
        differ_in_cell(first->cell, first->old, first->now, part, owners, how);
    }
    vec_free(&changes);
    return unchanged;
}

/* bag_kept(), from a copy. */
__attribute__((noinline)) static size_t kept_of_copy(const Bag *then, const Bag *now,
                                                     const Tx **lost) {
    size_t same = 0;
    while (same < then->txs.count && same < now->txs.count &&
           then->txs.items[same] == now->txs.items[same]) {
        same++;
    }
    Census gained = {0};
    for (size_t i = same; same < then->txs.count && i < now->txs.count; i++) {
        census_add(&gained, now->txs.items[i], 1);
    }
    for (size_t i = same; !*lost && i < then->txs.count; i++) {
        census_add(&gained, then->txs.items[i], -1);
        *lost = census_count(&gained, then->txs.items[i]) < 0 ? then->txs.items[i] : NULL;
    }
    census_free(&gained);
    return same;
}

/* Also counts the first relays that stand where they stood. */
static inline bool none_lost(const Bag *then, const Bag *now, Mark since, Component owner,
                             size_t *kept, Comparison *how) {
    const Tx *lost = NULL;
    *kept = then == now ? bag_kept(now, since, &lost) : kept_of_copy(then, now, &lost);
    if (!lost) {
        return true;
    }
    size_t left = bag_count_of(now, lost);
    return differ_in_mempool(lost, left + 1, left, (Owners){owner, owner}, how);
}

bool compare_mempool_with_past(const Bag *then, const Bag *now, Mark since, Component owner,
                               Comparison *how) {
    size_t kept = 0;
    return none_lost(then, now, since, owner, &kept, how);
}

/* The first `kept` of `then` and the relays for `to`, against all that is there now. */
__attribute__((noinline)) static bool arrived_in_any_order(const Bag *then, size_t kept,
                                                           const Bag *now, const Arrivals *sent,
                                                           Component to, Component owner,
                                                           Comparison *how) {
    Txs due = {0};
    Census counts = {0};
    vec_reserve(&due, 1);
    for (size_t i = kept; then != now && i < then->txs.count; i++) {
        vec_push(&due, then->txs.items[i]);
    }
    Census later = {0}; /* those of `now` that are not among the kept */
    for (size_t i = kept; sent->as_sets && i < now->txs.count; i++) {
        census_add(&later, now->txs.items[i], 1);
    }
    for (size_t i = 0; i < due.count; i++) {
        census_add(&counts, due.items[i], 1);
    }
    for (size_t i = 0; i < sent->count; i++) {
        const Tx *tx = sent->items[i].tx;
        if (sent->items[i].to != to) {
            continue;
        }
        bool merges = sent->as_sets && (census_count(&counts, tx) > 0 ||
                                        (int64_t)bag_count_of(now, tx) > census_count(&later, tx));
        if (!merges) {
            vec_push(&due, tx);
            census_add(&counts, tx, 1);
        }
    }
    size_t arrivals = now->txs.count - kept;
    const Tx *const *arrived = arrivals ? now->txs.items + kept : due.items;
    const Tx *tx = txs_difference(due.items, due.count, arrived, arrivals);
    if (tx) {
        size_t expected = (size_t)census_count(&counts, tx);
        for (size_t i = 0; i < kept; i++) {
            expected += now->txs.items[i] == tx;
        }
        differ_in_mempool(tx, expected, bag_count_of(now, tx), (Owners){owner, owner}, how);
    }
    census_free(&later);
    census_free(&counts);
    vec_free(&due);
    return !tx;
}

/* The usual case, which needs no counting. False decides nothing. */
static bool arrived_as_sent(const Bag *bag, size_t kept, const Arrivals *sent, Component to) {
    size_t next = kept;
    for (size_t i = 0; i < sent->count; i++) {
        if (sent->items[i].to != to) {
            continue;
        }
        const Tx *tx = sent->items[i].tx;
        if (next == bag->txs.count || bag->txs.items[next++] != tx ||
            (sent->as_sets && bag_count_of(bag, tx) != 1)) {
            return false;
        }
    }
    return next == bag->txs.count;
}

bool mempool_grew_by(const Bag *then, const Bag *now, Mark since, const Arrivals *sent,
                     Component to, Component owner, Comparison *how) {
    size_t kept = 0;
    return none_lost(then, now, since, owner, &kept, how) &&
           (((then == now || kept == then->txs.count) && arrived_as_sent(now, kept, sent, to)) ||
            arrived_in_any_order(then, kept, now, sent, to, owner, how));
}

__attribute__((noinline)) bool mem_diff(const OriginalConfig *then, const OriginalConfig *now,
                                        Mark since, const Arrivals *sent, Comparison *how) {
    Engines engines = how->parts.mempools;
    unsigned n = now->n;
    for (Component i = next_engine(engines, GLOBAL); i <= n; i = next_engine(engines, i)) {
        const OriginalMempool *old = &then->engines[i - 1].mempool;
        const OriginalMempool *mempool = &now->engines[i - 1].mempool;
        if (!mempool_grew_by(ltx(old), ltx(mempool), since, sent, i, i, how) ||
            !mempool_grew_by(gtx(old), gtx(mempool), since, sent, GLOBAL, i, how)) {
            return false;
        }
    }
    return true;
}

static bool stores_unchanged_but(Component spared, const OriginalConfig *then,
                                 const OriginalConfig *now, Mark since, Comparison *how) {
    Engines engines = how->parts.stores;
    unsigned n = now->n;
    for (Component i = next_engine(engines, GLOBAL); i <= n; i = next_engine(engines, i)) {
        if (i != spared && !store_unchanged(then->engines[i - 1].store, now->engines[i - 1].store,
                                            since, PART_STORE, i, how)) {
            return false;
        }
    }
    return true;
}

bool same_local(const OriginalConfig *then, const OriginalConfig *now, Mark since,
                const Program *programs, Component i, Comparison *how) {
    for (Component j = 1; j <= now->n; j++) {
        const OriginalEngine *engine = &now->engines[j - 1];
        if (j != i && !(stack_unused(engine->stack, j, how) &&
                        programs_equal(&programs[j - 1], &engine->program, (Owners){j, j}, how))) {
            return false;
        }
    }
    return stores_unchanged_but(i, then, now, since, how);
}

bool same_global(const OriginalConfig *then, const OriginalConfig *now, Mark since,
                 Comparison *how) {
    return stores_unchanged_but(GLOBAL, then, now, since, how);
}
