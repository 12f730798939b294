/* The expressions that compute a word from words. Operands go from left to right. */
#include "compositional/component.h"

static unsigned floor_log2(unsigned number) {
    unsigned log = 0;
    while (number >>= 1) {
        log++;
    }
    return log;
}

/* EBUILTIN: msg.scope, msg.sender, block.number and block.shardorder.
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

/* EBINARY: `exp_1 op exp_2`.
 *   E[[exp_1]] = v_1    E[[exp_2]] = v_2    v_1 op v_2 = v */
bool component_binary(Running *run, const Expr *expression, Word *out) {
    const Operation *operation = &expression->binary.operation;
    Word right;
    if (!component_evaluate(run, expression->binary.left, out) ||
        !component_evaluate(run, expression->binary.right, &right)) {
        return false;
    }
    const Observer *observer = run->observer;
    if (observer && observer->compare && op_is_comparison(operation->op)) {
        observer->compare(observer->self, expression, out, &right);
    }
    return succeeds(run, operate(operation, out, &right, out), expression->at) &&
           conclude(run, RULE_EBINARY);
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
