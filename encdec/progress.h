/* Relations between a configuration now and earlier. `then` is a copy that was made at that time,
 * or else the very same container or configuration, whose journal says what changed `since`. In a
 * difference, what was there or was due is on the left, and what is there now is on the right. */
#ifndef ENCDEC_PROGRESS_H
#define ENCDEC_PROGRESS_H

#include "compositional/configuration.h"
#include "encdec/difference.h"
#include "original/configuration.h"

bool compare_store_with_past(const Store *then, const Store *now, Mark since, Part part,
                             Component owner, Comparison *how);

static inline bool store_unchanged(const Store *then, const Store *now, Mark since, Part part,
                                   Component owner, Comparison *how) {
    return (then == now && now->written <= since) ||
           compare_store_with_past(then, now, since, part, owner, how);
}

bool compare_mempool_with_past(const Bag *then, const Bag *now, Mark since, Component owner,
                               Comparison *how);

/* Omega then is contained in Omega now. */
static inline bool mempool_kept_all(const Bag *then, const Bag *now, Mark since, Component owner,
                                    Comparison *how) {
    return (then == now && now->written <= since) ||
           compare_mempool_with_past(then, now, since, owner, how);
}

/* Relays that have been sent meanwhile. */
typedef struct {
    const Sent *items;
    size_t count;
    bool as_sets; /* equal relays merge */
} Arrivals;

/* Omega now is Omega then, united with the relays for `to`. */
bool mempool_grew_by(const Bag *then, const Bag *now, Mark since, const Arrivals *sent,
                     Component to, Component owner, Comparison *how);

/* MemDiff°(C°, C°', (w_1 + w_G, ..., w_n + w_G)) */
bool mem_diff(const OriginalConfig *then, const OriginalConfig *now, Mark since,
              const Arrivals *sent, Comparison *how);

/* Same_l°(i, C°, C°'): every other engine has its state, and the program in `programs`, which is by
 * engine from 0. Their stacks were empty. */
bool same_local(const OriginalConfig *then, const OriginalConfig *now, Mark since,
                const Program *programs, Component i, Comparison *how);

/* Same_g°(C°, C°'): every Psi_i is as it was. */
bool same_global(const OriginalConfig *then, const OriginalConfig *now, Mark since,
                 Comparison *how);

#endif
