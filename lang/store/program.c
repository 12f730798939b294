#include "lang/store/program.h"

#include "lang/store/journal.h"

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

Program program_of(Arena *arena, const Tx *const *txs, size_t count) {
    if (count == 0) {
        return (Program){0};
    }
    /* The spare item keeps two arrays from touching, so spans that touch are of one array. */
    ProgramItem *items = arena_allocate(arena, count + 1, sizeof *items);
    for (size_t i = 0; i < count; i++) {
        bool continues = i > 0 && tx_is_global(txs[i]) == tx_is_global(txs[i - 1]);
        items[i] = (ProgramItem){txs[i], 1, continues ? items[i - 1].run_back + 1 : 1};
    }
    for (size_t i = count - 1; i > 0; i--) {
        if (items[i].run_back > 1) {
            items[i - 1].run_forward = items[i].run_forward + 1;
        }
    }
    return (Program){.front = {items, count}};
}

/* From an index to the end of the span that it is in. */
static inline Span rest_from(const Program *program, size_t index) {
    if (index < program->front.count) {
        return (Span){program->front.items + index, program->front.count - index};
    }
    index -= program->front.count;
    if (index < program->back.count) {
        return (Span){program->back.items + index, program->back.count - index};
    }
    return (Span){0};
}

const Tx *program_at(const Program *program, size_t index) {
    Span rest = rest_from(program, index);
    return rest.count ? rest.items[0].tx : NULL;
}

Program program_slice(const Program *program, size_t start, size_t count) {
    if (count == 0) {
        return (Program){0};
    }
    Program slice = {.front = rest_from(program, start)};
    if (count <= slice.front.count) {
        slice.front.count = count;
    } else {
        slice.back = rest_from(program, start + slice.front.count);
        slice.back.count = least(slice.back.count, count - slice.front.count);
    }
    return slice;
}

static inline bool append_span(Program *program, Span span) {
    if (span.count == 0) {
        return true;
    }
    Span *last = program->back.count ? &program->back : &program->front;
    if (last->count == 0) {
        *last = span;
    } else if (last->items + last->count == span.items) {
        last->count += span.count;
    } else if (program->back.count == 0) {
        program->back = span;
    } else {
        return false;
    }
    return true;
}

bool program_join(const Program *first, const Program *second, Program *out) {
    Program joined = *first;
    if (!append_span(&joined, second->front) || !append_span(&joined, second->back)) {
        return false;
    }
    *out = joined;
    return true;
}

static size_t leading_globals(Span span) {
    if (span.count == 0 || !tx_is_global(span.items[0].tx)) {
        return 0;
    }
    return least(span.items[0].run_forward, span.count);
}

static size_t trailing_locals(Span span) {
    if (span.count == 0 || tx_is_global(span.items[span.count - 1].tx)) {
        return 0;
    }
    return least(span.items[span.count - 1].run_back, span.count);
}

size_t program_leading_globals(const Program *program) {
    size_t count = leading_globals(program->front);
    return count < program->front.count ? count : count + leading_globals(program->back);
}

size_t program_trailing_locals(const Program *program) {
    size_t count = trailing_locals(program->back);
    return count < program->back.count ? count : count + trailing_locals(program->front);
}

bool program_equal(const Program *a, const Program *b, size_t *index) {
    size_t at = 0;
    for (;;) {
        Span in_a = rest_from(a, at);
        Span in_b = rest_from(b, at);
        size_t count = least(in_a.count, in_b.count);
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

void program_load(Program *program, Journal *journal, Program next) {
    *journal_append(journal) =
        (Entry){.kind = ENTRY_PROGRAM, .container = program, .program = *program};
    *program = next;
}

void program_pop(Program *program, Journal *journal) {
    Program rest = {.front = program->back};
    if (program->front.count > 1) {
        rest = (Program){{program->front.items + 1, program->front.count - 1}, program->back};
    }
    program_load(program, journal, rest);
}
