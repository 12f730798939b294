/* M: a memory stack. This is only the container, the same in both semantics as it is in the paper.
 * What a call pushes and how a name is found is up to each interpreter. It is not journaled.
 * A zeroed Stack is empty.
 *
 * So that stacks can be compared, a frame's bindings are laid out by reading:
 *   with slots   (see reading_has_slots()) Function.slot_count of them, each temporary at its slot;
 *                `local` is NULL until it is declared, and it stays bound after its block ends
 *   otherwise    any copied from the caller, then one more for each declaration, in order; with
 *                REPAIR_BLOCK_SCOPE a block drops its own as it ends, before an observer is told */
#ifndef LANG_STORE_STACK_H
#define LANG_STORE_STACK_H

#include "lang/tree.h"
#include "lang/value/memory.h"

typedef struct {
    const Local *local;
    Word value;
} Binding;

typedef struct {
    const Function *function; /* its results are the paper's `.rt` */
    Scope scope;              /* never SCOPE_CALLER */
    Word key;                 /* j, in a keyed scope, and otherwise zero */
    size_t first;             /* its bindings run from here to the next frame's first */
} Frame;

typedef struct {
    VEC(Frame) frames;
    VEC(Binding) bindings;
    Memory memory;
    size_t
        *in_use; /* if the caller sets it: a count that includes this stack while it has a frame */
} Stack;

static inline bool stack_is_empty(const Stack *stack) {
    return stack->frames.count == 0;
}

static inline Frame *stack_top(const Stack *stack) {
    return &stack->frames.items[stack->frames.count - 1];
}

/* Adds undeclared bindings to the top frame, and returns the first. Bindings may move. */
static inline Binding *stack_extend(Stack *stack, size_t count) {
    vec_reserve(&stack->bindings, stack->bindings.count + count);
    Binding *added = stack->bindings.items + stack->bindings.count;
    for (size_t i = 0; i < count; i++) {
        added[i].local = NULL;
    }
    stack->bindings.count += count;
    return added;
}

/* addtop(M, {}) */
static inline void stack_push(Stack *stack, const Function *function, Scope scope, Word key) {
    if (stack->frames.count == 0 && stack->in_use) {
        ++*stack->in_use;
    }
    vec_push(&stack->frames, (Frame){function, scope, key, stack->bindings.count});
}

/* removetop(M). Memory goes with the last frame. A large block is given back, or every engine in
 * turn could come to hold one. */
static inline void stack_pop(Stack *stack) {
    enum { MOST_WORDS_KEPT = 2048 };
    stack->bindings.count = stack_top(stack)->first;
    if (--stack->frames.count == 0) {
        if (stack->in_use) {
            --*stack->in_use;
        }
        stack->memory.words.count = 0;
        if (stack->memory.words.capacity > MOST_WORDS_KEPT) {
            vec_free(&stack->memory.words);
        }
    }
}

static inline void stack_free(Stack *stack) {
    vec_free(&stack->frames);
    vec_free(&stack->bindings);
    vec_free(&stack->memory.words);
}

#endif
