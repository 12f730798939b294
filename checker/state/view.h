/* The contract's state in one configuration, for everything that reads or sets it from outside. */
#ifndef CHECKER_STATE_VIEW_H
#define CHECKER_STATE_VIEW_H

#include "lang/step.h"
#include "lang/store/store.h"

typedef struct {
    const Contract *contract;
    Pool *pool;
    unsigned engines;
    Store **stores; /* by Component: G, Psi_1, ..., Psi_n */
} StateView;

/* The store that holds a variable of an owner: a key, an engine's number, or anything if global. */
static inline Store *view_store(const StateView *view, const Variable *variable, Word owner) {
    if (scope_is_keyed(variable->scope)) {
        return view->stores[engine_of(owner, view->engines)];
    }
    return view->stores[variable->scope.kind == SCOPE_ENGINE ? owner.limb[0] : GLOBAL];
}

#endif
