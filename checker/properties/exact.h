/* Integers that never overflow: one machine word while that is enough, and GMP beyond. */
#ifndef CHECKER_PROPERTIES_EXACT_H
#define CHECKER_PROPERTIES_EXACT_H

#include "lang/base/arena.h"
#include "lang/value/operator.h"

/* A number that fits `small` is always there. */
typedef struct {
    int64_t small;
    bool is_wide;
    mpz_t wide;
} Exact;

void exact_init(Exact *number); /* to zero */
void exact_clear(Exact *number);

/* A read-only copy, which needs no clearing. */
const Exact *exact_frozen(Arena *arena, const Exact *number);

static inline void exact_set_small(Exact *out, int64_t value) {
    out->small = value;
    out->is_wide = false;
}

static inline bool exact_is_zero(const Exact *number) {
    return !number->is_wide && number->small == 0;
}

void exact_set(Exact *out, const Exact *number);
void exact_set_mpz(Exact *out, const mpz_t number);

/* bytesN counts as a big-endian number of N bytes. */
void exact_from_wide_word(Exact *out, const Type *type, Word word);

static inline void exact_from_word(Exact *out, const Type *type, Word word) {
    if (word_is_small(word) && word.limb[0] <= INT64_MAX && type->kind != TYPE_FIXED_BYTES) {
        exact_set_small(out, (int64_t)word.limb[0]);
    } else {
        exact_from_wide_word(out, type, word);
    }
}

bool exact_to_word(const Exact *number, const Type *type, Word *out); /* false if out of range */
Word exact_wrapped(const Exact *number, const Type *type); /* its low bits, as that type */
Word exact_bits(const Exact *number);                      /* modulo 2^256 */

int exact_compare(const Exact *left, const Exact *right);

/* A comparison's answer, given how its operands compare. */
static inline bool order_satisfies(BinaryOp op, int order) {
    switch (op) {
    case OP_EQUAL:
        return order == 0;
    case OP_NOT_EQUAL:
        return order != 0;
    case OP_LESS:
        return order < 0;
    case OP_LESS_EQUAL:
        return order <= 0;
    case OP_GREATER:
        return order > 0;
    default:
        return order >= 0;
    }
}

/* NULL, or why there is no result. Division rounds toward zero, as in Solidity. The operator is
 * not a comparison, and `out` may be an operand. */
const char *exact_operate(Exact *out, BinaryOp op, const Exact *left, const Exact *right);

static inline void exact_add(Exact *out, const Exact *left, const Exact *right, bool subtracting) {
    int64_t sum = 0;
    if (left->is_wide || right->is_wide ||
        (subtracting ? __builtin_sub_overflow(left->small, right->small, &sum)
                     : __builtin_add_overflow(left->small, right->small, &sum))) {
        exact_operate(out, subtracting ? OP_SUBTRACT : OP_ADD, left, right);
    } else {
        exact_set_small(out, sum);
    }
}

void exact_print(const Exact *number, Text *out);

#endif
