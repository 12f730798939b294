/* Expressions of value types. `depth` bounds how many more operators may nest. */
#include "checker/fuzz/programs/generate/generator.h"

enum { ATTEMPTS = 3 };

static Node *cast(Generator *generator, const Type *type, Node *operand) {
    if (!operand->loose && type_equal(operand->shape.type, type)) {
        return operand;
    }
    return PRIMARY(generator, type, "$($)", type_word(generator, type), operand);
}

static const Type *integer_type(TypeKind kind, unsigned bits) {
    return kind == TYPE_INT ? type_int(bits) : type_uint(bits);
}

/* The compiler refuses a constant that is out of range, so the height decides. */
Node *mostly_below(Generator *generator, Node *number, size_t limit) {
    bool risked = generator->context.power != POWER_PURE && !generator->context.safe &&
                  sometimes(generator, FEATURE_FAILURES, 20);
    return COMPOUND(generator, risked ? type_uint(256) : number->shape.type,
                    risked ? "(block.number + #) % $" : "# % $", number,
                    numeral(generator, limit + risked));
}

/* One conversion may change the kind or the width, but not both. */
static Node *converted(Generator *generator, Node *operand, const Type *to) {
    const Type *from = operand->shape.type;
    if (from->kind == to->kind) {
        return cast(generator, to, operand);
    }
    if (!type_is_integer(from)) {
        operand = cast(generator, type_uint(from->bits), operand);
    }
    const Type *integer = type_is_integer(to) ? to : type_uint(to->bits);
    operand = cast(generator, integer_type(operand->shape.type->kind, integer->bits), operand);
    operand = cast(generator, integer, operand);
    if (to->kind == TYPE_ENUM) {
        operand = mostly_below(generator, operand, to->members.count);
    }
    return cast(generator, to, operand);
}

static Node *conversion(Generator *generator, const Type *type, unsigned depth) {
    const Type *from = any_value_type(generator);
    if (type->kind == TYPE_BOOL || from->kind == TYPE_BOOL || type_equal(from, type)) {
        return NULL;
    }
    Node *operand = exact_expression(generator, from, depth);
    bool widens = from->kind == type->kind && from->bits < type->bits;
    if (widens && chance(generator, 50)) {
        operand->loose = true;
        return operand;
    }
    return converted(generator, operand, type);
}

static Node *paid(Generator *generator, const Type *type) {
    const Context *context = &generator->context;
    if (!context->reads_value || context->power == POWER_PURE || type->kind == TYPE_BOOL) {
        return NULL;
    }
    return converted(generator, as_expression(leaf(generator, "msg.value"), type_uint(256), false),
                     type);
}

/* A whole hash would overflow most arithmetic. */
static Node *hash(Generator *generator, const Type *type, unsigned depth) {
    if (type->kind == TYPE_BOOL) {
        return NULL;
    }
    Node *digest = any_hash(generator, depth);
    if (type_is_integer(type)) {
        digest = COMPOUND(generator, type_uint(256), "uint($) % 5", digest);
    }
    return converted(generator, digest, type);
}

static Node *variable(Generator *generator, const Type *type, unsigned depth) {
    Node *place = find_place(generator, (Wish){.type = type}, depth, NULL);
    if (place || type->kind == TYPE_BOOL) {
        return place;
    }
    place = find_place(generator, (Wish){.kinds = INTEGER_KINDS}, depth, NULL);
    return place && chance(generator, 60) ? converted(generator, place, type) : NULL;
}

static Node *builtin(Generator *generator, const Type *type) {
    Scope scope = generator->context.scope;
    if (generator->context.power == POWER_PURE || type->kind == TYPE_BOOL) {
        return NULL;
    }
    const char *name = "block.number";
    const Type *from = type_uint(256);
    bool has_order = (generator->engines & (generator->engines - 1)) == 0;
    if (knows_scope(generator) && chance(generator, 50)) {
        name = "msg.scope";
        from = scope_key_type(scope);
    } else if (type->kind == TYPE_ADDRESS || chance(generator, 20)) {
        name = chance(generator, 75) ? "msg.sender" : "tx.origin";
        from = type_address();
    } else if (has_order && chance(generator, 30)) {
        name = "uint(block.shardorder)";
    } else if (chance(generator, 30)) {
        name = "(block.timestamp % 7)";
    }
    return converted(generator, as_expression(leaf(generator, name), from, false), type);
}

/* What a sequence says of itself: its length, or its first bytes. */
static Node *measure(Generator *generator, const Type *type, unsigned depth) {
    if (type->kind == TYPE_FIXED_BYTES) {
        Node *bytes = find_place(generator, (Wish){.type = type_bytes()}, depth, NULL);
        return bytes ? cast(generator, type, bytes) : NULL;
    }
    unsigned kinds = GROWING_KINDS | KIND(TYPE_FIXED_ARRAY) | KIND(TYPE_STRING);
    Node *sequence =
        type_is_integer(type) ? find_place(generator, (Wish){.kinds = kinds}, depth, NULL) : NULL;
    if (!sequence) {
        return NULL;
    }
    const char *form = sequence->shape.type->kind == TYPE_STRING ? "bytes($).length" : "#.length";
    return converted(generator, PRIMARY(generator, type_uint(256), form, sequence), type);
}

static Node *conditional(Generator *generator, const Type *type, unsigned depth) {
    Node *condition = any_expression(generator, type_bool(), depth);
    Node *then = exact_expression(generator, type, depth);
    Node *otherwise = exact_expression(generator, type, depth);
    return COMPOUND(generator, type, "# ? # : #", condition, then, otherwise);
}

static Node *effect(Generator *generator, const Type *type, unsigned depth) {
    Node *place = find_place(generator, (Wish){.type = type, .written = true}, depth, NULL);
    if (!place) {
        return NULL;
    }
    return type_is_integer(type) && chance(generator, 65) ? any_update(generator, place, depth)
                                                          : any_assignment(generator, place, depth);
}

/* Reads or changes the contended variable, as the statement's other operands are likely to. */
static Node *contention(Generator *generator, const Type *type) {
    const char *contended = generator->context.contended;
    Wish wish = {.kinds = INTEGER_KINDS, .written = chance(generator, 50), .variable = contended};
    generator->context.contended = NULL;
    Node *node = find_place(generator, wish, 0, NULL);
    if (node && wish.written) {
        node = chance(generator, 70) ? any_update(generator, node, 0)
                                     : any_assignment(generator, node, 0);
    }
    generator->context.contended = contended;
    if (!node) {
        return NULL;
    }
    return type->kind == TYPE_BOOL ? COMPOUND(generator, type, "# % 2 == 0", node)
                                   : converted(generator, node, type);
}

static Node *attempt(Generator *generator, const Type *type, unsigned depth) {
    enum {
        LITERAL,
        VARIABLE,
        BUILTIN,
        PAID,
        MEASURE,
        OPERATION,
        CONVERSION,
        CONDITIONAL,
        CALL,
        EFFECT,
        PART,
        HASH,
        DECODING
    };
    static const Odds odds[] = {
        [LITERAL] = {FEATURE_CORE, 12},        [VARIABLE] = {FEATURE_CORE, 30},
        [BUILTIN] = {FEATURE_BUILTINS, 5},     [MEASURE] = {FEATURE_CORE, 4},
        [OPERATION] = {FEATURE_CORE, 26},      [CONVERSION] = {FEATURE_CONVERSIONS, 8},
        [CONDITIONAL] = {FEATURE_BRANCHES, 4}, [CALL] = {FEATURE_CALLS, 30},
        [EFFECT] = {FEATURE_EFFECTS, 10},      [PART] = {FEATURE_EFFECTS, 6},
        [PAID] = {FEATURE_PAYABLE, 8},         [HASH] = {FEATURE_ENCODINGS, 10},
        [DECODING] = {FEATURE_ENCODINGS, 6},
    };
    if (generator->context.contended && chance(generator, depth ? 35 : 65)) {
        return contention(generator, type);
    }
    /* With three operands it has most to show, but few programs compute in its type. */
    if (generator->context.contended && depth > 0 && type_is_integer(type) &&
        !generator->context.safe && chance(generator, 10)) {
        return converted(generator, any_modular(generator, depth - 1), type);
    }
    size_t kind = choose_by_odds(generator, odds, depth ? COUNT_OF(odds) : OPERATION);
    if (type->kind == TYPE_BOOL && depth > 0 && kind <= MEASURE && chance(generator, 70)) {
        kind = OPERATION;
    }
    switch (kind) {
    case VARIABLE:
        return variable(generator, type, depth);
    case BUILTIN:
        return builtin(generator, type);
    case PAID:
        return paid(generator, type);
    case HASH:
        return hash(generator, type, depth - 1);
    case DECODING:
        return any_decoding(generator, &type, 1, depth - 1);
    case MEASURE:
        return measure(generator, type, depth);
    case OPERATION:
        return any_operation(generator, type, depth - 1);
    case CONVERSION:
        return conversion(generator, type, depth - 1);
    case CONDITIONAL:
        return conditional(generator, type, depth - 1);
    case CALL:
        return call_for(generator, &(Binding){.shape = {type, LOCATION_NONE}}, depth - 1);
    case EFFECT:
        return effect(generator, type, depth - 1);
    case PART:
        return part_of_value(generator, type, depth - 1);
    default:
        return any_literal(generator, type);
    }
}

Node *any_expression(Generator *generator, const Type *type, unsigned depth) {
    if (!type_is_value(type)) {
        return any_aggregate(generator, type, depth);
    }
    for (unsigned i = 0; i < ATTEMPTS; i++) {
        Node *node = attempt(generator, type, depth);
        if (node) {
            return node;
        }
    }
    return any_literal(generator, type);
}

Node *exact_expression(Generator *generator, const Type *type, unsigned depth) {
    return cast(generator, type, any_expression(generator, type, depth));
}

Node *plain_expression(Generator *generator, const Type *type) {
    const char *contended = generator->context.contended;
    generator->context.contended = NULL;
    Node *node = exact_expression(generator, type, 0);
    generator->context.contended = contended;
    return node;
}

/* x := x and x < x test little, and few variables make them likely. */
Node *other_expression(Generator *generator, const Node *unlike, unsigned depth) {
    Node *node = any_expression(generator, unlike->shape.type, depth);
    for (unsigned i = 1; i < ATTEMPTS && node_equal(node, unlike); i++) {
        node = any_expression(generator, unlike->shape.type, depth);
    }
    return node;
}
