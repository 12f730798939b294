/* Expressions of reference types. */
#include "checker/fuzz/programs/generate/generator.h"

static bool is_text(const Type *type) {
    return type->kind == TYPE_STRING || type->kind == TYPE_BYTES;
}

static Node *allocation(Generator *generator, const Type *type, unsigned depth) {
    const Type *uint = type_uint(256);
    Node *length = numeral(generator, 1 + below(generator, 2));
    if (depth > 0 && chance(generator, 25)) {
        /* Text, so that shrinking cannot take the bound away. */
        length = TEXT(generator, "# % 4", exact_expression(generator, uint, depth - 1));
    }
    if (!generator->context.safe && generator->context.power != POWER_PURE &&
        has(generator, FEATURE_EXTREMES) && sometimes(generator, FEATURE_FAILURES, 15)) {
        length = leaf(generator, "block.number % 2 << 64"); /* none, or enough to revert */
    }
    return PRIMARY(generator, type, "new $($)", type_word(generator, type), length);
}

static Node *struct_literal(Generator *generator, const Type *type, unsigned depth) {
    bool named = chance(generator, 30);
    Node *list = empty_list(generator);
    const Node *declaration = ((const DeclaredStruct *)type)->body->child;
    for (size_t i = 0; i < type->fields.count; i++, declaration = declaration->sibling) {
        const Field *field = &type->fields.items[i];
        /* Named ones are out of order, so they may have no effect. */
        Node *value = named ? plain_expression(generator, field->type)
                            : any_expression(generator, field->type, depth);
        (named ? node_prepend : node_append)(
            list, value_for(generator, declaration, named ? field->name : NULL, value));
    }
    return PRIMARY(generator, type, named ? "$({$})" : "$($)", type_word(generator, type), list);
}

Node *any_array_literal(Generator *generator, const Type *type, unsigned depth) {
    Node *list = empty_list(generator);
    bool outer = generator->context.no_calldata;
    generator->context.no_calldata = outer || !type_is_value(type->array.element);
    for (size_t i = 0; i < type->array.length; i++) {
        node_append(list, exact_expression(generator, type->array.element, depth));
    }
    generator->context.no_calldata = outer;
    return PRIMARY(generator, type, "[$]", list);
}

/* One part is a literal, or a text could double in length with each transaction. */
static Node *concatenation(Generator *generator, const Type *type, unsigned depth) {
    Node *head = any_aggregate(generator, type, depth);
    Node *tail = any_literal(generator, type);
    if (type->kind == TYPE_BYTES && sometimes(generator, FEATURE_FIXED_BYTES, 40)) {
        tail = plain_expression(generator, type_fixed_bytes(2));
    }
    return PRIMARY(generator, type, "$.concat($, $)", type_word(generator, type), head, tail);
}

static Node *new_text(Generator *generator, const Type *type, unsigned depth) {
    unsigned kind = below(generator, 10);
    if (kind == 0) {
        return allocation(generator, type, depth);
    }
    if (kind == 1 && depth > 0) {
        const Type *other = type->kind == TYPE_STRING ? type_bytes() : type_string();
        Node *operand = any_aggregate(generator, other, depth - 1);
        return PRIMARY(generator, type, "$($)", type_word(generator, type), operand);
    }
    return kind < 5 && depth > 0 ? concatenation(generator, type, depth - 1)
                                 : any_literal(generator, type);
}

static Node *new_aggregate(Generator *generator, const Type *type, unsigned depth) {
    if (is_text(type)) {
        return new_text(generator, type, depth);
    }
    if (type->kind == TYPE_DYNAMIC_ARRAY) {
        return allocation(generator, type, depth);
    }
    depth -= depth > 0;
    return type->kind == TYPE_STRUCT ? struct_literal(generator, type, depth)
                                     : any_array_literal(generator, type, depth);
}

/* One place or another in the same location. */
static Node *either_place(Generator *generator, Wish wish, unsigned depth) {
    const Binding *root = NULL;
    Node *first = find_place(generator, wish, depth, &root);
    if (!first) {
        return NULL;
    }
    generator->captured = root->name;
    if (depth == 0 || !sometimes(generator, FEATURE_BRANCHES, 10)) {
        return first;
    }
    wish.location = first->shape.location;
    Node *second = find_place(generator, wish, depth - 1, NULL);
    Node *condition = any_expression(generator, type_bool(), depth - 1);
    return COMPOUND(generator, wish.type, "# ? # : #", condition, first, second);
}

Node *any_aggregate(Generator *generator, const Type *type, unsigned depth) {
    Node *node = NULL;
    if (depth > 0 && sometimes(generator, FEATURE_CALLS, 30)) {
        node = call_for(generator, &(Binding){.shape = {type, LOCATION_MEMORY}}, depth - 1);
    }
    if (!node && depth > 0 && sometimes(generator, FEATURE_EFFECTS, 8)) {
        Node *place = find_place(generator, (Wish){.type = type, .written = true}, depth - 1, NULL);
        node = place ? any_assignment(generator, place, depth - 1) : NULL;
    }
    if (!node && depth > 0 && sometimes(generator, FEATURE_ENCODINGS, 20)) {
        node = type->kind == TYPE_BYTES && chance(generator, 60)
                   ? any_encoding(generator, depth - 1)
                   : any_decoding(generator, &type, 1, depth - 1);
    }
    if (!node && chance(generator, is_text(type) ? 50 : 75)) {
        node = either_place(generator, (Wish){.type = type}, depth);
    }
    return node ? node : new_aggregate(generator, type, depth);
}

Node *initial_value(Generator *generator, const Binding *binding, unsigned depth) {
    Wish wish = {.type = binding->shape.type, .location = binding->shape.location};
    if (wish.location == LOCATION_CALLDATA) {
        return either_place(generator, wish, depth);
    }
    if (wish.location != LOCATION_STORAGE) {
        return any_expression(generator, wish.type, depth);
    }
    Node *call =
        depth > 0 && chance(generator, 40) ? call_for(generator, binding, depth - 1) : NULL;
    wish.owner = &binding->owner;
    if (!call && depth > 0 && sometimes(generator, FEATURE_EFFECTS, 25)) {
        Wish written = wish;
        written.written = true;
        Node *place = find_place(generator, written, depth - 1, NULL);
        if (place) {
            return any_assignment(generator, place, depth - 1);
        }
    }
    return call ? call : either_place(generator, wish, depth);
}
