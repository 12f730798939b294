/* Pushing and popping frames, on every runner's stack. */
#ifndef ORIGINAL_FRAMES_H
#define ORIGINAL_FRAMES_H

#include <string.h>

#include "original/run.h"

IN_LINE void note_top(Run *run, const Stack *stack) {
    run->top.frame = stack_top(stack);
    run->top.slots = stack->bindings.items + run->top.frame->first;
    run->top.located = NULL;
}

IN_LINE void push_fresh_on(const Run *run, Stack *stack, const Function *function, Scope scope,
                           const Word *key) {
    stack_push(stack, function, scope, *key);
    stack_extend(stack, run->listed ? 0 : function->slot_count);
}

/* addtop(M_i, {}) */
IN_LINE void original_push_fresh(Run *run, const Function *function, Scope scope, const Word *key) {
    Stack *first = run->runners[0].stack;
    push_fresh_on(run, first, function, scope, key);
    note_top(run, first);
    for (unsigned i = 1; i < run->runner_count; i++) {
        push_fresh_on(run, run->runners[i].stack, function, scope, key);
    }
}

/* addtop(M_i, top(M_i)) */
static inline void original_push_copy(Run *run, const Function *function, Scope scope,
                                      const Word *key) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        Stack *stack = run->runners[i].stack;
        size_t first = stack_top(stack)->first;
        size_t count = stack->bindings.count - first;
        stack_push(stack, function, scope, *key);
        Binding *copies = stack_extend(stack, count);
        memcpy(copies, stack->bindings.items + first, count * sizeof *copies);
    }
    note_top(run, run->runners[0].stack);
}

/* The bindings on each stack. Every runner has as many. */
static inline size_t count_bindings(const Run *run) {
    return run->runners[0].stack->bindings.count;
}

/* Leaves so many on each stack. Those that go are the newest of a listed top frame. */
static inline void keep_bindings(Run *run, size_t count) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        run->runners[i].stack->bindings.count = count;
    }
}

/* removetop(M_i) */
IN_LINE void original_pop(Run *run) {
    Stack *first = run->runners[0].stack;
    stack_pop(first);
    if (!stack_is_empty(first)) {
        note_top(run, first);
    }
    for (unsigned i = 1; i < run->runner_count; i++) {
        stack_pop(run->runners[i].stack);
    }
}

#endif
