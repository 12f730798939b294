/* Solidity 0.8's operators and explicit conversions, on words. `out` may alias an operand. */
#ifndef LANG_VALUE_OPERATOR_H
#define LANG_VALUE_OPERATOR_H

#include "lang/value/fault.h"
#include "lang/value/word.h"

typedef enum {
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_MODULO,
    OP_POWER,       /* the right operand is any unsigned integer */
    OP_SHIFT_LEFT,  /* likewise */
    OP_SHIFT_RIGHT, /* likewise */
    OP_BYTE_AT,     /* likewise: indexes a bytesN, giving a bytes1 */
    OP_BIT_AND,
    OP_BIT_OR,
    OP_BIT_XOR,
    OP_EQUAL,
    OP_NOT_EQUAL,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_GREATER,
    OP_GREATER_EQUAL,
} BinaryOp;

typedef enum { OP_NEGATE, OP_BIT_NOT, OP_NOT } UnaryOp;

typedef struct {
    BinaryOp op;
    bool checked;     /* false inside `unchecked` */
    const Type *type; /* the operands' common type, or the left one's where the right is free */
} Operation;

static inline bool op_is_comparison(BinaryOp op) {
    return op >= OP_EQUAL;
}

/* A comparison's result, from the order of its operands as for qsort. */
static inline Word op_compared(BinaryOp op, int order) {
    if (order < 0) {
        return word_of(op == OP_LESS || op == OP_LESS_EQUAL || op == OP_NOT_EQUAL);
    }
    if (order > 0) {
        return word_of(op == OP_GREATER || op == OP_GREATER_EQUAL || op == OP_NOT_EQUAL);
    }
    return word_of(op == OP_EQUAL || op == OP_LESS_EQUAL || op == OP_GREATER_EQUAL);
}

/* For operate(), which does the commonest cases in line. */
Fault operate_any(const Operation *operation, const Word *left, const Word *right, Word *out);

static inline bool operate_on_limbs(const Operation *operation, uint64_t a, uint64_t b,
                                    uint64_t *result) {
    if (operation->op == OP_SUBTRACT) {
        return !__builtin_sub_overflow(a, b, result);
    }
    if (operation->op == OP_ADD) {
        return !__builtin_add_overflow(a, b, result) && operation->type->bits > 64;
    }
    if (operation->op == OP_DIVIDE && b != 0) {
        *result = a / b;
        return true;
    }
    return false;
}

static inline Fault operate(const Operation *operation, const Word *left, const Word *right,
                            Word *out) {
    if (word_is_small(*left) && word_is_small(*right)) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): it was written as a half
        uint64_t a = left->limb[0];
        uint64_t b = right->limb[0];
        BinaryOp op = operation->op;
        if (op_is_comparison(op)) {
            *out = op_compared(op, (a > b) - (a < b));
            return FAULT_NONE;
        }
        uint64_t result = 0;
        if (operate_on_limbs(operation, a, b, &result)) {
            *out = word_of(result);
            return FAULT_NONE;
        }
    }
    return operate_any(operation, left, right, out);
}

Fault operate_unary(UnaryOp op, const Type *type, bool checked, const Word *operand, Word *out);

/* Between two value types, where Solidity allows the conversion. */
Fault convert(const Type *from, const Type *to, const Word *operand, Word *out);

/* addmod (OP_ADD) and mulmod (OP_MULTIPLY) of three uint256 operands. */
Fault operate_modular(BinaryOp op, const Word operands[3], Word *out);

#endif
