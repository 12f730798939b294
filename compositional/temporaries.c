/* Declaring, finding and reading temporaries, in the top frame. */
#include <string.h>

#include "compositional/component.h"

#define NO_BINDING SIZE_MAX

static const char UNDECLARED[] = "N_top(M)(id) != None: the frame has no such name";

static bool same_name(const Local *a, const Local *b) {
    return a == b ||
           (a->name && b->name && a->name[0] == b->name[0] && strcmp(a->name, b->name) == 0);
}

/* N_top(M)(id), as printed. Newest first, because a frame copied from a recursive caller also has
 * the caller's unnamed temporaries. */
static size_t find_by_name(const Stack *stack, const Local *local) {
    size_t first = stack_top(stack)->first;
    for (size_t i = stack->bindings.count; i > first; i--) {
        if (same_name(stack->bindings.items[i - 1].local, local)) {
            return i - 1;
        }
    }
    return NO_BINDING;
}

static inline size_t find(const Running *run, const Local *local) {
    return is_literal(run) ? find_by_name(run->stack, local)
                           : stack_top(run->stack)->first + local->slot;
}

static Place place_of(const Running *run, size_t binding) {
    return (Place){PLACE_TEMPORARY, twin(run, RULE_TASSIGNl, RULE_TASSIGNg), .binding = binding};
}

/* TVDl and TVDg: a function declares a temporary.
 *   top(M).scope != global (l), = global (g)    N_top(M)(id) = None    T_top(M)'(id) = Type
 *   N_top(M)'(id) = allocate_new(Type, top(M))    [N_top(M)'(id)] = init(Type)
 * Repaired, each declaration has a slot of its own, so the name is always free. */
bool component_declare(Running *run, const Local *local, Place *out) {
    Rule rule = twin(run, RULE_TVDl, RULE_TVDg);
    Stack *stack = run->stack;
    size_t binding = stack_top(stack)->first + local->slot;
    if (is_literal(run)) {
        if (local->name && find_by_name(stack, local) != NO_BINDING) {
            return stuck(run, rule, "N_top(M)(id) = None: the frame already has this name",
                         local->at);
        }
        binding = stack->bindings.count;
        stack_extend(stack, 1);
    }
    stack->bindings.items[binding] = (Binding){local, word_of(0)};
    *out = place_of(run, binding);
    return conclude(run, rule);
}

bool component_initialise(Running *run, const Local *local) {
    Place place;
    if (!component_declare(run, local, &place)) {
        return false;
    }
    if (local->shape.location != LOCATION_MEMORY) {
        return true;
    }
    Word *value = &run->stack->bindings.items[place.binding].value;
    Fault fault = memory_default(&run->stack->memory, &run->meter, local->shape.type, value);
    return succeeds(run, fault, local->at);
}

bool component_locate_temporary(Running *run, const Local *local, Position at, Place *out) {
    *out = place_of(run, find(run, local));
    return out->binding != NO_BINDING || stuck(run, out->rule, UNDECLARED, at);
}

/* ETIDl and ETIDg: a function reads a temporary.
 *   top(M).scope != global (l), = global (g)    N_top(M)(id) != None    [N_top(M)(id)] = v */
bool component_read_temporary(Running *run, const Expr *id, Word *out) {
    Rule rule = twin(run, RULE_ETIDl, RULE_ETIDg);
    size_t binding = find(run, id->temporary);
    if (binding == NO_BINDING) {
        return stuck(run, rule, UNDECLARED, id->at);
    }
    *out = run->stack->bindings.items[binding].value;
    return conclude(run, rule);
}
