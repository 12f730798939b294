/* Literals. Most are small and few, so that values, keys and relays often coincide. */
#include "checker/fuzz/programs/generate/generator.h"

static Node *loose(Generator *generator, const Type *type, const char *text, bool compound) {
    Node *node = as_expression(leaf(generator, text), type, compound);
    node->loose = true;
    return node;
}

static Node *extreme(Generator *generator, const Type *type) {
    static const char *const forms[] = {"type($).max", "type($).min"};
    return PRIMARY(generator, type, ONE_OF(generator, forms), type_word(generator, type));
}

static Node *integer_literal(Generator *generator, const Type *type) {
    static const char *const small[] = {"0", "1", "1", "1", "2", "2", "3", "3", "4", "5", "7", "9"};
    static const char *const spelt[] = {"0x0a", "1e1", "1_0", "1 minutes", "2 wei", "0.5e1"};
    static const char *const folded[] = {"2 ** 3", "7 / 2 * 2", "(1 << 70) >> 68", "1 - 2 + 3"};
    static const char *const large[] = {"1 ether", "1 days", "0xffffffff", "9223372036854775807"};
    if (!generator->context.safe && sometimes(generator, FEATURE_EXTREMES, 25)) {
        return type->bits >= 64 && chance(generator, 40)
                   ? loose(generator, type, ONE_OF(generator, large), false)
                   : extreme(generator, type);
    }
    if (sometimes(generator, FEATURE_CONSTANTS, 8)) {
        return chance(generator, 50) ? loose(generator, type, ONE_OF(generator, spelt), false)
                                     : loose(generator, type, ONE_OF(generator, folded), true);
    }
    if (type->kind == TYPE_INT && chance(generator, 12)) {
        return loose(generator, type, numbered(generator, "-", 1 + below(generator, 3)), true);
    }
    return loose(generator, type, ONE_OF(generator, small), false);
}

static Node *text_literal(Generator *generator, const Type *type) {
    static const char *const texts[] = {
        "\"\"",      "\"a\"",       "\"a\"",
        "\"ab\"",    "'xyz'",       "\"\\x00\\n\"",
        "hex\"01\"", "hex\"4142\"", "\"a text that is longer than one word\"",
    };
    return loose(generator, type, ONE_OF(generator, texts), false);
}

static Node *fixed_bytes_literal(Generator *generator, const Type *type) {
    static const char *const texts[] = {"0", "\"a\"", "\"b\"", "hex\"ff\""};
    if (type->bits == 8 && chance(generator, 50)) {
        return loose(generator, type, numbered(generator, "0x0", below(generator, 4)), false);
    }
    return loose(generator, type, ONE_OF(generator, texts), false);
}

static Node *enum_literal(Generator *generator, const Type *type) {
    if (sometimes(generator, FEATURE_EXTREMES, 30)) {
        return extreme(generator, type);
    }
    const char *member = type->members.items[below(generator, type->members.count)];
    return PRIMARY(generator, type, "$.$", type_word(generator, type), leaf(generator, member));
}

/* Its upper limbs decide which engine it lives on. */
Node *far_key(Generator *generator, const Type *type) {
    return PRIMARY(generator, type, "$(type($).max / 11 - $)", type_word(generator, type),
                   type_word(generator, type_uint(type->bits)),
                   numeral(generator, below(generator, 4)));
}

/* 1, or that and one high bit: the lowest of a half or a limb, or one near the top. */
Node *high_key(Generator *generator, const Type *type) {
    static const unsigned bits[] = {0, 32, 64, 64, 128, 192, 256};
    unsigned top = type->bits - 2;
    unsigned bit = ONE_OF(generator, bits);
    return PRIMARY(generator, type, bit ? "$(2 ** $ + 1)" : "$($ + 1)", type_word(generator, type),
                   leaf(generator, numbered(generator, "", bit < top ? bit : top)));
}

Node *any_literal(Generator *generator, const Type *type) {
    if (type_is_integer(type)) {
        return integer_literal(generator, type);
    }
    if (type->kind == TYPE_BOOL) {
        return as_expression(leaf(generator, chance(generator, 65) ? "true" : "false"), type,
                             false);
    }
    if (type->kind == TYPE_ADDRESS && sometimes(generator, FEATURE_EXTREMES, 30)) {
        return far_key(generator, type);
    }
    if (type->kind == TYPE_ADDRESS && sometimes(generator, FEATURE_HIGH_BITS, 60)) {
        return high_key(generator, type);
    }
    if (type->kind == TYPE_ADDRESS) {
        Node *number = numeral(generator, below(generator, generator->engines + 3));
        return PRIMARY(generator, type, "address($)", number);
    }
    if (type->kind == TYPE_ENUM) {
        return enum_literal(generator, type);
    }
    return type->kind == TYPE_FIXED_BYTES ? fixed_bytes_literal(generator, type)
                                          : text_literal(generator, type);
}
