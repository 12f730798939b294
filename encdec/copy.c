#include "encdec/copy.h"

static const Stack EMPTY_STACK;

static Store *copy_of_store(Store *copy, const Store *store) {
    copy = copy ? copy : store_create(store->pool, store->journal);
    store_copy(copy, store);
    return copy;
}

static Bag *copy_of_bag(Bag *copy, const Bag *bag) {
    copy = copy ? copy : bag_create(bag->journal);
    bag_copy(copy, bag);
    return copy;
}

void original_copy(OriginalConfig *copy, const OriginalConfig *config) {
    if (!copy->engines) {
        copy->n = config->n;
        copy->engines = allocate(config->n, sizeof(OriginalEngine));
        copy->journal = config->journal;
    }
    for (unsigned i = 0; i < config->n; i++) {
        const OriginalEngine *from = &config->engines[i];
        OriginalEngine *to = &copy->engines[i];
        to->store = copy_of_store(to->store, from->store);
        to->stack = (Stack *)&EMPTY_STACK;
        to->mempool.local = copy_of_bag(to->mempool.local, from->mempool.local);
        to->mempool.global = copy_of_bag(to->mempool.global, from->mempool.global);
        to->program = from->program;
    }
    copy->globals = copy_of_store(copy->globals, config->globals);
}

__attribute__((noinline)) void compositional_copy(CompositionalConfig *copy,
                                                  const CompositionalConfig *config) {
    if (!copy->engines) {
        copy->n = config->n;
        copy->engines = allocate(config->n, sizeof(Engine));
        copy->mempools = allocate(config->n + 1, sizeof(Bag *));
        copy->journal = config->journal;
    }
    for (unsigned i = 0; i < config->n; i++) {
        const Engine *from = &config->engines[i];
        Engine *to = &copy->engines[i];
        *to = (Engine){copy_of_store(to->store, from->store), (Stack *)&EMPTY_STACK,
                       copy_of_store(to->globals, from->globals), from->program};
    }
    for (Component c = GLOBAL; c <= config->n; c++) {
        copy->mempools[c] = copy_of_bag(copy->mempools[c], config->mempools[c]);
    }
    copy->global = (GlobalComponent){copy_of_store(copy->global.globals, config->global.globals),
                                     (Stack *)&EMPTY_STACK, config->global.program};
}

void original_copy_free(OriginalConfig *copy) {
    for (unsigned i = 0; i < copy->n; i++) {
        store_destroy(copy->engines[i].store);
        bag_destroy(copy->engines[i].mempool.local);
        bag_destroy(copy->engines[i].mempool.global);
    }
    store_destroy(copy->globals);
    free(copy->engines);
}

void compositional_copy_free(CompositionalConfig *copy) {
    for (unsigned i = 0; i < copy->n; i++) {
        store_destroy(copy->engines[i].store);
        store_destroy(copy->engines[i].globals);
    }
    for (Component c = GLOBAL; copy->mempools && c <= copy->n; c++) {
        bag_destroy(copy->mempools[c]);
    }
    store_destroy(copy->global.globals);
    free(copy->engines);
    free((void *)copy->mempools);
}
