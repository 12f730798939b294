/* Checks explicit conversions, T(x). */
#include "lang/check/expression.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

/* What an address or a bytesN shares its bits with. */
static bool is_bit_pattern(const Type *type) {
    return type->kind == TYPE_UINT || (type->kind == TYPE_ADDRESS && !type->payable) ||
           type->kind == TYPE_FIXED_BYTES;
}

/* Solidity 0.8 changes at most one of sign, width and kind at a time. */
static bool value_converts(const Type *from, const Type *to) {
    if (from->kind == to->kind) {
        return from->kind != TYPE_ENUM || from == to;
    }
    if (from->kind == TYPE_ENUM || to->kind == TYPE_ENUM) {
        return from->kind == TYPE_ENUM ? to->kind == TYPE_UINT : type_is_integer(from);
    }
    return from->bits == to->bits && ((type_is_integer(from) && type_is_integer(to)) ||
                                      (is_bit_pattern(from) && is_bit_pattern(to)));
}

/* These three return NULL if Solidity has no such conversion. */

static const Expr *convert_number(Compiler *compiler, Position at, Rational number,
                                  const Type *to) {
    Word word;
    bool fits = (to->kind == TYPE_ADDRESS && rational_to_word(number, to, &word) &&
                 (!to->payable || word_is_zero(word))) ||
                (to->kind == TYPE_ENUM && rational_to_word(number, type_uint(8), &word) &&
                 word.limb[0] < to->members.count);
    return fits ? node_constant(compiler, at, to, word) : NULL;
}

static const Expr *convert_text(Compiler *compiler, Position at, const Expr *text, const Type *to) {
    if (type_is_text(to)) {
        return node_retyped(compiler, text->at, text, to);
    }
    if (text->shape.type->kind != TYPE_BYTES || to->kind != TYPE_FIXED_BYTES) {
        return NULL;
    }
    if (text->kind == EXPR_TEXT) {
        Operand leading = {OPERAND_TEXT, at, .text = text->text};
        leading.text.size = leading.text.size < to->bits / 8 ? leading.text.size : to->bits / 8;
        return operand_convert(compiler, &leading, target_of(value_shape(to)));
    }
    if (text->shape.location == LOCATION_STORAGE) {
        text = node_copied(compiler, text, (Shape){type_bytes(), LOCATION_MEMORY});
    }
    return node_around(compiler, EXPR_CONVERT, at, value_shape(to), text);
}

static const Expr *convert_value(Compiler *compiler, Position at, const Expr *value,
                                 const Type *to) {
    const Type *from = value->shape.type;
    if (type_is_text(from)) {
        return convert_text(compiler, at, value, to);
    }
    if (!type_is_value(from) || !type_is_value(to) || !value_converts(from, to)) {
        return NULL;
    }
    Word folded;
    if (value->kind == EXPR_CONSTANT &&
        convert(from, to, &value->constant, &folded) == FAULT_NONE) {
        return node_constant(compiler, at, to, folded);
    }
    return from == to ? value : node_around(compiler, EXPR_CONVERT, at, value_shape(to), value);
}

Operand check_conversion(Compiler *compiler, const SynExpr *call, const Type *to) {
    if (!admit_plain_arguments(compiler, call, "a conversion", 1, 1)) {
        return (Operand){0};
    }
    Operand operand = check_operand(compiler, call->call.arguments.values.items[0]);
    Target target = target_of(shape_in(to, LOCATION_MEMORY));
    const Expr *converted = NULL;
    if (operand.kind == OPERAND_FAILED) {
        return operand;
    }
    if (operand.kind == OPERAND_VALUE) {
        converted = convert_value(compiler, call->at, operand.value, to);
    } else if (operand_fits(&operand, target)) {
        converted = operand_convert(compiler, &operand, target);
    } else if (operand.kind == OPERAND_NUMBER) {
        converted = convert_number(compiler, call->at, operand.number.exact, to);
    }
    if (converted) {
        return operand_of(converted);
    }
    const Type *from = operand_shape(&operand).type;
    bool in_steps = operand.kind == OPERAND_VALUE && from && type_is_value(from) &&
                    type_is_value(to) && from->kind != TYPE_BOOL && to->kind != TYPE_BOOL;
    return operand_refused(compiler, call->at, "%s cannot be converted to %s%s",
                           words_for_operand(compiler, &operand), words_for_type(compiler, to),
                           in_steps ? "; change only one of sign, width and kind at a time" : "");
}
