/* Statements that declare or change a variable. */
#include "checker/fuzz/programs/generate/generator.h"

enum { INDEX_DEPTH = 1 };

static unsigned value_depth(Generator *generator) {
    return 1 + chance(generator, 20 + 15 * generator->size);
}

static Node *assign(Generator *generator, Node *place, Node *value) {
    return STATEMENT(generator, either_spelling(generator, "$ := $;", "$ = $;"), place, value);
}

/* x := x + e, which makes the result depend on how often and in which order things ran. */
static Node *accumulation(Generator *generator, Node *place, unsigned depth) {
    const Type *type = place->shape.type;
    Node *old = as_expression(node_clone(generator->arena, place), type, false);
    Node *sum = COMPOUND(generator, type, "# + #", old, any_expression(generator, type, depth - 1));
    return assign(generator, place, sum);
}

Node *draw_write(Generator *generator, const char *variable) {
    Wish wish = {.kinds = VALUE_KINDS, .written = true, .variable = variable};
    /* With effects on both sides, it matters which is evaluated first. */
    unsigned index_depth = INDEX_DEPTH + sometimes(generator, FEATURE_EFFECTS, 60);
    Node *place = find_place(generator, wish, index_depth, NULL);
    if (!place) {
        return NULL;
    }
    unsigned depth = value_depth(generator);
    if (type_is_integer(place->shape.type) && chance(generator, 50)) {
        if (sometimes(generator, FEATURE_TOOLCHAIN_SPELLING, 80)) {
            return STATEMENT(generator, "$;", any_update(generator, place, depth));
        }
        if (!generator->context.safe && !node_has_call(place)) {
            return accumulation(generator, place, depth);
        }
    }
    return assign(generator, place, other_expression(generator, place, depth));
}

Node *draw_count(Generator *generator) {
    Wish wish = {.kinds = INTEGER_KINDS, .location = LOCATION_STORAGE, .written = true};
    Node *place = find_place(generator, wish, 0, NULL);
    return place ? STATEMENT(generator, "$ += 1;", place) : NULL;
}

static Node *move_pointer(Generator *generator) {
    size_t index = below(generator, generator->binding_count);
    const Binding *pointer = &generator->bindings[index];
    if (pointer->is_state || pointer->shape.location != LOCATION_STORAGE ||
        !in_reach(generator, index)) {
        return NULL;
    }
    Node *value = initial_value(generator, pointer, INDEX_DEPTH);
    return value ? assign(generator, leaf(generator, pointer->name), value) : NULL;
}

/* An array in storage also takes a shorter one, or one of narrower integers. */
static const Type *smaller_array(Generator *generator, const Type *type) {
    const Type *element = type->array.element;
    if (type_is_integer(element) && chance(generator, 50)) {
        element = element->kind == TYPE_INT ? type_int(8) : type_uint(8);
    }
    size_t most = type->kind == TYPE_FIXED_ARRAY ? type->array.length : 3;
    return array_type_of(generator, element, 1 + below(generator, most));
}

Node *draw_copy(Generator *generator) {
    Node *moved = sometimes(generator, FEATURE_POINTERS, 50) ? move_pointer(generator) : NULL;
    if (moved) {
        return moved;
    }
    Node *place =
        find_place(generator, (Wish){.kinds = COPIED_KINDS, .written = true}, INDEX_DEPTH, NULL);
    if (!place) {
        return NULL;
    }
    const Type *type = place->shape.type;
    bool is_array = type->kind == TYPE_FIXED_ARRAY || type->kind == TYPE_DYNAMIC_ARRAY;
    if (is_array && place->shape.location == LOCATION_STORAGE && chance(generator, 30)) {
        return assign(generator, place,
                      any_array_literal(generator, smaller_array(generator, type), 0));
    }
    Node *value = other_expression(generator, place, value_depth(generator));
    /* What the assignment yields is the target, and a change through it shows that. */
    if (place->shape.location == LOCATION_STORAGE && sometimes(generator, FEATURE_EFFECTS, 40)) {
        Node *copy = COMPOUND(generator, type, "$ = $", place, value);
        Node *part = integer_inside(generator, copy);
        if (part) {
            return STATEMENT(generator, "$;", any_update(generator, part, 0));
        }
        if (GROWING_KINDS & KIND(type->kind)) {
            return STATEMENT(generator, "#.push();", copy);
        }
    }
    return assign(generator, place, value);
}

Node *draw_resize(Generator *generator, const char *variable) {
    Wish wish = {.kinds = GROWING_KINDS,
                 .location = LOCATION_STORAGE,
                 .changed = true,
                 .variable = variable};
    Node *array = find_place(generator, wish, INDEX_DEPTH, NULL);
    if (!array) {
        return NULL;
    }
    const Type *element = array->shape.type->array.element;
    if (chance(generator, 25)) {
        if (generator->context.safe || !sometimes(generator, FEATURE_FAILURES, 30)) {
            guard_length(generator, array, 0, true);
        }
        return STATEMENT(generator, "$.pop();", array);
    }
    if (only_in_storage(generator, element) || chance(generator, 10)) {
        return STATEMENT(generator, "$.push();", array);
    }
    const char *form = chance(generator, 15) ? "$.push() = $;" : "$.push($);";
    return STATEMENT(generator, form, array, any_expression(generator, element, 1));
}

Node *draw_delete(Generator *generator) {
    const Binding *root = NULL;
    Wish wish = {.kinds = VALUE_KINDS | COPIED_KINDS, .changed = true};
    Node *place = find_place(generator, wish, INDEX_DEPTH, &root);
    if (!place ||
        (!place->selects && !root->is_state && place->shape.location == LOCATION_STORAGE)) {
        return NULL;
    }
    return STATEMENT(generator, "delete $;", place);
}

/* The printed rules are stuck on the second pass over a declaration. */
static bool may_declare(const Generator *generator) {
    return !generator->context.in_loop || may_rely_on(generator, REPAIR_BLOCK_SCOPE);
}

/* A second name for something in storage or calldata. */
static Node *declare_alias(Generator *generator, Location location) {
    const Binding *root = NULL;
    Wish wish = {.kinds = COPIED_KINDS | KIND(TYPE_MAPPING),
                 .location = location,
                 .changed = location == LOCATION_STORAGE && chance(generator, 50)};
    Node *place = find_place(generator, wish, INDEX_DEPTH, &root);
    if (!place) {
        return NULL;
    }
    const Type *type = place->shape.type;
    if (wish.changed && type->kind == TYPE_DYNAMIC_ARRAY && !type_is_value(type->array.element)) {
        place = PRIMARY(generator, type->array.element, "$.push()", place);
    }
    Binding alias = {.name = fresh_name(generator),
                     .shape = {place->shape.type, location},
                     .owner = root->owner};
    Node *call = location == LOCATION_STORAGE ? call_for(generator, &alias, 0) : NULL;
    if (!call && wish.changed && (place->selects || (root->is_state && place->refers)) &&
        !only_in_storage(generator, type) && sometimes(generator, FEATURE_EFFECTS, 30)) {
        place = any_assignment(generator, place, 0);
    }
    bind_name(generator, alias);
    return STATEMENT(generator, "$ = $;", declarator_of(generator, &alias), call ? call : place);
}

Node *draw_declaration(Generator *generator) {
    if (!may_declare(generator)) {
        return NULL;
    }
    Node *alias = sometimes(generator, FEATURE_POINTERS, 50)
                      ? declare_alias(generator, LOCATION_STORAGE)
                      : NULL;
    if (!alias && sometimes(generator, FEATURE_CALLDATA, 20)) {
        alias = declare_alias(generator, LOCATION_CALLDATA);
    }
    if (alias) {
        return alias;
    }
    Binding local = new_temporary(generator, shape_in(any_type(generator, false), LOCATION_MEMORY));
    Node *initialiser = NULL;
    if (chance(generator, 80)) {
        Node *value = any_expression(generator, local.shape.type, value_depth(generator));
        initialiser =
            node_optional(TEXT(generator, either_spelling(generator, " := $", " = $"), value));
    }
    bind_name(generator, local);
    return STATEMENT(generator, "$$;", declarator_of(generator, &local), initialiser);
}

static Node *tuple_literal(Generator *generator, const Type **types, size_t count, bool exact) {
    Node *list = empty_list(generator);
    for (size_t i = 0; i < count; i++) {
        node_append(list, (exact ? exact_expression : any_expression)(generator, types[i], 1));
    }
    return PRIMARY(generator, NULL, "($)", list);
}

static Node *tuple_of(Generator *generator, const Type **types, size_t *count) {
    const Routine *callee = NULL;
    Node *call = call_for_tuple(generator, &callee);
    if (call) {
        *count = callee->result_count;
        for (size_t i = 0; i < *count; i++) {
            types[i] = callee->results[i].shape.type;
        }
        return call;
    }
    bool all_values = true;
    *count = 2 + below(generator, MOST_RESULTS - 1);
    for (size_t i = 0; i < *count; i++) {
        types[i] = i > 0 && chance(generator, 50) ? types[0] : any_type(generator, false);
        all_values = all_values && type_is_value(types[i]);
    }
    if (sometimes(generator, FEATURE_ENCODINGS, 30)) {
        return any_decoding(generator, types, *count, 1);
    }
    if (!all_values || !sometimes(generator, FEATURE_BRANCHES, 15)) {
        return tuple_literal(generator, types, *count, false);
    }
    Node *condition = any_expression(generator, type_bool(), 1);
    Node *then = tuple_literal(generator, types, *count, true);
    Node *otherwise = tuple_literal(generator, types, *count, true);
    return COMPOUND(generator, NULL, "# ? $ : $", condition, then, otherwise);
}

Node *draw_unpack(Generator *generator) {
    const Type *types[MOST_RESULTS];
    size_t count = 0;
    Node *value = tuple_of(generator, types, &count);
    bool declares = may_declare(generator) && chance(generator, 40);
    bool any = false;
    Node *list = empty_list(generator);
    for (size_t i = 0; i < count; i++) {
        Node *part = NULL;
        if (chance(generator, 85) && !declares) {
            part = find_place(generator, (Wish){.type = types[i], .written = true}, 1, NULL);
        } else if (declares && (!any || chance(generator, 80))) {
            Binding local = {.name = fresh_name(generator),
                             .shape = shape_in(types[i], LOCATION_MEMORY)};
            bind_name(generator, local);
            part = declarator_of(generator, &local);
        }
        any |= part != NULL;
        node_append(list, TEXT(generator, "$", part ? node_optional(part) : NULL));
    }
    return any ? STATEMENT(generator, "($) = $;", list, value) : NULL;
}
