/* The Boolean connectives, conditionals and comparisons. */
#include "checker/symbolic/smt_node.h"

typedef enum { REFUTED = -1, OPEN, IMPLIED } Verdict;

static Verdict opposite(Verdict verdict) {
    return (Verdict)-verdict;
}

static Verdict find_conjunct(SmtTerm known, SmtTerm term, unsigned *fuel) {
    if (known == term) {
        return IMPLIED;
    }
    if (known->kind == SMT_NOT && known->operands[0] == term) {
        return REFUTED;
    }
    if (known->kind != SMT_AND || *fuel == 0) {
        return OPEN;
    }
    --*fuel;
    Verdict verdict = find_conjunct(known->operands[1], term, fuel);
    return verdict ? verdict : find_conjunct(known->operands[0], term, fuel);
}

/* What the nearest conjuncts of `known` say of a term, by their form alone. */
static Verdict judge(SmtTerm known, SmtTerm term, unsigned depth) {
    enum { CONJUNCTS = 48, DEPTH = 3 };
    if (term->kind == SMT_NOT) {
        return opposite(judge(known, term->operands[0], depth));
    }
    unsigned fuel = CONJUNCTS;
    Verdict verdict = find_conjunct(known, term, &fuel);
    if (verdict || term->kind != SMT_AND || depth == DEPTH) {
        return verdict;
    }
    Verdict left = judge(known, term->operands[0], depth + 1);
    Verdict right = judge(known, term->operands[1], depth + 1);
    return left < right ? left : right;
}

SmtTerm smt_assuming(SmtTerm condition, SmtTerm term) {
    while (term->kind == SMT_ITE) {
        Verdict verdict = judge(condition, term->operands[0], 0);
        if (verdict == OPEN) {
            break;
        }
        term = term->operands[verdict == IMPLIED ? 1 : 2];
    }
    return term;
}

static SmtTerm predicate(Smt *smt, SmtKind kind, SmtTerm a, SmtTerm b) {
    return smt_node(smt, (SmtRecipe){.kind = kind, .sort = SMT_BOOL, .operands = {a, b}});
}

SmtTerm smt_not(Smt *smt, SmtTerm a) {
    if (smt_is_constant(a)) {
        return smt_bool(smt, smt_is_false(a));
    }
    return a->kind == SMT_NOT ? a->operands[0] : predicate(smt, SMT_NOT, a, NULL);
}

SmtTerm smt_and(Smt *smt, SmtTerm a, SmtTerm b) {
    if (smt_is_false(a) || smt_is_true(b)) {
        return a;
    }
    if (smt_is_true(a) || smt_is_false(b)) {
        return b;
    }
    Verdict verdict = judge(a, b, 0);
    if (verdict != OPEN) {
        return verdict == IMPLIED ? a : smt_bool(smt, false);
    }
    return predicate(smt, SMT_AND, a, b);
}

SmtTerm smt_or(Smt *smt, SmtTerm a, SmtTerm b) {
    if (smt_is_true(a) || smt_is_false(b) || a == b) {
        return a;
    }
    if (smt_is_false(a) || smt_is_true(b)) {
        return b;
    }
    if (a == smt_not(smt, b)) {
        return smt_bool(smt, true);
    }
    /* Where two branches join, this gives back the guard from before them. */
    if (a->kind == SMT_AND && b->kind == SMT_AND && a->operands[0] == b->operands[0]) {
        return smt_and(smt, a->operands[0], smt_or(smt, a->operands[1], b->operands[1]));
    }
    return predicate(smt, SMT_OR, a, b);
}

SmtTerm smt_implies(Smt *smt, SmtTerm a, SmtTerm b) {
    return smt_or(smt, smt_not(smt, a), b);
}

static SmtTerm boolean_ite(Smt *smt, SmtTerm condition, SmtTerm constant, SmtTerm otherwise) {
    return smt_is_true(constant) ? smt_or(smt, condition, otherwise)
                                 : smt_and(smt, smt_not(smt, condition), otherwise);
}

SmtTerm smt_ite(Smt *smt, SmtTerm condition, SmtTerm then, SmtTerm otherwise) {
    if (smt_is_constant(condition)) {
        return smt_is_true(condition) ? then : otherwise;
    }
    if (condition->kind == SMT_NOT) {
        return smt_ite(smt, condition->operands[0], otherwise, then);
    }
    then = smt_assuming(condition, then);
    if (otherwise->kind == SMT_ITE && otherwise->operands[0] == condition) {
        otherwise = otherwise->operands[2];
    }
    if (then == otherwise) {
        return then;
    }
    if (smt_is_true(then) || smt_is_false(then)) {
        return boolean_ite(smt, condition, then, otherwise);
    }
    if (smt_is_true(otherwise) || smt_is_false(otherwise)) {
        return boolean_ite(smt, smt_not(smt, condition), otherwise, then);
    }
    SmtRecipe recipe = {
        .kind = SMT_ITE, .sort = then->sort, .operands = {condition, then, otherwise}};
    return smt_node(smt, smt_hull(recipe, then, otherwise));
}

static bool has_offset(SmtTerm term) {
    return term->kind == SMT_ADD && smt_is_number(term->operands[1]);
}

/* x + c against x + d is c against d. */
static void cancel_base(Smt *smt, SmtTerm *a, SmtTerm *b) {
    if ((has_offset(*a) ? (*a)->operands[0] : *a) == (has_offset(*b) ? (*b)->operands[0] : *b)) {
        *a = has_offset(*a) ? (*a)->operands[1] : smt_int(smt, 0);
        *b = has_offset(*b) ? (*b)->operands[1] : smt_int(smt, 0);
    }
}

static bool surely_less(SmtTerm a, SmtTerm b) {
    return a->least && b->least && mpz_cmp(a->greatest->number, b->least->number) < 0;
}

SmtTerm smt_equal(Smt *smt, SmtTerm a, SmtTerm b) {
    if (a == b) {
        return smt_bool(smt, true);
    }
    if (smt_is_constant(a) ? !smt_is_constant(b) : !smt_is_constant(b) && a->id > b->id) {
        return smt_equal(smt, b, a);
    }
    if (smt_is_true(b) || smt_is_false(b)) {
        return smt_is_true(b) ? a : smt_not(smt, a);
    }
    if (!a->sort.boolean && a->sort.dimensions == 0) {
        cancel_base(smt, &a, &b);
        if (surely_less(a, b) || surely_less(b, a)) {
            return smt_bool(smt, false);
        }
        if (smt_is_number(b) && a->kind == SMT_ITE && smt_is_number(a->operands[1]) &&
            smt_is_number(a->operands[2])) {
            return smt_ite(smt, a->operands[0], smt_bool(smt, a->operands[1] == b),
                           smt_bool(smt, a->operands[2] == b));
        }
    }
    return predicate(smt, SMT_EQUAL, a, b);
}

SmtTerm smt_at_most(Smt *smt, SmtTerm a, SmtTerm b) {
    cancel_base(smt, &a, &b);
    if (surely_less(b, a)) {
        return smt_bool(smt, false);
    }
    if (surely_less(a, b) || (a->least && a->greatest == b->least)) {
        return smt_bool(smt, true);
    }
    return predicate(smt, SMT_AT_MOST, a, b);
}

SmtTerm smt_less(Smt *smt, SmtTerm a, SmtTerm b) {
    return smt_not(smt, smt_at_most(smt, b, a));
}

SmtTerm smt_between(Smt *smt, SmtTerm least, SmtTerm a, SmtTerm greatest) {
    return smt_and(smt, smt_at_most(smt, least, a), smt_at_most(smt, a, greatest));
}
