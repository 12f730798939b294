#include "lang/check/operand.h"

#include "lang/base/utf8.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

Operand operand_refused(Compiler *compiler, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdiagnose(compiler->error, compiler->source, at, format, arguments);
    va_end(arguments);
    return (Operand){0};
}

static bool widens(const Type *from, const Type *to) {
    if (from->kind == TYPE_ADDRESS && to->kind == TYPE_ADDRESS) {
        return from->payable || !to->payable;
    }
    return from->kind == to->kind &&
           (from->kind == TYPE_ENUM ? from == to : from->bits <= to->bits);
}

/* A copy into storage converts each element, and pads a shorter array. */
static bool copies_into(const Type *from, const Type *to) {
    while (type_is_array(from) && type_is_array(to)) {
        if (to->kind == TYPE_FIXED_ARRAY &&
            (from->kind != TYPE_FIXED_ARRAY || from->array.length > to->array.length)) {
            return false;
        }
        from = from->array.element;
        to = to->array.element;
    }
    return type_is_value(to) ? widens(from, to) : type_equal(from, to);
}

bool shape_fits(Shape from, Target target) {
    Shape to = target.shape;
    if (type_is_value(to.type)) {
        return widens(from.type, to.type);
    }
    if (target.is_cell) {
        return copies_into(from.type, to.type);
    }
    return (to.location == LOCATION_MEMORY || to.location == from.location) &&
           type_equal(from.type, to.type);
}

static bool number_fits(const Operand *operand, const Type *type, Word *word) {
    Rational number = operand->number.exact;
    bool is_bytes = type->kind == TYPE_FIXED_BYTES &&
                    (rational_sign(number) == 0 || operand->number.hex_digits * 4 == type->bits);
    return (type_is_integer(type) || is_bytes) && rational_to_word(number, type, word);
}

bool text_is_utf8(Packed text) {
    size_t size = 1;
    for (size_t i = 0; size > 0 && i < text.size; i += size) {
        uint32_t character = 0;
        size = utf8_decode((const char *)text.bytes + i, text.size - i, &character);
    }
    return size > 0;
}

static bool text_fits(Packed text, Target target) {
    const Type *type = target.shape.type;
    if (type->kind == TYPE_FIXED_BYTES) {
        return text.size <= type->bits / 8;
    }
    return (target.is_cell || target.shape.location == LOCATION_MEMORY) &&
           (type->kind == TYPE_BYTES || (type->kind == TYPE_STRING && text_is_utf8(text)));
}

bool operand_fits(const Operand *operand, Target target) {
    Word unused;
    switch (operand->kind) {
    case OPERAND_VALUE:
        return shape_fits(operand->value->shape, target);
    case OPERAND_NUMBER:
        return number_fits(operand, target.shape.type, &unused);
    case OPERAND_TEXT:
        return text_fits(operand->text, target);
    case OPERAND_FAILED:
    case OPERAND_TUPLE:
        break;
    }
    return false;
}

const char *words_for_operand(Compiler *compiler, const Operand *operand) {
    if (operand->kind == OPERAND_VALUE) {
        return words_for_shape(compiler, operand->value->shape);
    }
    if (operand->kind == OPERAND_TUPLE) {
        return arena_format(compiler->arena, "a tuple of %zu", operand->parts.count);
    }
    if (operand->kind == OPERAND_TEXT) {
        return arena_format(compiler->arena, "a string literal of %zu bytes%s", operand->text.size,
                            text_is_utf8(operand->text) ? "" : " that are not UTF-8");
    }
    Text text = {0};
    rational_print(operand->number.exact, &text);
    const char *description = arena_format(compiler->arena, "the number %s", text_string(&text));
    text_free(&text);
    return description;
}

Shape operand_shape(const Operand *operand) {
    switch (operand->kind) {
    case OPERAND_VALUE:
        return operand->value->shape.type->kind == TYPE_TUPLE ? (Shape){0} : operand->value->shape;
    case OPERAND_NUMBER:
        return value_shape(rational_type(operand->number.exact));
    case OPERAND_TEXT:
        return (Shape){type_string(), LOCATION_MEMORY};
    case OPERAND_FAILED:
    case OPERAND_TUPLE:
        break;
    }
    return (Shape){0};
}

Shape operand_common_shape(const Operand *a, const Operand *b) {
    Shape shape = operand_shape(a);
    if (shape.type && operand_fits(b, target_of(shape))) {
        return shape;
    }
    shape = operand_shape(b);
    return shape.type && operand_fits(a, target_of(shape)) ? shape : (Shape){0};
}

static const Expr *text_as(Compiler *compiler, const Operand *operand, const Type *type) {
    if (type->kind == TYPE_FIXED_BYTES) {
        Word word = {0};
        for (size_t i = 0; i < operand->text.size; i++) {
            word.limb[3 - i / 8] |= (uint64_t)operand->text.bytes[i] << (56 - i % 8 * 8);
        }
        return node_constant(compiler, operand->at, type, word);
    }
    Expr *text = node_expression(compiler, EXPR_TEXT, operand->at, (Shape){type, LOCATION_MEMORY});
    text->text = operand->text;
    return text;
}

static void refuse_mismatch(Compiler *compiler, const Operand *operand, Target target) {
    const Type *from = operand_shape(operand).type;
    const Type *to = target.shape.type;
    bool converts =
        operand->kind == OPERAND_VALUE && from && type_is_integer(from) && type_is_integer(to);
    bool lacks_payable = from && from->kind == TYPE_ADDRESS && to->kind == TYPE_ADDRESS;
    compiler_fail(compiler, operand->at, "expected %s, but found %s%s",
                  words_for_shape(compiler, target.is_cell ? value_shape(to) : target.shape),
                  words_for_operand(compiler, operand),
                  converts        ? "; this needs an explicit conversion"
                  : lacks_payable ? "; write payable(...) around it"
                                  : "");
}

/* As operand_convert(), but with no copy into memory. */
static const Expr *adapt(Compiler *compiler, const Operand *operand, Target target) {
    Word word;
    if (operand->kind == OPERAND_FAILED) {
        return NULL;
    }
    if (operand->kind == OPERAND_NUMBER && number_fits(operand, target.shape.type, &word)) {
        return node_constant(compiler, operand->at, target.shape.type, word);
    }
    if (!operand_fits(operand, target)) {
        refuse_mismatch(compiler, operand, target);
        return NULL;
    }
    return operand->kind == OPERAND_TEXT ? text_as(compiler, operand, target.shape.type)
                                         : operand->value;
}

const Expr *operand_convert(Compiler *compiler, const Operand *operand, Target target) {
    const Expr *value = adapt(compiler, operand, target);
    return value ? node_copied(compiler, value, target.shape) : NULL;
}

static const Expr *build_tuple(Compiler *compiler, const Operand *tuple, const Target *targets) {
    const Expr **parts = arena_allocate(compiler->arena, tuple->parts.count, sizeof *parts);
    for (size_t i = 0; i < tuple->parts.count; i++) {
        const Operand *part = &tuple->parts.items[i];
        parts[i] = targets && targets[i].shape.type ? adapt(compiler, part, targets[i])
                                                    : operand_settle(compiler, part);
        if (!parts[i]) {
            return NULL;
        }
    }
    return node_tuple(compiler, tuple->at, (Exprs){parts, tuple->parts.count});
}

const Expr *operand_settle(Compiler *compiler, const Operand *operand) {
    Shape shape = operand_shape(operand);
    switch (operand->kind) {
    case OPERAND_VALUE:
        return operand->value;
    case OPERAND_NUMBER:
        if (shape.type) {
            return adapt(compiler, operand, target_of(shape));
        }
        compiler_fail(
            compiler, operand->at, "%s %s", words_for_operand(compiler, operand),
            rational_is_integer(operand->number.exact)
                ? "is too large for any integer type"
                : "is a fraction, and fixed-point types are not supported; scale it to an integer");
        break;
    case OPERAND_TEXT:
        return text_as(compiler, operand, shape.type);
    case OPERAND_TUPLE:
        return build_tuple(compiler, operand, NULL);
    case OPERAND_FAILED:
        break;
    }
    return NULL;
}

const Expr *operand_convert_tuple(Compiler *compiler, const Operand *operand, const Target *targets,
                                  size_t count) {
    if (operand->kind == OPERAND_FAILED) {
        return NULL;
    }
    if (operand->kind == OPERAND_TUPLE && operand->parts.count == count) {
        return build_tuple(compiler, operand, targets);
    }
    const Type *type = operand->kind == OPERAND_VALUE ? operand->value->shape.type : NULL;
    if (!type || type->kind != TYPE_TUPLE || type->components.count != count) {
        compiler_fail(compiler, operand->at, "expected %zu values, but found %s", count,
                      words_for_operand(compiler, operand));
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        if (targets[i].shape.type && !shape_fits(type->components.items[i], targets[i])) {
            compiler_fail(compiler, operand->at, "expected %s as value %zu, but found %s",
                          words_for_shape(compiler, targets[i].shape), i + 1,
                          words_for_shape(compiler, type->components.items[i]));
            return NULL;
        }
    }
    return operand->value;
}
