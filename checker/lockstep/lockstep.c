/* The life of a lockstep, and what is done to it between steps. */
#include "checker/lockstep/recorded_run.h"
#include "checker/lockstep/violation.h"
#include "checker/lockstep/workings.h"
#include "checker/state/items.h"
#include "encdec/copy.h"
#include "lang/recorder.h"

enum { ENTRIES_WORTH_FORGETTING = 256 };

static Workings *workings_for(const LockstepOptions *options, Pool *pool) {
    unsigned n = options->engines;
    Workings *workings = allocate(1, sizeof *workings);
    Environment common = {.contract = options->contract,
                          .pool = pool,
                          .reading = options->reading,
                          .engines = n,
                          .passes_spent = options->passes_spent};
    workings->original = workings->compositional = workings->rerun = common;
    workings->original.fired = options->tally->original;
    workings->compositional.fired = options->tally->compositional;
    workings->rerun.fired = workings->uncounted;
    if (options->recorders) {
        workings->original.recorder = &options->recorders->original;
        workings->compositional.recorder = &options->recorders->compositional;
    }
    if (options->pairs_only) {
        workings->original.fired = workings->compositional.fired = workings->uncounted;
    }
    workings->extent = options->depth == DEPTH_FULL ? EXTENT_WHOLE : EXTENT_RECENT;
    workings->original_programs = allocate(n, sizeof(Program));
    workings->compositional_programs = allocate(n + 1, sizeof(Program));
    workings->encoded = encoded_for(n);
    workings->encoded_again = encoded_for(n);
    workings->decoded = decoded_for(n);
    workings->decoded_again = decoded_for(n);
    return workings;
}

Lockstep *lockstep_create(const LockstepOptions *options) {
    Lockstep *lockstep = allocate(1, sizeof *lockstep);
    unsigned n = options->engines;
    lockstep->options = *options;
    lockstep->full_credit = MAX_FULL_EFFORT;
    lockstep->pool = pool_create(options->contract);
    lockstep->workings = workings_for(options, lockstep->pool);
    lockstep->original = original_deploy(&lockstep->workings->original);
    lockstep->compositional = compositional_deploy(&lockstep->workings->compositional);
    Workings *workings = lockstep->workings;
    touched_start(&workings->touched, lockstep);
    bool copies = options->depth == DEPTH_FULL;
    workings->original_then = copies ? &workings->original_copy : lockstep->original;
    workings->compositional_then = copies ? &workings->compositional_copy : lockstep->compositional;

    Store **stores = allocate(n + 1, sizeof(Store *));
    stores[GLOBAL] = lockstep->compositional->global.globals;
    for (Component i = 1; i <= n; i++) {
        stores[i] = lockstep->compositional->engines[i - 1].store;
    }
    lockstep->view = (StateView){options->contract, lockstep->pool, n, stores};
    lockstep_compare_whole(lockstep);
    if (options->depth == DEPTH_FULL ||
        (options->depth == DEPTH_STATEMENTS && options->checks_derivations)) {
        workings->recorded = recorded_run_create(lockstep);
    }
    return lockstep;
}

static void clear_violations(Lockstep *lockstep) {
    for (size_t i = 0; i < lockstep->violations.count; i++) {
        text_free(&lockstep->violations.items[i].message);
    }
    lockstep->violations.count = 0;
}

static void transition_free(Transition *transition) {
    outcome_free(&transition->outcome);
    vec_free(&transition->label);
}

static void workings_free(Workings *workings) {
    touched_free(&workings->touched);
    recorded_run_destroy(workings->recorded);
    original_copy_free(&workings->original_copy);
    compositional_copy_free(&workings->compositional_copy);
    compositional_copy_free(&workings->received_copy);
    free(workings->original_programs);
    free(workings->compositional_programs);
    outcome_free(&workings->outcome);
    transition_free(&workings->transition);
    vec_free(&workings->received);
    vec_free(&workings->previous_label);
    vec_free(&workings->united);
    vec_free(&workings->received_in_turn);
    encoded_free(&workings->encoded);
    encoded_free(&workings->encoded_again);
    decoded_free(&workings->decoded);
    decoded_free(&workings->decoded_again);
    for (size_t i = 0; i < 2; i++) {
        vec_free(&workings->diamonds[i].reversed);
        compositional_copy_free(&workings->diamonds[i].reached);
        text_free(&workings->diamonds[i].failure);
        transition_free(&workings->reruns[i]);
    }
    free(workings);
}

void lockstep_destroy(Lockstep *lockstep) {
    clear_violations(lockstep);
    vec_free(&lockstep->violations);
    free((void *)lockstep->view.stores);
    original_destroy(lockstep->original);
    compositional_destroy(lockstep->compositional);
    workings_free(lockstep->workings);
    pool_destroy(lockstep->pool);
    free(lockstep);
}

void lockstep_stop_recording(Lockstep *lockstep) {
    lockstep->workings->original.recorder = lockstep->workings->compositional.recorder = NULL;
}

void lockstep_advance(Lockstep *lockstep) {
    Journal *original = lockstep->original->journal;
    Journal *compositional = lockstep->compositional->journal;
    original->base = journal_mark(original);
    compositional->base = journal_mark(compositional);
    const Workings *workings = lockstep->workings;
    if (workings->checkpoints || compositional->entries.count < ENTRIES_WORTH_FORGETTING) {
        return;
    }
    Mark needed = compositional->base;
    for (size_t i = 0; i < COUNT_OF(workings->diamonds); i++) {
        const Diamond *diamond = &workings->diamonds[i];
        if (diamond->steps_left && diamond->start < needed) {
            needed = diamond->start;
        }
    }
    journal_forget(original);
    journal_forget_before(compositional, needed);
}

void lockstep_set_height(Lockstep *lockstep, uint64_t block) {
    Workings *workings = lockstep->workings;
    workings->original.block = workings->compositional.block = workings->rerun.block = block;
}

void lockstep_set_state(Lockstep *lockstep, StateItems items) {
    unsigned n = lockstep->options.engines;
    StateView other = lockstep->view;
    other.stores = allocate(n + 1, sizeof(Store *));
    for (Component i = 1; i <= n; i++) {
        other.stores[i] = lockstep->original->engines[i - 1].store;
    }
    for (size_t k = 0; k < items.count; k++) {
        const StateItem *item = &items.items[k];
        state_item_set(&lockstep->view, item);
        other.stores[GLOBAL] = lockstep->original->globals;
        state_item_set(&other, item);
        for (Component i = 1; item->variable->scope.kind == SCOPE_GLOBAL && i <= n; i++) {
            other.stores[GLOBAL] = lockstep->compositional->engines[i - 1].globals;
            state_item_set(&other, item);
        }
        lockstep_advance(lockstep);
    }
    free((void *)other.stores);
}

void lockstep_put(Lockstep *lockstep, Component component, Cell cell, const Word *value) {
    store_put(lockstep->view.stores[component], cell, value);
    if (component != GLOBAL) {
        store_put(lockstep->original->engines[component - 1].store, cell, value);
        return;
    }
    store_put(lockstep->original->globals, cell, value);
    for (Component i = 1; i <= lockstep->options.engines; i++) {
        store_put(lockstep->compositional->engines[i - 1].globals, cell, value);
    }
}

static void refill(Lockstep *lockstep, Bag *bag, size_t keep, const Tx *const *txs, size_t count) {
    while (bag->txs.count > keep) {
        bag_remove_last(bag);
        /* Or emptying a large mempool would take several times its size in the journal. */
        if (bag->txs.count % ENTRIES_WORTH_FORGETTING == 1 && !lockstep->workings->checkpoints) {
            journal_forget(bag->journal);
        }
    }
    for (size_t i = 0; i < count; i++) {
        bag_add(bag, txs[i]);
    }
}

void lockstep_set_mempool(Lockstep *lockstep, Component component, size_t keep,
                          const Tx *const *txs, size_t count) {
    OriginalEngine *engines = lockstep->original->engines;
    refill(lockstep, lockstep->compositional->mempools[component], keep, txs, count);
    if (component != GLOBAL) {
        refill(lockstep, engines[component - 1].mempool.local, keep, txs, count);
        return;
    }
    for (Component i = 1; i <= lockstep->options.engines; i++) {
        refill(lockstep, engines[i - 1].mempool.global, keep, txs, count);
    }
}

static void load(Program *program, Journal *journal, Program next) {
    if (!programs_coincide(program, &next)) {
        program_load(program, journal, next);
    }
}

static void load_engine(Lockstep *lockstep, const Program *programs, Component i) {
    Program whole = {0};
    program_join(&programs[GLOBAL], &programs[i], &whole);
    load(&lockstep->original->engines[i - 1].program, lockstep->original->journal, whole);
    load(&lockstep->compositional->engines[i - 1].program, lockstep->compositional->journal,
         programs[i]);
}

void lockstep_load(Lockstep *lockstep, const Program *programs, const Components *changed) {
    CompositionalConfig *config = lockstep->compositional;
    lockstep_advance(lockstep);
    if (changed && !components_have(changed, GLOBAL)) {
        for (Component i = GLOBAL; (i = components_from(changed, i + 1)) != NO_COMPONENT;) {
            load_engine(lockstep, programs, i);
        }
        return;
    }
    load(&config->global.program, config->journal, programs[GLOBAL]);
    for (Component i = 1; i <= config->n; i++) {
        load_engine(lockstep, programs, i);
    }
}

/* By what the tables hold and not by their sizes, which depend on what the thread ran before. */
size_t lockstep_bytes(const Lockstep *lockstep) {
    enum { BYTES_OF_A_CELL = 48, COPIES_UNDER_FULL = 3 };
    const CompositionalConfig *config = lockstep->compositional;
    size_t cells = (config->n + 2) * config->global.globals->used;
    for (unsigned i = 0; i < config->n; i++) {
        cells += 2 * config->engines[i].store->used;
    }
    cells *= lockstep->options.depth == DEPTH_FULL ? COPIES_UNDER_FULL : 1;
    size_t entries = config->journal->entries.count + lockstep->original->journal->entries.count;
    return pool_bytes(lockstep->pool) + cells * BYTES_OF_A_CELL + entries * sizeof(Entry) * 3 / 2;
}

Checkpoint lockstep_checkpoint(Lockstep *lockstep) {
    lockstep->workings->checkpoints++;
    return (Checkpoint){journal_mark(lockstep->original->journal),
                        journal_mark(lockstep->compositional->journal)};
}

static void empty_stack(Stack *stack) {
    while (!stack_is_empty(stack)) {
        stack_pop(stack);
    }
}

void lockstep_empty_stacks(Lockstep *lockstep) {
    empty_stack(lockstep->compositional->global.stack);
    for (Component i = 1; i <= lockstep->options.engines; i++) {
        empty_stack(lockstep->compositional->engines[i - 1].stack);
        empty_stack(lockstep->original->engines[i - 1].stack);
    }
}

void lockstep_restore(Lockstep *lockstep, Checkpoint checkpoint) {
    Workings *workings = lockstep->workings;
    journal_rollback(lockstep->original->journal, checkpoint.original);
    journal_rollback(lockstep->compositional->journal, checkpoint.compositional);
    lockstep->original->journal->base = checkpoint.original;
    lockstep->compositional->journal->base = checkpoint.compositional;
    workings->diamonds[0].steps_left = workings->diamonds[1].steps_left = 0;
    workings->transition.label.count = 0;
    workings->reception_checked = false;
    workings->fullest = 0;
    if (!lockstep_holds(lockstep)) {
        lockstep_empty_stacks(lockstep);
        clear_violations(lockstep);
    }
}

void lockstep_release(Lockstep *lockstep) {
    lockstep->workings->checkpoints--;
}
