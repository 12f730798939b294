/* A checked expression that may still lack a type, and Solidity's implicit conversions. */
#ifndef LANG_CHECK_OPERAND_H
#define LANG_CHECK_OPERAND_H

#include "lang/check/compiler.h"
#include "lang/check/rational.h"

/* A literal takes its type from where it is used, and so does a tuple that may hold literals. */
typedef enum {
    OPERAND_FAILED,
    OPERAND_VALUE,
    OPERAND_NUMBER,
    OPERAND_TEXT,
    OPERAND_TUPLE
} OperandKind;

typedef struct Operand {
    OperandKind kind;
    Position at;
    union {
        const Expr *value;
        struct {
            Rational exact;
            size_t hex_digits; /* if it is one hexadecimal literal */
        } number;
        Packed text;
        LIST(const struct Operand) parts; /* none is a tuple */
    };
} Operand;

/* Where a value goes. */
typedef struct {
    Shape shape;  /* in a tuple, a NULL type takes anything */
    bool is_cell; /* storage itself, which takes a copy, and not a pointer to it */
} Target;

/* Failed if the value is NULL. */
static inline Operand operand_of(const Expr *value) {
    return value ? (Operand){OPERAND_VALUE, value->at, .value = value} : (Operand){0};
}

/* Sets the error. */
Operand operand_refused(Compiler *compiler, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline Target target_of(Shape shape) {
    return (Target){shape, false};
}

bool operand_fits(const Operand *operand, Target target);
const char *words_for_operand(Compiler *compiler, const Operand *operand);

/* The shape it has where nothing asks for one, which Solidity calls its mobile type. The type is
 * NULL for a tuple, a fraction or a number too large. */
Shape operand_shape(const Operand *operand);

/* The shape that both fit, or one with a NULL type. */
Shape operand_common_shape(const Operand *a, const Operand *b);

/* The functions below take failed operands too, and then return NULL. */

const Expr *operand_settle(Compiler *compiler, const Operand *operand); /* in its own shape */
const Expr *operand_convert(Compiler *compiler, const Operand *operand, Target target);

/* A tuple whose components fit the targets. No copies into memory are made. */
const Expr *operand_convert_tuple(Compiler *compiler, const Operand *operand, const Target *targets,
                                  size_t count);

bool shape_fits(Shape from, Target target);
bool text_is_utf8(Packed text);

#endif
