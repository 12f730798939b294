/* What the system rules share: the storage behind a deployed configuration, and the premise mu. */
#ifndef COMPOSITIONAL_SYSTEM_H
#define COMPOSITIONAL_SYSTEM_H

#include "compositional/running.h"

typedef struct {
    CompositionalConfig config; /* first, so that a deployed configuration leads here */
    Journal journal;
    Stack *stacks; /* by Component */
    Scratch scratch;
    Changes changes; /* to G, while the copies are brought level */
    Label united;    /* in Para */
} System;

static inline System *system_of(CompositionalConfig *config) {
    return (System *)config;
}

/* mu(Gamma, Omega, gamma_G): G_1 = ... = G_n = G. They were equal at the journal's base, so two
 * stores that nobody has written since need no comparing. */
static inline bool mu(const CompositionalConfig *config) {
    const Store *globals = config->global.globals;
    Mark base = config->journal->base;
    if (config->journal->shared_written <= base) {
        return true;
    }
    bool written = globals->written > base;
    for (const Engine *engine = config->engines, *end = engine + config->n; engine < end;
         engine++) {
        const Store *copy = engine->globals;
        if (__builtin_expect(written || copy->written > base, false) &&
            store_difference(copy, globals, EXTENT_RECENT) != NO_CELL) {
            return false;
        }
    }
    return true;
}

/* gamma_G = (sigma_G, .) */
static inline bool global_phase_is_over(const CompositionalConfig *config) {
    return program_head(&config->global.program) == NULL;
}

#endif
