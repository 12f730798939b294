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

/* For operate(), which does the commonest cases in line. */
Fault operate_any(const Operation *operation, const Word *left, const Word *right, Word *out);

/* Whether the type holds this number, even if one of its bits is a sign. */
static inline bool limb_fits(const Type *type, uint64_t limb) {
    return type->bits > 64 || limb >> (type->bits - 1) == 0;
}

/* For operands of one limb, which are therefore not negative. False unless the result is surely
 * one too, and in the type. */
static inline bool operate_on_limbs(const Operation *operation, uint64_t a, uint64_t b,
                                    uint64_t *result) {
    switch (operation->op) {
    case OP_ADD:
        return !__builtin_add_overflow(a, b, result) && limb_fits(operation->type, *result);
    case OP_SUBTRACT:
        return !__builtin_sub_overflow(a, b, result);
    case OP_MULTIPLY:
        return !__builtin_mul_overflow(a, b, result) && limb_fits(operation->type, *result);
    case OP_DIVIDE:
        *result = b ? a / b : 0;
        return b != 0;
    case OP_MODULO:
        *result = b ? a % b : 0;
        return b != 0;
    case OP_EQUAL:
        *result = a == b;
        return true;
    case OP_NOT_EQUAL:
        *result = a != b;
        return true;
    case OP_LESS:
        *result = a < b;
        return true;
    case OP_LESS_EQUAL:
        *result = a <= b;
        return true;
    case OP_GREATER:
        *result = a > b;
        return true;
    case OP_GREATER_EQUAL:
        *result = a >= b;
        return true;
    default:
        return false;
    }
}

/* operate(), where that is quick and sure to succeed. If false, it has done nothing. */
__attribute__((always_inline)) static inline bool
operate_quickly(const Operation *operation, const Word *left, const Word *right, Word *out) {
    uint64_t result = 0;
    // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): a limb that was written as a half
    if (!word_is_small(*left) || !word_is_small(*right) ||
        !operate_on_limbs(operation, left->limb[0], right->limb[0], &result)) {
        return false;
    }
    *out = word_of(result);
    return true;
}

static inline Fault operate(const Operation *operation, const Word *left, const Word *right,
                            Word *out) {
    return operate_quickly(operation, left, right, out) ? FAULT_NONE
                                                        : operate_any(operation, left, right, out);
}

Fault operate_unary(UnaryOp op, const Type *type, bool checked, const Word *operand, Word *out);

/* Between two value types, where Solidity allows the conversion. */
Fault convert(const Type *from, const Type *to, const Word *operand, Word *out);

/* addmod (OP_ADD) and mulmod (OP_MULTIPLY) of three uint256 operands. */
Fault operate_modular(BinaryOp op, const Word operands[3], Word *out);

#endif
