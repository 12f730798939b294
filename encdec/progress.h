/* Relations between one configuration now and at an earlier mark of its journal. In a difference,
 * what was there or was due is on the left, and what is there now is on the right. */
#ifndef ENCDEC_PROGRESS_H
#define ENCDEC_PROGRESS_H

#include "compositional/configuration.h"
#include "encdec/difference.h"
#include "original/configuration.h"

bool compare_store_with_past(const Store *store, Mark since, Part part, Component owner,
                             Comparison *how);

static inline bool store_unchanged(const Store *store, Mark since, Part part, Component owner,
                                   Comparison *how) {
    return store->written <= since || compare_store_with_past(store, since, part, owner, how);
}

/* Omega at the mark is contained in Omega now. */
bool compare_mempool_with_past(const Bag *bag, Mark since, Component owner, Comparison *how);

static inline bool mempool_kept_all(const Bag *bag, Mark since, Component owner, Comparison *how) {
    return bag->written <= since || compare_mempool_with_past(bag, since, owner, how);
}

/* Omega now is Omega at the mark, united with the label's relays for `to`: as sets under a
 * reading that merges relays, and otherwise as multisets. */
bool mempool_grew_by(const Bag *bag, Mark since, const Sent *label, size_t count, Component to,
                     Reading reading, Component owner, Comparison *how);

/* MemDiff°(C°, C°', (w_1 + w_G, ..., w_n + w_G)) */
bool mem_diff(const OriginalConfig *config, Mark since, const Sent *label, size_t count,
              Reading reading, Comparison *how);

/* Same_l°(i, C°, C°'): every other engine has its state, and the program in `programs`, which is by
 * engine from 0. Their stacks were empty. */
bool same_local(const OriginalConfig *config, Mark since, const Program *programs, Component i,
                Comparison *how);

/* Same_g°(C°, C°'): every Psi_i is as it was. */
bool same_global(const OriginalConfig *config, Mark since, Comparison *how);

#endif
