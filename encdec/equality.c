#include "encdec/equality.h"

bool engines_equal(const Engine *a, const Engine *b, Component i, Comparison *how) {
    Owners owners = {i, i};
    return stores_equal(a->store, b->store, PART_STORE, owners, how) &&
           stores_equal(a->globals, b->globals, PART_GLOBALS, owners, how) &&
           stacks_equal(a->stack, b->stack, owners, how) &&
           programs_equal(&a->program, &b->program, owners, how);
}

bool global_components_equal(const GlobalComponent *a, const GlobalComponent *b, Comparison *how) {
    Owners owners = {GLOBAL, GLOBAL};
    return (how->parts.skips_globals ||
            stores_equal(a->globals, b->globals, PART_GLOBALS, owners, how)) &&
           (how->parts.skips_stacks || stacks_equal(a->stack, b->stack, owners, how)) &&
           programs_equal(&a->program, &b->program, owners, how);
}

bool compositional_configs_equal(const CompositionalConfig *a, const CompositionalConfig *b,
                                 Comparison *how) {
    if (!global_components_equal(&a->global, &b->global, how)) {
        return false;
    }
    const Engine *left = a->engines;
    const Engine *right = b->engines;
    const Parts *parts = &how->parts;
    unsigned n = a->n;
    for (Component i = next_engine(parts->stores, GLOBAL); i <= n;
         i = next_engine(parts->stores, i)) {
        if (!stores_equal(left[i - 1].store, right[i - 1].store, PART_STORE, (Owners){i, i}, how)) {
            return false;
        }
    }
    for (Component i = 1; !parts->skips_globals && i <= n; i++) {
        if (!stores_equal(left[i - 1].globals, right[i - 1].globals, PART_GLOBALS, (Owners){i, i},
                          how)) {
            return false;
        }
    }
    for (Component i = 1; !parts->skips_stacks && i <= n; i++) {
        if (!stacks_equal(left[i - 1].stack, right[i - 1].stack, (Owners){i, i}, how)) {
            return false;
        }
    }
    for (Component i = next_engine(parts->programs, GLOBAL); i <= n;
         i = next_engine(parts->programs, i)) {
        if (!programs_equal(&left[i - 1].program, &right[i - 1].program, (Owners){i, i}, how)) {
            return false;
        }
    }
    for (Component c = first_component(parts->mempools); c <= n;
         c = next_engine(parts->mempools, c)) {
        if (!mempools_equal(a->mempools[c], b->mempools[c], (Owners){c, c}, how)) {
            return false;
        }
    }
    return true;
}

bool original_configs_equal(const OriginalConfig *a, const OriginalConfig *b, Comparison *how) {
    const OriginalEngine *left = a->engines;
    const OriginalEngine *right = b->engines;
    const Parts *parts = &how->parts;
    unsigned n = a->n;
    for (Component i = next_engine(parts->stores, GLOBAL); i <= n;
         i = next_engine(parts->stores, i)) {
        if (!stores_equal(left[i - 1].store, right[i - 1].store, PART_STORE, (Owners){i, i}, how)) {
            return false;
        }
    }
    for (Component i = 1; !parts->skips_stacks && i <= n; i++) {
        if (!stacks_equal(left[i - 1].stack, right[i - 1].stack, (Owners){i, i}, how)) {
            return false;
        }
    }
    for (Component i = next_engine(parts->mempools, GLOBAL); i <= n;
         i = next_engine(parts->mempools, i)) {
        if (!mempools_equal(left[i - 1].mempool.local, right[i - 1].mempool.local, (Owners){i, i},
                            how) ||
            !mempools_equal(left[i - 1].mempool.global, right[i - 1].mempool.global, (Owners){i, i},
                            how)) {
            return false;
        }
    }
    for (Component i = next_engine(parts->programs, GLOBAL); i <= n;
         i = next_engine(parts->programs, i)) {
        if (!programs_equal(&left[i - 1].program, &right[i - 1].program, (Owners){i, i}, how)) {
            return false;
        }
    }
    return parts->skips_globals ||
           stores_equal(a->globals, b->globals, PART_GLOBALS, (Owners){GLOBAL, GLOBAL}, how);
}
