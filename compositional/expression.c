/* E[[(sigma, exp)]]: picks the rule for an expression, and handles those of several words. */
#include "compositional/component.h"

/* ECHOICE: `exp ? exp_1 : exp_2`.
 *   E[[exp]] = true and E[[exp_1]] = v, or E[[exp]] = false and E[[exp_2]] = v */
static bool choice(Running *run, const Expr *expression) {
    bool holds;
    return component_decide(run, expression->conditional.condition, expression->conditional.branch,
                            &holds) &&
           component_yield(run, holds ? expression->conditional.then
                                      : expression->conditional.otherwise) &&
           conclude(run, RULE_ECHOICE);
}

/* ETUPLE: `(exp_1, ..., exp_t)`.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
static bool tuple(Running *run, const Expr *expression) {
    return component_yield_each(run, expression->parts) && conclude(run, RULE_ETUPLE);
}

OUT_OF_LINE static bool yield_one(Running *run, const Expr *expression) {
    Word value;
    if (!component_evaluate(run, expression, &value)) {
        return false;
    }
    push_operand(run, &value);
    return true;
}

/* The forms that may have no word, or several. */
static inline bool yield_by_form(Running *run, const Expr *expression) {
    switch (expression->kind) {
    case EXPR_CALL:
        return component_call(run, expression);
    case EXPR_CONDITIONAL:
        return choice(run, expression);
    case EXPR_TUPLE:
        return tuple(run, expression);
    case EXPR_DECODE:
        return component_decode(run, expression);
    case EXPR_DELETE:
        return component_delete(run, expression);
    case EXPR_POP:
        return component_pop(run, expression);
    case EXPR_PUSH:
        return expression->push.value ? component_push(run, expression)
                                      : yield_one(run, expression);
    default:
        return yield_one(run, expression);
    }
}

/* Any other is evaluated, and recorded there. */
static bool has_such_a_form(const Expr *expression) {
    ExprKind kind = expression->kind;
    return kind == EXPR_CALL || kind == EXPR_CONDITIONAL || kind == EXPR_TUPLE ||
           kind == EXPR_DECODE || kind == EXPR_DELETE || kind == EXPR_POP ||
           (kind == EXPR_PUSH && expression->push.value);
}

bool component_yield(Running *run, const Expr *expression) {
    Words *operands = &run->scratch->operands;
    size_t first = operands->count;
    if (is_leaf(run, expression) && first < operands->capacity) {
        operands->items[operands->count++] = *read_leaf(run, expression);
        return true;
    }
    if (!RECORDS || !has_such_a_form(expression)) {
        return yield_by_form(run, expression);
    }
    open_expression(run->environment, expression);
    bool concluded = yield_by_form(run, expression);
    return close_phrase(run->environment, concluded, operands_from(run, first),
                        operands->count - first);
}

bool component_yield_each(Running *run, Exprs expressions) {
    for (size_t i = 0; i < expressions.count; i++) {
        if (!component_yield(run, expressions.items[i])) {
            return false;
        }
    }
    return true;
}

OUT_OF_LINE static bool take_yielded(Running *run, const Expr *expression, Word *out) {
    size_t first = operand_count(run);
    if (!yield_by_form(run, expression)) {
        return false;
    }
    *out = operand_count(run) > first ? *operand_at(run, first) : word_of(0);
    drop_operands_from(run, first);
    return true;
}

bool component_evaluate_any(Running *run, const Expr *expression, Word *out) {
    switch (expression->kind) {
    case EXPR_CONSTANT:
        *out = *read_constant(run, expression);
        return true;
    case EXPR_TEXT:
        return component_text(run, expression, out);
    case EXPR_TEMPORARY:
        return component_read_by_name(run, expression, out);
    case EXPR_STATE:
        return component_read_variable(run, expression, out);
    case EXPR_MEMBER:
        return component_read_member(run, expression, out);
    case EXPR_INDEX:
        return component_read_element(run, expression, out);
    case EXPR_LENGTH:
        return component_length(run, expression, out);
    case EXPR_BUILTIN:
        return component_builtin(run, expression, out);
    case EXPR_UNARY:
        return component_unary(run, expression, out);
    case EXPR_BINARY:
        return component_binary(run, expression, out);
    case EXPR_MODULAR:
        return component_modular(run, expression, out);
    case EXPR_LOGICAL:
        return component_logical(run, expression, out);
    case EXPR_CONVERT:
        return component_convert(run, expression, out);
    case EXPR_COPY:
        return component_copy(run, expression, out);
    case EXPR_COMPOSE:
        return component_compose(run, expression, out);
    case EXPR_CONCAT:
        return component_concat(run, expression, out);
    case EXPR_ENCODE:
        return component_encode(run, expression, out);
    case EXPR_HASH:
        return component_hash(run, expression, out);
    case EXPR_NEW:
        return component_new(run, expression, out);
    case EXPR_ASSIGN:
        return component_assign(run, expression, out);
    case EXPR_UPDATE:
        return component_update(run, expression, out);
    case EXPR_PUSH:
        if (!expression->push.value) {
            return component_read_pushed(run, expression, out);
        }
        break;
    case EXPR_CALL:
    case EXPR_CONDITIONAL:
    case EXPR_TUPLE:
    case EXPR_DECODE:
    case EXPR_DELETE:
    case EXPR_POP:
        break;
    }
    return take_yielded(run, expression, out);
}
