/* Decides the premise E[[(sigma, exp)]] -> (sigma, v): that an evaluation left the state as it
 * found it. Relays are not state, and new objects in memory are no change. */
#ifndef LANG_STORE_PROBE_H
#define LANG_STORE_PROBE_H

#include "lang/store/stack.h"
#include "lang/store/store.h"

typedef struct {
    const Store *store;
    const Stack *stack;
    Mark mark;
    Words before; /* the top frame's values, then memory */
    size_t bindings;
} Probe;

/* Whether evaluating it could change anything. If not, it needs no probe. */
static inline bool probe_is_needed(const Expr *expr) {
    return expr->kind != EXPR_CONSTANT && expr->kind != EXPR_TEMPORARY &&
           expr->kind != EXPR_STATE && expr->kind != EXPR_BUILTIN;
}

/* The work to charge for a probe of this stack. */
static inline size_t probe_words(const Stack *stack) {
    return stack->bindings.count - stack_top(stack)->first + stack->memory.words.count;
}

/* `store` is the one that the running code can write. */
Probe probe_begin(const Store *store, const Stack *stack);

/* Whether the store, the top frame and memory are as they were. Frees the probe. After a failed
 * evaluation the stack may be in any state, and the answer means nothing. */
bool probe_end(Probe *probe);

#endif
