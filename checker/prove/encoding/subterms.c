#include "checker/prove/encoding/subterms.h"

#include "lang/base/table.h"

struct TermSetEntry {
    SmtTerm term;
    UT_hash_handle hh;
};

bool term_set_has(const TermSet *set, SmtTerm term) {
    struct TermSetEntry *entry = NULL;
    HASH_FIND_PTR(set->entries, &term, entry);
    return entry != NULL;
}

bool term_set_add(TermSet *set, SmtTerm term) {
    if (term_set_has(set, term)) {
        return false;
    }
    struct TermSetEntry *entry = arena_new(&set->arena, struct TermSetEntry);
    entry->term = term;
    HASH_ADD_PTR(set->entries, term, entry);
    vec_push(&set->terms, term);
    return true;
}

void term_set_free(TermSet *set) {
    HASH_CLEAR(hh, set->entries);
    vec_free(&set->terms);
    arena_free(&set->arena);
}

void add_subterms(TermSet *set, SmtTerm term) {
    size_t next = set->terms.count;
    for (term_set_add(set, term); next < set->terms.count; next++) {
        SmtTerm whole = set->terms.items[next];
        for (unsigned i = 0; i < whole->count; i++) {
            term_set_add(set, whole->operands[i]);
        }
    }
}

bool term_mentions(SmtTerm term, SmtTerm part) {
    TermSet inside = {0};
    add_subterms(&inside, term);
    bool found = term_set_has(&inside, part);
    term_set_free(&inside);
    return found;
}

SmtTerm term_replacing(Smt *smt, SmtTerm term, SmtTerm part, SmtTerm by) {
    SmtSubstitution substitution = {0};
    smt_bind(&substitution, part, by);
    SmtTerm image = smt_substitute(smt, &substitution, term);
    smt_substitution_free(&substitution);
    return image;
}
