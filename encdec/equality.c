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
    return stores_equal(a->globals, b->globals, PART_GLOBALS, owners, how) &&
           stacks_equal(a->stack, b->stack, owners, how) &&
           programs_equal(&a->program, &b->program, owners, how);
}

__attribute__((flatten)) bool compositional_configs_equal(const CompositionalConfig *a,
                                                          const CompositionalConfig *b,
                                                          Comparison *how) {
    if (!global_components_equal(&a->global, &b->global, how)) {
        return false;
    }
    for (Component i = 1; i <= a->n; i++) {
        if (!engines_equal(&a->engines[i - 1], &b->engines[i - 1], i, how)) {
            return false;
        }
    }
    for (Component c = GLOBAL; c <= a->n; c++) {
        if (!mempools_equal(a->mempools[c], b->mempools[c], (Owners){c, c}, how)) {
            return false;
        }
    }
    return true;
}

bool original_configs_equal(const OriginalConfig *a, const OriginalConfig *b, Comparison *how) {
    for (Component i = 1; i <= a->n; i++) {
        const OriginalEngine *left = &a->engines[i - 1];
        const OriginalEngine *right = &b->engines[i - 1];
        Owners owners = {i, i};
        if (!stores_equal(left->store, right->store, PART_STORE, owners, how) ||
            !stacks_equal(left->stack, right->stack, owners, how) ||
            !mempools_equal(left->mempool.local, right->mempool.local, owners, how) ||
            !mempools_equal(left->mempool.global, right->mempool.global, owners, how) ||
            !programs_equal(&left->program, &right->program, owners, how)) {
            return false;
        }
    }
    return stores_equal(a->globals, b->globals, PART_GLOBALS, (Owners){GLOBAL, GLOBAL}, how);
}
