/* Temporaries in listed frames, and the rules for temporaries in a joint run. */
#include "original/temporaries.h"

#include <string.h>

#include "original/objects.h"

/* Newest first: after a recursive call a copied frame holds the caller's unnamed temporaries too.
 */
OUT_OF_LINE Binding *original_find_listed(const Stack *stack, const Local *local) {
    size_t first = stack_top(stack)->first;
    for (size_t i = stack->bindings.count; i > first; i--) {
        Binding *binding = &stack->bindings.items[i - 1];
        if (binding->local == local) {
            return binding;
        }
    }
    return NULL;
}

/* How many bindings of the top frame, from its first, a declaration may not hide. Where blocks have
 * scope, those are only the ones copied from the caller. */
static size_t count_reserved(const Run *run, const Stack *stack) {
    const Frame *top = stack_top(stack);
    if (!repaired(run, REPAIR_BLOCK_SCOPE)) {
        return stack->bindings.count - top->first;
    }
    bool is_copy = !repaired(run, REPAIR_EMPTY_FRAMES) && stack->frames.count > 1;
    return is_copy ? top->first - top[-1].first : 0;
}

OUT_OF_LINE Binding *original_add_listed(Run *run, Stack *stack, const Local *local, Rule rule) {
    size_t first = stack_top(stack)->first;
    for (size_t i = local->name ? count_reserved(run, stack) : 0; i > 0; i--) {
        const char *name = stack->bindings.items[first + i - 1].local->name;
        if (name && strcmp(name, local->name) == 0) {
            stuck(run, rule, "N(id) = None: the name must not be in the top frame already",
                  local->at);
            return NULL;
        }
    }
    return stack_extend(stack, 1);
}

IN_LINE Binding *slot_of(const Stack *stack, const Local *local) {
    return &stack->bindings.items[stack_top(stack)->first + local->slot];
}

/* N_top(M)(id) on any runner, or NULL for None. */
IN_LINE Binding *find_binding(const Run *run, const Stack *stack, const Local *local) {
    if (run->listed) {
        return original_find_listed(stack, local);
    }
    Binding *binding = slot_of(stack, local);
    return binding->local ? binding : NULL;
}

/* TDg: a global function declares a temporary. For every i:
 *   top(M_i).scope = global    N_top(M_i)(id) = None    T'(id) = Type
 *   N'(id) = allocate_new    [N'(id)] = init(Type) */
OUT_OF_LINE bool original_declare_jointly(Run *run, const Local *local, const Word *value) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        Stack *stack = run->runners[i].stack;
        Binding *binding =
            run->listed ? original_add_listed(run, stack, local, RULE_TD_G) : slot_of(stack, local);
        if (!binding) {
            return false;
        }
        binding->local = local;
        binding->value = *value;
    }
    return conclude(run, RULE_TD_G);
}

OUT_OF_LINE static bool declare_object(Run *run, const Local *local) {
    Recipe recipe = {.kind = RECIPE_DEFAULT, .type = local->shape.type};
    Word object;
    return original_make_object(run, &recipe, local->at, &object) &&
           declare_with(run, local, &object);
}

bool original_declare_default(Run *run, const Local *local) {
    return local->shape.location == LOCATION_MEMORY ? declare_object(run, local)
                                                    : original_declare(run, local);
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
