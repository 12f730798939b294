/* Turns the initial values of state variables into the functions that deployment runs. */
#include "lang/check/declarations.h"
#include "lang/check/expression.h"
#include "lang/check/nodes.h"
#include "lang/check/recovery.h"

static bool is_initialised(const Symbol *symbol) {
    const SynDeclaration *syntax = symbol->syntax;
    return !symbol->failed && (syntax->kind == SYN_STATE || syntax->kind == SYN_IMMUTABLE) &&
           syntax->state.value;
}

/* Every address and key exists from the start, so no code can run for each of them. */
static bool initialise_keyed(Compiler *compiler, const Symbol *symbol) {
    Variable *variable = symbol->variable;
    const SynExpr *syntax = symbol->syntax->state.value;
    Function stand_in = {.name = variable->name, .scope = variable->scope};
    compiler->context =
        (Context){.function = &stand_in, .mutability = MUTABILITY_ANY, .in_contract = true};
    const Expr *value =
        type_is_value(variable->type) ? check_as_value(compiler, syntax, variable->type) : NULL;
    compiler->context = (Context){0};
    if (value && value->kind == EXPR_CONSTANT) {
        variable->initial = value->constant;
        return true;
    }
    if (value || !type_is_value(variable->type)) {
        compiler_fail(compiler, syntax->start,
                      "for the %s variable '%s', an initial value other than a constant of a value "
                      "type is not supported; set it in the first call for each owner",
                      words_for_scope(compiler, variable->scope), variable->name);
    }
    return false;
}

static const Stmt *initialise(Compiler *compiler, const Symbol *symbol) {
    Position at = symbol->variable->at;
    const Expr *place = node_state(compiler, at, symbol->variable);
    Target target;
    if (!assignment_target(compiler, place, &target)) {
        return NULL;
    }
    Operand operand = check_operand(compiler, symbol->syntax->state.value);
    const Expr *value = operand_convert(compiler, &operand, target);
    return value ? node_evaluate(compiler, at, node_assign(compiler, at, place, value)) : NULL;
}

static bool define_initialiser(Compiler *compiler, ScopeKind scope, const char *name,
                               const Function **out) {
    size_t total = compiler->file->declarations.count;
    Function *function = NULL;
    const Stmt **statements = NULL;
    size_t count = 0;
    for (const Symbol *symbol = compiler->symbols; symbol < compiler->symbols + total; symbol++) {
        if (!is_initialised(symbol) || symbol->variable->scope.kind != scope) {
            continue;
        }
        if (!function) {
            function = node_function(compiler, FUNCTION_DEPLOYMENT, name, symbol->variable->scope,
                                     symbol->variable->at);
            statements = arena_allocate(compiler->arena, total, sizeof *statements);
        }
        compiler->context =
            (Context){.function = function, .mutability = MUTABILITY_ANY, .in_contract = true};
        statements[count] = initialise(compiler, symbol);
        if (statements[count]) {
            count++;
        } else if (!recover_expression(compiler, symbol->syntax->state.value)) {
            return false;
        }
    }
    if (function) {
        function->body = node_block(compiler, function->at, statements, count);
        function->payable = true; /* it sees the constructor's value */
        function->not_for_users = "it runs only at deployment";
    }
    *out = function;
    return true;
}

bool define_initialisers(Compiler *compiler) {
    for (size_t i = 0; i < compiler->file->declarations.count; i++) {
        const Symbol *symbol = &compiler->symbols[i];
        if (is_initialised(symbol) && scope_is_keyed(symbol->variable->scope) &&
            !initialise_keyed(compiler, symbol) && !recover(compiler)) {
            return false;
        }
    }
    Contract *contract = compiler->contract;
    return define_initialiser(compiler, SCOPE_GLOBAL, "global initialisers",
                              &contract->global_initialiser) &&
           define_initialiser(compiler, SCOPE_ENGINE, "engine initialisers",
                              &contract->engine_initialiser);
}
