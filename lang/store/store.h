/* A storage mapping of the paper (Psi_i, G or G_i): a name space, and a word in each cell. One
 * store holds all of Psi_i, since a keyed variable's cells begin with their owner. A cell that
 * holds its default is the same as one never written. */
#ifndef LANG_STORE_STORE_H
#define LANG_STORE_STORE_H

#include "lang/store/journal.h"

/* Told of each cell that is read or put. */
typedef struct {
    void *self;
    void (*touch)(void *self, Cell cell);
} StoreWatcher;

typedef struct Store {
    Pool *pool;
    Journal *journal;
    Mark written;   /* the mark just after its last entry */
    unsigned owner; /* the engine whose own it is, if the caller says so; otherwise 0 */
    VEC(bool) declared;
    struct StoreSlot *slots;
    size_t slot_count, used;
    Words wide;       /* the values that do not fit in a slot */
    size_t free_wide; /* one more than the index of the first unused, which names the next; or 0 */
    bool zero_defaults;
    const StoreWatcher *watcher; /* may be NULL; the caller sets it */
} Store;

Store *store_create(Pool *pool, Journal *journal);
void store_destroy(Store *store);

/* Gives a store that is only read the contents of another. Nothing is journaled. */
void store_copy(Store *copy, const Store *store);

/* Deployment only: it is not journaled, and only EXTENT_WHOLE compares it. */
void store_declare(Store *store, const Variable *variable);

/* N(id) != None */
static inline bool store_declares(const Store *store, const Variable *variable) {
    return variable->index < store->declared.count && store->declared.items[variable->index];
}

Word store_get(const Store *store, Cell cell);

void store_prefetch(const Store *store, Cell cell); /* a hint to the processor's cache */

/* The only write path. Putting the value that a cell already holds makes no entry. */
void store_put(Store *store, Cell cell, const Word *value);
void store_undo(Store *store, const Entry *entry); /* for the journal */

/* The writes since a mark, newest first. A cell may come more than once. Writing to another store
 * meanwhile is safe. */
typedef struct {
    const Journal *journal;
    Mark next, since;
} Writes;

static inline Writes store_writes(const Store *store, Mark since) {
    return (Writes){store->journal, store->written, since};
}

/* Valid until the next write to the journal. NULL at the end. */
static inline const Entry *writes_next(Writes *writes) {
    if (writes->next <= writes->since) {
        return NULL;
    }
    const Entry *entry = journal_entry_before(writes->journal, writes->next);
    writes->next = entry->previous;
    return entry;
}

typedef struct {
    Cell cell;
    Word old, now;
} Change;

typedef VEC(Change) Changes;

/* Appends the cells whose value is not what it was at the mark, each once, ordered by Cell. */
void store_changes(const Store *store, Mark since, Changes *out);

/* Appends the cells that do not hold their default, ordered by Cell. */
void store_contents(const Store *store, Changes *out);

/* The least cell in which two stores differ, or NO_CELL. For a variable that only one of them
 * declares, that variable's cell. */
Cell store_difference(const Store *a, const Store *b, Extent extent);

#endif
