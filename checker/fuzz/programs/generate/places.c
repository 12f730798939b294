/* Variables and their parts, and the tests of length that keep most indexing from reverting. */
#include "checker/fuzz/programs/generate/generator.h"

enum { MOST_STEPS = 4, CONTENDED_WEIGHT = 4 };

static bool matches(const Generator *generator, const Wish *wish, const Type *type) {
    if (wish->type ? !type_equal(wish->type, type) : !(wish->kinds & KIND(type->kind))) {
        return false;
    }
    return !wish->written || !only_in_storage(generator, type);
}

static size_t part_count(const Generator *generator, const Type *type) {
    if (type->kind == TYPE_STRUCT) {
        return type->fields.count;
    }
    if (GROWING_KINDS & KIND(type->kind)) {
        return !generator->context.unguarded;
    }
    return type->kind == TYPE_FIXED_ARRAY || type->kind == TYPE_MAPPING;
}

static const Type *part_type(const Type *type, size_t part) {
    if (type->kind == TYPE_STRUCT) {
        return type->fields.items[part].type;
    }
    return type->kind == TYPE_MAPPING ? type->mapping.value : type->array.element;
}

/* Draws one of the parts that hold a match within so many steps, or answers whether there is one.
 */
static bool leads_inside(Generator *generator, const Wish *wish, const Type *type, unsigned steps,
                         size_t *drawn) {
    size_t found = 0;
    for (size_t i = 0; steps > 0 && i < part_count(generator, type); i++) {
        const Type *part = part_type(type, i);
        if (matches(generator, wish, part) ||
            leads_inside(generator, wish, part, steps - 1, NULL)) {
            if (!drawn) {
                return true;
            }
            *drawn = below(generator, ++found) == 0 ? i : *drawn;
        }
    }
    return found > 0;
}

static bool may_change(const Generator *generator, const Binding *binding) {
    const Context *context = &generator->context;
    if (binding->fixed || context->quiet || binding->shape.location == LOCATION_CALLDATA) {
        return false;
    }
    return binding->shape.location != LOCATION_STORAGE ||
           (context->power == POWER_WRITE && code_writes(context->scope, binding->owner));
}

/* Assigning to a storage pointer moves it, which is another matter. */
static bool matches_whole(const Generator *generator, const Wish *wish, const Binding *binding) {
    bool is_pointer = binding->shape.location == LOCATION_STORAGE && !binding->is_state;
    return !(is_pointer && wish->written) && matches(generator, wish, binding->shape.type);
}

static bool suits(Generator *generator, const Wish *wish, const Binding *binding) {
    if ((wish->variable && wish->variable != binding->name) ||
        (wish->location != LOCATION_NONE && wish->location != binding->shape.location) ||
        (generator->context.no_calldata && binding->shape.location == LOCATION_CALLDATA) ||
        (wish->owner && !scope_equal(*wish->owner, binding->owner)) ||
        ((wish->written || wish->changed) && !may_change(generator, binding))) {
        return false;
    }
    return matches_whole(generator, wish, binding) ||
           leads_inside(generator, wish, binding->shape.type, MOST_STEPS, NULL);
}

/* Writes favour the state, where a difference lasts. */
static const Binding *find_root(Generator *generator, const Wish *wish) {
    const Binding *root = NULL;
    unsigned total = 0;
    for (size_t i = 0; i < generator->binding_count; i++) {
        const Binding *binding = &generator->bindings[i];
        if (suits(generator, wish, binding) && in_reach(generator, i)) {
            bool is_stored = binding->shape.location == LOCATION_STORAGE;
            unsigned weight = is_stored == wish->written ? 3 : 2;
            weight *= binding->name == generator->context.contended ? CONTENDED_WEIGHT : 1;
            total += weight;
            root = below(generator, total) < weight ? binding : root;
        }
    }
    return root;
}

const char *contended_variable(Generator *generator) {
    const Binding *root = find_root(generator, &(Wish){.kinds = INTEGER_KINDS, .written = true});
    return root ? root->name : NULL;
}

void guard_length(Generator *generator, const Node *array, unsigned index, bool can_push) {
    for (size_t i = generator->guard_floor; i < generator->guard_count; i++) {
        if (generator->guards[i].index >= index && node_equal(generator->guards[i].array, array)) {
            return;
        }
    }
    bool risked = !generator->context.safe && sometimes(generator, FEATURE_FAILURES, 8);
    if (!risked && generator->guard_count < MOST_GUARDS && !node_has_call(array)) {
        generator->guards[generator->guard_count++] =
            (Guard){node_clone(generator->arena, array), index, can_push};
    }
}

static Node *sequence_index(Generator *generator, const Node *array, unsigned depth,
                            bool can_push) {
    const Type *type = array->shape.type;
    const Type *uint = type_uint(256);
    bool is_fixed = type->kind == TYPE_FIXED_ARRAY;
    unsigned constant_percent = generator->context.contended ? 30 : is_fixed ? 50 : 80;
    if (depth == 0 || node_has_call(array) || chance(generator, constant_percent)) {
        unsigned index = is_fixed ? below(generator, type->array.length) : chance(generator, 20);
        if (!is_fixed) {
            guard_length(generator, array, index, can_push);
        }
        return numeral(generator, index);
    }
    Node *number = exact_expression(generator, uint, depth - 1);
    if (is_fixed) {
        return mostly_below(generator, number, type->array.length);
    }
    guard_length(generator, array, 0, can_push);
    return COMPOUND(generator, uint, "# % #.length", number, node_clone(generator->arena, array));
}

static bool has_high_bits(const Type *key) {
    return type_is_integer(key) || key->kind == TYPE_ADDRESS;
}

static Node *select_part(Generator *generator, Node *base, size_t part, unsigned depth,
                         bool can_push) {
    const Type *type = base->shape.type;
    Node *selector = NULL;
    base->role = ROLE_PLACE;
    if (type->kind == TYPE_STRUCT) {
        selector = leaf(generator, type->fields.items[part].name);
    } else if (type->kind != TYPE_MAPPING) {
        selector = sequence_index(generator, base, depth, can_push);
    } else if (has_high_bits(type->mapping.key) && sometimes(generator, FEATURE_HIGH_BITS, 60)) {
        selector = high_key(generator, type->mapping.key);
    } else if (depth == 0) {
        selector = any_literal(generator, type->mapping.key);
    } else {
        selector = any_expression(generator, type->mapping.key, depth - 1);
    }
    const char *form = type->kind == TYPE_STRUCT ? "#.$" : "#[$]";
    Node *node = PRIMARY(generator, part_type(type, part), form, base, selector);
    node->selects = true;
    return node;
}

/* Goes inside as far as the first match, if there is one, and sometimes further. */
static Node *descend(Generator *generator, const Wish *wish, Node *place, unsigned depth,
                     bool can_push) {
    size_t part = 0;
    for (unsigned steps = MOST_STEPS;
         leads_inside(generator, wish, place->shape.type, steps, &part); steps--) {
        place = select_part(generator, place, part, depth, can_push);
        if (matches(generator, wish, place->shape.type) && chance(generator, 60)) {
            break;
        }
    }
    return place;
}

Node *part_of_value(Generator *generator, const Type *type, unsigned depth) {
    const Type *whole = any_type(generator, false);
    Wish wish = {.type = type};
    bool unguarded = generator->context.unguarded;
    generator->context.unguarded =
        true; /* its length could not be tested without making it twice */
    Node *part = NULL;
    if (leads_inside(generator, &wish, whole, MOST_STEPS, NULL)) {
        part = descend(generator, &wish, any_aggregate(generator, whole, depth + 1), depth, false);
    }
    generator->context.unguarded = unguarded;
    return part;
}

Node *integer_inside(Generator *generator, Node *whole) {
    Wish wish = {.kinds = INTEGER_KINDS};
    bool unguarded = generator->context.unguarded;
    generator->context.unguarded = true;
    Node *part = descend(generator, &wish, whole, 0, false);
    generator->context.unguarded = unguarded;
    part->role = ROLE_PLACE;
    return part == whole ? NULL : part;
}

Node *find_place(Generator *generator, Wish wish, unsigned depth, const Binding **root) {
    const Binding *binding = find_root(generator, &wish);
    if (!binding) {
        return NULL;
    }
    bool can_push = binding->shape.location == LOCATION_STORAGE && may_change(generator, binding);
    Node *place = as_expression(leaf(generator, binding->name), binding->shape.type, false);
    place->refers = true;
    if (!matches_whole(generator, &wish, binding) || chance(generator, 40)) {
        place = descend(generator, &wish, place, depth, can_push);
    }
    place->shape = shape_in(place->shape.type, binding->shape.location);
    place->role = wish.written || wish.changed ? ROLE_PLACE : ROLE_EXPRESSION;
    if (root) {
        *root = binding;
    }
    return place;
}

static Node *all_long_enough(Generator *generator, size_t first) {
    Node *condition = NULL;
    for (size_t i = first; i < generator->guard_count; i++) {
        const Guard *guard = &generator->guards[i];
        Node *test = COMPOUND(generator, type_bool(), "#.length > $", guard->array,
                              numeral(generator, guard->index));
        condition = condition ? COMPOUND(generator, type_bool(), "$ && $", condition, test) : test;
    }
    return condition;
}

Node *apply_guards(Generator *generator, size_t first, Node *statement) {
    size_t count = generator->guard_count - first;
    if (count == 0) {
        return statement;
    }
    const Guard *guard = &generator->guards[first];
    Node *guarded = NULL;
    if (count == 1 && guard->can_push && guard->index == 0 && chance(generator, 70)) {
        guarded = MAKE(generator, ROLE_SEQUENCE, "",
                       node_optional(STATEMENT(generator, "#.push();", guard->array)),
                       node_optional(statement));
    } else {
        Node *body = MAKE(generator, ROLE_BLOCK, "", node_optional(statement));
        guarded = STATEMENT(generator, "if ($) $", all_long_enough(generator, first), body);
    }
    generator->guard_count = first;
    return guarded;
}
