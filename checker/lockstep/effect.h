/* All that has changed in a compositional configuration since a mark, in a canonical form. Two runs
 * from one configuration meet exactly when their effects are equal, so one can be undone before the
 * other is run. A zeroed Effect is empty. */
#ifndef CHECKER_LOCKSTEP_EFFECT_H
#define CHECKER_LOCKSTEP_EFFECT_H

#include "compositional/configuration.h"
#include "encdec/difference.h"

typedef struct {
    const void *container;
    uint64_t key; /* the kind of entry, and the cell or the transaction */
    union {
        struct {
            Word old, now;
        };
        struct {
            Program before, after;
        };
        struct {
            const Tx *tx;
            size_t count;
        };
    };
} Alteration;

typedef struct {
    VEC(Alteration) alterations;
    VEC(const Entry *) entries; /* scratch */
} Effect;

void effect_capture(Effect *effect, const Journal *journal, Mark since);
void effect_free(Effect *effect);

/* A mempool's counts in the difference are of the relays added. */
bool effects_equal(const Effect *a, const Effect *b, const CompositionalConfig *config,
                   Comparison *how);

#endif
