/* Integer terms, each with the interval that its operands' intervals give. */
#include "checker/symbolic/smt_node.h"

typedef void Arithmetic(mpz_ptr, mpz_srcptr, mpz_srcptr);

static SmtTerm compute(Smt *smt, Arithmetic *arithmetic, SmtTerm a, SmtTerm b) {
    mpz_t result;
    mpz_init(result);
    arithmetic(result, a->number, b->number);
    SmtTerm term = smt_number(smt, result);
    mpz_clear(result);
    return term;
}

static bool equals(SmtTerm term, unsigned value) {
    return smt_is_number(term) && mpz_cmp_ui(term->number, value) == 0;
}

static bool is_natural(SmtTerm term) {
    return term->least && mpz_sgn(term->least->number) >= 0;
}

static SmtRecipe integer(SmtKind kind, SmtTerm a, SmtTerm b) {
    return (SmtRecipe){.kind = kind, .sort = SMT_INT, .operands = {a, b}};
}

/* For an operation that is monotonic in each operand while the other is fixed. */
static SmtTerm monotonic(Smt *smt, SmtKind kind, Arithmetic *arithmetic, SmtTerm a, SmtTerm b) {
    if (smt_is_number(a) && smt_is_number(b)) {
        return compute(smt, arithmetic, a, b);
    }
    SmtRecipe recipe = integer(kind, a, b);
    for (unsigned i = 0; a->least && b->least && i < 4; i++) {
        SmtTerm corner = compute(smt, arithmetic, i & 1 ? a->least : a->greatest,
                                 i & 2 ? b->least : b->greatest);
        if (i == 0 || mpz_cmp(corner->number, recipe.least->number) < 0) {
            recipe.least = corner;
        }
        if (i == 0 || mpz_cmp(corner->number, recipe.greatest->number) > 0) {
            recipe.greatest = corner;
        }
    }
    return smt_node(smt, recipe);
}

/* A number goes to the right, where it meets another. */
static SmtTerm commutative(Smt *smt, SmtKind kind, Arithmetic *arithmetic, SmtTerm a, SmtTerm b) {
    if (smt_is_number(a) ? !smt_is_number(b) : !smt_is_number(b) && a->id > b->id) {
        return commutative(smt, kind, arithmetic, b, a);
    }
    if (smt_is_number(b) && a->kind == kind && smt_is_number(a->operands[1])) {
        b = compute(smt, arithmetic, a->operands[1], b);
        a = a->operands[0];
    }
    if (equals(b, kind == SMT_MULTIPLY)) {
        return a;
    }
    return equals(b, 0) ? b : monotonic(smt, kind, arithmetic, a, b);
}

SmtTerm smt_add(Smt *smt, SmtTerm a, SmtTerm b) {
    return commutative(smt, SMT_ADD, mpz_add, a, b);
}

SmtTerm smt_multiply(Smt *smt, SmtTerm a, SmtTerm b) {
    return commutative(smt, SMT_MULTIPLY, mpz_mul, a, b);
}

static SmtTerm negated(Smt *smt, SmtTerm a) {
    return smt_multiply(smt, a, smt_int(smt, -1));
}

SmtTerm smt_subtract(Smt *smt, SmtTerm a, SmtTerm b) {
    if (a == b) {
        return smt_int(smt, 0);
    }
    if (smt_is_number(b)) {
        return smt_add(smt, a, negated(smt, b));
    }
    if (a->kind == SMT_ADD && (a->operands[0] == b || a->operands[1] == b)) {
        return a->operands[a->operands[0] == b];
    }
    return monotonic(smt, SMT_SUBTRACT, mpz_sub, a, b);
}

/* A number that is at least its absolute value. */
static SmtTerm magnitude_bound(Smt *smt, SmtTerm a) {
    SmtTerm below = negated(smt, a->least);
    return mpz_cmp(below->number, a->greatest->number) > 0 ? below : a->greatest;
}

SmtTerm smt_divide(Smt *smt, SmtTerm a, SmtTerm b) {
    if (equals(b, 0) || equals(b, 1)) {
        return smt_multiply(smt, a, b);
    }
    if (smt_is_number(b)) {
        if (a->kind == SMT_MULTIPLY && a->operands[1] == b) {
            return a->operands[0];
        }
        return monotonic(smt, SMT_DIVIDE, mpz_sgn(b->number) > 0 ? mpz_fdiv_q : mpz_cdiv_q, a, b);
    }
    SmtRecipe recipe = integer(SMT_DIVIDE, a, b);
    if (a->least) {
        recipe.greatest = magnitude_bound(smt, a);
        recipe.least =
            is_natural(a) && is_natural(b) ? smt_int(smt, 0) : negated(smt, recipe.greatest);
    }
    return smt_node(smt, recipe);
}

SmtTerm smt_modulo(Smt *smt, SmtTerm a, SmtTerm b) {
    if (equals(b, 0)) {
        return b;
    }
    if (smt_is_number(a) && smt_is_number(b)) {
        return compute(smt, mpz_mod, a, b);
    }
    if (is_natural(a) && smt_is_true(smt_less(smt, a, b))) {
        return a;
    }
    SmtRecipe recipe = integer(SMT_MODULO, a, b);
    if (b->least && !equals(magnitude_bound(smt, b), 0)) {
        recipe.least = smt_int(smt, 0);
        recipe.greatest = smt_add(smt, magnitude_bound(smt, b), smt_int(smt, -1));
    }
    return smt_node(smt, recipe);
}

typedef SmtTerm Division(Smt *, SmtTerm, SmtTerm);

/* The two kinds of division agree on a dividend that is not negative. */
static SmtTerm towards_zero(Smt *smt, Division *division, SmtTerm a, SmtTerm b) {
    return smt_ite(smt, smt_at_most(smt, smt_int(smt, 0), a), division(smt, a, b),
                   negated(smt, division(smt, negated(smt, a), b)));
}

SmtTerm smt_quotient(Smt *smt, SmtTerm a, SmtTerm b) {
    return towards_zero(smt, smt_divide, a, b);
}

SmtTerm smt_remainder(Smt *smt, SmtTerm a, SmtTerm b) {
    return towards_zero(smt, smt_modulo, a, b);
}

/* The bits from `first` up to `end`, shifted down. */
static SmtTerm bit_field(Smt *smt, SmtTerm a, unsigned first, unsigned end) {
    return smt_modulo(smt, smt_divide(smt, a, smt_power_of_two(smt, first)),
                      smt_power_of_two(smt, end - first));
}

/* The sum of a field for each run of ones in the mask; or NULL, if there are too many. */
static SmtTerm masked(Smt *smt, SmtTerm a, const mpz_t mask, unsigned bits) {
    enum { MAX_RUNS = 16 };
    SmtTerm sum = smt_int(smt, 0);
    mp_bitcnt_t first = mpz_scan1(mask, 0);
    for (unsigned runs = 0; first < bits; runs++) {
        if (runs == MAX_RUNS) {
            return NULL;
        }
        mp_bitcnt_t end = mpz_scan0(mask, first) < bits ? mpz_scan0(mask, first) : bits;
        SmtTerm field = bit_field(smt, a, (unsigned)first, (unsigned)end);
        sum = smt_add(smt, sum, smt_multiply(smt, field, smt_power_of_two(smt, (unsigned)first)));
        first = mpz_scan1(mask, end);
    }
    return sum;
}

static SmtTerm bit_by_bit(Smt *smt, SmtTerm a, SmtTerm b, unsigned bits) {
    SmtTerm one = smt_int(smt, 1);
    SmtTerm sum = smt_int(smt, 0);
    for (unsigned i = 0; i < bits; i++) {
        SmtTerm both = smt_and(smt, smt_equal(smt, bit_field(smt, a, i, i + 1), one),
                               smt_equal(smt, bit_field(smt, b, i, i + 1), one));
        sum = smt_add(smt, sum, smt_ite(smt, both, smt_power_of_two(smt, i), smt_int(smt, 0)));
    }
    return sum;
}

static unsigned significant_bits(SmtTerm a, unsigned bits) {
    size_t needed = a->least ? mpz_sizeinbase(a->greatest->number, 2) : bits;
    return needed < bits ? (unsigned)needed : bits;
}

SmtTerm smt_bit_and(Smt *smt, SmtTerm a, SmtTerm b, unsigned bits) {
    enum { NARROW = 8 };
    if (a == b) {
        return a;
    }
    if (smt_is_number(a) && smt_is_number(b)) {
        return compute(smt, mpz_and, a, b);
    }
    if (smt_is_number(a) || (!smt_is_number(b) && a->id > b->id)) {
        return smt_bit_and(smt, b, a, bits);
    }
    unsigned width = significant_bits(a, significant_bits(b, bits));
    SmtTerm exact = smt_is_number(b)  ? masked(smt, a, b->number, width)
                    : width <= NARROW ? bit_by_bit(smt, a, b, width)
                                      : NULL;
    if (exact) {
        return exact;
    }
    SmtRecipe recipe = {SMT_BIT_AND,
                        SMT_INT,
                        {a, b, smt_int(smt, bits)},
                        smt_int(smt, 0),
                        smt_add(smt, smt_power_of_two(smt, width), smt_int(smt, -1))};
    return smt_node(smt, recipe);
}
