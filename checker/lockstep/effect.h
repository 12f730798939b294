/* All that has changed in a compositional configuration since a mark, in a canonical form. Two runs
 * from one configuration meet exactly when their effects are equal, so one can be undone before the
 * other is run. A zeroed Effect is empty. */
#ifndef CHECKER_LOCKSTEP_EFFECT_H
#define CHECKER_LOCKSTEP_EFFECT_H

#include "compositional/configuration.h"
#include "encdec/difference.h"

/* A cell of a store, a relay's arrivals at or removals from a mempool, or a program. */
typedef struct {
    const void *container;
    uint64_t key; /* the kind of entry, and the cell or the transaction */
} Site;

typedef union {
    Word word; /* a cell's value, or in limb 0 a count of relays */
    Program program;
    const Tx *tx;
} Content;

typedef struct {
    Site site;
    Content before; /* for a relay, which it is */
    Content after;
} Alteration;

typedef struct {
    Site site;
    const Entry *entry;
} SitedEntry;

typedef struct {
    VEC(Alteration) alterations;
    VEC(SitedEntry) entries; /* scratch */
} Effect;

void effect_capture(Effect *effect, const Journal *journal, Mark since);
void effect_free(Effect *effect);

/* A mempool's counts in the difference are of the relays added. */
bool effects_equal(const Effect *a, const Effect *b, const CompositionalConfig *config,
                   Comparison *how);

#endif
