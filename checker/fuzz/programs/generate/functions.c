/* Functions. Each is made after all that it calls or relays to, and printed before or after them.
 */
#include <string.h>

#include "checker/fuzz/programs/generate/generator.h"
#include "lang/base/limits.h"

enum { RECURSION_RUNS = 3 };

static bool is_global_transaction(const Routine *routine) {
    return routine->unscoped || routine->scope.kind == SCOPE_GLOBAL;
}

bool users_may_call(const Generator *generator, const Routine *routine) {
    return routine->kind == ROUTINE_FUNCTION && !routine->internal &&
           (reading_lets_users_call_global(generator->reading) || !is_global_transaction(routine));
}

/* Overloads differ by two parameters, since a call may pass msg.scope as one more. Each has a
 * copy of the name, by which the shrinker tells them apart. */
static const char *function_name(Generator *generator, size_t parameter_count) {
    const Routine *other = &generator->routines[below(generator, generator->routine_count)];
    bool overloads = generator->routine_count > 0 && other->entry->body &&
                     sometimes(generator, FEATURE_OVERLOADS, 60);
    size_t functions = 0;
    for (size_t i = 0; i < generator->routine_count; i++) {
        const Routine *routine = &generator->routines[i];
        functions += routine->entry->body != NULL;
        if (overloads && strcmp(routine->entry->name, other->entry->name) == 0 &&
            routine->parameter_count + 1 >= parameter_count &&
            routine->parameter_count <= parameter_count + 1) {
            overloads = false;
        }
    }
    return overloads ? arena_format(generator->arena, "%s", other->entry->name)
                     : numbered(generator, "f", functions + 1);
}

static Node *draw_visibility(Generator *generator, Routine *function, bool for_users) {
    /* As a transaction it would be global, which a body made for another scope does not suit. */
    bool local_body = function->unscoped && function->scope.kind != SCOPE_GLOBAL &&
                      function->scope.kind != SCOPE_CALLER;
    const char *word = NULL;
    if (local_body || (!for_users && (sometimes(generator, FEATURE_VISIBILITY, 25) ||
                                      sometimes(generator, FEATURE_POINTERS, 25)))) {
        function->internal = true;
        word = chance(generator, 80) ? " internal" : " private";
    } else if (sometimes(generator, FEATURE_VISIBILITY, 60)) {
        function->external = chance(generator, 25);
        word = function->external ? " external" : " public";
    }
    return word ? node_optional(leaf(generator, word)) : NULL;
}

static Node *draw_power(Generator *generator, Routine *function, bool for_users) {
    function->payable = !function->internal && sometimes(generator, FEATURE_PAYABLE, 50);
    generator->context.reads_value = function->payable || function->internal;
    if (function->payable) {
        return node_optional(leaf(generator, " payable"));
    }
    if (for_users || !sometimes(generator, FEATURE_VISIBILITY, 20)) {
        return NULL;
    }
    function->power = chance(generator, 70) ? POWER_VIEW : POWER_PURE;
    generator->context.power = function->power;
    return node_optional(leaf(generator, function->power == POWER_VIEW ? " view" : " pure"));
}

/* A pointer to a whole state variable, which the body can always return. */
static Node *declare_pointer_result(Generator *generator, Routine *function) {
    size_t index = below(generator, generator->member_count);
    const Binding *variable = &generator->bindings[index];
    if (!variable->is_state || type_is_value(variable->shape.type) || !in_reach(generator, index)) {
        return NULL;
    }
    function->results[function->result_count++] = *variable;
    Node *type = node_type(generator->arena, variable->shape);
    function->first_result = type;
    return TEXT(generator, " returns ($)", type);
}

static Node *declare_results(Generator *generator, Routine *function) {
    if (function->internal && sometimes(generator, FEATURE_POINTERS, 40)) {
        return declare_pointer_result(generator, function);
    }
    if (function->power == POWER_WRITE && chance(generator, 55)) {
        return sometimes(generator, FEATURE_PAPER_SPELLING, 15) ? leaf(generator, " returns")
                                                                : NULL;
    }
    function->result_count =
        sometimes(generator, FEATURE_TUPLES, 40) ? 2 + below(generator, MOST_RESULTS - 1) : 1;
    bool named = sometimes(generator, FEATURE_TOOLCHAIN_SPELLING, 30);
    Node *list = empty_list(generator);
    for (size_t i = 0; i < function->result_count; i++) {
        Binding *result = &function->results[i];
        result->shape = shape_in(any_type(generator, false), LOCATION_MEMORY);
        if (named) {
            result->name = fresh_name(generator);
            bind_name(generator, *result);
        }
        node_append(list, node_optional(named ? declarator_of(generator, result)
                                              : node_type(generator->arena, result->shape)));
    }
    function->first_result = list->child;
    bool bare =
        function->result_count == 1 && !named && type_is_value(function->results[0].shape.type);
    const char *form =
        bare ? either_spelling(generator, " returns $", " returns ($)") : " returns ($)";
    return TEXT(generator, form, list);
}

static bool is_fitting_modifier(const Generator *generator, const Routine *routine,
                                const void *other) {
    return routine->kind == ROUTINE_MODIFIER && routine != other && may_run(generator, routine);
}

/* A second modifier runs inside the first, and `other` keeps it from being the same. */
static Node *apply_modifiers(Generator *generator, const Routine *other) {
    const Routine *modifier = sometimes(generator, FEATURE_MODIFIERS, 60)
                                  ? pick_routine(generator, is_fitting_modifier, other)
                                  : NULL;
    if (!modifier || !afford(generator, modifier->cost)) {
        return NULL;
    }
    generator->context.unguarded = true;
    Node *list = arguments_for(generator, modifier, NULL, PASS_IN_ORDER, 1);
    generator->context.unguarded = false;
    generator->context.repeats *= modifier->placeholders;
    Node *use = TEXT(generator, list->child ? " $($)" : " $$",
                     leaf(generator, modifier->entry->name), list);
    return TEXT(generator, "$$", node_optional(use),
                other ? NULL : apply_modifiers(generator, modifier));
}

/* The function calls itself, or relays to itself, while its first parameter counts down. It runs
 * at most RECURSION_RUNS times. */
static Node *recursion(Generator *generator) {
    const Routine *self = generator->context.function;
    const char *counter = self->parameters[0].name;
    Node *less = TEXT(generator, "$ % 3 - 1", leaf(generator, counter));
    bool may_relay = !self->unscoped && !self->internal && self->power == POWER_WRITE &&
                     self->scope.kind != SCOPE_ENGINE;
    Node *again = NULL;
    if (may_relay && sometimes(generator, FEATURE_RELAYS, 50)) {
        again = afford(generator, (Cost){0, 1}) ? relay_to(generator, self, less) : NULL;
    } else if (!self->external && has_forms_of(generator, REPAIR_EMPTY_FRAMES)) {
        Node *call = call_of(generator, self, less, 0);
        again = call ? STATEMENT(generator, "$;", call) : NULL;
    }
    if (!again) {
        return NULL;
    }
    Node *statement = STATEMENT(generator, "if ($ % 3 > 0) $", leaf(generator, counter), again);
    statement->counts_down = true;
    return statement;
}

static Node *function_body(Generator *generator, const Routine *function, bool recursive) {
    Node *body = empty_block(generator, ROLE_BLOCK);
    add_statements(generator, body, 1 + below(generator, 3 + generator->size));
    if (recursive) {
        add_statement(generator, body, recursion);
        add_statements(generator, body, below(generator, 2));
    }
    if (sometimes(generator, FEATURE_RELAYS, has(generator, FEATURE_SIMULTANEOUS) ? 85 : 25)) {
        add_statement(generator, body, draw_relay);
    }
    /* Last, so that they have writes and relays to undo. */
    if (sometimes(generator, FEATURE_ENDLESS_LOOPS, 50)) {
        add_statement(generator, body, draw_endless_loop);
    }
    if (sometimes(generator, FEATURE_FAILURES, 35)) {
        add_statement(generator, body, draw_check);
    }
    const Binding *result = &function->results[0];
    if (result->shape.location == LOCATION_STORAGE) {
        Node *whole = STATEMENT(generator, "return $;", leaf(generator, result->name));
        node_append(body, node_optional(whole));
    } else if (function->result_count > 0 && chance(generator, result->name ? 40 : 95)) {
        add_statement(generator, body, draw_return);
    }
    return body;
}

static void complete_function(Generator *generator, Routine *function, Node *attributes,
                              Node *body) {
    Callable *entry = function->entry;
    entry->scope =
        leaf(generator, function->unscoped ? "" : scope_annotation(generator, function->scope));
    entry->body = body;
    entry->declaration =
        MAKE(generator, ROLE_DECLARATION, "function $($)$$ $", leaf(generator, entry->name),
             entry->parameters, node_optional(entry->scope), attributes, body);
    node_optional(entry->declaration);
    function->cost = generator->cost;
}

/* That repair matters where an address function passes its own state to an engine function, which
 * is rare if scopes are drawn freely. */
static bool tries_caller_arguments(Generator *generator) {
    return generator->reading != READING_REPAIRED &&
           reading_has(generator->reading, REPAIR_CALLER_ARGUMENTS) &&
           has(generator, FEATURE_ADDRESS_SCOPE) && sometimes(generator, FEATURE_ENGINE_SCOPE, 80);
}

/* The last function is for users, so that the workload has one to call. */
static Routine *declare_function(Generator *generator, bool for_users) {
    static const size_t parameter_counts[] = {0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 4};
    bool unscoped = !for_users && sometimes(generator, FEATURE_UNSCOPED, 30);
    Scope scope = any_scope(generator);
    if (unscoped && chance(generator, 30)) {
        scope = (Scope){SCOPE_CALLER, 0};
    } else if (for_users && scope.kind == SCOPE_GLOBAL &&
               !reading_lets_users_call_global(generator->reading)) {
        scope = generator->scopes[0];
    }
    size_t parameter_count = ONE_OF(generator, parameter_counts);
    if (tries_caller_arguments(generator)) {
        unscoped = false;
        scope = (Scope){for_users ? SCOPE_ADDRESS : SCOPE_ENGINE, 0};
        parameter_count += !for_users && parameter_count < 2;
    }
    Routine *function =
        new_routine(generator, ROUTINE_FUNCTION, function_name(generator, parameter_count), scope);
    function->unscoped = generator->context.unscoped = unscoped;
    Node *visibility = draw_visibility(generator, function, for_users);
    Node *power = draw_power(generator, function, for_users);
    bool recursive = parameter_count > 0 && sometimes(generator, FEATURE_RECURSION, 25);
    if (recursive) {
        function->parameters[function->parameter_count++] =
            (Binding){.name = fresh_name(generator), .shape.type = type_uint(256), .fixed = true};
        generator->context.repeats = RECURSION_RUNS;
    }
    draw_parameters(generator, function, parameter_count);
    Node *results = declare_results(generator, function);
    bool plain = recursive || function->results[0].shape.location == LOCATION_STORAGE;
    Node *modifiers = plain ? NULL : apply_modifiers(generator, NULL);
    Node *attributes = TEXT(generator, "$$$$", visibility, power, modifiers,
                            results ? node_optional(results) : NULL);
    complete_function(generator, function, attributes,
                      function_body(generator, function, recursive));
    return function;
}

/* What takes a large number to go wrong, in a function that does nothing else: calls to a frame or
 * two either side of the limit, as many calls in turn, or a long label with repeats in it. */
static Routine *declare_strain(Generator *generator) {
    static const struct {
        const char *form;
        unsigned bound, relays;
    } strains[] = {
        {"for (uint i; i < $; i++) relay @ address(uint160(i % 36 + n % 2)) () {}", 40, 40},
        {"if (n < $) strain(n + 1);", MAX_CALL_DEPTH + 1, 0},
        {"if (n < 4) for (uint i; i < $; i++) strain(4);", MAX_CALL_DEPTH + 1, 0},
    };
    size_t kind =
        has_forms_of(generator, REPAIR_EMPTY_FRAMES) ? below(generator, COUNT_OF(strains)) : 0;
    Routine *function = new_routine(generator, ROUTINE_FUNCTION, "strain", generator->scopes[0]);
    function->parameters[function->parameter_count++] =
        (Binding){.name = "n", .shape.type = type_uint(256)};
    draw_parameters(generator, function, 1);
    Node *statement =
        STATEMENT(generator, strains[kind].form, numeral(generator, strains[kind].bound));
    generator->cost = (Cost){2 * strains[kind].bound, strains[kind].relays};
    complete_function(generator, function, NULL, MAKE(generator, ROLE_BLOCK, "", statement));
    return function;
}

void draw_functions(Generator *generator) {
    static const unsigned least[] = {1, 2, 4};
    unsigned count = least[generator->size] + below(generator, 3);
    bool callers_first = chance(generator, 50);
    Node *functions = empty_block(generator, ROLE_SEQUENCE);
    if (has(generator, FEATURE_STRAIN)) {
        node_append(functions, declare_strain(generator)->entry->declaration);
    }
    for (unsigned i = 1; i <= count; i++) {
        Node *declaration = declare_function(generator, i == count)->entry->declaration;
        (callers_first ? node_prepend : node_append)(functions, declaration);
    }
    node_append(generator->members, functions);
}
