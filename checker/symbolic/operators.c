/* Solidity 0.8's operators and conversions, on mathematical integers. */
#include "checker/symbolic/evaluator.h"

/* An operation at its place, with the range of its type. */
typedef struct {
    SymEvaluator *ev;
    Smt *smt;
    const Type *type;
    bool checked, is_signed;
    SmtTerm least, greatest, size;
    Position at;
} Arithmetic;

static Arithmetic arithmetic_in(SymEvaluator *ev, const Type *type, bool checked, Position at) {
    Arithmetic in = {ev, ev->smt, type, checked, type->kind == TYPE_INT, .at = at};
    in.least = symbolic_least(ev->smt, type);
    in.greatest = symbolic_greatest(ev->smt, type);
    in.size = smt_power_of_two(ev->smt, type->bits);
    return in;
}

static SmtTerm wrapped(const Arithmetic *in, SmtTerm exact) {
    SmtTerm raised = smt_subtract(in->smt, exact, in->least);
    return smt_add(in->smt, smt_modulo(in->smt, raised, in->size), in->least);
}

typedef enum { BELOW = 1, ABOVE = 2, FAR = 4 } Excess;

/* The result, of an exact one that can leave the type only in these ways. Unless it can go far, it
 * is wrapped by one addition, which solvers find easier than a remainder. */
static SmtTerm deliver(const Arithmetic *in, SmtTerm exact, unsigned excess) {
    Smt *smt = in->smt;
    SmtTerm below = excess & BELOW ? smt_less(smt, exact, in->least) : smt_bool(smt, false);
    SmtTerm above = excess & ABOVE ? smt_less(smt, in->greatest, exact) : smt_bool(smt, false);
    if (in->checked) {
        sym_fail_if(in->ev, smt_or(smt, below, above), FAULT_OVERFLOW, in->at);
        return exact;
    }
    if (excess & FAR) {
        return wrapped(in, exact);
    }
    SmtTerm result = smt_ite(smt, above, smt_subtract(smt, exact, in->size), exact);
    return smt_ite(smt, below, smt_add(smt, exact, in->size), result);
}

/* A signed result can leave its type on either side. */
static unsigned excess_of(const Arithmetic *in, unsigned if_unsigned) {
    return in->is_signed ? if_unsigned | BELOW | ABOVE : if_unsigned;
}

static SmtTerm divide(const Arithmetic *in, BinaryOp op, SmtTerm a, SmtTerm b) {
    Smt *smt = in->smt;
    sym_fail_if(in->ev, smt_equal(smt, b, smt_int(smt, 0)), FAULT_DIVISION_BY_ZERO, in->at);
    if (op == OP_MODULO) {
        return in->is_signed ? smt_remainder(smt, a, b) : smt_modulo(smt, a, b);
    }
    if (!in->is_signed) {
        return smt_divide(smt, a, b);
    }
    SmtTerm overflows = smt_equal(smt, a, in->least);
    overflows = smt_and(smt, overflows, smt_equal(smt, b, smt_int(smt, -1)));
    if (in->checked) {
        sym_fail_if(in->ev, overflows, FAULT_OVERFLOW, in->at);
        return smt_quotient(smt, a, b);
    }
    return smt_ite(smt, overflows, in->least, smt_quotient(smt, a, b));
}

typedef struct {
    SmtTerm value, overflows;
} Power;

/* Whether the exact power, by an exponent from 1 to below the width, is outside the type. */
static SmtTerm beyond_root(const Arithmetic *in, SmtTerm base, size_t exponent) {
    mpz_t root;
    mpz_init(root);
    mpz_root(root, in->greatest->number, exponent);
    SmtTerm greatest = smt_number(in->smt, root);
    if (exponent % 2 == 1) {
        mpz_root(root, in->least->number, exponent);
    } else {
        mpz_neg(root, root);
    }
    SmtTerm least = smt_number(in->smt, root);
    mpz_clear(root);
    return smt_not(in->smt, smt_between(in->smt, least, base, greatest));
}

/* By an exponent of at least the width, where only -1, 0 and 1 do not overflow. It is also the
 * unchecked power of these, and of an even base. */
static Power huge_power(const Arithmetic *in, SmtTerm base, SmtTerm exponent) {
    Smt *smt = in->smt;
    SmtTerm one = smt_int(smt, 1);
    SmtTerm minus_one = smt_int(smt, -1);
    SmtTerm odd = smt_equal(smt, smt_modulo(smt, exponent, smt_int(smt, 2)), one);
    SmtTerm value = smt_ite(smt, smt_equal(smt, base, one), one, smt_int(smt, 0));
    SmtTerm sign = smt_ite(smt, odd, minus_one, one);
    value = smt_ite(smt, smt_equal(smt, base, minus_one), sign, value);
    return (Power){value, smt_not(smt, smt_between(smt, minus_one, base, one))};
}

static Power constant_power(const Arithmetic *in, SmtTerm base, SmtTerm exponent) {
    Smt *smt = in->smt;
    size_t small = 0;
    if (in->checked && !smt_is_small(exponent, in->type->bits - 1, &small)) {
        return huge_power(in, base, exponent);
    }
    Power power = {smt_int(smt, 1), small ? beyond_root(in, base, small) : smt_bool(smt, false)};
    size_t bit = smt_is_true(power.overflows) ? 0 : mpz_sizeinbase(exponent->number, 2);
    while (bit-- > 0) {
        power.value = smt_multiply(smt, power.value, power.value);
        if (mpz_tstbit(exponent->number, bit)) {
            power.value = smt_multiply(smt, power.value, base);
        }
        power.value = in->checked ? power.value : wrapped(in, power.value);
    }
    return power;
}

/* Each exponent below a limit is a case of its own. */
static Power variable_power(const Arithmetic *in, SmtTerm base, SmtTerm exponent) {
    enum { CASES_OF_A_VARIABLE_BASE = 4 };
    Smt *smt = in->smt;
    bool constant = smt_is_constant(base);
    unsigned limit = constant ? in->type->bits : CASES_OF_A_VARIABLE_BASE;
    Power power = huge_power(in, base, exponent);
    if (smt_is_true(smt_less(smt, exponent, smt_int(smt, limit)))) {
        power = (Power){smt_int(smt, 1), smt_bool(smt, false)};
    } else if (!constant ||
               !(in->checked || smt_is_false(power.overflows) || mpz_even_p(base->number))) {
        sym_approximate(in->ev, "a power with a variable exponent", in->at);
        power.value = symbolic_variable(smt, "power", in->type);
        power.overflows = smt_and(smt, power.overflows, smt_variable(smt, "overflows", SMT_BOOL));
    }
    while (limit-- > 0) {
        SmtTerm is_case = smt_equal(smt, exponent, smt_int(smt, limit));
        if (!smt_is_false(is_case)) {
            Power exact = constant_power(in, base, smt_int(smt, limit));
            power.value = smt_ite(smt, is_case, exact.value, power.value);
            power.overflows = smt_ite(smt, is_case, exact.overflows, power.overflows);
        }
    }
    return power;
}

static SmtTerm exponentiate(const Arithmetic *in, SmtTerm base, SmtTerm exponent) {
    const SymbolicPath *path = in->ev->call->path;
    if (path && !(smt_is_constant(base) && in->checked)) { /* a path needs values, so fix it */
        SmtTerm value = path->value(path->self, exponent);
        sym_decide(in->ev, smt_equal(in->smt, exponent, value), NO_BRANCH, in->at);
        exponent = value;
    }
    Power power = smt_is_constant(exponent) ? constant_power(in, base, exponent)
                                            : variable_power(in, base, exponent);
    if (in->checked) {
        sym_fail_if(in->ev, power.overflows, FAULT_OVERFLOW, in->at);
    }
    return power.value;
}

static SmtTerm shift_by(const Arithmetic *in, BinaryOp op, SmtTerm a, unsigned distance) {
    Smt *smt = in->smt;
    if (op == OP_BYTE_AT) {
        unsigned below = 8 * distance < in->type->bits ? in->type->bits - 8 * (distance + 1) : 0;
        SmtTerm shifted = smt_divide(smt, a, smt_power_of_two(smt, below));
        return smt_modulo(smt, shifted, smt_int(smt, 256));
    }
    if (op == OP_SHIFT_RIGHT) {
        return smt_divide(smt, a, smt_power_of_two(smt, distance));
    }
    return distance == in->type->bits
               ? smt_int(smt, 0)
               : wrapped(in, smt_multiply(smt, a, smt_power_of_two(smt, distance)));
}

/* Each distance below the width is a case of its own, and all others act as the width does. */
static SmtTerm shift(const Arithmetic *in, BinaryOp op, SmtTerm a, SmtTerm distance) {
    Smt *smt = in->smt;
    unsigned limit = op == OP_BYTE_AT ? in->type->bits / 8 : in->type->bits;
    if (op == OP_BYTE_AT) {
        sym_fail_if(in->ev, smt_at_most(smt, smt_int(smt, limit), distance), FAULT_BAD_INDEX,
                    in->at);
    }
    SmtTerm result = shift_by(in, op, a, limit);
    while (limit-- > 0) {
        SmtTerm is_case = smt_equal(smt, distance, smt_int(smt, limit));
        if (!smt_is_false(is_case)) {
            result = smt_ite(smt, is_case, shift_by(in, op, a, limit), result);
        }
    }
    return result;
}

static SmtTerm as_unsigned(const Arithmetic *in, SmtTerm a) {
    SmtTerm negative = in->is_signed ? smt_less(in->smt, a, smt_int(in->smt, 0)) : NULL;
    return negative ? smt_ite(in->smt, negative, smt_add(in->smt, a, in->size), a) : a;
}

/* a | b is a + b - (a & b), and a ^ b is that less (a & b) again. */
static SmtTerm bitwise(Arithmetic in, BinaryOp op, SmtTerm a, SmtTerm b) {
    Smt *smt = in.smt;
    a = as_unsigned(&in, a);
    b = as_unsigned(&in, b);
    SmtTerm result = smt_bit_and(smt, a, b, in.type->bits);
    if (smt_is_opaque(result)) {
        sym_approximate(in.ev, "a bitwise operation on wide operands", in.at);
    }
    if (op != OP_BIT_AND) {
        SmtTerm excess = smt_multiply(smt, result, smt_int(smt, op == OP_BIT_OR ? 1 : 2));
        result = smt_subtract(smt, smt_add(smt, a, b), excess);
    }
    in.checked = false;
    return deliver(&in, result, in.is_signed ? ABOVE : 0);
}

static SmtTerm compare(Smt *smt, BinaryOp op, SmtTerm a, SmtTerm b) {
    if (op == OP_EQUAL || op == OP_NOT_EQUAL) {
        return op == OP_EQUAL ? smt_equal(smt, a, b) : smt_not(smt, smt_equal(smt, a, b));
    }
    if (op == OP_LESS || op == OP_GREATER) {
        return op == OP_LESS ? smt_less(smt, a, b) : smt_less(smt, b, a);
    }
    return op == OP_LESS_EQUAL ? smt_at_most(smt, a, b) : smt_at_most(smt, b, a);
}

SmtTerm sym_operate(SymEvaluator *ev, const Operation *operation, SymValue left, SymValue right,
                    Position at) {
    Smt *smt = ev->smt;
    BinaryOp op = operation->op;
    SmtTerm a = sym_coerce(ev, left, operation->type);
    SmtTerm b = sym_coerce(ev, right, operation->type);
    if (op_is_comparison(op)) {
        return compare(smt, op, a, b);
    }
    if (sym_is_dead(ev)) {
        return smt_int(smt, 0);
    }
    Arithmetic in = arithmetic_in(ev, operation->type, operation->checked, at);
    switch (op) {
    case OP_ADD:
        return deliver(&in, smt_add(smt, a, b), excess_of(&in, ABOVE));
    case OP_SUBTRACT:
        return deliver(&in, smt_subtract(smt, a, b), excess_of(&in, BELOW));
    case OP_MULTIPLY:
        return deliver(&in, smt_multiply(smt, a, b), excess_of(&in, ABOVE | FAR));
    case OP_DIVIDE:
    case OP_MODULO:
        return divide(&in, op, a, b);
    case OP_POWER:
        return exponentiate(&in, a, b);
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_BYTE_AT:
        return shift(&in, op, a, b);
    default:
        return bitwise(in, op, a, b);
    }
}

SmtTerm sym_operate_unary(SymEvaluator *ev, const Expr *unary, SymValue operand) {
    Smt *smt = ev->smt;
    if (unary->unary.op == OP_NOT) {
        return smt_not(smt, operand.term);
    }
    Arithmetic in = arithmetic_in(ev, unary->shape.type, unary->unary.checked, unary->at);
    SmtTerm a = sym_coerce(ev, operand, in.type);
    if (unary->unary.op == OP_BIT_NOT) {
        return smt_subtract(smt, smt_add(smt, in.least, in.greatest), a);
    }
    return deliver(&in, smt_subtract(smt, smt_int(smt, 0), a), in.is_signed ? ABOVE : BELOW);
}

SmtTerm sym_convert(SymEvaluator *ev, SymValue value, const Type *to, Position at) {
    Smt *smt = ev->smt;
    const Type *from = value.type;
    if (from->kind == TYPE_FIXED_BYTES && from->bits > to->bits) {
        return smt_divide(smt, value.term, smt_power_of_two(smt, from->bits - to->bits));
    }
    Arithmetic in = arithmetic_in(ev, to, false, at);
    if (to->kind == TYPE_ENUM) {
        SmtTerm is_member = smt_between(smt, in.least, value.term, in.greatest);
        sym_fail_if(ev, smt_not(smt, is_member), FAULT_BAD_ENUM, at);
        return value.term;
    }
    if (from->bits > to->bits) {
        return wrapped(&in, value.term);
    }
    if ((from->kind == TYPE_INT) != in.is_signed) {
        return deliver(&in, value.term, in.is_signed ? ABOVE : BELOW);
    }
    return sym_coerce(ev, value, to);
}
