/* Cuts a failing case down: its program, workload, engines and schedule together. */
#ifndef CHECKER_FUZZ_PROGRAMS_SHRINK_SHRINK_H
#define CHECKER_FUZZ_PROGRAMS_SHRINK_SHRINK_H

#include <stdatomic.h>

#include "checker/fuzz/programs/sketch.h"

/* Whether a candidate still fails in the same way. */
typedef struct {
    bool fails;
    uint64_t transactions; /* run until it did, user and relayed */
    uint64_t effort;       /* that the run took, in rules fired */
} Judgement;

typedef struct {
    void *self;
    Judgement (*judge)(void *self, const Sketch *candidate);
    const atomic_bool *stop; /* may be NULL */
} Judge;

typedef struct {
    Node *node;
    Node before;
} NodeEdit;

typedef VEC(NodeEdit) NodeEdits; /* what shrinking changed, oldest first */

/* Edits the sketch in place until no edit helps, or its effort is spent. A sketch that does not
 * fail is left alone, and the answer is false. The arena must be the sketch's own. */
bool shrink(Sketch *sketch, Arena *arena, Judge judge, NodeEdits *edits);

/* Puts the program back as it was after the first `count` edits. */
void shrink_undo(NodeEdits *edits, size_t count);

#endif
