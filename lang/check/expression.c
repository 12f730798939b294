/* Dispatches on an expression's kind, and checks literals, tuples and conditionals. */
#include "lang/check/expression.h"

#include "lang/check/nodes.h"
#include "lang/check/types.h"

enum { ADDRESS_DIGITS = 40, BYTES_PER_NODE = 32 };

static size_t count_hex_digits(const SynNumber *literal) {
    size_t count = 0;
    for (size_t i = 2; i < literal->length && literal->digits[1] == 'x'; i++) {
        count += literal->digits[i] != '_';
    }
    return count;
}

static Operand check_number(Compiler *compiler, const SynExpr *syntax) {
    Operand operand = {OPERAND_NUMBER, .number.hex_digits = count_hex_digits(&syntax->number)};
    const char *problem =
        rational_from_literal(compiler->arena, &syntax->number, &operand.number.exact);
    if (problem) {
        return operand_refused(compiler, syntax->at, "%s", problem);
    }
    size_t cost = rational_limbs(operand.number.exact) + syntax->number.length / BYTES_PER_NODE;
    if (!compiler_spend(compiler, cost, syntax->at)) {
        return (Operand){0};
    }
    size_t digits = operand.number.hex_digits;
    Word address;
    if (digits == ADDRESS_DIGITS &&
        rational_to_word(operand.number.exact, type_address(), &address)) {
        return operand_of(node_constant(compiler, syntax->at, type_address(), address));
    }
    if (digits == ADDRESS_DIGITS - 1 || digits == ADDRESS_DIGITS + 1) {
        return operand_refused(compiler, syntax->at,
                               "this looks like an address, but has %zu hexadecimal digits and not "
                               "40; if it is a number, start it with more zeros",
                               digits);
    }
    return operand;
}

static Operand check_text(Compiler *compiler, const SynExpr *syntax) {
    if (!compiler_spend(compiler, syntax->text.size / BYTES_PER_NODE, syntax->at)) {
        return (Operand){0};
    }
    return (Operand){OPERAND_TEXT, .text = syntax->text};
}

/* NULL unless every part is there and is one value. */
static const Operand *check_parts(Compiler *compiler, const SynExpr *syntax) {
    Operand *parts = arena_allocate(compiler->arena, syntax->parts.count, sizeof *parts);
    for (size_t i = 0; i < syntax->parts.count; i++) {
        const SynExpr *written = syntax->parts.items[i];
        Operand *part = &parts[i];
        *part = written
                    ? check_operand(compiler, written)
                    : operand_refused(compiler, syntax->at,
                                      "only the left of an assignment can leave a component out");
        if (part->kind == OPERAND_FAILED) {
            return NULL;
        }
        if (part->kind != OPERAND_NUMBER && !operand_shape(part).type) {
            compiler_fail(compiler, part->at,
                          "expected one value, but found %s; nested tuples are not supported; "
                          "assign the inner one to variables first",
                          words_for_operand(compiler, part));
            return NULL;
        }
    }
    return parts;
}

static Operand check_tuple(Compiler *compiler, const SynExpr *syntax) {
    const Operand *parts = compiler_admits_arity(compiler, syntax->parts.count, syntax->at)
                               ? check_parts(compiler, syntax)
                               : NULL;
    return parts ? (Operand){OPERAND_TUPLE, .parts = {parts, syntax->parts.count}} : (Operand){0};
}

/* The first element's own type, widened to each later one that does not fit it. */
static const Type *element_type(Compiler *compiler, const Operand *parts, size_t count) {
    const Expr *first = operand_settle(compiler, &parts[0]);
    if (!first) {
        return NULL;
    }
    Shape shape = first->shape;
    for (size_t i = 1; i < count; i++) {
        if (operand_fits(&parts[i], target_of(shape))) {
            continue;
        }
        Shape wider = operand_shape(&parts[i]);
        if (!wider.type || !shape_fits(shape, target_of(wider))) {
            compiler_fail(compiler, parts[i].at,
                          "the elements have no common type: %s follows %s; convert the first",
                          words_for_operand(compiler, &parts[i]), words_for_shape(compiler, shape));
            return NULL;
        }
        shape = wider;
    }
    return admit_in_memory(compiler, shape.type, parts[0].at) ? shape.type : NULL;
}

static Operand check_array(Compiler *compiler, const SynExpr *syntax) {
    size_t count = syntax->parts.count;
    if (count == 0) {
        return operand_refused(compiler, syntax->at, "an array literal cannot be empty");
    }
    if (!compiler->context.function) {
        return operand_refused(compiler, syntax->at,
                               "an array in a constant is not supported; return it from a pure "
                               "function" NOR_IN_TOOLCHAIN);
    }
    const Operand *operands = check_parts(compiler, syntax);
    const Type *element = operands ? element_type(compiler, operands, count) : NULL;
    const Type *type = element ? node_array_type(compiler, element, count) : NULL;
    if (!type || !admit_size(compiler, type, syntax->at)) {
        return (Operand){0};
    }
    const Expr **parts = arena_allocate(compiler->arena, count, sizeof *parts);
    for (size_t i = 0; i < count; i++) {
        parts[i] =
            operand_convert(compiler, &operands[i], target_of(shape_in(element, LOCATION_MEMORY)));
        if (!parts[i]) {
            return (Operand){0};
        }
    }
    Expr *array =
        node_expression(compiler, EXPR_COMPOSE, syntax->at, (Shape){type, LOCATION_MEMORY});
    array->parts = (Exprs){parts, count};
    return operand_of(array);
}

/* Whether one arm of a conditional can take the other's shape. */
static bool arm_fits(Shape from, Shape to) {
    if (from.type->kind != TYPE_TUPLE || to.type->kind != TYPE_TUPLE) {
        return shape_fits(from, target_of(to));
    }
    bool fits = from.type->components.count == to.type->components.count;
    for (size_t i = 0; fits && i < from.type->components.count; i++) {
        fits = shape_fits(from.type->components.items[i], target_of(to.type->components.items[i]));
    }
    return fits;
}

static bool components_move(const Type *a, const Type *b) {
    for (size_t i = 0; a->kind == TYPE_TUPLE && i < a->components.count; i++) {
        if (a->components.items[i].location != b->components.items[i].location) {
            return true;
        }
    }
    return false;
}

static const Expr *check_settled(Compiler *compiler, const SynExpr *syntax) {
    Operand operand = check_operand(compiler, syntax);
    return operand_settle(compiler, &operand);
}

/* Each arm takes its own type first, so `c ? 255 : 1` is a uint8 wherever it stands. */
static Operand check_conditional(Compiler *compiler, const SynExpr *syntax) {
    const Expr *condition = check_as_value(compiler, syntax->conditional.condition, type_bool());
    const Expr *then = condition ? check_settled(compiler, syntax->conditional.then) : NULL;
    const Expr *otherwise = then ? check_settled(compiler, syntax->conditional.otherwise) : NULL;
    if (!otherwise) {
        return (Operand){0};
    }
    Shape shape = arm_fits(otherwise->shape, then->shape) ? then->shape : otherwise->shape;
    if (!arm_fits(then->shape, shape)) {
        return operand_refused(
            compiler, syntax->at, "the two results have no common type: %s and %s",
            words_for_shape(compiler, then->shape), words_for_shape(compiler, otherwise->shape));
    }
    if (components_move(then->shape.type, otherwise->shape.type)) {
        return operand_refused(
            compiler, syntax->at,
            "a choice between tuples with different data locations is not supported; use 'if'");
    }
    bool is_fixed =
        (then->kind == EXPR_CONSTANT || then->kind == EXPR_TEXT) && otherwise->kind == then->kind;
    if (condition->kind == EXPR_CONSTANT && is_fixed) {
        const Expr *chosen = word_is_zero(condition->constant) ? otherwise : then;
        return operand_of(node_retyped(compiler, syntax->at, chosen, shape.type));
    }
    Expr *choice = node_expression(compiler, EXPR_CONDITIONAL, syntax->at, shape);
    choice->conditional.condition = condition;
    choice->conditional.then = node_copied(compiler, then, shape);
    choice->conditional.otherwise = node_copied(compiler, otherwise, shape);
    choice->conditional.branch = node_branch(compiler, syntax->at);
    return operand_of(choice);
}

static Operand check_by_kind(Compiler *compiler, const SynExpr *syntax) {
    switch (syntax->kind) {
    case SYN_NUMBER:
        return check_number(compiler, syntax);
    case SYN_BOOL:
        return operand_of(node_constant(compiler, syntax->at, type_bool(), word_of(syntax->truth)));
    case SYN_TEXT:
        return check_text(compiler, syntax);
    case SYN_NAME:
        return check_name(compiler, syntax);
    case SYN_MEMBER:
        return check_member(compiler, syntax);
    case SYN_INDEX:
        return check_index(compiler, syntax);
    case SYN_CALL:
        return check_call(compiler, syntax);
    case SYN_UNARY:
        return check_unary(compiler, syntax);
    case SYN_BINARY:
        return check_binary(compiler, syntax);
    case SYN_ASSIGN:
        return check_assignment(compiler, syntax);
    case SYN_CONDITIONAL:
        return check_conditional(compiler, syntax);
    case SYN_TUPLE:
        return check_tuple(compiler, syntax);
    case SYN_ARRAY:
        return check_array(compiler, syntax);
    case SYN_ELEMENTARY:
    case SYN_TYPE_INFO:
    case SYN_NEW:
    case SYN_TYPES:
        break;
    }
    return operand_refused(
        compiler, syntax->at,
        "a type is not supported as a value; convert something to it, as in uint(x)");
}

Operand check_operand(Compiler *compiler, const SynExpr *syntax) {
    if (!compiler_descend(compiler, syntax->at)) {
        return (Operand){0};
    }
    Operand operand = check_by_kind(compiler, syntax);
    compiler_ascend(compiler);
    operand.at = syntax->start;
    return operand;
}

const Expr *check_as(Compiler *compiler, const SynExpr *syntax, Shape shape) {
    Operand operand = check_operand(compiler, syntax);
    return operand_convert(compiler, &operand, target_of(shape));
}

const Expr *check_as_value(Compiler *compiler, const SynExpr *syntax, const Type *type) {
    return check_as(compiler, syntax, value_shape(type));
}
