/* Arguments, and calls of functions, events and errors. */
#include "checker/fuzz/programs/generate/generator.h"

enum { ARGUMENT_DEPTH = 1 };

static Node *argument_for(Generator *generator, const Binding *parameter, Passing passing,
                          unsigned depth) {
    return passing == PASS_BY_RELAY ? any_expression(generator, parameter->shape.type, depth)
                                    : initial_value(generator, parameter, depth);
}

/* `first`, if not NULL, is the first argument. */
Node *arguments_for(Generator *generator, const Routine *routine, Node *first, Passing passing,
                    unsigned depth) {
    bool named = passing == PASS_DIRECTLY && routine->parameter_count > 0 &&
                 sometimes(generator, FEATURE_OVERLOADS, 15);
    depth = named ? 0 : depth; /* they are out of order, so they may have no effect */
    generator->context.contended = named ? NULL : generator->context.contended;
    Node *list = empty_list(generator);
    const Node *declaration = routine->entry->parameters->child;
    for (size_t i = 0; i < routine->parameter_count; i++, declaration = declaration->sibling) {
        const Binding *parameter = &routine->parameters[i];
        Node *value = i == 0 && first ? first : argument_for(generator, parameter, passing, depth);
        if (!value) {
            return NULL;
        }
        (named ? node_prepend : node_append)(
            list, value_for(generator, declaration, named ? parameter->name : NULL, value));
    }
    return named ? TEXT(generator, "{$}", list) : list;
}

Node *call_of(Generator *generator, const Routine *routine, Node *first, unsigned depth) {
    Scope scope = generator->context.scope;
    bool passes_scope = routine->kind == ROUTINE_FUNCTION && !routine->unscoped &&
                        scope_is_keyed(routine->scope) && knows_scope(generator) &&
                        sometimes(generator, FEATURE_TOOLCHAIN_SPELLING, 25);
    if (!has_forms_of(generator, REPAIR_CALLER_ARGUMENTS) && !routine->unscoped) {
        generator->context.scope = routine->scope; /* where the printed rules evaluate them */
    }
    Node *list = arguments_for(generator, routine, first,
                               passes_scope ? PASS_IN_ORDER : PASS_DIRECTLY, depth);
    generator->context.scope = scope;
    if (!list) {
        return NULL;
    }
    if (passes_scope) {
        node_prepend(list, node_optional(leaf(generator, "msg.scope")));
    }
    const Type *type = routine->result_count == 1 ? routine->results[0].shape.type : NULL;
    Node *call = PRIMARY(generator, type, "$($)", leaf(generator, routine->entry->name), list);
    call->calls = routine->kind == ROUTINE_FUNCTION;
    return call;
}

/* It favours those that nothing uses yet, so that little of a program is dead. */
Routine *pick_routine(Generator *generator,
                      bool (*suits)(const Generator *, const Routine *, const void *),
                      const void *wanted) {
    Routine *picked = NULL;
    unsigned total = 0;
    for (size_t i = 0; i < generator->routine_count; i++) {
        Routine *routine = &generator->routines[i];
        if (routine->entry->declaration && suits(generator, routine, wanted)) {
            unsigned weight = routine->used ? 1 : 3;
            total += weight;
            picked = below(generator, total) < weight ? routine : picked;
        }
    }
    if (picked) {
        picked->used = true;
    }
    return picked;
}

bool may_run(const Generator *generator, const Routine *routine) {
    const Context *context = &generator->context;
    return !routine->external && !context->safe && routine->power <= context->power &&
           (!context->quiet || routine->power != POWER_WRITE) &&
           (routine->scope.kind == SCOPE_CALLER || code_writes(context->scope, routine->scope));
}

static bool is_callable(const Generator *generator, const Routine *routine) {
    return routine->kind == ROUTINE_FUNCTION && routine->entry->body && may_run(generator, routine);
}

static bool gives(const Generator *generator, const Routine *routine, const void *wanted) {
    const Binding *want = wanted;
    const Binding *result = &routine->results[0];
    if (routine->result_count != 1 || !type_equal(result->shape.type, want->shape.type)) {
        return false;
    }
    if (want->shape.location == LOCATION_STORAGE &&
        (result->shape.location != LOCATION_STORAGE || !scope_equal(result->owner, want->owner))) {
        return false;
    }
    return is_callable(generator, routine);
}

static bool gives_several(const Generator *generator, const Routine *routine, const void *wanted) {
    (void)wanted;
    return routine->result_count > 1 && is_callable(generator, routine);
}

static bool gives_alike(const Generator *generator, const Routine *routine, const void *wanted) {
    const Routine *caller = wanted;
    bool alike = routine->result_count == caller->result_count;
    for (size_t i = 0; alike && i < caller->result_count; i++) {
        alike = type_equal(routine->results[i].shape.type, caller->results[i].shape.type);
    }
    return alike && gives_several(generator, routine, NULL);
}

static bool stands_alone(const Generator *generator, const Routine *routine, const void *wanted) {
    (void)wanted;
    return (routine->result_count == 0 || has_forms_of(generator, REPAIR_DISCARD)) &&
           is_callable(generator, routine);
}

static bool is_of_kind(const Generator *generator, const Routine *routine, const void *wanted) {
    (void)generator;
    return routine->kind == *(const RoutineKind *)wanted;
}

static Node *call(Generator *generator, const Routine *routine, unsigned depth) {
    return routine && afford(generator, routine->cost) ? call_of(generator, routine, NULL, depth)
                                                       : NULL;
}

Node *call_for(Generator *generator, const Binding *result, unsigned depth) {
    return call(generator, pick_routine(generator, gives, result), depth);
}

Node *call_for_tuple(Generator *generator, const Routine **callee) {
    *callee = pick_routine(generator, gives_several, NULL);
    return call(generator, *callee, ARGUMENT_DEPTH);
}

Node *call_for_results(Generator *generator, const Routine *caller) {
    return call(generator, pick_routine(generator, gives_alike, caller), ARGUMENT_DEPTH);
}

Node *draw_call(Generator *generator) {
    Node *node = call(generator, pick_routine(generator, stands_alone, NULL), ARGUMENT_DEPTH);
    return node ? STATEMENT(generator, "$;", node) : NULL;
}

Node *announcement(Generator *generator, RoutineKind kind) {
    return call(generator, pick_routine(generator, is_of_kind, &kind), ARGUMENT_DEPTH);
}
