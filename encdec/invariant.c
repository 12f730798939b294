#include "encdec/invariant.h"

#include "encdec/projection.h"

bool wf_compositional(const CompositionalConfig *config, Comparison *how) {
    Horizons horizons = horizons_of(config->journal, config->journal, how);
    const Store *globals = config->global.globals;
    const Engine *engine = config->engines;
    for (Component i = 1, n = config->n; i <= n; i++, engine++) {
        if (!stores_equal(engine->globals, globals, horizons, PART_GLOBALS, (Owners){i, GLOBAL},
                          how)) {
            return false;
        }
    }
    return true;
}

bool wf_original(const OriginalConfig *config, Comparison *how) {
    const OriginalEngine *engine = config->engines;
    Program first = gprefix(&engine++->program);
    bool local_phase = program_length(&first) == 0;
    for (Component i = 2, n = config->n; i <= n; i++, engine++) {
        if (MOSTLY(local_phase && !program_starts_globally(&engine->program))) {
            continue;
        }
        Program other = gprefix(&engine->program);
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

bool relays_in_place_compositional(const CompositionalConfig *config, Comparison *how) {
    Mark horizon = horizons_of(config->journal, config->journal, how).left;
    Bag *const *mempools = config->mempools;
    for (Component c = GLOBAL, n = config->n; c <= n; c++) {
        if (mempools[c]->written >= horizon && !arrivals_in_place(mempools[c], c, c, n, how)) {
            return false;
        }
    }
    return true;
}

bool relays_in_place_original(const OriginalConfig *config, Comparison *how) {
    Mark horizon = horizons_of(config->journal, config->journal, how).left;
    const OriginalEngine *engine = config->engines;
    for (Component i = 1, n = config->n; i <= n; i++, engine++) {
        const Bag *local = ltx(&engine->mempool);
        const Bag *global = gtx(&engine->mempool);
        if ((local->written >= horizon && !arrivals_in_place(local, i, i, n, how)) ||
            (global->written >= horizon && !arrivals_in_place(global, GLOBAL, i, n, how))) {
            return false;
        }
    }
    return true;
}

bool mempools_agree(const OriginalConfig *config, Comparison *how) {
    Horizons horizons = horizons_of(config->journal, config->journal, how);
    const OriginalEngine *engine = config->engines;
    const Bag *first = gtx(&engine++->mempool);
    for (Component i = 2, n = config->n; i <= n; i++, engine++) {
        if (!mempools_equal(first, gtx(&engine->mempool), horizons, (Owners){1, i}, how)) {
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
    const OriginalEngine *engine = config->engines;
    for (Component i = 1, n = config->n; i <= n; i++, engine++) {
        const Program *program = &engine->program;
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
    const Engine *engine = config->engines;
    for (Component i = 1, n = config->n; i <= n; i++, engine++) {
        if (!stack_unused(engine->stack, i, how)) {
            return false;
        }
    }
    return stack_unused(config->global.stack, GLOBAL, how);
}

bool at_boundary_original(const OriginalConfig *config, Comparison *how) {
    const OriginalEngine *engine = config->engines;
    for (Component i = 1, n = config->n; i <= n; i++, engine++) {
        if (!stack_unused(engine->stack, i, how)) {
            return false;
        }
    }
    return true;
}
