#include "checker/prove/encoding/slice.h"

#include "checker/prove/encoding/subterms.h"

bool *slice_create(const Vocabulary *vocabulary) {
    return arena_allocate(smt_arena(vocabulary->smt), vocabulary->contract->variables.count,
                          sizeof(bool));
}

void slice_add(const Vocabulary *vocabulary, bool *slice, SmtTerm term) {
    TermSet inside = {0};
    add_subterms(&inside, term);
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm part = inside.terms.items[i];
        Time time = TIME_NOW;
        unsigned slot =
            part->kind == SMT_VARIABLE ? vocabulary_find(vocabulary, part, &time) : NO_SLOT;
        if (slot < vocabulary->layout->leaves.count && !term_is_scalar(part)) {
            slice[leaf_variable(vocabulary, slot)->index] = true;
        }
        for (size_t g = 0; slot != NO_SLOT && g < vocabulary->ghosts.count; g++) {
            if (vocabulary->ghosts.items[g].slot == slot) {
                add_subterms(&inside, vocabulary->ghosts.items[g].contribution);
            }
        }
    }
    term_set_free(&inside);
}

bool slice_covers(const Vocabulary *vocabulary, const bool *slice, SmtTerm term) {
    if (!slice) {
        return true;
    }
    size_t count = vocabulary->contract->variables.count;
    bool *read = allocate(count, sizeof *read);
    slice_add(vocabulary, read, term);
    bool covers = true;
    for (size_t i = 0; i < count; i++) {
        covers &= slice[i] || !read[i];
    }
    free(read);
    return covers;
}
