#include "lang/store/probe.h"

#include <string.h>

static size_t first_binding(const Stack *stack) {
    return stack_is_empty(stack) ? 0 : stack_top(stack)->first;
}

/* An undeclared binding's value was never set. */
static Word bound_value(const Stack *stack, size_t index) {
    const Binding *binding = &stack->bindings.items[index];
    return binding->local ? binding->value : word_of(0);
}

Probe probe_begin(const Store *store, const Stack *stack) {
    Probe probe = {.store = store,
                   .stack = stack,
                   .mark = journal_mark(store->journal),
                   .bindings = stack->bindings.count - first_binding(stack)};
    const Words *memory = &stack->memory.words;
    vec_reserve(&probe.before, probe.bindings + memory->count);
    for (size_t i = 0; i < probe.bindings; i++) {
        probe.before.items[i] = bound_value(stack, first_binding(stack) + i);
    }
    if (memory->count) {
        memcpy(probe.before.items + probe.bindings, memory->items, memory->count * sizeof(Word));
    }
    probe.before.count = probe.bindings + memory->count;
    return probe;
}

static bool stack_unchanged(const Probe *probe) {
    const Stack *stack = probe->stack;
    size_t words = probe->before.count - probe->bindings;
    if (stack->bindings.count != first_binding(stack) + probe->bindings ||
        stack->memory.words.count < words) {
        return false;
    }
    for (size_t i = 0; i < probe->bindings; i++) {
        if (!word_equal(probe->before.items[i], bound_value(stack, first_binding(stack) + i))) {
            return false;
        }
    }
    return words == 0 || memcmp(probe->before.items + probe->bindings, stack->memory.words.items,
                                words * sizeof(Word)) == 0;
}

bool probe_end(Probe *probe) {
    Changes changes = {0};
    store_changes(probe->store, probe->mark, &changes);
    bool unchanged = changes.count == 0 && stack_unchanged(probe);
    vec_free(&changes);
    vec_free(&probe->before);
    return unchanged;
}
