/* Terms as SMT-LIB over bit-vectors, for what arithmetic on integers decides badly: products that
 * wrap, and bitwise operations. The translation is exact, since each integer gets as many bits as
 * its bounds need, or as a remainder by a power of two keeps. */
#ifndef CHECKER_SYMBOLIC_SMT_BIT_VECTORS_H
#define CHECKER_SYMBOLIC_SMT_BIT_VECTORS_H

#include "checker/symbolic/smt.h"
#include "lang/base/text.h"

/* Z3's default for bit-vectors takes five times as long on products. */
#define BIT_VECTOR_TACTIC "(then simplify solve-eqs smt)"

/* Declares the formula's variables and asserts it. False if it has an array, a hash or an integer
 * without bounds, or would take too many gates. */
bool smt_print_bit_vectors(SmtTerm formula, Text *out);

/* An expression for get-value, of the variable's own sort. */
void smt_print_bit_vector_value(SmtTerm variable, Text *out);

#endif
