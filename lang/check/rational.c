#include "lang/check/rational.h"

#include <inttypes.h>
#include <string.h>

#include "lang/base/limits.h"

#define SMALL_BOUND (INT64_C(1) << 62)

static const char TOO_LARGE[] = "this constant is too large: the limit is 4096 bits";
static const char FRACTION[] = "this operator needs whole numbers here";
_Static_assert(MAX_CONSTANT_BITS == 4096, "TOO_LARGE states the limit");

static size_t bits_of(mpz_srcptr number) {
    return mpz_sizeinbase(number, 2);
}

static void keep_integer(Arena *arena, mpz_srcptr number, mpz_ptr out) {
    size_t size = mpz_size(number);
    const mp_limb_t *limbs = arena_copy(arena, mpz_limbs_read(number), size, sizeof *limbs);
    mpz_roinit_n(out, limbs, mpz_sgn(number) * (mp_size_t)size);
}

static const char *keep(Arena *arena, mpq_srcptr number, Rational *out) {
    size_t bits = bits_of(mpq_numref(number));
    if (bits > MAX_CONSTANT_BITS || bits_of(mpq_denref(number)) > MAX_CONSTANT_BITS) {
        return TOO_LARGE;
    }
    if (bits <= 62 && mpz_cmp_ui(mpq_denref(number), 1) == 0) {
        *out = (Rational){.small = mpz_get_si(mpq_numref(number))};
        return NULL;
    }
    mpq_ptr big = arena_allocate(arena, 1, sizeof *big);
    keep_integer(arena, mpq_numref(number), mpq_numref(big));
    keep_integer(arena, mpq_denref(number), mpq_denref(big));
    *out = (Rational){.big = big};
    return NULL;
}

static bool keep_small(int64_t value, Rational *out) {
    *out = (Rational){.small = value};
    return value > -SMALL_BOUND && value < SMALL_BOUND;
}

static bool read_small(const SynNumber *literal, Rational *out) {
    int64_t value = 0;
    if (literal->length > 18) {
        return false;
    }
    for (size_t i = 0; i < literal->length; i++) {
        char digit = literal->digits[i];
        if (digit < '0' || digit > '9') {
            return false;
        }
        value = value * 10 + (digit - '0');
    }
    return !__builtin_mul_overflow(value, literal->unit, &value) && keep_small(value, out);
}

/* A literal as digits * base^exponent. */
typedef struct {
    char *digits;
    int base;
    long exponent;
} Mantissa;

static long read_exponent(const char *text, const char *end) {
    enum { BEYOND_ANY_LIMIT = 100000000 };
    long exponent = 0;
    for (const char *digit = text; digit < end && exponent < BEYOND_ANY_LIMIT; digit++) {
        if (*digit != '_' && *digit != '-') {
            exponent = exponent * 10 + (*digit - '0');
        }
    }
    return *text == '-' ? -exponent : exponent;
}

static Mantissa read_mantissa(Arena *arena, const SynNumber *literal) {
    const char *end = literal->digits + literal->length;
    bool hex = literal->length > 2 && literal->digits[1] == 'x';
    Mantissa mantissa = {arena_allocate(arena, literal->length + 1, 1), hex ? 16 : 10, 0};
    size_t count = 0;
    bool in_fraction = false;
    for (const char *c = literal->digits + (hex ? 2 : 0); c < end; c++) {
        if (!hex && (*c == 'e' || *c == 'E')) {
            mantissa.exponent += read_exponent(c + 1, end);
            break;
        }
        if (*c == '.') {
            in_fraction = true;
        } else if (*c != '_') {
            mantissa.digits[count++] = *c;
            mantissa.exponent -= in_fraction;
        }
    }
    mantissa.digits += strspn(mantissa.digits, "0");
    return mantissa;
}

const char *rational_from_literal(Arena *arena, const SynNumber *literal, Rational *out) {
    if (read_small(literal, out)) {
        return NULL;
    }
    Mantissa mantissa = read_mantissa(arena, literal);
    if (!*mantissa.digits) {
        *out = (Rational){0};
        return NULL;
    }
    unsigned long scale = (unsigned long)labs(mantissa.exponent);
    if (strlen(mantissa.digits) > MAX_CONSTANT_BITS || scale > MAX_CONSTANT_BITS) {
        return TOO_LARGE;
    }
    mpq_t number;
    mpq_init(number);
    mpz_ptr numerator = mpq_numref(number);
    mpz_ptr denominator = mpq_denref(number);
    mpz_set_str(numerator, mantissa.digits, mantissa.base);
    mpz_mul_ui(numerator, numerator, literal->unit);
    mpz_ui_pow_ui(denominator, 10, scale);
    if (mantissa.exponent >= 0) {
        mpz_mul(numerator, numerator, denominator);
        mpz_set_ui(denominator, 1);
    }
    mpq_canonicalize(number);
    const char *problem = keep(arena, number, out);
    mpq_clear(number);
    return problem;
}

/* False if the operation needs GMP. */
static bool operate_small(BinaryOp op, int64_t left, int64_t right, Rational *out) {
    int64_t product = 0;
    switch (op) {
    case OP_ADD:
        return keep_small(left + right, out);
    case OP_SUBTRACT:
        return keep_small(left - right, out);
    case OP_MULTIPLY:
        return !__builtin_mul_overflow(left, right, &product) && keep_small(product, out);
    case OP_DIVIDE:
        return left % right == 0 && keep_small(left / right, out);
    case OP_MODULO:
        return keep_small(left % right, out);
    default:
        return false;
    }
}

static bool is_integer(mpq_srcptr number) {
    return mpz_cmp_ui(mpq_denref(number), 1) == 0;
}

/* left - trunc(left / right) * right, which Solidity also defines for fractions. */
static void remainder_of(mpq_ptr left, mpq_srcptr right) {
    mpq_t whole;
    mpq_init(whole);
    mpq_div(whole, left, right);
    mpz_tdiv_q(mpq_numref(whole), mpq_numref(whole), mpq_denref(whole));
    mpz_set_ui(mpq_denref(whole), 1);
    mpq_mul(whole, whole, right);
    mpq_sub(left, left, whole);
    mpq_clear(whole);
}

static const char *raise_to(mpq_ptr base, mpz_srcptr exponent) {
    size_t above = bits_of(mpq_numref(base));
    size_t below = bits_of(mpq_denref(base));
    size_t growth = (above > below ? above : below) - 1;
    unsigned long times = mpz_get_ui(exponent);
    if (growth == 0) {
        /* 0, 1 and -1: only the exponent's parity matters. */
        times = mpz_sgn(exponent) == 0 ? 0 : 2 + (times & 1);
    } else if (mpz_cmpabs_ui(exponent, MAX_CONSTANT_BITS / growth) > 0) {
        return TOO_LARGE;
    }
    mpz_pow_ui(mpq_numref(base), mpq_numref(base), times);
    mpz_pow_ui(mpq_denref(base), mpq_denref(base), times);
    if (mpz_sgn(exponent) < 0 && mpq_sgn(base) != 0) {
        mpq_inv(base, base);
    }
    return NULL;
}

static const char *shift(BinaryOp op, mpz_ptr number, mpz_srcptr distance) {
    if (mpz_sgn(distance) < 0) {
        return "a shift cannot be by a negative amount";
    }
    if (bits_of(distance) > 32) {
        return TOO_LARGE;
    }
    if (op == OP_SHIFT_RIGHT) {
        mpz_fdiv_q_2exp(number, number, mpz_get_ui(distance));
    } else if (mpz_sgn(number) != 0 && mpz_get_ui(distance) > MAX_CONSTANT_BITS) {
        return TOO_LARGE;
    } else {
        mpz_mul_2exp(number, number, mpz_get_ui(distance));
    }
    return NULL;
}

static const char *operate_on_bits(BinaryOp op, mpz_ptr left, mpz_srcptr right) {
    if (op == OP_BIT_AND) {
        mpz_and(left, left, right);
    } else if (op == OP_BIT_OR) {
        mpz_ior(left, left, right);
    } else if (op == OP_BIT_XOR) {
        mpz_xor(left, left, right);
    } else {
        return shift(op, left, right);
    }
    return NULL;
}

/* The result replaces `left`. */
static const char *operate_big(BinaryOp op, mpq_ptr left, mpq_srcptr right) {
    switch (op) {
    case OP_ADD:
        mpq_add(left, left, right);
        return NULL;
    case OP_SUBTRACT:
        mpq_sub(left, left, right);
        return NULL;
    case OP_MULTIPLY:
        mpq_mul(left, left, right);
        return NULL;
    case OP_DIVIDE:
        mpq_div(left, left, right);
        return NULL;
    case OP_MODULO:
        remainder_of(left, right);
        return NULL;
    case OP_POWER:
        return is_integer(right) ? raise_to(left, mpq_numref(right)) : FRACTION;
    default:
        return is_integer(left) && is_integer(right)
                   ? operate_on_bits(op, mpq_numref(left), mpq_numref(right))
                   : FRACTION;
    }
}

const char *rational_operate(Arena *arena, BinaryOp op, Rational left, Rational right,
                             Rational *out) {
    if ((op == OP_DIVIDE || op == OP_MODULO) && !right.big && right.small == 0) {
        return "division by zero in a constant";
    }
    if (!left.big && !right.big && operate_small(op, left.small, right.small, out)) {
        return NULL;
    }
    mpq_t result;
    mpq_t operand;
    mpq_inits(result, operand, NULL);
    rational_to_mpq(left, result);
    rational_to_mpq(right, operand);
    const char *problem = operate_big(op, result, operand);
    problem = problem ? problem : keep(arena, result, out);
    mpq_clears(result, operand, NULL);
    return problem;
}

void rational_to_mpq(Rational number, mpq_t out) {
    if (number.big) {
        mpq_set(out, number.big);
    } else {
        mpq_set_si(out, number.small, 1);
    }
}

int rational_sign(Rational number) {
    return number.big ? mpq_sgn(number.big) : (number.small > 0) - (number.small < 0);
}

bool rational_is_integer(Rational number) {
    return !number.big || is_integer(number.big);
}

size_t rational_limbs(Rational number) {
    return number.big ? mpz_size(mpq_numref(number.big)) + mpz_size(mpq_denref(number.big)) : 0;
}

/* Of an integer in two's complement, without the sign bit. */
static size_t value_bits(Rational number) {
    if (!number.big) {
        uint64_t pattern = (uint64_t)(number.small < 0 ? ~number.small : number.small);
        return pattern ? 64 - (size_t)__builtin_clzll(pattern) : 0;
    }
    mpz_srcptr integer = mpq_numref(number.big);
    size_t bits = bits_of(integer);
    return mpz_sgn(integer) < 0 && mpz_scan1(integer, 0) == bits - 1 ? bits - 1 : bits;
}

const Type *rational_type(Rational number) {
    bool negative = rational_sign(number) < 0;
    size_t bits = value_bits(number) + negative;
    if (!rational_is_integer(number) || bits > 256) {
        return NULL;
    }
    unsigned width = bits == 0 ? 8 : (unsigned)(bits + 7) / 8 * 8;
    return negative ? type_int(width) : type_uint(width);
}

bool rational_to_word(Rational number, const Type *type, Word *out) {
    if (number.big) {
        return is_integer(number.big) && word_from_mpz(type, mpq_numref(number.big), out);
    }
    bool is_signed = type->kind == TYPE_INT;
    if ((number.small < 0 && !is_signed) || value_bits(number) + is_signed > type->bits) {
        return false;
    }
    Word word = word_of_signed(number.small);
    *out = word;
    return type->kind != TYPE_FIXED_BYTES ||
           convert(type_uint(type->bits), type, &word, out) == FAULT_NONE;
}

void rational_print(Rational number, Text *out) {
    enum { LONGEST = 90, KEPT = 20 };
    if (!number.big) {
        text_format(out, "%" PRId64, number.small);
        return;
    }
    char digits[MAX_CONSTANT_BITS];
    size_t length = strlen(mpq_get_str(digits, 10, number.big));
    if (length <= LONGEST) {
        text_add(out, digits);
    } else {
        text_format(out, "%.*s...%s", KEPT, digits, digits + length - KEPT);
    }
}
