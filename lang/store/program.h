/* Prog: a sequence of transactions. It is a view of arrays that never change, so cutting, joining
 * and comparing programs does not depend on their length. A zeroed Program is empty. */
#ifndef LANG_STORE_PROGRAM_H
#define LANG_STORE_PROGRAM_H

#include "lang/store/pool.h"

struct Journal;

typedef struct {
    const Tx *tx;
    /* How far its run of neighbours of one kind, global or local, goes each way, itself included.
     */
    uint32_t run_forward, run_back;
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

const Tx *program_at(const Program *program, size_t index); /* or NULL */
Program program_slice(const Program *program, size_t start, size_t count);

/* first ; second. False if together they have more than two spans, which no block does. */
bool program_join(const Program *first, const Program *second, Program *out);

size_t program_leading_globals(const Program *program);
size_t program_trailing_locals(const Program *program);

/* If they differ, `index` is set to the first place where they do. */
bool program_equal(const Program *a, const Program *b, size_t *index);

/* The only write paths, for a program in a configuration. */
void program_pop(Program *program, struct Journal *journal);
void program_load(Program *program, struct Journal *journal, Program next);

#endif
