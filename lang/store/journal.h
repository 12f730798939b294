/* The record of every write to one configuration's stores, bags and programs. The containers make
 * the entries themselves, so no interpreter can leave one out. It gives revert, backtracking, and
 * checks that cost only what was touched. A zeroed Journal is empty. */
#ifndef LANG_STORE_JOURNAL_H
#define LANG_STORE_JOURNAL_H

#include "lang/store/program.h"

typedef uint64_t Mark; /* how many entries had been made */

/* How much of two containers to compare. */
typedef enum {
    EXTENT_RECENT, /* what either was written since its journal's base, when they were equal */
    EXTENT_WHOLE,
} Extent;

typedef enum { ENTRY_CELL, ENTRY_ADD, ENTRY_REMOVE, ENTRY_PROGRAM } EntryKind;

typedef struct {
    EntryKind kind;
    Cell cell;
    void *container;
    Mark previous; /* the mark just after this container's entry before this one */
    union {
        Word old;
        const Tx *tx;
        Program program;
    };
} Entry;

typedef struct Journal {
    VEC(Entry) entries;
    Mark forgotten;      /* the mark of entries.items[0] */
    Mark base;           /* where EXTENT_RECENT starts; the checker moves it */
    uint64_t undone;     /* how many entries have been rolled back */
    Mark shared_written; /* no store without an owner has been written since */
} Journal;

static inline Mark journal_mark(const Journal *journal) {
    return journal->forgotten + journal->entries.count;
}

/* The entry made last before a mark. */
static inline const Entry *journal_entry_before(const Journal *journal, Mark mark) {
    return &journal->entries.items[mark - 1 - journal->forgotten];
}

/* Those made since a mark, oldest first. */
static inline const Entry *journal_entries_since(const Journal *journal, Mark mark) {
    return journal->entries.items ? &journal->entries.items[mark - journal->forgotten] : NULL;
}

/* For the containers: a new entry, to be filled in. */
static inline Entry *journal_append(Journal *journal) {
    vec_reserve(&journal->entries, journal->entries.count + 1);
    return &journal->entries.items[journal->entries.count++];
}

/* The same for a store or a bag, linked to the container's entry before it. */
static inline Entry *journal_append_linked(Journal *journal, EntryKind kind, void *container,
                                           Mark *written) {
    Entry *entry = journal_append(journal);
    entry->kind = kind;
    entry->container = container;
    entry->previous = *written;
    *written = journal_mark(journal);
    return entry;
}

/* Undoes every write since the mark. A base after the mark moves back to it. */
void journal_rollback(Journal *journal, Mark mark);

/* Drops all entries, so that no earlier mark can be used again, and moves the base here. */
void journal_forget(Journal *journal);

/* Drops the entries made before the mark, which is not after the base. */
void journal_forget_before(Journal *journal, Mark mark);
void journal_free(Journal *journal);

#endif
