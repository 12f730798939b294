#include "lang/store/journal.h"

#include <string.h>

#include "lang/store/bag.h"
#include "lang/store/store.h"

void journal_rollback(Journal *journal, Mark mark) {
    size_t left = journal_mark(journal) > mark ? journal_mark(journal) - mark : 0;
    const Entry *entry = left ? journal->entries.items + journal->entries.count : NULL;
    journal->entries.count -= left;
    journal->undone += left;
    while (left-- > 0) {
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
