/* Prog: a sequence of transactions. It is a view of arrays that never change, so cutting, joining
 * and comparing programs does not depend on their length. A zeroed Program is empty. */
#ifndef LANG_STORE_PROGRAM_H
#define LANG_STORE_PROGRAM_H

#include <string.h>

#include "lang/store/pool.h"

struct Journal;

typedef struct {
    const Tx *tx;
    /* How many global transactions start here, and how many local ones end here. One is 0. */
    uint32_t globals_from, locals_to;
} ProgramItem;

typedef struct {
    const ProgramItem *items;
    size_t count;
} Span;

/* The front, then the back. The back is empty if the front is. */
typedef struct {
    Span front, back;
} Program;

/* The arena owns the array. */
Program program_of(Arena *arena, const Tx *const *txs, size_t count);

static inline size_t program_length(const Program *program) {
    return program->front.count + program->back.count;
}

static inline const Tx *program_head(const Program *program) { /* or NULL */
    return program->front.count ? program->front.items[0].tx : NULL;
}

static inline size_t shorter_length(size_t a, size_t b) {
    return a < b ? a : b;
}

/* From an index to the end of the span that it is in. */
static inline Span program_rest(const Program *program, size_t index) {
    if (index < program->front.count) {
        return (Span){program->front.items + index, program->front.count - index};
    }
    index -= program->front.count;
    if (index < program->back.count) {
        return (Span){program->back.items + index, program->back.count - index};
    }
    return (Span){0};
}

static inline const Tx *program_at(const Program *program, size_t index) { /* or NULL */
    Span rest = program_rest(program, index);
    return rest.count ? rest.items[0].tx : NULL;
}

static inline Program program_slice(const Program *program, size_t start, size_t count) {
    if (count == 0) {
        return (Program){0};
    }
    if (start == 0 && count >= program_length(program)) {
        return *program;
    }
    Program slice = {.front = program_rest(program, start)};
    if (count <= slice.front.count) {
        slice.front.count = count;
    } else {
        slice.back = program_rest(program, start + slice.front.count);
        slice.back.count = shorter_length(slice.back.count, count - slice.front.count);
    }
    return slice;
}

static inline bool program_append(Program *program, Span span) {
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

/* first ; second. False if together they have more than two spans, which no block does. */
static inline bool program_join(const Program *first, const Program *second, Program *out) {
    if (first->front.count == 0) {
        *out = *second;
        return true;
    }
    Program joined = *first;
    if (!program_append(&joined, second->front) || !program_append(&joined, second->back)) {
        return false;
    }
    *out = joined;
    return true;
}

static inline bool program_starts_globally(const Program *program) {
    return program->front.count && program->front.items[0].globals_from;
}

static inline size_t span_leading_globals(Span span) {
    return span.count ? shorter_length(span.items[0].globals_from, span.count) : 0;
}

static inline size_t span_trailing_locals(Span span) {
    return span.count ? shorter_length(span.items[span.count - 1].locals_to, span.count) : 0;
}

static inline size_t program_leading_globals(const Program *program) {
    size_t count = span_leading_globals(program->front);
    return count < program->front.count ? count : count + span_leading_globals(program->back);
}

static inline size_t program_trailing_locals(const Program *program) {
    if (program->back.count == 0) {
        return span_trailing_locals(program->front);
    }
    size_t count = span_trailing_locals(program->back);
    return count < program->back.count ? count : count + span_trailing_locals(program->front);
}

/* Whether they are the same view, and so equal. An empty span is all zeros. */
static inline bool programs_coincide(const Program *a, const Program *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

/* If they differ, `index` is set to the first place where they do. */
bool program_equal(const Program *a, const Program *b, size_t *index);

/* The only write paths, for a program in a configuration. */
void program_pop(Program *program, struct Journal *journal);
void program_load(Program *program, struct Journal *journal, Program next);

#endif
