/* SMT terms over Booleans, mathematical integers and arrays indexed by integers.
 *
 * Terms are hash-consed, so equal terms are equal pointers, and the constructors fold what they
 * can. A select is pushed through stores, conditionals and lambdas, so only an array variable is
 * ever selected from. A variable may have a range, which folding relies on and which the printers
 * in smt_print.h assert. An Smt owns its terms and serves one thread. */
#ifndef CHECKER_SYMBOLIC_SMT_H
#define CHECKER_SYMBOLIC_SMT_H

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

#include "lang/base/arena.h"
#include "lang/value/hash.h"

typedef struct Smt Smt;
typedef const struct SmtNode *SmtTerm;
typedef VEC(SmtTerm) SmtTerms;

/* A Boolean or an integer, inside this many arrays. */
typedef struct {
    bool boolean;
    uint8_t dimensions;
} SmtSort;

#define SMT_BOOL ((SmtSort){true, 0})
#define SMT_INT ((SmtSort){false, 0})

typedef enum {
    SMT_FALSE,
    SMT_TRUE,
    SMT_NUMBER,
    SMT_ZEROS, /* the array that is 0 or false everywhere */
    SMT_VARIABLE,
    SMT_RELATION, /* `name`, applied to the operands */
    SMT_NOT,
    SMT_AND,
    SMT_OR,
    SMT_ITE,
    SMT_EQUAL,
    SMT_AT_MOST,
    SMT_ADD,
    SMT_SUBTRACT,
    SMT_MULTIPLY,
    SMT_DIVIDE,
    SMT_MODULO,
    SMT_SELECT,
    SMT_STORE,
    /* Opaque: these fold exactly, but a solver is given a free symbol in their place. */
    SMT_LAMBDA,
    SMT_BIT_AND,
    SMT_DIGITS,
    SMT_HASH,
} SmtKind;

struct SmtNode {
    SmtKind kind;
    SmtSort sort;
    unsigned id;    /* from 0, in order of making, so above those of its operands */
    unsigned depth; /* 0 without operands */
    unsigned count;
    const SmtTerm *operands;
    const char *name; /* of a variable or a relation */
    mpz_t number;     /* of SMT_NUMBER; read-only */
    /* Numbers that bound an integer, or every integer in an array. Both are NULL if unknown. */
    SmtTerm least, greatest;
};

Smt *smt_create(void);
void smt_destroy(Smt *smt);
Arena *smt_arena(Smt *smt); /* for what should live as long as the terms */
size_t smt_size(const Smt *smt);

SmtTerm smt_bool(Smt *smt, bool value);
SmtTerm smt_int(Smt *smt, int64_t value);
SmtTerm smt_number(Smt *smt, const mpz_t value);
SmtTerm smt_power_of_two(Smt *smt, unsigned exponent);
SmtTerm smt_zero(Smt *smt, SmtSort sort); /* 0, false or SMT_ZEROS */

/* A new variable each time. The name is copied, and need not be unique. */
SmtTerm smt_variable(Smt *smt, const char *name, SmtSort sort);
SmtTerm smt_ranged_variable(Smt *smt, const char *name, SmtSort sort, SmtTerm least,
                            SmtTerm greatest);

/* An unknown predicate of a Horn clause. The caller declares it, under this very name. Each
 * call makes a new term. */
SmtTerm smt_relation(Smt *smt, const char *name, const SmtTerm *operands, size_t count);

SmtTerm smt_not(Smt *smt, SmtTerm a);
SmtTerm smt_and(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_or(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_implies(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_ite(Smt *smt, SmtTerm condition, SmtTerm then, SmtTerm otherwise);
SmtTerm smt_equal(Smt *smt, SmtTerm a, SmtTerm b); /* of any one sort */

SmtTerm smt_at_most(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_less(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_between(Smt *smt, SmtTerm least, SmtTerm a, SmtTerm greatest);
SmtTerm smt_add(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_subtract(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_multiply(Smt *smt, SmtTerm a, SmtTerm b);
/* SMT-LIB's div and mod: the remainder is never negative. Nothing may depend on what a zero
 * divisor gives. */
SmtTerm smt_divide(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_modulo(Smt *smt, SmtTerm a, SmtTerm b);
/* Solidity's / and %: the quotient rounds towards zero. */
SmtTerm smt_quotient(Smt *smt, SmtTerm a, SmtTerm b);
SmtTerm smt_remainder(Smt *smt, SmtTerm a, SmtTerm b);
/* Of two numbers from 0 to 2^bits - 1. Opaque unless they are narrow, or one is a simple mask. */
SmtTerm smt_bit_and(Smt *smt, SmtTerm a, SmtTerm b, unsigned bits);

SmtTerm smt_select(Smt *smt, SmtTerm array, SmtTerm index);
SmtTerm smt_store(Smt *smt, SmtTerm array, SmtTerm index, SmtTerm value);
/* The array whose element at `variable` is `body`. The variable is an integer with no range. */
SmtTerm smt_lambda(Smt *smt, SmtTerm variable, SmtTerm body);
/* The number written in base 256 as a 1 and then the array's first `length` bytes. */
SmtTerm smt_digits(Smt *smt, SmtTerm bytes, SmtTerm length);
/* The hash of the bytes whose smt_digits() are given. A solver learns only that equal bytes have
 * equal hashes, within one query: collisions are not ruled out. */
SmtTerm smt_hash(Smt *smt, SmtTerm digits, HashFunction function);

static inline bool smt_is_true(SmtTerm term) {
    return term->kind == SMT_TRUE;
}

static inline bool smt_is_false(SmtTerm term) {
    return term->kind == SMT_FALSE;
}

static inline bool smt_is_constant(SmtTerm term) {
    return term->kind <= SMT_ZEROS;
}

static inline bool smt_is_opaque(SmtTerm term) {
    return term->kind >= SMT_LAMBDA;
}

/* Whether it is a number from 0 to `limit`. */
bool smt_is_small(SmtTerm term, size_t limit, size_t *out);

/* A term that equals `term` wherever `condition` holds, and may be simpler. */
SmtTerm smt_assuming(SmtTerm condition, SmtTerm term);

/* Replaces variables by terms, and folds. Results are remembered, so bind a variable before
 * applying to any term that has it. A value must be within its variable's range. A zeroed
 * SmtSubstitution replaces nothing. */
typedef struct {
    unsigned oldest; /* no variable with a lower id is bound, so such terms need no visit */
    struct SmtImage *images;
    Arena arena;
} SmtSubstitution;

void smt_bind(SmtSubstitution *substitution, SmtTerm variable, SmtTerm value);
SmtTerm smt_substitute(Smt *smt, SmtSubstitution *substitution, SmtTerm term);
void smt_substitution_free(SmtSubstitution *substitution);

#endif
