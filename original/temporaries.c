/* Finding temporaries by name, and the rules for temporaries in a joint run. */
#include "original/temporaries.h"

#include <string.h>

#include "original/objects.h"

static bool same_identifier(const Local *a, const Local *b) {
    return a == b || (a->name && b->name && strcmp(a->name, b->name) == 0);
}

/* Newest first: after a recursive call the frame holds the caller's unnamed temporaries too. */
OUT_OF_LINE Binding *original_find_by_name(const Stack *stack, const Local *local) {
    size_t first = stack_top(stack)->first;
    for (size_t i = stack->bindings.count; i > first; i--) {
        Binding *binding = &stack->bindings.items[i - 1];
        if (same_identifier(binding->local, local)) {
            return binding;
        }
    }
    return NULL;
}

OUT_OF_LINE Binding *original_add_name(Run *run, Stack *stack, const Local *local, Rule rule,
                                       Position at) {
    if (local->name && original_find_by_name(stack, local)) {
        stuck(run, rule, "N(id) = None: the name must not be in the top frame already", at);
        return NULL;
    }
    return stack_extend(stack, 1);
}

IN_LINE Binding *slot_of(const Stack *stack, const Local *local) {
    return &stack->bindings.items[stack_top(stack)->first + local->slot];
}

/* N_top(M)(id) on any runner, or NULL for None. */
IN_LINE Binding *find_binding(const Run *run, const Stack *stack, const Local *local) {
    if (run->literal) {
        return original_find_by_name(stack, local);
    }
    Binding *binding = slot_of(stack, local);
    return binding->local ? binding : NULL;
}

/* TDg: a global function declares a temporary. For every i:
 *   top(M_i).scope = global    N_top(M_i)(id) = None    T'(id) = Type
 *   N'(id) = allocate_new    [N'(id)] = init(Type) */
OUT_OF_LINE bool original_declare_jointly(Run *run, const Local *local, const Word *value,
                                          Position at) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        Stack *stack = run->runners[i].stack;
        Binding *binding = run->literal ? original_add_name(run, stack, local, RULE_TD_G, at)
                                        : slot_of(stack, local);
        if (!binding) {
            return false;
        }
        binding->local = local;
        binding->value = *value;
    }
    return conclude(run, RULE_TD_G);
}

OUT_OF_LINE static bool declare_object(Run *run, const Local *local, Position at) {
    Recipe recipe = {.kind = RECIPE_DEFAULT, .type = local->shape.type};
    Word object;
    return original_make_object(run, &recipe, at, &object) && declare_with(run, local, &object, at);
}

bool original_declare_default(Run *run, const Local *local, Position at) {
    return local->shape.location == LOCATION_MEMORY ? declare_object(run, local, at)
                                                    : original_declare(run, local, at);
}

/* TAg: a global function assigns a temporary. For every i:
 *   top(M_i).scope = global    E[[exp]] = v    N_top(M_i)(id) != None    [N'(id)] = v */
bool original_assign_jointly(Run *run, const Local *local, const Word *value, Position at) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        Binding *binding = find_binding(run, run->runners[i].stack, local);
        if (!binding) {
            return stuck(run, RULE_TA_G, UNDECLARED, at);
        }
        binding->value = *value;
    }
    return conclude(run, RULE_TA_G);
}

IN_LINE bool fetch_from_all(Run *run, const Local *local, Rule rule, Position at, Word *out) {
    const Binding *first = find_on_first(run, local);
    if (!first) {
        return stuck(run, rule, UNDECLARED, at);
    }
    for (unsigned i = 1; i < run->runner_count; i++) {
        const Binding *other = find_binding(run, run->runners[i].stack, local);
        if (!other) {
            return stuck(run, rule, UNDECLARED, at);
        }
        if (!runners_agree(run, rule, &first->value, &other->value, at)) {
            return false;
        }
    }
    *out = first->value;
    return true;
}

/* ETg: a global function reads a temporary. For every i, with one v:
 *   top(M_i).scope = global    N_top(M_i)(id) != None    [N(id)] = v */
bool original_read_jointly(Run *run, const Local *local, Position at, Word *out) {
    return fetch_from_all(run, local, RULE_ET_G, at, out) && conclude(run, RULE_ET_G);
}

bool original_read_result(Run *run, const Local *result, Position at, Word *out) {
    return fetch_from_all(run, result, run->joint ? RULE_ET_G : RULE_ET_L, at, out);
}
