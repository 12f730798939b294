/* What comparing whole configurations costs, in about the time of comparing one cell. */
#include "checker/lockstep/toll.h"

#include "checker/lockstep/workings.h"

enum {
    EFFORT_OF_COMPARISON = 12,
    EFFORT_PER_ENGINE = 3,
    ITEMS_IN_A_CELL = 6, /* free slots, declarations, words of a stack and relays are quicker */
    COMPARISONS_OF_GLOBALS = 3, /* each G_i is compared with G for wf, R_T and Dec */
};

/* A store's table does not shrink, but its size depends on what the thread ran before. So the
 * most cells held in this run stand for it. */
static size_t effort_of_store(Workings *workings, const Store *store) {
    workings->fullest = store->used > workings->fullest ? store->used : workings->fullest;
    return store->used + store->declared.count / ITEMS_IN_A_CELL;
}

static int64_t charge(Lockstep *lockstep, size_t cells, size_t items) {
    items += 2 * lockstep->workings->fullest;
    int64_t effort =
        (int64_t)(EFFORT_OF_COMPARISON + (size_t)EFFORT_PER_ENGINE * lockstep->options.engines +
                  cells + items / ITEMS_IN_A_CELL);
    lockstep->full_credit -= effort;
    return effort;
}

void toll_transaction(Lockstep *lockstep) {
    if (lockstep->options.depth != DEPTH_FULL) {
        return;
    }
    const CompositionalConfig *config = lockstep->compositional;
    lockstep->workings->refundable = 0;
    size_t cells = 0;
    for (Component i = 1; i <= config->n; i++) {
        const Engine *engine = &config->engines[i - 1];
        cells += effort_of_store(lockstep->workings, engine->store) +
                 COMPARISONS_OF_GLOBALS * effort_of_store(lockstep->workings, engine->globals) +
                 config->mempools[i]->txs.count + config->mempools[GLOBAL]->txs.count;
    }
    charge(lockstep, cells, 0);
}

bool toll_statement(Lockstep *lockstep) {
    if (lockstep->options.depth != DEPTH_FULL) {
        return true;
    }
    const OriginalConfig *config = lockstep->original;
    const CompositionalConfig *other = lockstep->compositional;
    Component active = lockstep->step.component;
    size_t cells = effort_of_store(lockstep->workings, other->global.globals);
    const Stack *stack = other->global.stack;
    size_t stacks = 2 * (size_t)config->n;
    if (active != GLOBAL) {
        cells += effort_of_store(lockstep->workings, other->engines[active - 1].store);
        stack = other->engines[active - 1].stack;
        stacks = 1;
    }
    size_t others = 0; /* which Same° compares with their copies */
    for (Component i = 1; i <= config->n; i++) {
        others += i == active ? 0 : config->engines[i - 1].store->used;
        others += config->engines[i - 1].mempool.local->txs.count;
    }
    size_t words = 2 * stack->frames.count + stack->bindings.count + stack->memory.words.count;
    int64_t effort = charge(lockstep, cells,
                            others + 3 * stacks * words +
                                config->n * config->engines[0].mempool.global->txs.count);
    lockstep->workings->refundable += effort < FULL_EFFORT_REFUNDED ? effort : FULL_EFFORT_REFUNDED;
    return lockstep->full_credit >= 0;
}

void lockstep_refund(Lockstep *lockstep) {
    if (lockstep->full_credit >= 0) {
        lockstep->full_credit += lockstep->workings->refundable;
    }
}
