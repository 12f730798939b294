/* Chooses the items at which a statement about all items is worth stating: those at which the
 * formula so far reads an array that the statement reads. Any choice is sound. */
#ifndef CHECKER_PROVE_ENCODING_TRIGGERS_H
#define CHECKER_PROVE_ENCODING_TRIGGERS_H

#include "checker/prove/encoding/subterms.h"
#include "checker/prove/encoding/world.h"

/* One dimension of one array variable. */
typedef struct {
    SmtTerm array;
    unsigned dimensions; /* that are left after selecting in it */
} Dimension;

typedef struct {
    VEC(Dimension) reads; /* that are indexed by the item */
    TermSet compared;     /* the terms that the item is compared with, as a write to it is */
} Triggers;

/* Adds those of a term over Vocabulary.item, looking also into the ghosts that it reads. */
void triggers_add(const Worlds *worlds, Triggers *triggers, SmtTerm term);
void triggers_free(Triggers *triggers);

/* Adds the items that they choose, given the selects of the formula, until there are `most`. */
void triggers_match(const Triggers *triggers, const SmtTerms *selects, size_t most, TermSet *items);

/* A term of a ghost, such as its contribution, in a world and at an item. Its parameters are those
 * at which `total` selects. */
SmtTerm ghost_term(const Worlds *worlds, const Ghost *ghost, World *world, SmtTerm total,
                   SmtTerm term, SmtTerm item);

#endif
