#include "lang/value/word.h"

#include <string.h>

_Static_assert(_Generic((mp_limb_t)0, uint64_t : 1, default : 0), "GMP must have 64-bit limbs");

enum { WORD_BITS = 256, LIMB_BITS = 64, LIMBS = 4, MOST_DIGITS = 80 };

static const Word ALL_ONES = {{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};

Word word_shift_left(Word word, unsigned bits) {
    Word out = {{0}};
    unsigned limbs = bits / LIMB_BITS;
    unsigned rest = bits % LIMB_BITS;
    for (unsigned i = limbs; i < LIMBS; i++) {
        out.limb[i] = word.limb[i - limbs] << rest;
        if (rest && i > limbs) {
            out.limb[i] |= word.limb[i - limbs - 1] >> (LIMB_BITS - rest);
        }
    }
    return out;
}

Word word_shift_right(Word word, unsigned bits) {
    Word out = {{0}};
    unsigned limbs = bits / LIMB_BITS;
    unsigned rest = bits % LIMB_BITS;
    for (unsigned i = limbs; i < LIMBS; i++) {
        out.limb[i - limbs] = word.limb[i] >> rest;
        if (rest && i + 1 < LIMBS) {
            out.limb[i - limbs] |= word.limb[i + 1] << (LIMB_BITS - rest);
        }
    }
    return out;
}

Word word_min(const Type *type) {
    return type->kind == TYPE_INT ? word_shift_left(ALL_ONES, type->bits - 1) : word_of(0);
}

Word word_max(const Type *type) {
    if (type->kind == TYPE_ENUM) {
        return word_of(type->members.count - 1);
    }
    return type->kind == TYPE_INT ? word_complement(word_min(type)) : word_wrap(type, ALL_ONES);
}

Word word_wrap(const Type *type, Word bits) {
    if (type->kind == TYPE_ENUM) {
        return word_of(word_modulo(bits, (unsigned)type->members.count));
    }
    if (type->kind == TYPE_FIXED_BYTES) {
        unsigned padding = WORD_BITS - type->bits;
        return word_shift_left(word_shift_right(bits, padding), padding);
    }
    unsigned top = (type->bits - 1) / LIMB_BITS;
    uint64_t sign = (uint64_t)1 << (type->bits - 1) % LIMB_BITS;
    uint64_t kept = sign | (sign - 1);
    uint64_t fill = type->kind == TYPE_INT && (bits.limb[top] & sign) ? UINT64_MAX : 0;
    bits.limb[top] = (bits.limb[top] & kept) | (fill & ~kept);
    for (unsigned i = top + 1; i < LIMBS; i++) {
        bits.limb[i] = fill;
    }
    return bits;
}

void word_to_mpz(const Type *type, Word word, mpz_t out) {
    bool negative = type->kind == TYPE_INT && word_is_negative(word);
    if (negative) {
        word = word_complement(word);
    } else if (type->kind == TYPE_FIXED_BYTES) {
        word = word_shift_right(word, WORD_BITS - type->bits);
    }
    memcpy(mpz_limbs_write(out, LIMBS), word.limb, sizeof word.limb);
    mpz_limbs_finish(out, LIMBS);
    if (negative) {
        mpz_com(out, out);
    }
}

bool word_from_mpz(const Type *type, const mpz_t number, Word *out) {
    bool negative = mpz_sgn(number) < 0;
    if (mpz_size(number) > LIMBS || (negative && type->kind != TYPE_INT)) {
        return false;
    }
    Word word;
    for (int i = 0; i < LIMBS; i++) {
        word.limb[i] = mpz_getlimbn(number, i);
    }
    if (negative) {
        mpn_neg(word.limb, word.limb, LIMBS);
    }
    const Type *numeric = type->kind == TYPE_FIXED_BYTES ? type_uint(type->bits) : type;
    if (!word_equal(word_wrap(numeric, word), word) ||
        (type->kind == TYPE_INT && word_is_negative(word) != negative)) {
        return false;
    }
    *out = numeric == type ? word : word_shift_left(word, WORD_BITS - type->bits);
    return true;
}

static void print_number(const Type *type, Word word, int base, size_t width, Text *out) {
    char digits[MOST_DIGITS + 2];
    mpz_t number;
    mpz_init(number);
    word_to_mpz(type, word, number);
    mpz_get_str(digits, base, number);
    mpz_clear(number);
    text_add(out, base == 16 ? "0x" : "");
    for (size_t length = strlen(digits); length < width; length++) {
        text_add(out, "0");
    }
    text_add(out, digits);
}

void word_print(const Type *type, Word word, Text *out) {
    if (type->kind == TYPE_BOOL) {
        text_add(out, word_is_zero(word) ? "false" : "true");
    } else if (type->kind == TYPE_ENUM && word.limb[0] < type->members.count) {
        text_add(out, type->members.items[word.limb[0]]);
    } else if (type->kind == TYPE_FIXED_BYTES) {
        print_number(type, word, 16, type->bits / 4, out);
    } else {
        print_number(type, word, type->kind == TYPE_ADDRESS ? 16 : 10, 0, out);
    }
}
