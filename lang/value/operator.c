#include "lang/value/operator.h"

enum { WORD_BITS = 256, LIMB_BITS = 64, LIMBS = 4 };

static bool is_signed(const Type *type) {
    return type->kind == TYPE_INT;
}

static bool is_below_zero(const Type *type, const Word *word) {
    return is_signed(type) && word_is_negative(*word);
}

static Word negated(Word word) {
    mpn_neg(word.limb, word.limb, LIMBS);
    return word;
}

static Word magnitude(const Type *type, const Word *word) {
    return is_below_zero(type, word) ? negated(*word) : *word;
}

static mp_size_t significant_limbs(const uint64_t *limbs, mp_size_t count) {
    while (count > 0 && limbs[count - 1] == 0) {
        count--;
    }
    return count;
}

/* `result` is the exact result modulo 2^256; `lost` says that the exact one needs more bits. */
static inline Fault deliver(const Operation *operation, Word result, bool lost, Word *out) {
    if (operation->type->bits < WORD_BITS) {
        Word cut = word_wrap(operation->type, result);
        lost = lost || !word_equal(cut, result);
        result = cut;
    }
    if (lost && operation->checked) {
        return FAULT_OVERFLOW;
    }
    *out = result;
    return FAULT_NONE;
}

static Fault deliver_magnitude(const Operation *operation, Word size, bool negative, bool lost,
                               Word *out) {
    Word result = negative ? negated(size) : size;
    if (is_signed(operation->type) && !word_is_zero(result)) {
        lost = lost || word_is_negative(result) != negative;
    }
    return deliver(operation, result, lost, out);
}

static Fault add(const Operation *operation, const Word *left, const Word *right, Word *out) {
    Word sum;
    bool lost = mpn_add_n(sum.limb, left->limb, right->limb, LIMBS) != 0;
    if (is_signed(operation->type)) {
        lost = word_is_negative(*left) == word_is_negative(*right) &&
               word_is_negative(sum) != word_is_negative(*left);
    }
    return deliver(operation, sum, lost, out);
}

static Fault subtract(const Operation *operation, const Word *left, const Word *right, Word *out) {
    Word difference;
    bool lost = mpn_sub_n(difference.limb, left->limb, right->limb, LIMBS) != 0;
    if (is_signed(operation->type)) {
        lost = word_is_negative(*left) != word_is_negative(*right) &&
               word_is_negative(difference) != word_is_negative(*left);
    }
    return deliver(operation, difference, lost, out);
}

static Fault multiply(const Operation *operation, const Word *left, const Word *right, Word *out) {
    const Type *type = operation->type;
    Word a = magnitude(type, left);
    Word b = magnitude(type, right);
    uint64_t product[2 * LIMBS];
    mpn_mul_n(product, a.limb, b.limb, LIMBS);
    Word low = {{product[0], product[1], product[2], product[3]}};
    bool negative = is_below_zero(type, left) != is_below_zero(type, right);
    return deliver_magnitude(operation, low, negative, !mpn_zero_p(product + LIMBS, LIMBS), out);
}

/* The quotient rounds towards zero, and the remainder has the sign of the dividend. */
static Fault divide(const Operation *operation, const Word *left, const Word *right, Word *out) {
    if (word_is_zero(*right)) {
        return FAULT_DIVISION_BY_ZERO;
    }
    const Type *type = operation->type;
    Word a = magnitude(type, left);
    Word b = magnitude(type, right);
    Word quotient = {{0}};
    Word remainder = {{0}};
    mpn_tdiv_qr(quotient.limb, remainder.limb, 0, a.limb, LIMBS, b.limb,
                significant_limbs(b.limb, LIMBS));
    if (operation->op == OP_MODULO) {
        return deliver_magnitude(operation, remainder, is_below_zero(type, left), false, out);
    }
    bool negative = is_below_zero(type, left) != is_below_zero(type, right);
    return deliver_magnitude(operation, quotient, negative, false, out);
}

/* A square is taken only if a later bit needs it, so it overflows only if the result does. */
static Fault power(const Operation *operation, const Word *left, const Word *right, Word *out) {
    Operation times = {OP_MULTIPLY, operation->checked, operation->type};
    Word result = word_of(1);
    Word square = *left;
    Word exponent = *right;
    Fault fault = FAULT_NONE;
    while (!fault && !word_is_zero(exponent)) {
        if (exponent.limb[0] & 1) {
            fault = operate(&times, &result, &square, &result);
        }
        exponent = word_shift_right(exponent, 1);
        if (!fault && !word_is_zero(exponent)) {
            fault = operate(&times, &square, &square, &square);
        }
    }
    if (!fault) {
        *out = result;
    }
    return fault;
}

static unsigned distance(const Word *word) {
    return word_is_small(*word) && word->limb[0] < WORD_BITS ? (unsigned)word->limb[0] : WORD_BITS;
}

/* A negative number rounds down. */
static Word shift_right(const Type *type, const Word *left, const Word *right) {
    if (is_below_zero(type, left)) {
        return word_complement(word_shift_right(word_complement(*left), distance(right)));
    }
    return word_wrap(type, word_shift_right(*left, distance(right)));
}

static Fault byte_at(const Type *type, const Word *left, const Word *right, Word *out) {
    if (distance(right) >= type->bits / 8) {
        return FAULT_BAD_INDEX;
    }
    *out = word_of_byte(word_first_byte(word_shift_left(*left, 8 * distance(right))));
    return FAULT_NONE;
}

/* A comparison's result, from the order of its operands as for qsort. */
static inline Word op_compared(BinaryOp op, int order) {
    if (order < 0) {
        return word_of(op == OP_LESS || op == OP_LESS_EQUAL || op == OP_NOT_EQUAL);
    }
    if (order > 0) {
        return word_of(op == OP_GREATER || op == OP_GREATER_EQUAL || op == OP_NOT_EQUAL);
    }
    return word_of(op == OP_EQUAL || op == OP_LESS_EQUAL || op == OP_GREATER_EQUAL);
}

static Word bitwise(BinaryOp op, const Word *left, const Word *right) {
    Word out;
    for (int i = 0; i < LIMBS; i++) {
        uint64_t both = left->limb[i] & right->limb[i];
        uint64_t one = left->limb[i] ^ right->limb[i];
        out.limb[i] = (op == OP_BIT_XOR ? 0 : both) | (op == OP_BIT_AND ? 0 : one);
    }
    return out;
}

/* Kept out of line, so that the short path saves no registers. */
__attribute__((noinline)) static Fault operate_wide(const Operation *operation, const Word *left,
                                                    const Word *right, Word *out) {
    const Type *type = operation->type;
    switch (operation->op) {
    case OP_ADD:
        return add(operation, left, right, out);
    case OP_SUBTRACT:
        return subtract(operation, left, right, out);
    case OP_MULTIPLY:
        return multiply(operation, left, right, out);
    case OP_DIVIDE:
    case OP_MODULO:
        return divide(operation, left, right, out);
    case OP_POWER:
        return power(operation, left, right, out);
    case OP_BYTE_AT:
        return byte_at(type, left, right, out);
    case OP_SHIFT_LEFT:
        *out = word_wrap(type, word_shift_left(*left, distance(right)));
        break;
    case OP_SHIFT_RIGHT:
        *out = shift_right(type, left, right);
        break;
    case OP_BIT_AND:
    case OP_BIT_OR:
    case OP_BIT_XOR:
        *out = bitwise(operation->op, left, right);
        break;
    case OP_EQUAL:
    case OP_NOT_EQUAL:
    case OP_LESS:
    case OP_LESS_EQUAL:
    case OP_GREATER:
    case OP_GREATER_EQUAL:
        *out = op_compared(operation->op, word_compare(*left, *right, is_signed(type)));
        break;
    }
    return FAULT_NONE;
}

/* Whether the number is in [-2^63, 2^63). */
static inline bool is_short(const Type *type, const Word *word) {
    uint64_t fill = 0 - (word->limb[0] >> 63);
    uint64_t stray = (word->limb[1] ^ fill) | (word->limb[2] ^ fill) | (word->limb[3] ^ fill);
    return stray == 0 && (fill == 0 || is_signed(type));
}

static inline bool holds_short(const Type *type, int64_t value) {
    if (value < 0 && !is_signed(type)) {
        return false;
    }
    uint64_t bits = value < 0 ? ~(uint64_t)value : (uint64_t)value;
    return type->bits >= LIMB_BITS || bits >> (type->bits - is_signed(type)) == 0;
}

/* False unless this is plain arithmetic with an exact result of 64 bits. */
static inline bool operate_short(BinaryOp op, int64_t a, int64_t b, int64_t *result) {
    if (op == OP_ADD) {
        return !__builtin_add_overflow(a, b, result);
    }
    if (op == OP_SUBTRACT) {
        return !__builtin_sub_overflow(a, b, result);
    }
    if (op == OP_MULTIPLY) {
        return !__builtin_mul_overflow(a, b, result);
    }
    if ((op == OP_DIVIDE || op == OP_MODULO) && b > 0) {
        *result = op == OP_DIVIDE ? a / b : a % b;
        return true;
    }
    return false;
}

Fault operate_any(const Operation *operation, const Word *left, const Word *right, Word *out) {
    const Type *type = operation->type;
    if (is_short(type, left) && is_short(type, right)) {
        int64_t a = (int64_t)left->limb[0];
        int64_t b = (int64_t)right->limb[0];
        int64_t result = 0;
        if (op_is_comparison(operation->op)) {
            *out = op_compared(operation->op, (a > b) - (a < b));
            return FAULT_NONE;
        }
        if (operate_short(operation->op, a, b, &result) && holds_short(type, result)) {
            *out = word_of_signed(result);
            return FAULT_NONE;
        }
    }
    return operate_wide(operation, left, right, out);
}

Fault operate_unary(UnaryOp op, const Type *type, bool checked, const Word *operand, Word *out) {
    switch (op) {
    case OP_NEGATE:
        return operate(&(Operation){OP_SUBTRACT, checked, type}, &(Word){{0}}, operand, out);
    case OP_BIT_NOT:
        *out = word_wrap(type, word_complement(*operand));
        break;
    case OP_NOT:
        *out = word_of(word_is_zero(*operand));
        break;
    }
    return FAULT_NONE;
}

Fault convert(const Type *from, const Type *to, const Word *operand, Word *out) {
    Word word = *operand;
    if (to->kind == TYPE_UINT && from->kind != TYPE_FIXED_BYTES && word_is_small(word)) {
        *out =
            word_of(to->bits < LIMB_BITS ? word.limb[0] % ((uint64_t)1 << to->bits) : word.limb[0]);
        return FAULT_NONE;
    }
    if (to->kind == TYPE_ENUM && (!word_is_small(word) || word.limb[0] >= to->members.count)) {
        return FAULT_BAD_ENUM;
    }
    if (from->kind == TYPE_FIXED_BYTES && to->kind != TYPE_FIXED_BYTES) {
        word = word_shift_right(word, WORD_BITS - from->bits);
    } else if (from->kind != TYPE_FIXED_BYTES && to->kind == TYPE_FIXED_BYTES) {
        word = word_shift_left(word, WORD_BITS - to->bits);
    }
    *out = word_wrap(to, word);
    return FAULT_NONE;
}

Fault operate_modular(BinaryOp op, const Word operands[3], Word *out) {
    const Word *modulus = &operands[2];
    if (word_is_zero(*modulus)) {
        return FAULT_DIVISION_BY_ZERO;
    }
    uint64_t exact[2 * LIMBS] = {0};
    if (op == OP_ADD) {
        exact[LIMBS] = mpn_add_n(exact, operands[0].limb, operands[1].limb, LIMBS);
    } else {
        mpn_mul_n(exact, operands[0].limb, operands[1].limb, LIMBS);
    }
    uint64_t quotient[2 * LIMBS];
    Word remainder = {{0}};
    mpn_tdiv_qr(quotient, remainder.limb, 0, exact, (mp_size_t)COUNT_OF(exact), modulus->limb,
                significant_limbs(modulus->limb, LIMBS));
    *out = remainder;
    return FAULT_NONE;
}
