#include "encdec/equality.h"

static inline bool engines_equal_after(const Engine *a, const Engine *b, Horizons horizons,
                                       Component i, Comparison *how) {
    Owners owners = {i, i};
    return stores_equal(a->store, b->store, horizons, PART_STORE, owners, how) &&
           stores_equal(a->globals, b->globals, horizons, PART_GLOBALS, owners, how) &&
           stacks_equal(a->stack, b->stack, owners, how) &&
           programs_equal(&a->program, &b->program, owners, how);
}

bool engines_equal(const Engine *a, const Engine *b, Component i, Comparison *how) {
    return engines_equal_after(a, b, horizons_of(a->store->journal, b->store->journal, how), i,
                               how);
}

bool global_components_equal(const GlobalComponent *a, const GlobalComponent *b, Comparison *how) {
    Owners owners = {GLOBAL, GLOBAL};
    Horizons horizons = horizons_of(a->globals->journal, b->globals->journal, how);
    return stores_equal(a->globals, b->globals, horizons, PART_GLOBALS, owners, how) &&
           stacks_equal(a->stack, b->stack, owners, how) &&
           programs_equal(&a->program, &b->program, owners, how);
}

__attribute__((flatten)) bool compositional_configs_equal(const CompositionalConfig *a,
                                                          const CompositionalConfig *b,
                                                          Comparison *how) {
    if (!global_components_equal(&a->global, &b->global, how)) {
        return false;
    }
    Horizons horizons = horizons_of(a->journal, b->journal, how);
    const unsigned n = a->n;
    const Engine *left = a->engines;
    const Engine *right = b->engines;
    for (Component i = 1; i <= n; i++, left++, right++) {
        if (!engines_equal_after(left, right, horizons, i, how)) {
            return false;
        }
    }
    Bag *const *on_left = a->mempools;
    Bag *const *on_right = b->mempools;
    for (Component c = GLOBAL; c <= n; c++) {
        if (!mempools_equal(*on_left++, *on_right++, horizons, (Owners){c, c}, how)) {
            return false;
        }
    }
    return true;
}

bool original_configs_equal(const OriginalConfig *a, const OriginalConfig *b, Comparison *how) {
    Horizons horizons = horizons_of(a->journal, b->journal, how);
    const OriginalEngine *left = a->engines;
    const OriginalEngine *right = b->engines;
    for (Component i = 1, n = a->n; i <= n; i++, left++, right++) {
        Owners owners = {i, i};
        if (!stores_equal(left->store, right->store, horizons, PART_STORE, owners, how) ||
            !stacks_equal(left->stack, right->stack, owners, how) ||
            !mempools_equal(left->mempool.local, right->mempool.local, horizons, owners, how) ||
            !mempools_equal(left->mempool.global, right->mempool.global, horizons, owners, how) ||
            !programs_equal(&left->program, &right->program, owners, how)) {
            return false;
        }
    }
    return stores_equal(a->globals, b->globals, horizons, PART_GLOBALS, (Owners){GLOBAL, GLOBAL},
                        how);
}
