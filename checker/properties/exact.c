/* Exact integer arithmetic. */
#include "checker/properties/exact.h"

#include "lang/base/limits.h"

_Static_assert(sizeof(mp_limb_t) == sizeof(int64_t), "a small number must fit one limb");

/* A number as GMP reads it, without allocating. */
typedef struct {
    mp_limb_t limb;
    mpz_t number;
} Borrowed;

static mpz_srcptr borrow(const Exact *number, Borrowed *room) {
    if (number->is_wide) {
        return number->wide;
    }
    room->limb = number->small < 0 ? -(mp_limb_t)number->small : (mp_limb_t)number->small;
    return mpz_roinit_n(room->number, &room->limb, number->small < 0 ? -1 : 1);
}

static void narrow(Exact *number) {
    number->is_wide = !mpz_fits_slong_p(number->wide);
    if (!number->is_wide) {
        number->small = mpz_get_si(number->wide);
    }
}

void exact_init(Exact *number) {
    exact_set_small(number, 0);
    mpz_init(number->wide);
}

void exact_clear(Exact *number) {
    mpz_clear(number->wide);
}

const Exact *exact_frozen(Arena *arena, const Exact *number) {
    Exact *copy = arena_new(arena, Exact);
    copy->small = number->small;
    copy->is_wide = number->is_wide;
    if (number->is_wide) {
        size_t size = mpz_size(number->wide);
        mpz_roinit_n(copy->wide,
                     arena_copy(arena, mpz_limbs_read(number->wide), size, sizeof(mp_limb_t)),
                     (mp_size_t)size * mpz_sgn(number->wide));
    }
    return copy;
}

void exact_set(Exact *out, const Exact *number) {
    out->small = number->small;
    out->is_wide = number->is_wide;
    if (number->is_wide) {
        mpz_set(out->wide, number->wide);
    }
}

void exact_set_mpz(Exact *out, const mpz_t number) {
    mpz_set(out->wide, number);
    narrow(out);
}

void exact_from_wide_word(Exact *out, const Type *type, Word word) {
    int64_t low = (int64_t)word.limb[0];
    bool fits = word_equal(word, word_of_signed(low)) && (low >= 0 || type->kind == TYPE_INT);
    if (fits && type->kind != TYPE_FIXED_BYTES) {
        exact_set_small(out, low);
        return;
    }
    word_to_mpz(type, word, out->wide);
    narrow(out);
}

bool exact_to_word(const Exact *number, const Type *type, Word *out) {
    Borrowed room;
    return word_from_mpz(type, borrow(number, &room), out);
}

Word exact_bits(const Exact *number) {
    if (!number->is_wide) {
        return word_of_signed(number->small);
    }
    Word bits;
    for (size_t i = 0; i < COUNT_OF(bits.limb); i++) {
        bits.limb[i] = mpz_getlimbn(number->wide, (mp_size_t)i);
    }
    if (mpz_sgn(number->wide) < 0) {
        mpn_neg(bits.limb, bits.limb, COUNT_OF(bits.limb));
    }
    return bits;
}

Word exact_wrapped(const Exact *number, const Type *type) {
    Word bits = exact_bits(number);
    if (type->kind == TYPE_FIXED_BYTES) {
        bits = word_shift_left(bits, 256 - type->bits);
    }
    return word_wrap(type, bits);
}

int exact_compare(const Exact *left, const Exact *right) {
    if (!left->is_wide && !right->is_wide) {
        return (left->small > right->small) - (left->small < right->small);
    }
    Borrowed rooms[2];
    return mpz_cmp(borrow(left, &rooms[0]), borrow(right, &rooms[1]));
}

/* False where the wide path must decide. */
static bool operate_small(BinaryOp op, int64_t left, int64_t right, int64_t *out) {
    switch (op) {
    case OP_MULTIPLY:
        return !__builtin_mul_overflow(left, right, out);
    case OP_DIVIDE:
    case OP_MODULO:
        if (right <= 0) {
            return false;
        }
        *out = op == OP_DIVIDE ? left / right : left % right;
        return true;
    default:
        return false;
    }
}

static const char *const TOO_LARGE = "the result is too large";

static const char *power(mpz_ptr out, mpz_srcptr base, mpz_srcptr exponent) {
    if (mpz_sgn(exponent) < 0) {
        return "the exponent is negative";
    }
    if (mpz_cmpabs_ui(base, 1) <= 0) {
        unsigned long alike = mpz_odd_p(exponent) ? 1 : 2;
        mpz_pow_ui(out, base, mpz_sgn(exponent) ? alike : 0);
        return NULL;
    }
    if (mpz_cmp_ui(exponent, MAX_PROPERTY_BITS / (mpz_sizeinbase(base, 2) - 1)) > 0) {
        return TOO_LARGE;
    }
    mpz_pow_ui(out, base, mpz_get_ui(exponent));
    return NULL;
}

static const char *shift(mpz_ptr out, bool to_the_left, mpz_srcptr value, mpz_srcptr distance) {
    if (mpz_sgn(distance) < 0) {
        return "the shift is negative";
    }
    size_t bits = mpz_sizeinbase(value, 2);
    if (!to_the_left || mpz_sgn(value) == 0) {
        mpz_fdiv_q_2exp(out, value, mpz_cmp_ui(distance, bits) > 0 ? bits : mpz_get_ui(distance));
        return NULL;
    }
    if (bits > MAX_PROPERTY_BITS || mpz_cmp_ui(distance, MAX_PROPERTY_BITS - bits) > 0) {
        return TOO_LARGE;
    }
    mpz_mul_2exp(out, value, mpz_get_ui(distance));
    return NULL;
}

static const char *operate_wide(mpz_ptr out, BinaryOp op, mpz_srcptr left, mpz_srcptr right) {
    switch (op) {
    case OP_ADD:
        mpz_add(out, left, right);
        return NULL;
    case OP_SUBTRACT:
        mpz_sub(out, left, right);
        return NULL;
    case OP_MULTIPLY:
        if (mpz_sizeinbase(left, 2) + mpz_sizeinbase(right, 2) > MAX_PROPERTY_BITS) {
            return TOO_LARGE;
        }
        mpz_mul(out, left, right);
        return NULL;
    case OP_DIVIDE:
    case OP_MODULO:
        if (mpz_sgn(right) == 0) {
            return "division by zero";
        }
        (op == OP_DIVIDE ? mpz_tdiv_q : mpz_tdiv_r)(out, left, right);
        return NULL;
    case OP_POWER:
        return power(out, left, right);
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return shift(out, op == OP_SHIFT_LEFT, left, right);
    case OP_BIT_AND:
        mpz_and(out, left, right);
        return NULL;
    case OP_BIT_OR:
        mpz_ior(out, left, right);
        return NULL;
    case OP_BIT_XOR:
        mpz_xor(out, left, right);
        return NULL;
    default:
        return "the operator gives no number";
    }
}

const char *exact_operate(Exact *out, BinaryOp op, const Exact *left, const Exact *right) {
    int64_t small = 0;
    if (!left->is_wide && !right->is_wide && operate_small(op, left->small, right->small, &small)) {
        exact_set_small(out, small);
        return NULL;
    }
    Borrowed rooms[2];
    const char *why =
        operate_wide(out->wide, op, borrow(left, &rooms[0]), borrow(right, &rooms[1]));
    if (!why) {
        narrow(out);
    }
    return why;
}

void exact_print(const Exact *number, Text *out) {
    Borrowed room;
    mpz_srcptr value = borrow(number, &room);
    char *digits = allocate(mpz_sizeinbase(value, 10) + 2, 1);
    text_add(out, mpz_get_str(digits, 10, value));
    free(digits);
}
