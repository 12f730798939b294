/* What all routines have in common; and events, errors, modifiers and the constructor. */
#include "checker/fuzz/programs/generate/generator.h"

/* It is incomplete, and nothing else refers to it, until its entry has a declaration. */
Routine *new_routine(Generator *generator, RoutineKind kind, const char *name, Scope scope) {
    Routine *routine = &generator->routines[generator->routine_count++];
    *routine = (Routine){.kind = kind,
                         .entry = arena_new(generator->arena, Callable),
                         .scope = scope,
                         .unscoped = kind != ROUTINE_FUNCTION,
                         .power = POWER_WRITE};
    routine->entry->name = name;
    generator->binding_count = generator->member_count;
    generator->context = (Context){.scope = scope,
                                   .power = POWER_WRITE,
                                   .function = routine,
                                   .unscoped = routine->unscoped,
                                   .floor = generator->member_count,
                                   .block_floor = generator->member_count,
                                   .repeats = 1};
    generator->cost = (Cost){1, 0};
    generator->statements = 3 + 3 * generator->size;
    if (has(generator, FEATURE_SAME_NAMES) && kind == ROUTINE_FUNCTION) {
        generator->temporaries = 0;
    }
    return routine;
}

static Binding draw_parameter(Generator *generator, const Routine *routine) {
    const Binding *root = NULL;
    Wish wish = {.kinds = COPIED_KINDS | KIND(TYPE_MAPPING), .location = LOCATION_STORAGE};
    size_t guards = generator->guard_count;
    Node *stored = routine->internal && sometimes(generator, FEATURE_POINTERS, 50)
                       ? find_place(generator, wish, 0, &root)
                       : NULL;
    generator->guard_count = guards;
    if (stored) {
        return (Binding){
            .name = fresh_name(generator), .shape = stored->shape, .owner = root->owner};
    }
    const Type *type = any_type(generator, false);
    if (routine->kind == ROUTINE_EVENT || routine->kind == ROUTINE_ERROR) {
        return (Binding){.name = fresh_name(generator), .shape.type = type};
    }
    bool in_calldata = routine->kind == ROUTINE_FUNCTION && !generator->context.safe &&
                       sometimes(generator, FEATURE_CALLDATA, 40);
    return new_temporary(generator,
                         shape_in(type, in_calldata ? LOCATION_CALLDATA : LOCATION_MEMORY));
}

/* Draws parameters until there are `count`, binds them all, and gives their list. */
Node *draw_parameters(Generator *generator, Routine *routine, size_t count) {
    Node *list = empty_list(generator);
    for (size_t i = 0; i < count; i++) {
        if (i == routine->parameter_count) {
            routine->parameters[routine->parameter_count++] = draw_parameter(generator, routine);
        }
        bind_name(generator, routine->parameters[i]);
        node_append(list, node_optional(declarator_of(generator, &routine->parameters[i])));
    }
    routine->entry->parameters = list;
    return list;
}

static void complete(Generator *generator, Routine *routine, Node *declaration) {
    routine->cost = generator->cost;
    routine->entry->declaration = declaration;
    add_to_contract(generator, declaration);
}

static void declare_announcement(Generator *generator, RoutineKind kind) {
    bool is_event = kind == ROUTINE_EVENT;
    Routine *routine =
        new_routine(generator, kind, is_event ? "Seen" : "Refused", (Scope){SCOPE_CALLER, 0});
    Node *parameters = draw_parameters(generator, routine, below(generator, 3));
    if (is_event && parameters->child && chance(generator, 30)) {
        parameters->child->form = "$ indexed $";
    }
    complete(generator, routine,
             TEXT(generator, is_event ? "event Seen($);" : "error Refused($);", parameters));
}

static Node *placeholder(Generator *generator) {
    Node *node = leaf(generator, "_;");
    node->role = ROLE_STATEMENT;
    return sometimes(generator, FEATURE_BRANCHES, 20) ? conditionally(generator, node) : node;
}

static void declare_modifier(Generator *generator) {
    Scope scope = chance(generator, 25) ? (Scope){SCOPE_CALLER, 0} : any_scope(generator);
    const char *name = numbered(generator, "m", generator->routine_count + 1);
    Routine *modifier = new_routine(generator, ROUTINE_MODIFIER, name, scope);
    Node *parameters = draw_parameters(generator, modifier, below(generator, 2));
    Node *body = empty_block(generator, ROLE_BLOCK);
    modifier->placeholders =
        has_forms_of(generator, REPAIR_BLOCK_SCOPE) && chance(generator, 15) ? 2 : 1;
    add_statements(generator, body, below(generator, 2));
    for (unsigned i = 0; i < modifier->placeholders; i++) {
        add_statement(generator, body, placeholder);
        add_statements(generator, body, below(generator, 2));
    }
    complete(generator, modifier,
             TEXT(generator, "modifier $($) $", leaf(generator, name), parameters, body));
}

void draw_helpers(Generator *generator) {
    if (has(generator, FEATURE_EVENTS)) {
        declare_announcement(generator, ROUTINE_EVENT);
    }
    if (sometimes(generator, FEATURE_FAILURES, 40) && has(generator, FEATURE_EVENTS)) {
        declare_announcement(generator, ROUTINE_ERROR);
    }
    for (unsigned i = 0; i < 2 && sometimes(generator, FEATURE_MODIFIERS, 50); i++) {
        declare_modifier(generator);
    }
}

const Routine *draw_constructor(Generator *generator) {
    if (!has(generator, FEATURE_CONSTRUCTOR)) {
        return NULL;
    }
    Routine *constructor =
        new_routine(generator, ROUTINE_FUNCTION, "constructor", (Scope){SCOPE_GLOBAL, 0});
    generator->context.safe = true;
    constructor->payable = generator->context.reads_value =
        sometimes(generator, FEATURE_PAYABLE, 50);
    Node *parameters = draw_parameters(generator, constructor, below(generator, 3));
    Node *body = empty_block(generator, ROLE_BLOCK);
    if (sometimes(generator, FEATURE_CONSTANTS, 50)) {
        const Type *type = any_value_type(generator);
        generator->context.unguarded = true;
        Node *value = any_expression(generator, type, 1);
        generator->context.unguarded = false;
        add_to_contract(generator,
                        TEXT(generator, "$ immutable made;", type_word(generator, type)));
        node_append(body, node_optional(STATEMENT(generator, "made = $;", value)));
    }
    add_statements(generator, body, 1 + below(generator, 3));
    Node *payable = constructor->payable ? node_optional(leaf(generator, " payable")) : NULL;
    complete(generator, constructor,
             TEXT(generator, "constructor($)$ $", parameters, payable, body));
    constructor->internal = true;
    return constructor;
}
