/* Resolves named constants, on first use, so that they may be declared in any order. */
#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

static const Expr *evaluate(Compiler *compiler, const SynDeclaration *syntax) {
    const char *name = syntax->id.name->text;
    const Type *type = resolve_unmeasured_type(compiler, syntax->state.type);
    if (!type) {
        return NULL;
    }
    if (!type_is_value(type) && !type_is_text(type)) {
        compiler_fail(compiler, syntax->state.type->at,
                      "a constant of type %s is not supported: it can be a value, a string or "
                      "bytes; return it from a pure function" NOR_IN_TOOLCHAIN,
                      words_for_type(compiler, type));
        return NULL;
    }
    if (!syntax->state.value) {
        compiler_fail(compiler, syntax->id.at, "the constant '%s' needs a value", name);
        return NULL;
    }
    const Expr *value = check_as(compiler, syntax->state.value, shape_in(type, LOCATION_MEMORY));
    if (value && value->kind != EXPR_CONSTANT && value->kind != EXPR_TEXT) {
        compiler_fail(
            compiler, syntax->state.value->start,
            "the constant '%s' overflows, divides by zero or is otherwise not known before "
            "the contract runs, which is not supported; compute it in a pure "
            "function" NOR_IN_TOOLCHAIN,
            name);
        return NULL;
    }
    return value ? node_retyped(compiler, syntax->id.at, value, type) : NULL;
}

const Expr *resolve_constant(Compiler *compiler, Symbol *symbol, Position at) {
    if (!symbol->constant && symbol->visited) {
        compiler_fail(compiler, at,
                      "the constant '%s' is defined in terms of itself (a cyclic dependency)",
                      symbol->syntax->id.name->text);
    } else if (!symbol->constant) {
        Context outer = compiler->context;
        compiler->context =
            (Context){.in_contract = symbol->syntax->in_contract, .hidden = names_bound(compiler)};
        symbol->visited = true;
        symbol->constant = evaluate(compiler, symbol->syntax);
        compiler->context = outer;
    }
    const Expr *value = symbol->constant;
    return value ? node_retyped(compiler, at, value, value->shape.type) : NULL;
}
