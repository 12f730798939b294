/* S-expressions, in which a solver answers. */
#ifndef CHECKER_SOLVER_SEXPR_H
#define CHECKER_SOLVER_SEXPR_H

#include <gmp.h>
#include <stdbool.h>

#include "lang/base/arena.h"
#include "lang/base/vec.h"

typedef struct Sexpr {
    const char *atom; /* NULL for a list; a |quoted| symbol has lost its bars */
    LIST(const struct Sexpr) list;
} Sexpr;

/* All the expressions of a text, as one list. NULL if it is malformed, or nested too deeply. */
const Sexpr *sexpr_parse(Arena *arena, const char *text);

bool sexpr_is(const Sexpr *sexpr, const char *atom);
bool sexpr_applies(const Sexpr *sexpr, const char *head); /* a list that begins with this atom */

/* Reads 5, (- 5), and true and false as 1 and 0. */
bool sexpr_number(const Sexpr *sexpr, mpz_t out);

#endif
