/* Checks what is written as a call: of a function, a struct's constructor or `new`. */
#include "lang/check/arguments.h"
#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

static Shape result_shape(Compiler *compiler, Locals results) {
    if (results.count == 1) {
        return results.items[0]->shape;
    }
    Shape components[MAX_ARITY];
    for (size_t i = 0; i < results.count; i++) {
        components[i] = results.items[i]->shape;
    }
    return value_shape(node_tuple_type(compiler, components, results.count));
}

/* Even a pure function can write to memory that it is given. */
static unsigned effects_of(const Function *function) {
    unsigned effects = function->read_only ? 0 : EFFECT_ON_STORAGE;
    for (size_t i = 0; i < function->parameters.count; i++) {
        if (function->parameters.items[i]->shape.location == LOCATION_MEMORY) {
            effects |= EFFECT_ON_MEMORY;
        }
    }
    return effects;
}

static Operand check_function_call(Compiler *compiler, const SynExpr *syntax, const Symbol *first) {
    Invocation call;
    const Symbol *callee = check_arguments(compiler, first, syntax->at, &syntax->call.arguments,
                                           PASS_DIRECTLY, &call.arguments);
    if (!callee) {
        return (Operand){0};
    }
    call.function = callee->function;
    const char *name = call.function->name;
    if (callee->syntax->visibility == VISIBILITY_EXTERNAL) {
        return operand_refused(compiler, syntax->at,
                               "'%s' is external, so the contract cannot call it; make it public",
                               name);
    }
    Mutability needed = callee->syntax->callable.mutability;
    if (needed > compiler->context.mutability) {
        compiler_needs(compiler, needed, syntax->at,
                       arena_format(compiler->arena, "call '%s', which is %s", name,
                                    needed == MUTABILITY_VIEW ? "view" : "neither view nor pure"));
        return (Operand){0};
    }
    compiler->effects |= effects_of(call.function);
    Shape shape = result_shape(compiler, call.function->results);
    Expr *expression = node_expression(compiler, EXPR_CALL, syntax->at, shape);
    expression->call = call;
    return operand_of(expression);
}

static Operand check_construction(Compiler *compiler, const SynExpr *syntax, const Symbol *symbol) {
    Expr *value =
        node_expression(compiler, EXPR_COMPOSE, syntax->at, (Shape){symbol->type, LOCATION_MEMORY});
    bool checked = admit_in_memory(compiler, symbol->type, syntax->at) &&
                   check_arguments(compiler, symbol, syntax->at, &syntax->call.arguments,
                                   PASS_DIRECTLY, &value->parts);
    return operand_of(checked ? value : NULL);
}

static Operand check_named_call(Compiler *compiler, const SynExpr *syntax, Path path) {
    const Symbol *symbol = names_resolve(compiler, path);
    if (!symbol) {
        return (Operand){0};
    }
    SynDeclarationKind kind = symbol->syntax->kind;
    if (kind == SYN_ENUM) {
        return check_conversion(compiler, syntax, symbol->type);
    }
    if (kind != SYN_FUNCTION && kind != SYN_STRUCT) {
        return operand_refused(compiler, path.last.at, "'%s' is %s, and %s", path.last.name->text,
                               words_for_declaration(kind),
                               kind == SYN_EVENT   ? "needs 'emit' before it"
                               : kind == SYN_ERROR ? "needs 'revert' before it"
                                                   : "cannot be called");
    }
    if (!compiler_needs(compiler, MUTABILITY_PURE, syntax->at, "make a call")) {
        return (Operand){0};
    }
    return kind == SYN_STRUCT ? check_construction(compiler, syntax, symbol)
                              : check_function_call(compiler, syntax, symbol);
}

static Operand check_new(Compiler *compiler, const SynExpr *syntax) {
    if (!compiler->context.function) {
        return operand_refused(compiler, syntax->at,
                               "'new' in a constant is not supported; return it from a pure "
                               "function" NOR_IN_TOOLCHAIN);
    }
    const Type *type = resolve_type(compiler, syntax->call.callee->type);
    if (!type || !admit_in_memory(compiler, type, syntax->at)) {
        return (Operand){0};
    }
    if (type->kind != TYPE_DYNAMIC_ARRAY && !type_is_text(type)) {
        return operand_refused(compiler, syntax->at,
                               "'new' makes a dynamic array, bytes or a string, and not %s",
                               words_for_type(compiler, type));
    }
    const Expr *length =
        admit_plain_arguments(compiler, syntax, "'new'", 1, 1)
            ? check_as_value(compiler, syntax->call.arguments.values.items[0], type_uint(256))
            : NULL;
    Shape shape = {type, LOCATION_MEMORY};
    return operand_of(length ? node_around(compiler, EXPR_NEW, syntax->at, shape, length) : NULL);
}

Operand check_call(Compiler *compiler, const SynExpr *syntax) {
    const SynExpr *callee = syntax->call.callee;
    Operand operand;
    Path path;
    if (check_builtin_call(compiler, syntax, &operand)) {
        return operand;
    }
    if (names_as_path(compiler, callee, &path)) {
        return check_named_call(compiler, syntax, path);
    }
    switch (callee->kind) {
    case SYN_ELEMENTARY:
        return check_conversion(compiler, syntax, callee->type->elementary);
    case SYN_NEW:
        return check_new(compiler, syntax);
    case SYN_MEMBER:
        return check_method_call(compiler, syntax);
    default:
        operand = check_operand(compiler, callee);
        return operand.kind == OPERAND_FAILED
                   ? operand
                   : operand_refused(compiler, callee->start, "this is %s, and cannot be called",
                                     words_for_operand(compiler, &operand));
    }
}
