/* E[[exp]]: the evaluation of expressions. */
#ifndef ORIGINAL_EXPRESSIONS_H
#define ORIGINAL_EXPRESSIONS_H

#include "original/temporaries.h"

/* `out` has room for one word, or for each component of a tuple. It is not in a stack or in the
 * scratch buffers, which move. */
RULE_LINKAGE bool original_evaluate(Run *run, const Expr *expr, Word *out);

/* CONST: a constant is its own value. */
IN_LINE bool evaluate_constant(Run *run, const Expr *expr, Word *out) {
    *out = expr->constant;
    return conclude(run, RULE_CONST);
}

/* The same as original_evaluate(), for where the expression is often a leaf: that takes no call. */
IN_LINE bool evaluate_often_leaf(Run *run, const Expr *expr, Word *out) {
    if (!RECORDING && expr->kind == EXPR_TEMPORARY) {
        return original_read_temporary(run, expr->temporary, expr->at, out);
    }
    if (!RECORDING && expr->kind == EXPR_CONSTANT) {
        return evaluate_constant(run, expr, out);
    }
    return original_evaluate(run, expr, out);
}

RULE_LINKAGE bool original_discard_tuple(Run *run, const Expr *expr);

/* Evaluates for the effects alone. */
IN_LINE bool original_discard(Run *run, const Expr *expr) {
    const Type *type = expr->shape.type;
    if (type->kind == TYPE_TUPLE && type->components.count > 1) {
        return original_discard_tuple(run, expr);
    }
    Word dropped;
    return evaluate_often_leaf(run, expr, &dropped);
}

/* Evaluates the condition of a two-way branch, and tells the observer which way it goes. */
IN_LINE bool original_decide(Run *run, const Expr *condition, unsigned branch, bool *holds) {
    Word value = word_of(0);
    if (!original_evaluate(run, condition, &value)) {
        return false;
    }
    *holds = value.limb[0] != 0;
    const Observer *observer = run->observer;
    if (observer && observer->branch) {
        observer->branch(observer->self, branch, *holds);
    }
    return true;
}

/* Evaluates from left to right, and appends the words to the scratch operands. */
RULE_LINKAGE bool original_push_operands(Run *run, const Exprs *exprs);

/* Takes back the last operands. They are valid until the next evaluation. */
static inline const Word *take_operands(Run *run, size_t count) {
    Words *operands = &run->scratch->operands;
    operands->count -= count;
    return count ? &operands->items[operands->count] : NULL;
}

/* A deep copy of something in storage or calldata. */
RULE_LINKAGE bool original_copy_to_memory(Run *run, Shape from, const Word *reference, Position at,
                                          Word *out);

#endif
