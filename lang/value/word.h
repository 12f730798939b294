/* The one run-time value: 256 bits, read according to a static type.
 *
 *   intN            sign-extended          bool, uintN, address, enum    zero-extended
 *   bytesN          in the top N bytes     a storage reference           a Cell, in limb 0
 *                                          a memory reference            an offset, in limb 0
 *
 * So every implicit conversion leaves the word as it is, and every default value is zero. */
#ifndef LANG_VALUE_WORD_H
#define LANG_VALUE_WORD_H

#include <gmp.h>
#include <stdint.h>
#include <string.h>

#include "lang/type.h"

typedef uint64_t WordHalf __attribute__((vector_size(16), aligned(8)));

/* Compilers copy a word in halves, and the processor stalls on reading a half that was just written
 * as two limbs. So the constructors write halves. */
typedef union {
    uint64_t limb[4]; /* least significant first */
    WordHalf half[2];
} Word;

typedef VEC(Word) Words;

enum { WORD_BYTES = 32 };

static inline Word word_of(uint64_t value) {
    return (Word){.half = {{value, 0}, {0, 0}}};
}

static inline Word word_of_signed(int64_t value) {
    uint64_t fill = value < 0 ? UINT64_MAX : 0;
    return (Word){.half = {{(uint64_t)value, fill}, {fill, fill}}};
}

/* Whether limb 0 holds all of it, read as unsigned. */
static inline bool word_is_small(Word word) {
    return (word.limb[1] | word.limb[2] | word.limb[3]) == 0;
}

static inline bool word_is_zero(Word word) {
    return word.limb[0] == 0 && word_is_small(word);
}

static inline bool word_equal(Word a, Word b) {
    return ((a.limb[0] ^ b.limb[0]) | (a.limb[1] ^ b.limb[1]) | (a.limb[2] ^ b.limb[2]) |
            (a.limb[3] ^ b.limb[3])) == 0;
}

/* Whether its top bit is set. */
static inline bool word_is_negative(Word word) {
    return word.limb[3] >> 63;
}

static inline Word word_complement(Word word) {
    return (Word){{~word.limb[0], ~word.limb[1], ~word.limb[2], ~word.limb[3]}};
}

/* A bytes1, as strings and bytes hold them. */
static inline Word word_of_byte(uint8_t byte) {
    return (Word){{0, 0, 0, (uint64_t)byte << 56}};
}

static inline uint8_t word_first_byte(Word word) {
    return (uint8_t)(word.limb[3] >> 56);
}

/* As the EVM holds a word: the most significant byte first. */
static inline Word word_from_big_endian(const uint8_t bytes[WORD_BYTES]) {
    uint64_t limbs[4];
    memcpy(limbs, bytes, sizeof limbs);
    return (Word){{__builtin_bswap64(limbs[3]), __builtin_bswap64(limbs[2]),
                   __builtin_bswap64(limbs[1]), __builtin_bswap64(limbs[0])}};
}

static inline void word_to_big_endian(Word word, uint8_t bytes[WORD_BYTES]) {
    Word reversed = word_from_big_endian((const uint8_t *)&word);
    memcpy(bytes, &reversed, sizeof reversed);
}

/* Negative, zero or positive, as for qsort. */
static inline int word_compare(Word a, Word b, bool is_signed) {
    if (is_signed && word_is_negative(a) != word_is_negative(b)) {
        return word_is_negative(a) ? -1 : 1;
    }
    for (int i = 3; i >= 0; i--) {
        if (a.limb[i] != b.limb[i]) {
            return a.limb[i] < b.limb[i] ? -1 : 1;
        }
    }
    return 0;
}

/* The unsigned remainder. The divisor is not 0. */
static inline unsigned word_modulo(Word word, unsigned divisor) {
    if (divisor < 2 || (divisor & (divisor - 1)) == 0) {
        return (unsigned)word.limb[0] & (divisor - 1);
    }
    return (unsigned)(word_is_small(word) ? word.limb[0] % divisor
                                          : mpn_mod_1(word.limb, 4, divisor));
}

/* Both fill with zeros, and take any distance. */
Word word_shift_left(Word word, unsigned bits);
Word word_shift_right(Word word, unsigned bits);

/* The least and greatest value of a value type. */
Word word_min(const Type *type);
Word word_max(const Type *type);

/* Any 256 bits, cut to a value of a value type. An enum's are taken modulo its member count. */
Word word_wrap(const Type *type, Word bits);

/* Between a word and the number it stands for; bytesN counts as a big-endian number of N bytes.
 * word_from_mpz is false if the number is outside the type. */
void word_to_mpz(const Type *type, Word word, mpz_t out);
bool word_from_mpz(const Type *type, const mpz_t number, Word *out);

/* Decimal for integers, true or false, an enum's member, and 0x digits for bytesN (all 2N) and
 * addresses (without leading zeros). */
void word_print(const Type *type, Word word, Text *out);

#endif
