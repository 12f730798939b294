/* State variables, constants and immutables. */
#include "checker/fuzz/programs/generate/generator.h"

static const char *variable_name(Generator *generator, Scope scope) {
    static const char *const prefixes[] = {
        [SCOPE_GLOBAL] = "g", [SCOPE_ENGINE] = "e", [SCOPE_ADDRESS] = "a", [SCOPE_KEY] = "k"};
    return numbered(generator, prefixes[scope.kind], generator->binding_count + 1);
}

static void bind_member(Generator *generator, Binding binding) {
    bind_name(generator, binding);
    generator->member_count = generator->binding_count;
}

static void declare_constant(Generator *generator) {
    const Type *type = any_value_type(generator);
    if (sometimes(generator, FEATURE_STRINGS, 20)) {
        type = type_string();
    }
    Binding constant = {.name = numbered(generator, "C", generator->binding_count + 1),
                        .shape = shape_in(type, LOCATION_MEMORY),
                        .fixed = true};
    const char *form = "$ constant $ = $;";
    if (type_is_value(type) && chance(generator, 40)) {
        form = "$ immutable $ = $;";
        constant.is_state = true;
    }
    generator->context = (Context){.safe = true};
    Node *value = any_literal(generator, type);
    add_to_contract(generator, TEXT(generator, form, type_word(generator, type),
                                    leaf(generator, constant.name), value));
    bind_member(generator, constant);
}

/* Every owner of a keyed variable starts alike, so only a constant can initialise one. */
static Node *initialiser(Generator *generator, const Binding *variable) {
    const Type *type = variable->shape.type;
    bool keyed = scope_is_keyed(variable->owner);
    if ((keyed && !type_is_value(type)) || only_in_storage(generator, type)) {
        return NULL;
    }
    generator->context = (Context){.scope = variable->owner,
                                   .power = POWER_VIEW,
                                   .floor = generator->binding_count,
                                   .repeats = 1,
                                   .safe = true,
                                   .unguarded = true};
    Node *value = keyed ? any_literal(generator, type) : any_expression(generator, type, 1);
    return node_optional(TEXT(generator, " = $", value));
}

static bool may_have_getter(const Generator *generator, const Type *type) {
    for (unsigned keys = 0; keys <= MOST_PARAMETERS; keys++) {
        if (type->kind == TYPE_MAPPING) {
            type = type->mapping.value;
        } else if (type->kind == TYPE_FIXED_ARRAY || type->kind == TYPE_DYNAMIC_ARRAY) {
            type = type->array.element;
        } else {
            return !only_in_storage(generator, type);
        }
    }
    return false;
}

static void declare_variable(Generator *generator, Scope scope) {
    Binding variable = {.name = variable_name(generator, scope),
                        .shape = {any_type(generator, true), LOCATION_STORAGE},
                        .owner = scope,
                        .is_state = true};
    Node *type = type_word(generator, variable.shape.type);
    type->variable = variable.name;
    bool bare = scope.kind == SCOPE_GLOBAL && sometimes(generator, FEATURE_UNSCOPED, 50);
    Node *annotation = bare ? NULL : leaf(generator, scope_annotation(generator, scope));
    bool is_public = sometimes(generator, FEATURE_VISIBILITY, 25) &&
                     may_have_getter(generator, variable.shape.type);
    Node *visibility = NULL;
    if (is_public || sometimes(generator, FEATURE_VISIBILITY, 20)) {
        visibility = node_optional(leaf(generator, is_public ? " public" : " private"));
    }
    Node *value =
        sometimes(generator, FEATURE_INITIALISERS, 50) ? initialiser(generator, &variable) : NULL;
    Node *declaration = TEXT(generator, "$$$ $$;", type, annotation, visibility,
                             leaf(generator, variable.name), value);
    add_to_contract(generator, declaration);
    bind_member(generator, variable);
    if (is_public) {
        Routine *getter = new_routine(generator, ROUTINE_FUNCTION, variable.name, scope);
        getter->entry->declaration = declaration;
        getter->power = POWER_VIEW;
    }
}

/* Each scope has a variable, so that code in it has something to write. */
void draw_variables(Generator *generator) {
    for (unsigned i = 0; i <= generator->size && sometimes(generator, FEATURE_CONSTANTS, 50); i++) {
        declare_constant(generator);
    }
    for (size_t i = generator->scope_count; i > 0; i--) {
        declare_variable(generator, generator->scopes[i - 1]);
    }
    for (unsigned left = below(generator, 2 + 2 * generator->size); left > 0; left--) {
        declare_variable(generator, any_scope(generator));
    }
}
