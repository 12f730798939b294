/* The exact operators and the conversions of a property. */
#include "checker/prove/encoding/encoder.h"
#include "lang/base/limits.h"

enum { WORD_BITS = 256, MOST_EXPONENT = 256, MOST_FACTORS = 8 };

static SmtTerm low_bits(Smt *smt, SmtTerm value, unsigned bits) {
    return smt_modulo(smt, value, smt_power_of_two(smt, bits));
}

static SmtTerm compare(Smt *smt, BinaryOp op, SmtTerm a, SmtTerm b) {
    if (op == OP_EQUAL || op == OP_NOT_EQUAL) {
        return op == OP_EQUAL ? smt_equal(smt, a, b) : smt_not(smt, smt_equal(smt, a, b));
    }
    a = symbolic_index(smt, a);
    b = symbolic_index(smt, b);
    if (op == OP_LESS || op == OP_GREATER) {
        return op == OP_LESS ? smt_less(smt, a, b) : smt_less(smt, b, a);
    }
    return op == OP_LESS_EQUAL ? smt_at_most(smt, a, b) : smt_at_most(smt, b, a);
}

/* Whether its bounds put it between 0 and `limit`. */
static bool small_range(SmtTerm term, size_t limit, size_t *least, size_t *greatest) {
    if (term->kind == SMT_NUMBER) {
        return smt_is_small(term, limit, least) && smt_is_small(term, limit, greatest);
    }
    return term->least && smt_is_small(term->least, limit, least) &&
           smt_is_small(term->greatest, limit, greatest);
}

static SmtTerm scale(Smt *smt, BinaryOp op, SmtTerm a, size_t by) {
    if (op == OP_POWER) {
        SmtTerm product = smt_int(smt, 1);
        for (size_t i = 0; i < by; i++) {
            product = smt_multiply(smt, product, a);
        }
        return product;
    }
    SmtTerm factor = smt_power_of_two(smt, (unsigned)by);
    return op == OP_SHIFT_LEFT ? smt_multiply(smt, a, factor) : smt_divide(smt, a, factor);
}

/* A power or a shift, by cases on its right operand. NULL if there would be too many. */
static SmtTerm scale_by_cases(Smt *smt, BinaryOp op, Encoded a, SmtTerm b, unsigned *bits) {
    size_t least = 0;
    size_t greatest = 0;
    size_t limit = op == OP_POWER && a.term->kind != SMT_NUMBER ? MOST_FACTORS : MOST_EXPONENT;
    if (!small_range(b, limit, &least, &greatest)) {
        return NULL;
    }
    *bits = op == OP_POWER ? a.bits * (unsigned)greatest + 1 : a.bits + (unsigned)greatest;
    if (*bits > MAX_PROPERTY_BITS) {
        return NULL;
    }
    SmtTerm result = scale(smt, op, a.term, greatest);
    for (size_t by = greatest; by-- > least;) {
        SmtTerm is_so = smt_equal(smt, b, smt_int(smt, (int64_t)by));
        result = smt_ite(smt, is_so, scale(smt, op, a.term, by), result);
    }
    return result;
}

/* The bits that an operand needs, or 0 if it may be negative or wider than a word. */
static unsigned unsigned_width(SmtTerm term) {
    SmtTerm least = term->kind == SMT_NUMBER ? term : term->least;
    if (!least || mpz_sgn(least->number) < 0) {
        return 0;
    }
    size_t bits =
        mpz_sizeinbase(term->kind == SMT_NUMBER ? term->number : term->greatest->number, 2);
    return bits <= WORD_BITS ? (unsigned)bits : 0;
}

static SmtTerm bitwise(Smt *smt, BinaryOp op, SmtTerm a, SmtTerm b) {
    unsigned widths[] = {unsigned_width(a), unsigned_width(b)};
    if (!widths[0] || !widths[1]) {
        return NULL;
    }
    SmtTerm both = smt_bit_and(smt, a, b, widths[widths[1] > widths[0]]);
    if (op == OP_BIT_AND) {
        return both;
    }
    SmtTerm either = smt_subtract(smt, smt_add(smt, a, b), both);
    return op == OP_BIT_OR ? either : smt_subtract(smt, either, both);
}

/* NULL if it is not modelled. */
static SmtTerm calculate(Smt *smt, BinaryOp op, Encoded a, Encoded b, Encoded *out) {
    out->bits = (a.bits > b.bits ? a.bits : b.bits) + 1;
    switch (op) {
    case OP_ADD:
        return smt_add(smt, a.term, b.term);
    case OP_SUBTRACT:
        return smt_subtract(smt, a.term, b.term);
    case OP_MULTIPLY:
        out->bits = a.bits + b.bits;
        return out->bits <= MAX_PROPERTY_BITS ? smt_multiply(smt, a.term, b.term) : NULL;
    case OP_DIVIDE:
    case OP_MODULO:
        out->defined =
            smt_and(smt, out->defined, smt_not(smt, smt_equal(smt, b.term, smt_int(smt, 0))));
        return (op == OP_DIVIDE ? smt_quotient : smt_remainder)(smt, a.term, b.term);
    case OP_POWER:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return scale_by_cases(smt, op, a, b.term, &out->bits);
    case OP_BIT_AND:
    case OP_BIT_OR:
    case OP_BIT_XOR:
        return bitwise(smt, op, a.term, b.term);
    default:
        return op_is_comparison(op) ? compare(smt, op, a.term, b.term) : NULL;
    }
}

Encoded encode_binary(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    bool of_texts = type_is_text(term->operands[0]->type);
    Encoded a = (of_texts ? encode_text : encode_value)(encoder, term->operands[0]);
    Encoded b = (of_texts ? encode_text : encode_value)(encoder, term->operands[1]);
    Encoded result = {.defined = smt_and(smt, a.defined, b.defined)};
    result.term = encoder->formula.unmodelled ? NULL : calculate(smt, term->op, a, b, &result);
    if (!result.term) {
        return encoder_refuse(encoder, term, "this operator on operands of such a range");
    }
    if (term->type->kind == TYPE_FIXED_BYTES && term->op == OP_SHIFT_LEFT) {
        result.term = low_bits(smt, result.term, term->type->bits);
    }
    return result;
}

/* As in Solidity: an integer keeps its low bits, and a bytesN its first bytes. */
Encoded encode_conversion(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    const Type *from = term->operands[0]->type;
    const Type *to = term->type;
    if (!type_is_value(from) || (to->kind == TYPE_BOOL) != (from->kind == TYPE_BOOL)) {
        return encoder_refuse(encoder, term, "this conversion");
    }
    Encoded value = encode_value(encoder, term->operands[0]);
    value.bits = WORD_BITS;
    if (to->kind == TYPE_ENUM) {
        value.defined = smt_and(smt, value.defined, type_admits(smt, to, value.term));
    } else if (from->kind == TYPE_FIXED_BYTES && to->kind == TYPE_FIXED_BYTES) {
        value.term = low_bits(smt, value.term, from->bits);
        value.term = to->bits > from->bits
                         ? scale(smt, OP_SHIFT_LEFT, value.term, to->bits - from->bits)
                         : scale(smt, OP_SHIFT_RIGHT, value.term, from->bits - to->bits);
    } else if (to->kind != TYPE_BOOL) {
        SmtTerm least = symbolic_least(smt, to);
        SmtTerm above = low_bits(smt, smt_subtract(smt, value.term, least), to->bits);
        value.term = smt_add(smt, above, least);
    }
    return value;
}

Encoded encode_byte(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    unsigned bytes = term->operands[0]->type->bits / 8;
    Encoded whole = encode_value(encoder, term->operands[0]);
    Encoded index = encode_value(encoder, term->operands[1]);
    SmtTerm byte = smt_int(smt, 0);
    SmtTerm inside = smt_between(smt, byte, index.term, smt_int(smt, bytes - 1));
    for (unsigned i = 0; i < bytes; i++) {
        SmtTerm there =
            low_bits(smt, scale(smt, OP_SHIFT_RIGHT, whole.term, 8UL * (bytes - 1 - i)), 8);
        byte = smt_ite(smt, smt_equal(smt, index.term, smt_int(smt, i)), there, byte);
    }
    return (Encoded){byte, smt_and(smt, smt_and(smt, whole.defined, index.defined), inside), 8};
}

/* The result of arithmetic is called an int256, and may also be encoded as a uint256. */
static SmtTerm has_encoding(Smt *smt, const Type *type, SmtTerm value) {
    SmtTerm fits = type_admits(smt, type, symbolic_index(smt, value));
    return type == type_int(WORD_BITS)
               ? smt_or(smt, fits, type_admits(smt, type_uint(WORD_BITS), value))
               : fits;
}

Encoded encode_hash(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    const Hash *hash = term->hash;
    Encoded digits = {smt_int(smt, 1), smt_bool(smt, true), WORD_BITS};
    for (size_t i = 0; i < hash->parts.count; i++) {
        const Term *part = hash->parts.items[i];
        if (type_is_text(part->type) && hash->parts.count == 1 && hash->encoding.packed) {
            digits = encode_text(encoder, part);
            break;
        }
        if (!type_is_value(part->type)) {
            return encoder_refuse(encoder, part, "the encoding of a text, an array or a struct");
        }
        Encoded value = encode_value(encoder, part);
        unsigned size = hash->encoding.packed ? (part->type->bits + 7) / 8 : WORD_BYTES;
        digits.term = smt_add(smt, scale(smt, OP_SHIFT_LEFT, digits.term, 8UL * size),
                              symbolic_encoded(smt, part->type, value.term, size));
        digits.defined = smt_and(smt, smt_and(smt, digits.defined, value.defined),
                                 has_encoding(smt, part->type, value.term));
    }
    return (Encoded){smt_hash(smt, digits.term, hash->function), digits.defined, WORD_BITS};
}
