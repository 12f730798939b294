#include "encdec/invariant.h"

#include "encdec/projection.h"

bool wf_compositional(const CompositionalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        if (!stores_equal(config->engines[i - 1].globals, config->global.globals, PART_GLOBALS,
                          (Owners){i, GLOBAL}, how)) {
            return false;
        }
    }
    return true;
}

bool wf_original(const OriginalConfig *config, Comparison *how) {
    Program first = gprefix(&config->engines[0].program);
    for (Component i = 2; i <= config->n; i++) {
        const Program *program = &config->engines[i - 1].program;
        if (program_length(&first) == 0 && program_leading_globals(program) == 0) {
            continue;
        }
        Program other = gprefix(program);
        if (!programs_equal(&first, &other, (Owners){1, i}, how)) {
            return false;
        }
    }
    return true;
}

static bool belongs(const Tx *tx, Component place, unsigned engines) {
    if (scope_is_keyed(tx->function->scope)) {
        return engine_of(tx_who(tx), engines) == place;
    }
    return tx_is_global(tx) == (place == GLOBAL);
}

__attribute__((noinline)) static bool arrivals_in_place(const Bag *bag, Component place,
                                                        Component owner, unsigned engines,
                                                        Comparison *how) {
    size_t first = how->extent == EXTENT_RECENT ? bag_kept(bag, bag->journal->base, NULL) : 0;
    for (size_t i = first; i < bag->txs.count; i++) {
        if (!belongs(bag->txs.items[i], place, engines)) {
            return differ_by_misplacing(bag->txs.items[i], owner, how);
        }
    }
    return true;
}

static inline bool bag_in_place(const Bag *bag, Component place, Component owner, unsigned engines,
                                Comparison *how) {
    return (bag->written <= bag->journal->base && how->extent == EXTENT_RECENT) ||
           arrivals_in_place(bag, place, owner, engines, how);
}

bool relays_in_place_compositional(const CompositionalConfig *config, Comparison *how) {
    for (Component c = GLOBAL; c <= config->n; c++) {
        if (!bag_in_place(config->mempools[c], c, c, config->n, how)) {
            return false;
        }
    }
    return true;
}

bool relays_in_place_original(const OriginalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        const OriginalMempool *mempool = &config->engines[i - 1].mempool;
        if (!bag_in_place(ltx(mempool), i, i, config->n, how) ||
            !bag_in_place(gtx(mempool), GLOBAL, i, config->n, how)) {
            return false;
        }
    }
    return true;
}

bool mempools_agree(const OriginalConfig *config, Comparison *how) {
    const Bag *first = gtx(&config->engines[0].mempool);
    for (Component i = 2; i <= config->n; i++) {
        if (!mempools_equal(first, gtx(&config->engines[i - 1].mempool), (Owners){1, i}, how)) {
            return false;
        }
    }
    return true;
}

bool stacks_agree(const OriginalConfig *config, Comparison *how) {
    for (Component i = 2; i <= config->n; i++) {
        if (!stacks_equal(config->engines[0].stack, config->engines[i - 1].stack, (Owners){1, i},
                          how)) {
            return false;
        }
    }
    return true;
}

bool programs_split(const OriginalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        const Program *program = &config->engines[i - 1].program;
        Program prefix = gprefix(program);
        Program suffix = lsuffix(program);
        Program joined;
        if (!program_join(&prefix, &suffix, &joined)) {
            return differ_by_misplacing(program_head(&suffix), i, how);
        }
        if (!programs_equal(program, &joined, (Owners){i, i}, how)) {
            return false;
        }
    }
    return true;
}

bool at_boundary_compositional(const CompositionalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        if (!stack_unused(config->engines[i - 1].stack, i, how)) {
            return false;
        }
    }
    return stack_unused(config->global.stack, GLOBAL, how);
}

bool at_boundary_original(const OriginalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        if (!stack_unused(config->engines[i - 1].stack, i, how)) {
            return false;
        }
    }
    return true;
}
