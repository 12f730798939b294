/* Declaring, finding and reading temporaries, in the top frame. */
#include <string.h>

#include "compositional/component.h"

#define NO_BINDING SIZE_MAX

static const char UNDECLARED[] = "N_top(M)(id) != None: the frame has no such name";

/* N_top(M)(id). The tree says which declaration the name stands for. Newest first, because a frame
 * copied from a recursive caller also has the caller's unnamed temporaries. */
OUT_OF_LINE static size_t find_by_name(const Stack *stack, const Local *local) {
    size_t first = stack_top(stack)->first;
    for (size_t i = stack->bindings.count; i > first; i--) {
        if (stack->bindings.items[i - 1].local == local) {
            return i - 1;
        }
    }
    return NO_BINDING;
}

/* How many bindings, from the top frame's first, have names that a declaration cannot take. With
 * block scope those are only the ones copied from the caller. */
static size_t count_in_the_way(const Running *run) {
    const Stack *stack = run->stack;
    const Frame *top = stack_top(stack);
    if (!has_repair(run, REPAIR_BLOCK_SCOPE)) {
        return stack->bindings.count - top->first;
    }
    bool is_copy = stack->frames.count > 1 && !has_repair(run, REPAIR_EMPTY_FRAMES);
    return is_copy ? top->first - top[-1].first : 0;
}

static bool name_is_taken(const Running *run, const char *name) {
    size_t first = stack_top(run->stack)->first;
    for (size_t i = first, end = first + count_in_the_way(run); i < end; i++) {
        const char *other = run->stack->bindings.items[i].local->name;
        if (other && other[0] == name[0] && strcmp(other, name) == 0) {
            return true;
        }
    }
    return false;
}

/* TVD's premises on the name space, as printed. */
Binding *component_allocate_name(Running *run, const Local *local) {
    if (local->name && name_is_taken(run, local->name)) {
        stuck(run, twin(run, RULE_TVDl, RULE_TVDg),
              "N_top(M)(id) = None: the frame already has this name", local->at);
        return NULL;
    }
    return stack_extend(run->stack, 1);
}

bool component_initialise(Running *run, const Local *local) {
    Binding *binding = component_declare(run, local);
    if (!binding || local->shape.location != LOCATION_MEMORY) {
        return binding != NULL;
    }
    Fault fault =
        memory_default(&run->stack->memory, &run->meter, local->shape.type, &binding->value);
    return succeeds(run, fault, local->at);
}

Binding *component_find_by_name(Running *run, const Local *local, Position at) {
    size_t binding = find_by_name(run->stack, local);
    if (binding == NO_BINDING) {
        stuck(run, twin(run, RULE_TASSIGNl, RULE_TASSIGNg), UNDECLARED, at);
        return NULL;
    }
    return &run->stack->bindings.items[binding];
}

bool component_locate_temporary(Running *run, const Local *local, Position at, Place *out) {
    const Binding *binding = find_temporary(run, local, at);
    if (binding) {
        *out = temporary_place(run, binding);
    }
    return binding != NULL;
}

bool component_read_by_name(Running *run, const Expr *id, Word *out) {
    size_t binding = find_by_name(run->stack, id->temporary);
    if (binding == NO_BINDING) {
        return stuck(run, twin(run, RULE_ETIDl, RULE_ETIDg), UNDECLARED, id->at);
    }
    *out = *read_temporary(run, &run->stack->bindings.items[binding]);
    return true;
}
