/* Checks unary and binary operators. */
#include "lang/check/expression.h"
#include "lang/check/nodes.h"

static BinaryOp binary_op(TokenKind token) {
    static const BinaryOp ops[TOKEN_IDENTIFIER] = {
        [TOKEN_EQUAL] = OP_EQUAL,
        [TOKEN_NOT_EQUAL] = OP_NOT_EQUAL,
        [TOKEN_LESS] = OP_LESS,
        [TOKEN_LESS_EQUAL] = OP_LESS_EQUAL,
        [TOKEN_GREATER] = OP_GREATER,
        [TOKEN_GREATER_EQUAL] = OP_GREATER_EQUAL,
        [TOKEN_BAR] = OP_BIT_OR,
        [TOKEN_CARET] = OP_BIT_XOR,
        [TOKEN_AMPERSAND] = OP_BIT_AND,
        [TOKEN_SHIFT_LEFT] = OP_SHIFT_LEFT,
        [TOKEN_SHIFT_RIGHT] = OP_SHIFT_RIGHT,
        [TOKEN_PLUS] = OP_ADD,
        [TOKEN_MINUS] = OP_SUBTRACT,
        [TOKEN_STAR] = OP_MULTIPLY,
        [TOKEN_SLASH] = OP_DIVIDE,
        [TOKEN_PERCENT] = OP_MODULO,
        [TOKEN_POWER] = OP_POWER,
    };
    return ops[token];
}

static Operand fold_numbers(Compiler *compiler, Position at, BinaryOp op, Rational left,
                            Rational right) {
    Operand result = {.kind = OPERAND_NUMBER};
    const char *problem = rational_operate(compiler->arena, op, left, right, &result.number.exact);
    if (problem) {
        return operand_refused(compiler, at, "%s", problem);
    }
    return compiler_spend(compiler, rational_limbs(result.number.exact), at) ? result
                                                                             : (Operand){0};
}

static bool unary_applies(UnaryOp op, const Type *type) {
    switch (op) {
    case OP_NEGATE:
        return type->kind == TYPE_INT;
    case OP_BIT_NOT:
        return type_is_integer(type) || type->kind == TYPE_FIXED_BYTES;
    case OP_NOT:
        break;
    }
    return type->kind == TYPE_BOOL;
}

static Operand check_prefix(Compiler *compiler, const SynExpr *syntax, UnaryOp op) {
    Operand operand = check_operand(compiler, syntax->unary.operand);
    if (operand.kind == OPERAND_FAILED) {
        return operand;
    }
    if (operand.kind == OPERAND_NUMBER && op != OP_NOT) {
        return fold_numbers(compiler, syntax->at, op == OP_NEGATE ? OP_MULTIPLY : OP_BIT_XOR,
                            operand.number.exact, (Rational){.small = -1});
    }
    if (operand.kind != OPERAND_VALUE || !unary_applies(op, operand.value->shape.type)) {
        return operand_refused(compiler, syntax->at, "the operator %s does not apply to %s",
                               token_spelling(syntax->unary.op),
                               words_for_operand(compiler, &operand));
    }
    const Expr *value = operand.value;
    bool checked = !compiler->context.unchecked;
    Word folded;
    if (value->kind == EXPR_CONSTANT &&
        operate_unary(op, value->shape.type, checked, &value->constant, &folded) == FAULT_NONE) {
        return operand_of(node_constant(compiler, syntax->at, value->shape.type, folded));
    }
    Expr *unary = node_expression(compiler, EXPR_UNARY, syntax->at, value->shape);
    unary->unary.operand = value;
    unary->unary.op = op;
    unary->unary.checked = checked;
    return operand_of(unary);
}

Operand check_unary(Compiler *compiler, const SynExpr *syntax) {
    switch (syntax->unary.op) {
    case TOKEN_MINUS:
        return check_prefix(compiler, syntax, OP_NEGATE);
    case TOKEN_TILDE:
        return check_prefix(compiler, syntax, OP_BIT_NOT);
    case TOKEN_NOT:
        return check_prefix(compiler, syntax, OP_NOT);
    case TOKEN_DELETE:
        return check_delete(compiler, syntax);
    default:
        return check_increment(compiler, syntax);
    }
}

static Operand check_logical(Compiler *compiler, const SynExpr *syntax) {
    const Expr *left = check_as_value(compiler, syntax->binary.left, type_bool());
    const Expr *right = left ? check_as_value(compiler, syntax->binary.right, type_bool()) : NULL;
    if (!right) {
        return (Operand){0};
    }
    bool is_and = syntax->binary.op == TOKEN_AND;
    if (left->kind == EXPR_CONSTANT && right->kind == EXPR_CONSTANT) {
        return operand_of(word_is_zero(left->constant) == is_and ? left : right);
    }
    Expr *logical = node_expression(compiler, EXPR_LOGICAL, syntax->at, left->shape);
    logical->logical.left = left;
    logical->logical.right = right;
    logical->logical.is_and = is_and;
    logical->logical.branch = node_branch(compiler, syntax->at);
    return operand_of(logical);
}

static bool has_free_right(BinaryOp op) {
    return op == OP_POWER || op == OP_SHIFT_LEFT || op == OP_SHIFT_RIGHT;
}

static bool binary_applies(BinaryOp op, const Type *type) {
    switch (type->kind) {
    case TYPE_INT:
    case TYPE_UINT:
        return true;
    case TYPE_FIXED_BYTES:
        return op >= OP_SHIFT_LEFT;
    case TYPE_ADDRESS:
    case TYPE_ENUM:
        return op_is_comparison(op);
    case TYPE_BOOL:
        return op == OP_EQUAL || op == OP_NOT_EQUAL;
    default:
        return false;
    }
}

/* A shift or a power has the left operand's type, and a literal there is 256 bits wide. */
static const Type *free_right_type(const Operand *left, const Operand *right) {
    const Type *type = operand_shape(left).type;
    const Type *amount = operand_shape(right).type;
    if (!type || !amount || amount->kind != TYPE_UINT) {
        return NULL;
    }
    if (left->kind == OPERAND_NUMBER) {
        return type->kind == TYPE_INT ? type_int(256) : type_uint(256);
    }
    return type;
}

/* Solidity asks the left operand, so a literal there cannot become a bytesN. */
static const Type *common_type(const Operand *left, const Operand *right) {
    if (left->kind == OPERAND_NUMBER && right->kind == OPERAND_NUMBER) {
        const Type *a = operand_shape(left).type;
        const Type *b = operand_shape(right).type;
        return a && b && a->kind == b->kind ? (a->bits > b->bits ? a : b) : NULL;
    }
    const Type *type = operand_common_shape(left, right).type;
    return type && (left->kind == OPERAND_VALUE || type_is_integer(type)) ? type : NULL;
}

static const char *advice_on(BinaryOp op, const Operand *left, const Operand *right) {
    const Type *a = operand_shape(left).type;
    const Type *b = operand_shape(right).type;
    if (!a || !b || !type_is_integer(a) || !type_is_integer(b)) {
        return "";
    }
    return has_free_right(op) ? ": the right operand must be unsigned"
                              : ": convert one, so that both are signed or both unsigned";
}

const Expr *check_operation(Compiler *compiler, const SynExpr *syntax, const Operand *left,
                            const Operand *right, Operation *operation) {
    BinaryOp op = binary_op(syntax->binary.op);
    const Type *type = has_free_right(op) ? free_right_type(left, right) : common_type(left, right);
    if (!type || !binary_applies(op, type)) {
        compiler_fail(compiler, syntax->at, "the operator %s does not apply to %s and %s%s",
                      token_spelling(syntax->binary.op), words_for_operand(compiler, left),
                      words_for_operand(compiler, right), advice_on(op, left, right));
        return NULL;
    }
    *operation = (Operation){op, !compiler->context.unchecked, type};
    const Expr *value = has_free_right(op)
                            ? operand_settle(compiler, right)
                            : operand_convert(compiler, right, target_of(value_shape(type)));
    if ((op == OP_DIVIDE || op == OP_MODULO) && value && value->kind == EXPR_CONSTANT &&
        word_is_zero(value->constant)) {
        compiler_warn(compiler, syntax->at, "this division by zero always reverts");
    }
    return value;
}

Operand check_binary(Compiler *compiler, const SynExpr *syntax) {
    if (syntax->binary.op == TOKEN_AND || syntax->binary.op == TOKEN_OR) {
        return check_logical(compiler, syntax);
    }
    Operand left = check_operand(compiler, syntax->binary.left);
    Operand right =
        left.kind == OPERAND_FAILED ? left : check_operand(compiler, syntax->binary.right);
    if (right.kind == OPERAND_FAILED) {
        return right;
    }
    BinaryOp op = binary_op(syntax->binary.op);
    if (left.kind == OPERAND_NUMBER && right.kind == OPERAND_NUMBER && !op_is_comparison(op)) {
        return fold_numbers(compiler, syntax->at, op, left.number.exact, right.number.exact);
    }
    Operation operation;
    const Expr *second = check_operation(compiler, syntax, &left, &right, &operation);
    const Expr *first =
        second ? operand_convert(compiler, &left, target_of(value_shape(operation.type))) : NULL;
    if (!first) {
        return (Operand){0};
    }
    const Type *result = op_is_comparison(op) ? type_bool() : operation.type;
    return operand_of(node_binary(compiler, syntax->at, operation, result, first, second));
}
