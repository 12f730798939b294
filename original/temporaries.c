/* Frames, and the rules that declare, assign and read temporaries. */
#include "original/temporaries.h"

#include <string.h>

#include "original/objects.h"

static const char UNDECLARED[] = "N(id) != None: the temporary must be declared in the top frame";

void original_push_fresh(Run *run, const Function *function, Scope scope, const Word *key) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        Stack *stack = run->runners[i].stack;
        stack_push(stack, function, scope, *key);
        stack_extend(stack, run->literal ? 0 : function->slot_count);
    }
}

void original_push_copy(Run *run, const Function *function, Scope scope, const Word *key) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        Stack *stack = run->runners[i].stack;
        size_t first = stack_top(stack)->first;
        size_t count = stack->bindings.count - first;
        stack_push(stack, function, scope, *key);
        Binding *copies = stack_extend(stack, count);
        memcpy(copies, stack->bindings.items + first, count * sizeof *copies);
    }
}

void original_pop(Run *run) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        stack_pop(run->runners[i].stack);
    }
}

static bool same_identifier(const Local *a, const Local *b) {
    return a == b || (a->name && b->name && strcmp(a->name, b->name) == 0);
}

/* Newest first: after a recursive call the frame holds the caller's unnamed temporaries too. */
OUT_OF_LINE static Binding *find_by_name(const Stack *stack, const Local *local) {
    size_t first = stack_top(stack)->first;
    for (size_t i = stack->bindings.count; i > first; i--) {
        Binding *binding = &stack->bindings.items[i - 1];
        if (same_identifier(binding->local, local)) {
            return binding;
        }
    }
    return NULL;
}

static inline Binding *slot_of(const Stack *stack, const Local *local) {
    return &stack->bindings.items[stack_top(stack)->first + local->slot];
}

/* N_top(M)(id), or NULL for None. */
static inline Binding *find_binding(const Run *run, const Stack *stack, const Local *local) {
    if (run->literal) {
        return find_by_name(stack, local);
    }
    Binding *binding = slot_of(stack, local);
    return binding->local ? binding : NULL;
}

/* Under the repaired reading a slot is the name, so a declaration clashes with nothing. */
static inline bool declare_on(Run *run, Stack *stack, const Local *local, const Word *value,
                              Rule rule, Position at) {
    if (run->literal && local->name && find_by_name(stack, local)) {
        return stuck(run, rule, "N(id) = None: the name must not be in the top frame already", at);
    }
    Binding *binding = run->literal ? stack_extend(stack, 1) : slot_of(stack, local);
    binding->local = local;
    binding->value = *value;
    return true;
}

/* TDl: an address or engine function declares a temporary.
 *   top(M_i).scope != global    N_top(M_i)(id) = None    T'(id) = Type
 *   N'(id) = allocate_new    [N'(id)] = init(Type) */
static bool declare_locally(Run *run, const Local *local, const Word *value, Position at) {
    return declare_on(run, run->runners[0].stack, local, value, RULE_TD_L, at) &&
           conclude(run, RULE_TD_L);
}

/* TDg: a global function declares a temporary. For every i:
 *   top(M_i).scope = global    N_top(M_i)(id) = None    T'(id) = Type
 *   N'(id) = allocate_new    [N'(id)] = init(Type) */
OUT_OF_LINE static bool declare_jointly(Run *run, const Local *local, const Word *value,
                                        Position at) {
    for (unsigned i = 0; i < run->config->n; i++) {
        if (!declare_on(run, run->config->engines[i].stack, local, value, RULE_TD_G, at)) {
            return false;
        }
    }
    return conclude(run, RULE_TD_G);
}

static bool declare_with(Run *run, const Local *local, const Word *value, Position at) {
    return run->joint ? declare_jointly(run, local, value, at)
                      : declare_locally(run, local, value, at);
}

bool original_declare(Run *run, const Local *local, Position at) {
    Word zero = word_of(0);
    return declare_with(run, local, &zero, at);
}

bool original_declare_default(Run *run, const Local *local, Position at) {
    if (local->shape.location != LOCATION_MEMORY) {
        return original_declare(run, local, at);
    }
    Recipe recipe = {.kind = RECIPE_DEFAULT, .type = local->shape.type};
    Word object;
    return original_make_object(run, &recipe, at, &object) && declare_with(run, local, &object, at);
}

/* Nothing can see the temporary between its declaration and its assignment, so one write does. */
bool original_bind(Run *run, const Local *local, const Word *value, Position at) {
    return declare_with(run, local, value, at) && conclude(run, run->joint ? RULE_TA_G : RULE_TA_L);
}

/* TAl: an address or engine function assigns a temporary.
 *   top(M_i).scope != global    E[[exp]] = v    N_top(M_i)(id) != None    [N'(id)] = v */
static bool assign_locally(Run *run, const Local *local, const Word *value, Position at) {
    Binding *binding = find_binding(run, run->runners[0].stack, local);
    if (!binding) {
        return stuck(run, RULE_TA_L, UNDECLARED, at);
    }
    binding->value = *value;
    return conclude(run, RULE_TA_L);
}

/* TAg: a global function assigns a temporary. For every i:
 *   top(M_i).scope = global    E[[exp]] = v    N_top(M_i)(id) != None    [N'(id)] = v */
OUT_OF_LINE static bool assign_jointly(Run *run, const Local *local, const Word *value,
                                       Position at) {
    for (unsigned i = 0; i < run->config->n; i++) {
        Binding *binding = find_binding(run, run->config->engines[i].stack, local);
        if (!binding) {
            return stuck(run, RULE_TA_G, UNDECLARED, at);
        }
        binding->value = *value;
    }
    return conclude(run, RULE_TA_G);
}

bool original_assign_temporary(Run *run, const Local *local, const Word *value, Position at) {
    return run->joint ? assign_jointly(run, local, value, at)
                      : assign_locally(run, local, value, at);
}

static inline bool fetch(Run *run, const Stack *stack, const Local *local, Rule rule, Position at,
                         Word *out) {
    const Binding *binding = find_binding(run, stack, local);
    if (!binding) {
        return stuck(run, rule, UNDECLARED, at);
    }
    *out = binding->value;
    return true;
}

static bool fetch_from_all(Run *run, const Local *local, Rule rule, Position at, Word *out) {
    if (!fetch(run, run->runners[0].stack, local, rule, at, out)) {
        return false;
    }
    for (unsigned i = 1; i < run->runner_count; i++) {
        Word other;
        if (!fetch(run, run->runners[i].stack, local, rule, at, &other) ||
            !runners_agree(run, rule, out, &other, at)) {
            return false;
        }
    }
    return true;
}

/* ETl: an address or engine function reads a temporary.
 *   top(M_i).scope != global    N_top(M_i)(id) != None    [N(id)] = v */
static bool read_locally(Run *run, const Local *local, Position at, Word *out) {
    return fetch(run, run->runners[0].stack, local, RULE_ET_L, at, out) && conclude(run, RULE_ET_L);
}

/* ETg: a global function reads a temporary. For every i, with one v:
 *   top(M_i).scope = global    N_top(M_i)(id) != None    [N(id)] = v */
OUT_OF_LINE static bool read_jointly(Run *run, const Local *local, Position at, Word *out) {
    return fetch_from_all(run, local, RULE_ET_G, at, out) && conclude(run, RULE_ET_G);
}

bool original_read_temporary(Run *run, const Local *local, Position at, Word *out) {
    return run->joint ? read_jointly(run, local, at, out) : read_locally(run, local, at, out);
}

bool original_read_result(Run *run, const Local *result, Position at, Word *out) {
    return fetch_from_all(run, result, run->joint ? RULE_ET_G : RULE_ET_L, at, out);
}
