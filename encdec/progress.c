#include "encdec/progress.h"

#include "encdec/invariant.h"
#include "encdec/projection.h"

bool compare_store_with_past(const Store *store, Mark since, Part part, Component owner,
                             Comparison *how) {
    Changes changes = {0};
    store_changes(store, since, &changes);
    bool unchanged = changes.count == 0;
    if (!unchanged) {
        const Change *first = &changes.items[0];
        differ_in_cell(first->cell, first->old, first->now, part, (Owners){owner, owner}, how);
    }
    vec_free(&changes);
    return unchanged;
}

bool compare_mempool_with_past(const Bag *bag, Mark since, Component owner, Comparison *how) {
    const Tx *lost = NULL;
    bag_kept(bag, since, &lost);
    if (!lost) {
        return true;
    }
    size_t left = bag_count_of(bag, lost);
    return differ_in_mempool(lost, left + 1, left, (Owners){owner, owner}, how);
}

static size_t count_among(const Tx *const *txs, size_t count, const Tx *tx) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        found += txs[i] == tx;
    }
    return found;
}

static int by_id(const void *a, const void *b) {
    uint32_t left = (*(const Tx *const *)a)->id;
    uint32_t right = (*(const Tx *const *)b)->id;
    return (left > right) - (left < right);
}

/* Of a set: leaves in `due` one of each relay that the bag did not hold before the arrivals. */
static void merge_equal(Txs *due, const Bag *bag, size_t kept) {
    Txs arrived = {0};
    vec_reserve(&arrived, 1);
    for (size_t i = kept; i < bag->txs.count; i++) {
        vec_push(&arrived, bag->txs.items[i]);
    }
    qsort((void *)arrived.items, arrived.count, sizeof *arrived.items, by_id);
    qsort((void *)due->items, due->count, sizeof *due->items, by_id);
    size_t fresh = 0;
    size_t next = 0;
    for (size_t i = 0; i < due->count; i++) {
        const Tx *tx = due->items[i];
        if (i + 1 < due->count && due->items[i + 1] == tx) {
            continue;
        }
        size_t arrivals = 0;
        for (; next < arrived.count && arrived.items[next]->id <= tx->id; next++) {
            arrivals += arrived.items[next] == tx;
        }
        if (bag_count_of(bag, tx) == arrivals) {
            due->items[fresh++] = tx;
        }
    }
    due->count = fresh;
    vec_free(&arrived);
}

static bool arrived_in_any_order(const Bag *bag, size_t kept, const Sent *label, size_t count,
                                 Component to, Reading reading, Component owner, Comparison *how) {
    Txs due = {0};
    vec_reserve(&due, 1);
    for (size_t i = 0; i < count; i++) {
        if (label[i].to == to) {
            vec_push(&due, label[i].tx);
        }
    }
    if (reading_merges(reading)) {
        merge_equal(&due, bag, kept);
    }
    size_t arrivals = bag->txs.count - kept;
    const Tx *const *arrived = arrivals ? bag->txs.items + kept : due.items;
    const Tx *tx = txs_difference(due.items, due.count, arrived, arrivals);
    if (tx) {
        size_t before = count_among(bag->txs.items, kept, tx);
        differ_in_mempool(tx, before + count_among(due.items, due.count, tx), bag_count_of(bag, tx),
                          (Owners){owner, owner}, how);
    }
    vec_free(&due);
    return !tx;
}

/* The usual case, which needs no sorting. False decides nothing. */
static bool arrived_as_sent(const Bag *bag, size_t kept, const Sent *label, size_t count,
                            Component to, Reading reading) {
    size_t next = kept;
    for (size_t i = 0; i < count; i++) {
        if (label[i].to != to) {
            continue;
        }
        if (next == bag->txs.count || bag->txs.items[next++] != label[i].tx ||
            (reading_merges(reading) && bag_count_of(bag, label[i].tx) != 1)) {
            return false;
        }
    }
    return next == bag->txs.count;
}

bool mempool_grew_by(const Bag *bag, Mark since, const Sent *label, size_t count, Component to,
                     Reading reading, Component owner, Comparison *how) {
    size_t kept = bag->txs.count;
    if (bag->written > since) {
        const Tx *lost = NULL;
        kept = bag_kept(bag, since, &lost);
        if (lost) {
            return mempool_kept_all(bag, since, owner, how);
        }
    }
    return arrived_as_sent(bag, kept, label, count, to, reading) ||
           arrived_in_any_order(bag, kept, label, count, to, reading, owner, how);
}

bool mem_diff(const OriginalConfig *config, Mark since, const Sent *label, size_t count,
              Reading reading, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        const OriginalMempool *mempool = &config->engines[i - 1].mempool;
        if (!mempool_grew_by(ltx(mempool), since, label, count, i, reading, i, how) ||
            !mempool_grew_by(gtx(mempool), since, label, count, GLOBAL, reading, i, how)) {
            return false;
        }
    }
    return true;
}

bool same_local(const OriginalConfig *config, Mark since, const Program *programs, Component i,
                Comparison *how) {
    for (Component j = 1; j <= config->n; j++) {
        const OriginalEngine *engine = &config->engines[j - 1];
        if (j != i && !(store_unchanged(engine->store, since, PART_STORE, j, how) &&
                        stack_unused(engine->stack, j, how) &&
                        programs_equal(&programs[j - 1], &engine->program, (Owners){j, j}, how))) {
            return false;
        }
    }
    return true;
}

bool same_global(const OriginalConfig *config, Mark since, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        if (!store_unchanged(config->engines[i - 1].store, since, PART_STORE, i, how)) {
            return false;
        }
    }
    return true;
}
