/* All that a run has changed in a compositional configuration since a mark. It outlives the run's
 * undoing, so that a second run from the same mark can be compared with it. A zeroed Effect is
 * empty. */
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
    Word word;
    Program program;
    const Tx *tx; /* which relay it is */
} Content;

typedef struct {
    Site site;
    Content after; /* at the end of the run */
    bool paired;   /* scratch */
} Alteration;

/* One for each of the journal's entries, in their order. */
typedef VEC(Alteration) Effect;

void effect_capture(Effect *effect, const Journal *journal, Mark since);

/* Whether the run since the mark has reached the configuration that the earlier one did. The
 * earlier is the left side of a difference, and a mempool's counts there are of the relays added.
 */
bool effect_recurs(Effect *earlier, const CompositionalConfig *config, Mark since, Comparison *how);

/* For effect_recurs(): the same, however the two runs came there. */
bool effect_compare_by_site(const Effect *earlier, const CompositionalConfig *config, Mark since,
                            Comparison *how);

enum { SITE_KIND_SHIFT = 32 };

static inline Site site_of(const Entry *entry) {
    uint64_t name = entry->kind == ENTRY_CELL      ? entry->cell
                    : entry->kind == ENTRY_PROGRAM ? 0
                                                   : entry->tx->id;
    return (Site){entry->container, (uint64_t)entry->kind << SITE_KIND_SHIFT | name};
}

static inline bool sites_equal(Site a, Site b) {
    return a.container == b.container && a.key == b.key;
}

#endif
