/* Exact arithmetic on number literals, as Solidity does it. */
#ifndef LANG_CHECK_RATIONAL_H
#define LANG_CHECK_RATIONAL_H

#include "lang/syntax/syntax.h"
#include "lang/value/operator.h"

/* An integer below 2^62 in magnitude is always `small`. */
typedef struct {
    int64_t small;
    mpq_srcptr big; /* in an arena, and read-only; or NULL */
} Rational;

/* These two return NULL, or why there is no result. The operator is not a comparison. */
const char *rational_from_literal(Arena *arena, const SynNumber *literal, Rational *out);
const char *rational_operate(Arena *arena, BinaryOp op, Rational left, Rational right,
                             Rational *out);

void rational_to_mpq(Rational number, mpq_t out);
int rational_sign(Rational number);
bool rational_is_integer(Rational number);
size_t rational_limbs(Rational number); /* 0 if it is small */

/* The narrowest type that holds it, signed only if it is negative; or NULL. */
const Type *rational_type(Rational number);

/* False if it is not a value of the integer, address or bytesN type. */
bool rational_to_word(Rational number, const Type *type, Word *out);

void rational_print(Rational number, Text *out); /* shortened, for a message */

#endif
