/* Relays, to functions and to lambdas. */
#include "checker/fuzz/programs/generate/generator.h"

enum { MOST_CAPTURES = 3, MOST_LAMBDA_NESTING = 4, OPERAND_DEPTH = 1 };

static bool may_send(const Generator *generator, Scope to) {
    ScopeKind from = generator->context.scope.kind;
    bool may_be_global = from == SCOPE_GLOBAL || from == SCOPE_CALLER;
    return to.kind != SCOPE_GLOBAL || !may_be_global || may_rely_on(generator, REPAIR_GLOBAL_RELAY);
}

static unsigned receivers(const Generator *generator, Scope to) {
    return to.kind == SCOPE_ENGINE ? generator->engines : 1;
}

static Node *target(Generator *generator, Scope to) {
    const char *form = either_spelling(generator, "relay @ #", "relay@#");
    if (scope_is_keyed(to)) {
        const Type *type = scope_key_type(to);
        if (sometimes(generator, FEATURE_HIGH_BITS, 70)) {
            return TEXT(generator, form, high_key(generator, type));
        }
        return TEXT(generator, form,
                    sometimes(generator, FEATURE_EXTREMES, 30)
                        ? far_key(generator, type)
                        : exact_expression(generator, type, OPERAND_DEPTH));
    }
    const char *name =
        to.kind == SCOPE_GLOBAL ? "global" : either_spelling(generator, "engines", "locals");
    return TEXT(generator, form, leaf(generator, name));
}

/* The printed rules let neither the target nor an argument have an effect. */
static void begin_operands(Generator *generator) {
    generator->context.quiet = !may_rely_on(generator, REPAIR_OPERAND_EFFECTS);
}

Node *relay_to(Generator *generator, const Routine *routine, Node *first) {
    if (!may_send(generator, routine->scope)) {
        return NULL;
    }
    begin_operands(generator);
    Node *head = target(generator, routine->scope);
    Node *list = arguments_for(generator, routine, first, PASS_BY_RELAY, OPERAND_DEPTH);
    generator->context.quiet = false;
    return STATEMENT(generator, "$ $($);", head, leaf(generator, routine->entry->name), list);
}

static bool is_relayable(const Generator *generator, const Routine *routine, const void *wanted) {
    (void)wanted;
    for (size_t i = 0; i < routine->parameter_count; i++) {
        if (routine->parameters[i].shape.location == LOCATION_STORAGE) {
            return false;
        }
    }
    return routine->entry->body && (!routine->unscoped || routine->scope.kind == SCOPE_GLOBAL) &&
           may_send(generator, routine->scope) &&
           routine->results[0].shape.location != LOCATION_STORAGE;
}

static Node *function_relay(Generator *generator) {
    const Routine *routine = pick_routine(generator, is_relayable, NULL);
    if (!routine) {
        return NULL;
    }
    unsigned count = receivers(generator, routine->scope);
    Cost cost = {count * routine->cost.statements, count * (1 + routine->cost.relays)};
    return afford(generator, cost) ? relay_to(generator, routine, NULL) : NULL;
}

static bool is_among(const Binding *captures, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (captures[i].name == name) {
            return true;
        }
    }
    return false;
}

/* ^x */
static Node *capture_by_name(Generator *generator, Binding *captures, size_t count) {
    size_t floor = generator->context.floor;
    size_t index = floor + below(generator, generator->binding_count - floor);
    const Binding *outer = &generator->bindings[index];
    if (index >= generator->binding_count || !in_reach(generator, index) ||
        only_in_storage(generator, outer->shape.type) || is_among(captures, count, outer->name)) {
        return NULL;
    }
    captures[count] =
        (Binding){.name = outer->name, .shape = shape_in(outer->shape.type, LOCATION_MEMORY)};
    generator->captured = type_is_value(outer->shape.type) ? generator->captured : outer->name;
    return MAKE(generator, ROLE_DECLARATION, "^$", leaf(generator, outer->name));
}

/* var y = e, or T y = e */
static Node *capture_of_value(Generator *generator, Binding *capture) {
    const Type *type = any_type(generator, false);
    *capture = (Binding){.name = fresh_name(generator), .shape = shape_in(type, LOCATION_MEMORY)};
    if (chance(generator, 50)) {
        Node *value = exact_expression(generator, type, OPERAND_DEPTH);
        return MAKE(generator, ROLE_DECLARATION, "var $ = $", leaf(generator, capture->name),
                    value);
    }
    Node *value = any_expression(generator, type, OPERAND_DEPTH);
    return MAKE(generator, ROLE_DECLARATION, "$ = $", declarator_of(generator, capture), value);
}

static Node *lambda_body(Generator *generator, Scope scope, const Binding *captures, size_t count) {
    Context outer = generator->context;
    const char *captured = generator->captured;
    size_t floor = generator->binding_count;
    generator->context = (Context){.scope = scope,
                                   .power = POWER_WRITE,
                                   .floor = floor,
                                   .block_floor = floor,
                                   .nesting = outer.nesting + 1,
                                   .repeats = outer.repeats * receivers(generator, scope),
                                   .in_unchecked = outer.in_unchecked};
    for (size_t i = 0; i < count; i++) {
        bind_name(generator, captures[i]);
    }
    Node *body = empty_block(generator, ROLE_BLOCK);
    body->scope = scope_annotation(generator, scope);
    generator->statements++;
    /* A transaction that neither writes nor sends meets most theorems by default. */
    unsigned added = chance(generator, 50) && add_statement(generator, body, draw_count);
    add_statements(generator, body, 1 + below(generator, 2) - added);
    generator->binding_count = floor;
    generator->context = outer;
    generator->captured = captured;
    return body;
}

static Node *lambda_relay(Generator *generator) {
    /* A relay to every engine is many transactions, and few of them send. */
    Scope scope = any_scope(generator);
    if (scope.kind == SCOPE_ENGINE && has(generator, FEATURE_SIMULTANEOUS)) {
        scope = any_scope(generator);
    }
    if (generator->context.nesting >= MOST_LAMBDA_NESTING || !may_send(generator, scope) ||
        !afford(generator, (Cost){0, receivers(generator, scope)})) {
        return NULL;
    }
    begin_operands(generator);
    Node *head = target(generator, scope);
    Binding captures[MOST_CAPTURES];
    Node *list = empty_list(generator);
    size_t count = below(generator, MOST_CAPTURES + 1);
    for (size_t i = 0; i < count; i++) {
        Node *capture = chance(generator, 60) ? capture_by_name(generator, captures, i) : NULL;
        capture = capture ? capture : capture_of_value(generator, &captures[i]);
        node_append(list, node_optional(capture));
    }
    generator->context.quiet = false;
    Node *body = lambda_body(generator, scope, captures, count);
    return STATEMENT(generator, "$ ($) $", head, list, body);
}

/* A change to what the relay copied shows whether the copy was deep. */
static Node *change_captured(Generator *generator) {
    const char *variable = generator->captured;
    Node *change = chance(generator, 30) ? draw_resize(generator, variable) : NULL;
    return change ? change : draw_write(generator, variable);
}

Node *draw_relay(Generator *generator) {
    if (generator->context.power != POWER_WRITE) {
        return NULL;
    }
    Cost before = generator->cost;
    generator->captured = NULL;
    Node *relay = sometimes(generator, FEATURE_LAMBDAS, 50) ? NULL : function_relay(generator);
    if (!relay && has(generator, FEATURE_LAMBDAS)) {
        relay = lambda_relay(generator);
    }
    if (!relay) {
        return NULL;
    }
    Node *sequence = MAKE(generator, ROLE_SEQUENCE, "", node_optional(relay));
    unsigned repeats = generator->context.repeats;
    Cost again = {(generator->cost.statements - before.statements) / repeats,
                  (generator->cost.relays - before.relays) / repeats};
    if (sometimes(generator, FEATURE_EQUAL_RELAYS, 30) && afford(generator, again)) {
        node_append(sequence, node_clone(generator->arena, relay));
    }
    if (generator->captured && chance(generator, 70)) {
        add_statement(generator, sequence, change_captured);
    }
    return sequence;
}
