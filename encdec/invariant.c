#include "encdec/invariant.h"

#include "encdec/projection.h"

bool compare_copies_of_globals(const CompositionalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        if (!stores_equal(config->engines[i - 1].globals, config->global.globals, PART_GLOBALS,
                          (Owners){i, GLOBAL}, how)) {
            return false;
        }
    }
    return true;
}

__attribute__((noinline)) static bool prefixes_equal(const OriginalConfig *config, Component i,
                                                     Comparison *how) {
    Program first = gprefix(&config->engines[0].program);
    Program other = gprefix(&config->engines[i - 1].program);
    return programs_equal(&first, &other, (Owners){1, i}, how);
}

bool wf_original(const OriginalConfig *config, Comparison *how) {
    bool global_phase = program_starts_globally(&config->engines[0].program);
    Engines engines = how->parts.programs;
    unsigned n = config->n;
    for (Component i = next_engine(engines, GLOBAL); i <= n; i = next_engine(engines, i)) {
        if (i > 1 && (global_phase || program_starts_globally(&config->engines[i - 1].program)) &&
            !prefixes_equal(config, i, how)) {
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

static inline bool arrivals_in_place(const Bag *bag, Component place, Component owner,
                                     unsigned engines, Comparison *how) {
    size_t first = how->extent == EXTENT_RECENT ? bag_kept(bag, bag->journal->base, NULL) : 0;
    for (size_t i = first; i < bag->txs.count; i++) {
        if (!belongs(bag->txs.items[i], place, engines)) {
            return differ_by_misplacing(bag->txs.items[i], owner, how);
        }
    }
    return true;
}

bool relays_in_place_compositional(const CompositionalConfig *config, Comparison *how) {
    Engines engines = how->parts.mempools;
    for (Component c = first_component(engines); c <= config->n; c = next_engine(engines, c)) {
        if (!arrivals_in_place(config->mempools[c], c, c, config->n, how)) {
            return false;
        }
    }
    return true;
}

bool relays_in_place_original(const OriginalConfig *config, Comparison *how) {
    Engines engines = how->parts.mempools;
    unsigned n = config->n;
    for (Component i = next_engine(engines, GLOBAL); i <= n; i = next_engine(engines, i)) {
        const OriginalMempool *mempool = &config->engines[i - 1].mempool;
        if (!arrivals_in_place(ltx(mempool), i, i, n, how) ||
            !arrivals_in_place(gtx(mempool), GLOBAL, i, n, how)) {
            return false;
        }
    }
    return true;
}

bool compare_global_mempools(const OriginalConfig *config, Comparison *how) {
    const Bag *first = gtx(&config->engines[0].mempool);
    for (Component i = 2; i <= config->n; i++) {
        if (!mempools_equal(first, gtx(&config->engines[i - 1].mempool), (Owners){1, i}, how)) {
            return false;
        }
    }
    return true;
}

bool compare_original_stacks(const OriginalConfig *config, Comparison *how) {
    for (Component i = 2; i <= config->n; i++) {
        if (!stacks_equal(config->engines[0].stack, config->engines[i - 1].stack, (Owners){1, i},
                          how)) {
            return false;
        }
    }
    return true;
}

bool programs_split(const OriginalConfig *config, Comparison *how) {
    Engines engines = how->parts.programs;
    unsigned n = config->n;
    for (Component i = next_engine(engines, GLOBAL); i <= n; i = next_engine(engines, i)) {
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

bool compositional_stacks_unused(const CompositionalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        if (!stack_unused(config->engines[i - 1].stack, i, how)) {
            return false;
        }
    }
    return stack_unused(config->global.stack, GLOBAL, how);
}

bool original_stacks_unused(const OriginalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        if (!stack_unused(config->engines[i - 1].stack, i, how)) {
            return false;
        }
    }
    return true;
}
