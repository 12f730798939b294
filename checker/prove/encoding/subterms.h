/* Sets of terms, and walks over the terms inside a term. A zeroed TermSet is empty. */
#ifndef CHECKER_PROVE_ENCODING_SUBTERMS_H
#define CHECKER_PROVE_ENCODING_SUBTERMS_H

#include "checker/symbolic/smt.h"

typedef struct {
    SmtTerms terms; /* in the order added */
    struct TermSetEntry *entries;
    Arena arena;
} TermSet;

bool term_set_add(TermSet *set, SmtTerm term); /* false if it was there */
bool term_set_has(const TermSet *set, SmtTerm term);
void term_set_free(TermSet *set);

/* Adds the term and all inside it. It does not look inside a term that is already there. */
void add_subterms(TermSet *set, SmtTerm term);

bool term_mentions(SmtTerm term, SmtTerm part);
SmtTerm term_replacing(Smt *smt, SmtTerm term, SmtTerm part, SmtTerm by);

static inline bool term_is_scalar(SmtTerm term) {
    return term->sort.dimensions == 0;
}

/* The array that a chain of selects begins at; otherwise the term itself. */
static inline SmtTerm term_root(SmtTerm term) {
    while (term->kind == SMT_SELECT) {
        term = term->operands[0];
    }
    return term;
}

#endif
