/* Operators, with operands chosen so that most of them do not revert. */
#include "checker/fuzz/programs/generate/generator.h"

/* Two literals would be folded exactly, and the result might not fit the type. */
static Node *binary(Generator *generator, const Type *result, const char *form,
                    const Type *operands, unsigned depth) {
    Node *left = any_expression(generator, operands, depth);
    Node *right = left->loose ? exact_expression(generator, operands, depth)
                              : any_expression(generator, operands, depth);
    return COMPOUND(generator, result, form, left, right);
}

/* A constant zero divisor is refused, so only one that reads the height can be zero. */
static Node *divisor(Generator *generator, const Type *type, unsigned depth) {
    if (type == type_uint(256) && generator->context.power != POWER_PURE &&
        sometimes(generator, FEATURE_FAILURES, 30)) {
        return as_expression(leaf(generator, "block.number % 3"), type, true);
    }
    if (!generator->context.contended && chance(generator, 50)) {
        return numeral(generator, 2 + below(generator, 4));
    }
    return COMPOUND(generator, type, "# | 1", exact_expression(generator, type, depth));
}

static Node *exponent(Generator *generator, unsigned depth) {
    const Type *uint = type_uint(256);
    return !generator->context.contended && chance(generator, 70)
               ? numeral(generator, below(generator, 4))
               : COMPOUND(generator, uint, "# % 3", exact_expression(generator, uint, depth));
}

static Node *bitwise(Generator *generator, const Type *type, unsigned depth) {
    static const char *const forms[] = {"# & #", "# | #", "# ^ #"};
    static const char *const shifts[] = {"# << #", "# >> #"};
    unsigned kind = below(generator, 6);
    if (kind < COUNT_OF(forms) && type_is_integer(type)) {
        return binary(generator, type, forms[kind], type, depth);
    }
    Node *left = exact_expression(generator, type, depth);
    if (kind < COUNT_OF(forms)) {
        Node *right = exact_expression(generator, type, depth);
        return COMPOUND(generator, type, forms[kind], left, right);
    }
    if (kind == COUNT_OF(forms)) {
        return COMPOUND(generator, type, type->kind == TYPE_UINT ? "~# & 15" : "~#", left);
    }
    Node *amount = exponent(generator, depth);
    return COMPOUND(generator, type, ONE_OF(generator, shifts), left, amount);
}

Node *any_modular(Generator *generator, unsigned depth) {
    static const char *const forms[] = {"addmod($, $, $)", "mulmod($, $, $)"};
    const Type *type = type_uint(256);
    Node *left = any_expression(generator, type, depth);
    Node *right = any_expression(generator, type, depth);
    Node *modulus = divisor(generator, type, depth);
    return PRIMARY(generator, type, ONE_OF(generator, forms), left, right, modulus);
}

static Node *negation(Generator *generator, const Type *type, unsigned depth) {
    Node *operand = exact_expression(generator, type, depth);
    if (sometimes(generator, FEATURE_EXTREMES, 50)) {
        /* The one number that has no negation, or the next. */
        operand =
            COMPOUND(generator, type, "# & 1 | type($).min", operand, type_word(generator, type));
    }
    return COMPOUND(generator, type, "-#", operand);
}

static bool may_subtract(Generator *generator, const Type *type) {
    return type->kind == TYPE_INT || generator->context.in_unchecked ||
           sometimes(generator, FEATURE_FAILURES, 50);
}

static Node *arithmetic(Generator *generator, const Type *type, unsigned depth) {
    enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, BITWISE, OWN };
    static const Odds odds[] = {
        [ADD] = {FEATURE_CORE, 10},          [SUBTRACT] = {FEATURE_CORE, 4},
        [MULTIPLY] = {FEATURE_OPERATORS, 3}, [DIVIDE] = {FEATURE_OPERATORS, 4},
        [POWER] = {FEATURE_OPERATORS, 1},    [BITWISE] = {FEATURE_OPERATORS, 6},
        [OWN] = {FEATURE_OPERATORS, 4},
    };
    size_t kind =
        generator->context.safe ? BITWISE : choose_by_odds(generator, odds, COUNT_OF(odds));
    if (kind == SUBTRACT && may_subtract(generator, type)) {
        return binary(generator, type, "# - #", type, depth);
    }
    if (kind == DIVIDE || kind == POWER) {
        Node *left = exact_expression(generator, type, depth);
        Node *right = kind == POWER ? exponent(generator, depth) : divisor(generator, type, depth);
        const char *form = chance(generator, 50) ? "# / #" : "# % #";
        return COMPOUND(generator, type, kind == POWER ? "# ** #" : form, left, right);
    }
    if (kind == BITWISE) {
        return bitwise(generator, type, depth);
    }
    if (kind == OWN && type->kind == TYPE_INT) {
        return negation(generator, type, depth);
    }
    if (kind == OWN && type->bits == 256) {
        return any_modular(generator, depth);
    }
    return binary(generator, type, kind == MULTIPLY ? "# * #" : "# + #", type, depth);
}

static Node *comparison(Generator *generator, unsigned depth) {
    static const char *const forms[] = {"# == #", "# != #", "# != #", "# < #",
                                        "# <= #", "# > #",  "# >= #"};
    enum { EQUALITIES = 3 };
    const Type *type = any_value_type(generator);
    const char *form =
        forms[below(generator, type->kind == TYPE_BOOL ? EQUALITIES : COUNT_OF(forms))];
    Node *left = exact_expression(generator, type, depth);
    Node *right = other_expression(generator, left, depth);
    return COMPOUND(generator, type_bool(), form, left, right);
}

static Node *logic(Generator *generator, unsigned depth) {
    const Type *type = type_bool();
    if (!sometimes(generator, FEATURE_OPERATORS, 40)) {
        return comparison(generator, depth);
    }
    if (chance(generator, 25)) {
        return COMPOUND(generator, type, "!#", any_expression(generator, type, depth + 1));
    }
    Node *left = comparison(generator, depth);
    Node *right = any_expression(generator, type, depth + 1);
    return COMPOUND(generator, type, chance(generator, 50) ? "# && #" : "# || #", left, right);
}

static Node *byte_of(Generator *generator, unsigned depth) {
    Node *base = find_place(generator, (Wish){.kinds = KIND(TYPE_FIXED_BYTES)}, depth, NULL);
    if (!base) {
        return NULL;
    }
    Node *number = exact_expression(generator, type_uint(256), depth);
    Node *index = mostly_below(generator, number, base->shape.type->bits / 8);
    return PRIMARY(generator, type_fixed_bytes(1), "#[$]", base, index);
}

Node *any_operation(Generator *generator, const Type *type, unsigned depth) {
    if (type_is_integer(type)) {
        return arithmetic(generator, type, depth);
    }
    if (type->kind == TYPE_BOOL) {
        return logic(generator, depth);
    }
    if (type->kind != TYPE_FIXED_BYTES) {
        return NULL;
    }
    if (chance(generator, 60)) {
        return bitwise(generator, type, depth);
    }
    Node *byte = byte_of(generator, depth);
    if (byte) {
        byte->loose = type->bits > 8;
    }
    return byte;
}

Node *any_update(Generator *generator, Node *place, unsigned depth) {
    static const char *const steps[] = {"$++", "++$", "$--", "--$"};
    static const char *const bits[] = {"$ |= $", "$ ^= $", "$ &= $"};
    static const char *const scalings[] = {"$ *= $", "$ /= $", "$ %= $", "$ <<= $", "$ >>= $"};
    const Type *type = place->shape.type;
    const char *form = NULL;
    if (generator->context.safe || sometimes(generator, FEATURE_OPERATORS, 15)) {
        form = ONE_OF(generator, bits);
    } else if (sometimes(generator, FEATURE_OPERATORS, 20)) {
        Node *amount = numeral(generator, 1 + below(generator, 3));
        return COMPOUND(generator, type, ONE_OF(generator, scalings), place, amount);
    } else {
        bool down = chance(generator, 30) && may_subtract(generator, type);
        if (chance(generator, 40)) {
            return COMPOUND(generator, type, steps[2U * down + below(generator, 2)], place);
        }
        form = down ? "$ -= $" : "$ += $";
    }
    return COMPOUND(generator, type, form, place, any_expression(generator, type, depth));
}

Node *any_assignment(Generator *generator, Node *place, unsigned depth) {
    const Type *type = place->shape.type;
    Node *value = any_expression(generator, type, depth);
    return COMPOUND(generator, type, either_spelling(generator, "$ := $", "$ = $"), place, value);
}
