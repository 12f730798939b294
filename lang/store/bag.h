/* A multiset of transactions: the container that mempools are made of. It keeps the order of
 * arrival, which its equality ignores. */
#ifndef LANG_STORE_BAG_H
#define LANG_STORE_BAG_H

#include "lang/store/journal.h"

typedef VEC(const Tx *) Txs;

typedef struct Bag {
    Journal *journal;
    Mark written;   /* the mark just after its last entry */
    unsigned owner; /* as in Store */
    Txs txs;
    struct Census *index; /* made by the first bag_contains() on a large bag */
} Bag;

Bag *bag_create(Journal *journal);
void bag_destroy(Bag *bag);

/* Gives a bag that is only read the contents of another. Nothing is journaled. */
void bag_copy(Bag *copy, const Bag *bag);

/* The only write paths. Removal is for block assembly. */
void bag_add(Bag *bag, const Tx *tx);
const Tx *bag_remove_last(Bag *bag);
void bag_undo(Bag *bag, const Entry *entry); /* for the journal */

bool bag_contains(Bag *bag, const Tx *tx);

/* How many of its first transactions have stood untouched since the mark. The rest arrived since.
 * `lost`, if not NULL, is set to one that was there at the mark and is gone, or to NULL. */
size_t bag_kept_after_writes(const Bag *bag, Mark since, const Tx **lost);

static inline size_t bag_kept(const Bag *bag, Mark since, const Tx **lost) {
    if (bag->written > since) {
        return bag_kept_after_writes(bag, since, lost);
    }
    if (lost) {
        *lost = NULL;
    }
    return bag->txs.count;
}

/* A transaction that two multisets hold a different number of times, or NULL. */
const Tx *txs_difference(const Tx *const *a, size_t a_count, const Tx *const *b, size_t b_count);
const Tx *bag_difference(const Bag *a, const Bag *b, Extent extent);
size_t bag_count_of(const Bag *bag, const Tx *tx);

#endif
