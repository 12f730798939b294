/* The choice of a rule for each expression, and the rules for those that change no place. The
 * paper prints none of these, and each has the same form in a local and in a joint run. */
#include "original/expressions.h"

#include "original/assignments.h"
#include "original/calls.h"
#include "original/encodings.h"
#include "original/objects.h"
#include "original/places.h"

OUT_OF_LINE bool original_discard_tuple(Run *run, const Expr *expr) {
    Word dropped[MAX_ARITY];
    return original_evaluate(run, expr, dropped);
}

bool original_push_operands(Run *run, const Exprs *exprs) {
    for (size_t i = 0; i < exprs->count; i++) {
        Word value;
        if (!evaluate_often_leaf(run, exprs->items[i], &value)) {
            return false;
        }
        vec_push(&run->scratch->operands, value);
    }
    return true;
}

OUT_OF_LINE static bool evaluate_temporary(Run *run, const Expr *expr, Word *out) {
    return original_read_temporary(run, expr->temporary, expr->at, out);
}

/* OP, with one operand.
 *   E[[exp]] = v    op v is defined */
OUT_OF_LINE static bool evaluate_unary(Run *run, const Expr *expr, Word *out) {
    if (!original_evaluate(run, expr->unary.operand, out)) {
        return false;
    }
    Fault fault = operate_unary(expr->unary.op, expr->shape.type, expr->unary.checked, out, out);
    return succeeds(run, fault, expr->at) && conclude(run, RULE_OP);
}

/* OP, with two operands.
 *   E[[exp_1]] = v_1    E[[exp_2]] = v_2    v_1 op v_2 is defined */
OUT_OF_LINE static bool evaluate_binary(Run *run, const Expr *expr, Word *out) {
    const Operation *operation = &expr->binary.operation;
    Word right;
    if (!evaluate_often_leaf(run, expr->binary.left, out) ||
        !evaluate_often_leaf(run, expr->binary.right, &right)) {
        return false;
    }
    const Observer *observer = run->observer;
    if (observer && observer->compare && op_is_comparison(operation->op)) {
        observer->compare(observer->self, expr, out, &right);
    }
    return succeeds(run, operate(operation, out, &right, out), expr->at) && conclude(run, RULE_OP);
}

/* OP, for addmod and mulmod.
 *   E[[exp_l]] = v_l, 1 <= l <= 3    v_3 != 0 */
OUT_OF_LINE static bool evaluate_modular(Run *run, const Expr *expr, Word *out) {
    Word operands[3];
    for (size_t i = 0; i < COUNT_OF(operands); i++) {
        if (!original_evaluate(run, expr->modular.operands[i], &operands[i])) {
            return false;
        }
    }
    return succeeds(run, operate_modular(expr->modular.op, operands, out), expr->at) &&
           conclude(run, RULE_OP);
}

/* OP, for a conversion.
 *   E[[exp]] = v    Type(v) is defined */
OUT_OF_LINE static bool evaluate_conversion(Run *run, const Expr *expr, Word *out) {
    const Type *from = expr->operand->shape.type;
    if (!original_evaluate(run, expr->operand, out)) {
        return false;
    }
    if (!type_is_value(from)) {
        *out = memory_leading_bytes(leading_memory(run), *out, expr->shape.type);
    } else if (!succeeds(run, convert(from, expr->shape.type, out, out), expr->at)) {
        return false;
    }
    return conclude(run, RULE_OP);
}

/* CHOOSE, for && and ||.
 *   E[[exp_1]] = v    E[[exp_2]] only if v does not decide */
OUT_OF_LINE static bool evaluate_logical(Run *run, const Expr *expr, Word *out) {
    bool left = false;
    if (!original_decide(run, expr->logical.left, expr->logical.branch, &left)) {
        return false;
    }
    if (left != expr->logical.is_and) {
        *out = word_of(left);
    } else if (!original_evaluate(run, expr->logical.right, out)) {
        return false;
    }
    return conclude(run, RULE_CHOOSE);
}

/* CHOOSE, for `exp ? exp_1 : exp_2`.
 *   E[[exp]] = b    E[[exp_1]] = v if b, and otherwise E[[exp_2]] = v */
OUT_OF_LINE static bool evaluate_conditional(Run *run, const Expr *expr, Word *out) {
    bool holds = false;
    if (!original_decide(run, expr->conditional.condition, expr->conditional.branch, &holds)) {
        return false;
    }
    const Expr *chosen = holds ? expr->conditional.then : expr->conditional.otherwise;
    return original_evaluate(run, chosen, out) && conclude(run, RULE_CHOOSE);
}

/* TUPLE
 *   E[[exp_l]] = v_l, 1 <= l <= t */
OUT_OF_LINE static bool evaluate_tuple(Run *run, const Expr *expr, Word *out) {
    for (size_t i = 0; i < expr->parts.count; i++) {
        if (!original_evaluate(run, expr->parts.items[i], &out[i])) {
            return false;
        }
    }
    return conclude(run, RULE_TUPLE);
}

/* BUILTIN: a fact about the frame, the transaction or the block.
 *   top(M_i).scope = (address, j), for msg.scope */
OUT_OF_LINE static bool evaluate_builtin(Run *run, const Expr *expr, Word *out) {
    switch (expr->builtin) {
    case BUILTIN_SCOPE:
        if (!scope_is_keyed(top_frame(run)->scope)) {
            return stuck(run, RULE_BUILTIN,
                         "top(M).scope = (address, j): msg.scope needs an address scope", expr->at);
        }
        *out = top_frame(run)->key;
        break;
    case BUILTIN_SENDER:
        *out = tx_sender(run->tx);
        break;
    case BUILTIN_BLOCK_NUMBER:
        *out = word_of(run->environment->block);
        break;
    case BUILTIN_SHARD_ORDER:
        *out = word_of((uint64_t)__builtin_ctz(run->config->n));
        break;
    case BUILTIN_TIMESTAMP:
        *out = block_timestamp(run->environment->block);
        break;
    case BUILTIN_VALUE:
        *out = tx_value(run->tx);
        break;
    }
    return conclude(run, RULE_BUILTIN);
}

/* LENGTH: of a sequence, which in memory is its first word.
 *   E[[exp]] = r */
OUT_OF_LINE static bool evaluate_length(Run *run, const Expr *expr, Word *out) {
    Shape shape = expr->operand->shape;
    Word reference;
    if (!original_evaluate(run, expr->operand, &reference)) {
        return false;
    }
    if (shape.location == LOCATION_STORAGE) {
        *out = storage_length(original_stored(run, storage_cell(reference), shape.type));
    } else if (!original_read_memory(run, memory_field(reference, 0), expr->at, out)) {
        return false;
    }
    return conclude(run, RULE_LENGTH);
}

/* NEW, for a string literal. */
OUT_OF_LINE static bool evaluate_text(Run *run, const Expr *expr, Word *out) {
    Recipe recipe = {.kind = RECIPE_TEXT, .text = expr->text};
    return original_make_object(run, &recipe, expr->at, out) && conclude(run, RULE_NEW);
}

/* NEW, for `new T[](exp)`.
 *   E[[exp]] = length */
OUT_OF_LINE static bool evaluate_new(Run *run, const Expr *expr, Word *out) {
    Word length;
    Recipe recipe = {.kind = RECIPE_SEQUENCE, .type = expr->shape.type, .length = &length};
    return original_evaluate(run, expr->operand, &length) &&
           original_make_object(run, &recipe, expr->at, out) && conclude(run, RULE_NEW);
}

/* NEW, for a struct or an array literal.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
OUT_OF_LINE static bool evaluate_compose(Run *run, const Expr *expr, Word *out) {
    if (!original_push_operands(run, &expr->parts)) {
        return false;
    }
    Recipe recipe = {.kind = RECIPE_COMPOSE, .type = expr->shape.type};
    recipe.parts.words = take_operands(run, expr->parts.count);
    return original_make_object(run, &recipe, expr->at, out) && conclude(run, RULE_NEW);
}

/* NEW, for string.concat and bytes.concat.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
OUT_OF_LINE static bool evaluate_concat(Run *run, const Expr *expr, Word *out) {
    size_t count = expr->parts.count;
    if (!original_push_operands(run, &expr->parts)) {
        return false;
    }
    Scratch *scratch = run->scratch;
    scratch->types.count = 0;
    for (size_t i = 0; i < count; i++) {
        vec_push(&scratch->types, expr->parts.items[i]->shape.type);
    }
    Recipe recipe = {.kind = RECIPE_CONCAT,
                     .parts = {take_operands(run, count), scratch->types.items, count}};
    return original_make_object(run, &recipe, expr->at, out) && conclude(run, RULE_NEW);
}

/* COPY: from storage or calldata into every runner's memory.
 *   E[[exp]] = r */
bool original_copy_to_memory(Run *run, Shape from, const Word *reference, Position at, Word *out) {
    Recipe recipe = {.kind = RECIPE_CLONE, .type = from.type, .original = reference};
    if (from.location == LOCATION_STORAGE) {
        recipe.kind = RECIPE_LOAD;
        recipe.stored = original_stored(run, storage_cell(*reference), from.type);
    }
    return original_make_object(run, &recipe, at, out) && conclude(run, RULE_COPY);
}

OUT_OF_LINE static bool evaluate_copy(Run *run, const Expr *expr, Word *out) {
    Word reference;
    return original_evaluate(run, expr->operand, &reference) &&
           original_copy_to_memory(run, expr->operand->shape, &reference, expr->at, out);
}

IN_LINE bool apply_expression_rule(Run *run, const Expr *expr, Word *out) {
    switch (expr->kind) {
    case EXPR_CONSTANT:
        return evaluate_constant(run, expr, out);
    case EXPR_TEXT:
        return evaluate_text(run, expr, out);
    case EXPR_TEMPORARY:
        return evaluate_temporary(run, expr, out);
    case EXPR_STATE:
        return original_evaluate_variable(run, expr, out);
    case EXPR_MEMBER:
    case EXPR_INDEX:
        return original_evaluate_part(run, expr, out);
    case EXPR_LENGTH:
        return evaluate_length(run, expr, out);
    case EXPR_BUILTIN:
        return evaluate_builtin(run, expr, out);
    case EXPR_UNARY:
        return evaluate_unary(run, expr, out);
    case EXPR_BINARY:
        return evaluate_binary(run, expr, out);
    case EXPR_MODULAR:
        return evaluate_modular(run, expr, out);
    case EXPR_LOGICAL:
        return evaluate_logical(run, expr, out);
    case EXPR_CONDITIONAL:
        return evaluate_conditional(run, expr, out);
    case EXPR_CONVERT:
        return evaluate_conversion(run, expr, out);
    case EXPR_COPY:
        return evaluate_copy(run, expr, out);
    case EXPR_COMPOSE:
        return evaluate_compose(run, expr, out);
    case EXPR_CONCAT:
        return evaluate_concat(run, expr, out);
    case EXPR_ENCODE:
        return original_evaluate_encode(run, expr, out);
    case EXPR_HASH:
        return original_evaluate_hash(run, expr, out);
    case EXPR_DECODE:
        return original_evaluate_decode(run, expr, out);
    case EXPR_NEW:
        return evaluate_new(run, expr, out);
    case EXPR_TUPLE:
        return evaluate_tuple(run, expr, out);
    case EXPR_CALL:
        return original_evaluate_call(run, expr, out);
    case EXPR_ASSIGN:
        return original_evaluate_assign(run, expr, out);
    case EXPR_UPDATE:
        return original_evaluate_update(run, expr, out);
    case EXPR_DELETE:
        return original_evaluate_delete(run, expr);
    case EXPR_PUSH:
        return original_evaluate_push(run, expr, out);
    case EXPR_POP:
        return original_evaluate_pop(run, expr);
    }
    __builtin_unreachable();
}

bool original_evaluate(Run *run, const Expr *expr, Word *out) {
    if (!RECORDING) {
        return apply_expression_rule(run, expr, out);
    }
    open_phrase(run->recorder, (Phrase){PHRASE_EXPRESSION, .expression = expr});
    return close_with(run->recorder, apply_expression_rule(run, expr, out), out,
                      type_value_count(expr->shape.type));
}
