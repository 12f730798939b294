#include "lang/store/journal.h"

#include <string.h>

#include "lang/store/bag.h"
#include "lang/store/store.h"

__attribute__((noinline)) static void undo(Journal *journal, size_t count) {
    const Entry *entry = journal->entries.items + journal->entries.count;
    journal->entries.count -= count;
    journal->undone += count;
    while (count-- > 0) {
        entry--;
        switch (entry->kind) {
        case ENTRY_CELL:
            store_undo(entry->container, entry);
            break;
        case ENTRY_ADD:
        case ENTRY_REMOVE:
            bag_undo(entry->container, entry);
            break;
        case ENTRY_PROGRAM:
            *(Program *)entry->container = entry->program;
            break;
        }
    }
}

void journal_rollback(Journal *journal, Mark mark) {
    if (journal_mark(journal) > mark) {
        undo(journal, journal_mark(journal) - mark);
    }
    if (journal->shared_written > mark) {
        journal->shared_written = mark;
    }
    /* Otherwise the next writes would fall before the base, and no comparison would see them. */
    if (journal->base > mark) {
        journal->base = mark;
    }
}

void journal_forget(Journal *journal) {
    journal->base = journal->forgotten = journal_mark(journal);
    journal->entries.count = 0;
}

void journal_forget_before(Journal *journal, Mark mark) {
    if (mark <= journal->forgotten) {
        return;
    }
    size_t dropped = mark - journal->forgotten;
    journal->entries.count -= dropped;
    journal->forgotten = mark;
    memmove(journal->entries.items, journal->entries.items + dropped,
            journal->entries.count * sizeof(Entry));
}

void journal_free(Journal *journal) {
    vec_free(&journal->entries);
    *journal = (Journal){0};
}
