#include "lang/store/program.h"

#include "lang/store/journal.h"

Program program_of(Arena *arena, const Tx *const *txs, size_t count) {
    if (count == 0) {
        return (Program){0};
    }
    /* The spare item keeps two arrays from touching, so spans that touch are of one array. */
    ProgramItem *items = arena_allocate(arena, count + 1, sizeof *items);
    uint32_t locals = 0;
    for (size_t i = 0; i < count; i++) {
        locals = tx_is_global(txs[i]) ? 0 : locals + 1;
        items[i] = (ProgramItem){.tx = txs[i], .locals_to = locals};
    }
    for (size_t i = count; i-- > 0;) {
        items[i].globals_from = items[i].locals_to ? 0 : items[i + 1].globals_from + 1;
    }
    return (Program){.front = {items, count}};
}

bool program_equal(const Program *a, const Program *b, size_t *index) {
    size_t at = 0;
    for (;;) {
        Span in_a = program_rest(a, at);
        Span in_b = program_rest(b, at);
        size_t count = shorter_length(in_a.count, in_b.count);
        size_t same = in_a.items == in_b.items ? count : 0;
        while (same < count && in_a.items[same].tx == in_b.items[same].tx) {
            same++;
        }
        at += same;
        if (in_a.count == 0 && in_b.count == 0) {
            return true;
        }
        if (count == 0 || same < count) {
            if (index) {
                *index = at;
            }
            return false;
        }
    }
}

static inline void record(Program *program, Journal *journal) {
    Entry *entry = journal_append(journal);
    entry->kind = ENTRY_PROGRAM;
    entry->container = program;
    entry->program = *program;
}

void program_load(Program *program, Journal *journal, Program next) {
    record(program, journal);
    *program = next;
}

void program_pop(Program *program, Journal *journal) {
    record(program, journal);
    if (program->front.count > 1) {
        program->front = (Span){program->front.items + 1, program->front.count - 1};
    } else {
        *program = (Program){.front = program->back};
    }
}
