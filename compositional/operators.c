/* The expressions that compute a word from words. Operands go from left to right. */
#include "compositional/check_values.h"
#include "compositional/component.h"

static unsigned floor_log2(unsigned number) {
    unsigned log = 0;
    while (number >>= 1) {
        log++;
    }
    return log;
}

/* EBUILTIN: a member of msg, tx or block.
 *   for msg.scope, top(M_i).scope = (address, j) */
bool component_builtin(Running *run, const Expr *expression, Word *out) {
    const Frame *top = stack_top(run->stack);
    switch (expression->builtin) {
    case BUILTIN_SCOPE:
        if (!scope_is_keyed(top->scope)) {
            return stuck(run, RULE_EBUILTIN,
                         "top(M_i).scope = (address, j): msg.scope needs an address or a key",
                         expression->at);
        }
        *out = top->key;
        break;
    case BUILTIN_SENDER:
        *out = tx_sender(run->tx);
        break;
    case BUILTIN_BLOCK_NUMBER:
        *out = word_of(run->environment->block);
        break;
    case BUILTIN_TIMESTAMP:
        *out = block_timestamp(run->environment->block);
        break;
    case BUILTIN_VALUE:
        *out = tx_value(run->tx);
        break;
    case BUILTIN_SHARD_ORDER:
        *out = word_of(floor_log2(run->environment->engines));
        break;
    }
    return conclude(run, RULE_EBUILTIN);
}

/* EUNARY: `op exp`.
 *   E[[exp]] = u    op u = v */
bool component_unary(Running *run, const Expr *expression, Word *out) {
    if (!component_evaluate(run, expression->unary.operand, out)) {
        return false;
    }
    Fault fault = operate_unary(expression->unary.op, expression->shape.type,
                                expression->unary.checked, out, out);
    return succeeds(run, fault, expression->at) && conclude(run, RULE_EUNARY);
}

OUT_OF_LINE static bool apply_any(Running *run, const Expr *expression, Word *out, const Word *left,
                                  const Word *right) {
    const Operation *operation = &expression->binary.operation;
    if (run->shows_comparisons && op_is_comparison(operation->op)) {
        component_show_comparison(run, expression, left, right);
    }
    return succeeds(run, operate(operation, left, right, out), expression->at) &&
           conclude(run, RULE_EBINARY);
}

/* v_1 op v_2 = v. The usual case makes no call. */
__attribute__((always_inline)) static inline bool
apply(Running *run, const Expr *expression, Word *out, const Word *left, const Word *right) {
    if (!run->shows_comparisons &&
        operate_quickly(&expression->binary.operation, left, right, out)) {
        return conclude(run, RULE_EBINARY);
    }
    return apply_any(run, expression, out, left, right);
}

OUT_OF_LINE static bool apply_to_leaf(Running *run, const Expr *expression, Word *out) {
    return component_evaluate(run, expression->binary.left, out) &&
           apply(run, expression, out, out, read_leaf(run, expression->binary.right));
}

OUT_OF_LINE static bool apply_to_compound(Running *run, const Expr *expression, Word *out) {
    Word right;
    return component_evaluate(run, expression->binary.left, out) &&
           component_evaluate(run, expression->binary.right, &right) &&
           apply(run, expression, out, out, &right);
}

/* EBINARY: `exp_1 op exp_2`.
 *   E[[exp_1]] = v_1    E[[exp_2]] = v_2    v_1 op v_2 = v */
bool component_binary(Running *run, const Expr *expression, Word *out) {
    const Expr *left = expression->binary.left;
    const Expr *right = expression->binary.right;
    if (!is_leaf(run, right)) {
        return apply_to_compound(run, expression, out);
    }
    if (!is_leaf(run, left)) {
        return apply_to_leaf(run, expression, out);
    }
    const Word *first = read_leaf(run, left);
    return apply(run, expression, out, first, read_leaf(run, right));
}

/* EMODULAR: addmod and mulmod.
 *   E[[exp_l]] = v_l, 1 <= l <= 3    v_3 != 0 */
bool component_modular(Running *run, const Expr *expression, Word *out) {
    Word operands[3];
    for (size_t i = 0; i < COUNT_OF(operands); i++) {
        if (!component_evaluate(run, expression->modular.operands[i], &operands[i])) {
            return false;
        }
    }
    return succeeds(run, operate_modular(expression->modular.op, operands, out), expression->at) &&
           conclude(run, RULE_EMODULAR);
}

/* ELOGICAL: `&&` and `||`.
 *   E[[exp_1]] = v_1    v = v_1 if that decides it, and otherwise E[[exp_2]] = v */
bool component_logical(Running *run, const Expr *expression, Word *out) {
    bool left;
    if (!component_decide(run, expression->logical.left, expression->logical.branch, &left)) {
        return false;
    }
    *out = word_of(left);
    bool decided = left != expression->logical.is_and;
    return (decided || component_evaluate(run, expression->logical.right, out)) &&
           conclude(run, RULE_ELOGICAL);
}

/* ECONVERT: `Type(exp)`, to a value type.
 *   E[[exp]] = u    u converts to v */
bool component_convert(Running *run, const Expr *expression, Word *out) {
    const Type *from = expression->operand->shape.type;
    const Type *to = expression->shape.type;
    if (!component_evaluate(run, expression->operand, out)) {
        return false;
    }
    if (!type_is_value(from)) {
        *out = memory_leading_bytes(&run->stack->memory, *out, to);
    } else if (!succeeds(run, convert(from, to, out, out), expression->at)) {
        return false;
    }
    return conclude(run, RULE_ECONVERT);
}
