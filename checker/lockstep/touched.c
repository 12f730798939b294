#include "checker/lockstep/touched.h"

static EngineList list_for(unsigned engines) {
    EngineList list = {.next = allocate(engines + 1, sizeof(Component))};
    list.next[GLOBAL] = NO_COMPONENT;
    return list;
}

void touched_start(Touched *touched, const Lockstep *lockstep) {
    unsigned n = lockstep->options.engines;
    *touched = (Touched){list_for(n), list_for(n), list_for(n), 0};
    lockstep->compositional->global.stack->in_use = &touched->stacks_in_use;
    for (Component i = 1; i <= n; i++) {
        const OriginalEngine *original = &lockstep->original->engines[i - 1];
        const Engine *compositional = &lockstep->compositional->engines[i - 1];
        original->store->owner = compositional->store->owner = i;
        original->mempool.local->owner = lockstep->compositional->mempools[i]->owner = i;
        original->stack->in_use = compositional->stack->in_use = &touched->stacks_in_use;
    }
}

void touched_free(Touched *touched) {
    free(touched->stores.next);
    free(touched->mempools.next);
    free(touched->programs.next);
}

static inline void clear(EngineList *list) {
    Component *next = list->next;
    for (Component i = next[GLOBAL]; list->count > 0; list->count--) {
        Component after = next[i];
        next[i] = 0;
        i = after;
    }
    next[GLOBAL] = NO_COMPONENT;
}

/* False for the global component, which no list holds. */
static inline bool add(EngineList *list, Component c) {
    Component *next = list->next;
    if (next[c] == 0) {
        next[c] = next[GLOBAL];
        next[GLOBAL] = c;
        list->count++;
    }
    return c != GLOBAL;
}

/* A program is known by its place in its configuration's array of engines. */
static inline void add_written(Touched *touched, const Journal *journal, const void *engines,
                               size_t engine_size, unsigned n, Parts *parts) {
    const Entry *entry = journal_entries_since(journal, journal->base);
    for (size_t left = journal_mark(journal) - journal->base; left > 0; left--, entry++) {
        if (entry->kind == ENTRY_CELL) {
            if (!add(&touched->stores, ((const Store *)entry->container)->owner)) {
                parts->skips_globals = false;
            }
        } else if (entry->kind == ENTRY_PROGRAM) {
            size_t place = ((uintptr_t)entry->container - (uintptr_t)engines) / engine_size;
            if (!add(&touched->programs, place < n ? (Component)place + 1 : GLOBAL)) {
                parts->programs = NULL;
            }
        } else if (!add(&touched->mempools, ((const Bag *)entry->container)->owner)) {
            parts->mempools = NULL;
        }
    }
}

Parts touched_parts(Touched *touched, const Lockstep *lockstep, Component active, const Sent *sent,
                    size_t count) {
    clear(&touched->stores);
    clear(&touched->mempools);
    clear(&touched->programs);
    Parts parts = {touched->stores.next, touched->mempools.next, touched->programs.next,
                   .skips_globals = true, .skips_stacks = touched->stacks_in_use == 0};
    if (active != NO_COMPONENT && !add(&touched->programs, active)) {
        parts.programs = NULL;
    }
    for (size_t i = 0; i < count; i++) {
        if (!add(&touched->mempools, sent[i].to)) {
            parts.mempools = NULL;
        }
    }
    const OriginalConfig *original = lockstep->original;
    const CompositionalConfig *config = lockstep->compositional;
    add_written(touched, original->journal, original->engines, sizeof(OriginalEngine), config->n,
                &parts);
    add_written(touched, config->journal, config->engines, sizeof(Engine), config->n, &parts);
    return parts;
}

unsigned touched_engines(const Touched *touched, const Parts *parts, unsigned engines) {
    bool all = !parts->stores || !parts->mempools || !parts->programs;
    return all ? engines : touched->mempools.count + 1;
}
