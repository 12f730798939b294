#include "lang/store/bag.h"

#include "lang/store/census.h"

enum { LARGEST_UNINDEXED = 32 };

/* A bag's entries since a mark, newest first. */
typedef struct {
    const Journal *journal;
    Mark next, since;
} History;

static History history_of(const Bag *bag, Mark since) {
    return (History){bag->journal, bag->written, since};
}

static const Entry *history_peek(const History *history) {
    return history->next > history->since ? journal_entry_before(history->journal, history->next)
                                          : NULL;
}

static const Entry *history_next(History *history) {
    const Entry *entry = history_peek(history);
    if (entry) {
        history->next = entry->previous;
    }
    return entry;
}

Bag *bag_create(Journal *journal) {
    Bag *bag = allocate(1, sizeof *bag);
    bag->journal = journal;
    return bag;
}

void bag_destroy(Bag *bag) {
    if (!bag) {
        return;
    }
    if (bag->index) {
        census_free(bag->index);
        free(bag->index);
    }
    vec_free(&bag->txs);
    free(bag);
}

void bag_copy(Bag *copy, const Bag *bag) {
    vec_assign(&copy->txs, &bag->txs);
}

static inline void push(Bag *bag, const Tx *tx) {
    vec_push(&bag->txs, tx);
    if (bag->index) {
        census_add(bag->index, tx, 1);
    }
}

static inline const Tx *pop(Bag *bag) {
    const Tx *tx = bag->txs.items[--bag->txs.count];
    if (bag->index) {
        census_add(bag->index, tx, -1);
    }
    return tx;
}

static inline void record(Bag *bag, EntryKind kind, const Tx *tx) {
    Entry *entry = journal_append_linked(bag->journal, kind, bag, &bag->written);
    entry->cell = NO_CELL;
    entry->tx = tx;
}

void bag_add(Bag *bag, const Tx *tx) {
    push(bag, tx);
    record(bag, ENTRY_ADD, tx);
}

const Tx *bag_remove_last(Bag *bag) {
    if (bag->txs.count == 0) {
        return NULL;
    }
    const Tx *tx = pop(bag);
    record(bag, ENTRY_REMOVE, tx);
    return tx;
}

void bag_undo(Bag *bag, const Entry *entry) {
    if (entry->kind == ENTRY_ADD) {
        pop(bag);
    } else {
        push(bag, entry->tx);
    }
    bag->written = entry->previous;
}

static void census_txs(Census *census, const Tx *const *txs, size_t count, int64_t sign) {
    for (size_t i = 0; i < count; i++) {
        census_add(census, txs[i], sign);
    }
}

__attribute__((noinline)) size_t bag_count_of(const Bag *bag, const Tx *tx) {
    if (bag->index) {
        return (size_t)census_count(bag->index, tx);
    }
    size_t count = 0;
    for (size_t i = 0; i < bag->txs.count; i++) {
        count += bag->txs.items[i] == tx;
    }
    return count;
}

__attribute__((noinline)) bool bag_contains(Bag *bag, const Tx *tx) {
    if (!bag->index && bag->txs.count > LARGEST_UNINDEXED) {
        bag->index = allocate(1, sizeof *bag->index);
        census_txs(bag->index, bag->txs.items, bag->txs.count, 1);
    }
    return bag_count_of(bag, tx) > 0;
}

static void census_history(Census *census, History history, int64_t sign) {
    for (const Entry *entry; (entry = history_next(&history));) {
        census_add(census, entry->tx, entry->kind == ENTRY_ADD ? sign : -sign);
    }
}

__attribute__((noinline)) static const Tx *first_lost(History history) {
    Census gained = {0};
    census_history(&gained, history, 1);
    const Entry *entry = history_next(&history);
    while (entry && census_count(&gained, entry->tx) >= 0) {
        entry = history_next(&history);
    }
    census_free(&gained);
    return entry ? entry->tx : NULL;
}

size_t bag_kept_after_writes(const Bag *bag, Mark since, const Tx **lost) {
    size_t count = bag->txs.count;
    size_t kept = count;
    History history = history_of(bag, since);
    for (const Entry *entry; (entry = history_next(&history));) {
        count = entry->kind == ENTRY_ADD ? count - 1 : count + 1;
        kept = count < kept ? count : kept;
    }
    if (lost) {
        *lost = kept < count ? first_lost(history_of(bag, since)) : NULL;
    }
    return kept;
}

static const Tx *first_counted(const Census *census, const Tx *const *txs, size_t count) {
    for (size_t i = 0; census->nonzero && i < count; i++) {
        if (census_count(census, txs[i])) {
            return txs[i];
        }
    }
    return NULL;
}

__attribute__((noinline)) const Tx *txs_difference(const Tx *const *a, size_t a_count,
                                                   const Tx *const *b, size_t b_count) {
    for (; a_count && b_count && *a == *b; a++, b++) {
        a_count--;
        b_count--;
    }
    if (a_count == 0 && b_count == 0) {
        return NULL;
    }
    Census excess = {0};
    census_txs(&excess, a, a_count, 1);
    census_txs(&excess, b, b_count, -1);
    const Tx *found = first_counted(&excess, a, a_count);
    found = found ? found : first_counted(&excess, b, b_count);
    census_free(&excess);
    return found;
}

static const Tx *first_counted_in(const Census *census, History history) {
    for (const Entry *entry; census->nonzero && (entry = history_next(&history));) {
        if (census_count(census, entry->tx)) {
            return entry->tx;
        }
    }
    return NULL;
}

__attribute__((noinline)) static const Tx *history_difference(History a, History b) {
    Census excess = {0};
    census_history(&excess, a, 1);
    census_history(&excess, b, -1);
    const Tx *found = first_counted_in(&excess, a);
    found = found ? found : first_counted_in(&excess, b);
    census_free(&excess);
    return found;
}

const Tx *bag_difference(const Bag *a, const Bag *b, Extent extent) {
    if (a == b) {
        return NULL;
    }
    if (extent == EXTENT_WHOLE) {
        return txs_difference(a->txs.items, a->txs.count, b->txs.items, b->txs.count);
    }
    /* Entries that the two share cancel, and mostly that is all of them. */
    History of_a = history_of(a, a->journal->base);
    History of_b = history_of(b, b->journal->base);
    for (;;) {
        const Entry *in_a = history_peek(&of_a);
        const Entry *in_b = history_peek(&of_b);
        if (!in_a && !in_b) {
            return NULL;
        }
        if (!in_a || !in_b || in_a->kind != in_b->kind || in_a->tx != in_b->tx) {
            return history_difference(of_a, of_b);
        }
        of_a.next = in_a->previous;
        of_b.next = in_b->previous;
    }
}
