/* Each term is defined once for each width at which it is used, as `t<id>_<width>`: its value
 * modulo 2^width. A Boolean has width 0. An integer variable is declared as its excess over its
 * least value. */
#include "checker/symbolic/smt_bit_vectors.h"

#include "checker/symbolic/smt_print.h"
#include "lang/base/table.h"

enum { MOST_GATES = 100000 };

typedef struct {
    struct {
        unsigned id, width;
    } key;
    const char *name;
    UT_hash_handle hh;
} Definition;

typedef struct {
    Text *out;
    Arena arena;
    Definition *definitions;
    size_t gates;
    bool failed;
} Translation;

static bool is_natural(SmtTerm term) {
    return term->least && mpz_sgn(term->least->number) >= 0;
}

/* Enough for its value: unsigned if it is natural, and otherwise in two's complement. */
static unsigned width_of(SmtTerm term) {
    if (!term->least) {
        return term->sort.boolean ? 0 : 1;
    }
    size_t above = mpz_sizeinbase(term->greatest->number, 2);
    size_t below = mpz_sizeinbase(term->least->number, 2);
    return (unsigned)(is_natural(term) ? above : 1 + (above > below ? above : below));
}

/* Enough for both, which are unsigned only if both are natural. */
static unsigned common_width(SmtTerm a, SmtTerm b) {
    unsigned left = width_of(a) + (is_natural(a) && !is_natural(b));
    unsigned right = width_of(b) + (is_natural(b) && !is_natural(a));
    return left > right ? left : right;
}

static unsigned at_most(unsigned a, unsigned b) {
    return a < b ? a : b;
}

static bool is_power_of_two(SmtTerm term, unsigned *exponent) {
    bool is = term->kind == SMT_NUMBER && mpz_popcount(term->number) == 1;
    *exponent = is ? (unsigned)mpz_scan1(term->number, 0) : 0;
    return is;
}

static const char *number(Translation *t, const mpz_t value, unsigned width) {
    mpz_t low;
    mpz_init(low);
    mpz_fdiv_r_2exp(low, value, width);
    char *digits = arena_allocate(&t->arena, mpz_sizeinbase(low, 10) + 2, 1);
    mpz_get_str(digits, 10, low);
    mpz_clear(low);
    return arena_format(&t->arena, "(_ bv%s %u)", digits, width);
}

static const char *resized(Translation *t, const char *bits, unsigned from, unsigned to,
                           bool is_signed) {
    if (to < from) {
        return arena_format(&t->arena, "((_ extract %u 0) %s)", to - 1, bits);
    }
    return to == from ? bits
                      : arena_format(&t->arena, "((_ %s_extend %u) %s)",
                                     is_signed ? "sign" : "zero", to - from, bits);
}

static const char *translate(Translation *t, SmtTerm term, unsigned width);

static const char *apply(Translation *t, const char *operation, SmtTerm term, unsigned width) {
    const char *left = translate(t, term->operands[0], width);
    return arena_format(&t->arena, "(%s %s %s)", operation, left,
                        translate(t, term->operands[1], width));
}

static const char *variable(Translation *t, SmtTerm term, unsigned width) {
    if (term->sort.boolean) {
        text_format(t->out, "(declare-const v%u Bool)\n", term->id);
        return arena_format(&t->arena, "v%u", term->id);
    }
    unsigned whole = width_of(term);
    if (width < whole) {
        return resized(t, translate(t, term, whole), whole, width, false);
    }
    mpz_t span;
    mpz_init(span);
    mpz_sub(span, term->greatest->number, term->least->number);
    text_format(t->out, "(declare-const v%u (_ BitVec %u))\n(assert (bvule v%u %s))\n", term->id,
                whole, term->id, number(t, span, whole));
    mpz_clear(span);
    return arena_format(&t->arena, "(bvadd v%u %s)", term->id,
                        number(t, term->least->number, whole));
}

static const char *product(Translation *t, SmtTerm term, unsigned width) {
    SmtTerm factor = term->operands[1];
    unsigned rows = factor->kind == SMT_NUMBER && is_natural(factor)
                        ? (unsigned)mpz_popcount(factor->number)
                        : width_of(factor);
    t->gates += (size_t)at_most(width_of(term->operands[0]), width) * at_most(rows, width);
    return apply(t, "bvmul", term, width);
}

/* As in SMT-LIB's integers, the remainder is never negative. */
static const char *division(Translation *t, SmtTerm term, unsigned width) {
    SmtTerm a = term->operands[0];
    SmtTerm b = term->operands[1];
    bool is_quotient = term->kind == SMT_DIVIDE;
    unsigned shift = 0;
    if (is_power_of_two(b, &shift) && shift > 0) {
        return is_quotient ? arena_format(&t->arena, "((_ extract %u %u) %s)", shift + width - 1,
                                          shift, translate(t, a, shift + width))
                           : translate(t, a, width);
    }
    bool natural = is_natural(a) && is_natural(b);
    unsigned wide = common_width(a, b) + !natural;
    t->gates += (size_t)wide * wide;
    if (natural) {
        return resized(t, apply(t, is_quotient ? "bvudiv" : "bvurem", term, wide), wide, width,
                       false);
    }
    const char *x = translate(t, a, wide);
    const char *y = translate(t, b, wide);
    const char *result = arena_format(
        &t->arena, "(bvsmod %s (ite (bvslt %s (_ bv0 %u)) (bvneg %s) %s))", x, y, wide, y, y);
    result =
        is_quotient ? arena_format(&t->arena, "(bvsdiv (bvsub %s %s) %s)", x, result, y) : result;
    return resized(t, result, wide, width, true);
}

static const char *choice(Translation *t, SmtTerm term, unsigned width) {
    const char *condition = translate(t, term->operands[0], 0);
    const char *then = translate(t, term->operands[1], width);
    return arena_format(&t->arena, "(ite %s %s %s)", condition, then,
                        translate(t, term->operands[2], width));
}

/* At no more than the term's own width. */
static const char *expression(Translation *t, SmtTerm term, unsigned width) {
    const SmtTerm *operands = term->operands;
    switch (term->kind) {
    case SMT_FALSE:
    case SMT_TRUE:
        return smt_is_true(term) ? "true" : "false";
    case SMT_VARIABLE:
        return variable(t, term, width);
    case SMT_NOT:
        return arena_format(&t->arena, "(not %s)", translate(t, operands[0], 0));
    case SMT_AND:
    case SMT_OR:
        return apply(t, term->kind == SMT_AND ? "and" : "or", term, 0);
    case SMT_ITE:
        return choice(t, term, width);
    case SMT_EQUAL:
        return apply(t, "=", term, common_width(operands[0], operands[1]));
    case SMT_AT_MOST:
        return apply(t, is_natural(operands[0]) && is_natural(operands[1]) ? "bvule" : "bvsle",
                     term, common_width(operands[0], operands[1]));
    case SMT_ADD:
    case SMT_SUBTRACT:
        return apply(t, term->kind == SMT_ADD ? "bvadd" : "bvsub", term, width);
    case SMT_MULTIPLY:
        return product(t, term, width);
    case SMT_DIVIDE:
    case SMT_MODULO:
        return division(t, term, width);
    case SMT_BIT_AND:
        return apply(t, "bvand", term, width);
    default:
        t->failed = true;
        return "";
    }
}

static const char *translate(Translation *t, SmtTerm term, unsigned width) {
    t->failed |=
        term->sort.dimensions > 0 || !(term->sort.boolean || term->least) || t->gates > MOST_GATES;
    if (t->failed) {
        return "";
    }
    if (term->kind == SMT_NUMBER) {
        return number(t, term->number, width);
    }
    Definition wanted = {.key = {term->id, width}};
    Definition *found = NULL;
    HASH_FIND(hh, t->definitions, &wanted.key, sizeof wanted.key, found);
    if (found) {
        return found->name;
    }
    unsigned own = width_of(term);
    const char *body = width > own
                           ? resized(t, translate(t, term, own), own, width, !is_natural(term))
                           : expression(t, term, width);
    t->gates += at_most(width, own) / 4;
    wanted.name = arena_format(&t->arena, "t%u_%u", term->id, width);
    text_format(t->out, "(define-fun %s () %s %s)\n", wanted.name,
                width ? arena_format(&t->arena, "(_ BitVec %u)", width) : "Bool", body);
    found = arena_copy(&t->arena, &wanted, 1, sizeof wanted);
    HASH_ADD(hh, t->definitions, key, sizeof found->key, found);
    return found->name;
}

bool smt_print_bit_vectors(SmtTerm formula, Text *out) {
    Translation t = {.out = out};
    const char *name = translate(&t, formula, 0);
    text_format(out, "(assert %s)\n", name);
    HASH_CLEAR(hh, t.definitions);
    arena_free(&t.arena);
    return !t.failed && t.gates <= MOST_GATES;
}

void smt_print_bit_vector_value(SmtTerm variable, Text *out) {
    if (variable->sort.boolean) {
        text_format(out, "v%u", variable->id);
        return;
    }
    text_format(out, "(+ (bv2nat v%u) ", variable->id);
    smt_print(variable->least, out);
    text_add(out, ")");
}
