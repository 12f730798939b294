/* Checks the statements that give temporaries their values: declarations and `return`. */
#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/statement.h"
#include "lang/check/types.h"

static const Local *declare(Compiler *compiler, const SynVariable *variable) {
    Shape shape;
    return resolve_shape(compiler, variable, &shape)
               ? node_local(compiler, compiler->context.function, variable->id, shape)
               : NULL;
}

/* A variable is in scope only after its declaration, so its own value cannot name it. */
static const Stmt *declare_one(Compiler *compiler, const SynStmt *syntax) {
    const SynVariable *variable = syntax->declare.variables.items;
    const Local *local = declare(compiler, variable);
    if (!local) {
        return NULL;
    }
    const Expr *value = NULL;
    if (syntax->declare.value) {
        value = check_as(compiler, syntax->declare.value, local->shape);
        if (!value) {
            return NULL;
        }
    } else if (shape_is_pointer(local->shape)) {
        value = node_expression(compiler, EXPR_CONSTANT, local->at, local->shape);
        compiler->has_unset_pointers = true;
    }
    Stmt *statement = node_statement(compiler, STMT_DECLARE, syntax->at);
    statement->declare = (Declare){local, value};
    return names_bind(compiler, variable->id.name, local) ? statement : NULL;
}

static const Stmt *declare_several(Compiler *compiler, const SynStmt *syntax) {
    SynVariables variables = syntax->declare.variables;
    if (!compiler_admits_arity(compiler, variables.count, syntax->at)) {
        return NULL;
    }
    const Local **declared = arena_allocate(compiler->arena, variables.count, sizeof *declared);
    const Expr **places = arena_allocate(compiler->arena, variables.count, sizeof *places);
    Target targets[MAX_ARITY] = {0};
    size_t count = 0;
    for (size_t i = 0; i < variables.count; i++) {
        if (!variables.items[i].type) {
            continue;
        }
        const Local *local = declare(compiler, &variables.items[i]);
        if (!local) {
            return NULL;
        }
        declared[count++] = local;
        places[i] = node_temporary(compiler, local->at, local);
        targets[i] = target_of(local->shape);
    }
    Operand operand = check_operand(compiler, syntax->declare.value);
    const Expr *value = operand_convert_tuple(compiler, &operand, targets, variables.count);
    for (size_t i = 0; value && i < variables.count; i++) {
        if (places[i] && !names_bind(compiler, variables.items[i].id.name, places[i]->temporary)) {
            return NULL;
        }
    }
    Stmt *statement = node_statement(compiler, STMT_UNPACK, syntax->at);
    statement->unpack = (Unpack){{declared, count}, value, {places, variables.count}};
    return value ? statement : NULL;
}

const Stmt *check_declaration(Compiler *compiler, const SynStmt *syntax) {
    return syntax->declare.variables.count == 1 ? declare_one(compiler, syntax)
                                                : declare_several(compiler, syntax);
}

static const Stmt *return_of(Compiler *compiler, Position at, const Expr *value) {
    Stmt *statement = node_statement(compiler, STMT_RETURN, at);
    statement->expression = value;
    return statement;
}

/* `return f();` is allowed where neither function has a result. */
static const Stmt *return_nothing(Compiler *compiler, const SynStmt *syntax) {
    const Stmt *action = NULL;
    if (!check_guard(compiler, syntax->expression, &action)) {
        Operand operand = check_operand(compiler, syntax->expression);
        const Expr *value = operand_settle(compiler, &operand);
        if (value && value->shape.type != type_void()) {
            compiler_fail(compiler, operand.at, "'%s' returns no value, but this is %s",
                          compiler->context.function->name, words_for_operand(compiler, &operand));
            return NULL;
        }
        action = value ? node_evaluate(compiler, syntax->at, value) : NULL;
    }
    return action ? node_pair(compiler, syntax->at, action, return_of(compiler, syntax->at, NULL))
                  : NULL;
}

/* A return copies nothing, so components that must move to memory are assigned first. */
static const Stmt *return_several(Compiler *compiler, const SynStmt *syntax, Locals results) {
    Target targets[MAX_ARITY];
    for (size_t i = 0; i < results.count; i++) {
        targets[i] = target_of(results.items[i]->shape);
    }
    Operand operand = check_operand(compiler, syntax->expression);
    const Expr *value = operand_convert_tuple(compiler, &operand, targets, results.count);
    if (!value) {
        return NULL;
    }
    bool copies = false;
    for (size_t i = 0; i < results.count; i++) {
        copies |= shape_needs_copy(value->shape.type->components.items[i], results.items[i]->shape);
    }
    if (!copies) {
        return return_of(compiler, syntax->at, value);
    }
    const Expr **places = arena_allocate(compiler->arena, results.count, sizeof *places);
    for (size_t i = 0; i < results.count; i++) {
        places[i] = node_temporary(compiler, syntax->at, results.items[i]);
    }
    Stmt *assignment = node_statement(compiler, STMT_UNPACK, syntax->at);
    assignment->unpack = (Unpack){.value = value, .places = {places, results.count}};
    return node_pair(compiler, syntax->at, assignment, return_of(compiler, syntax->at, NULL));
}

const Stmt *check_return(Compiler *compiler, const SynStmt *syntax) {
    const Function *function = compiler->context.function;
    bool in_modifier = compiler->context.wrapping != NULL;
    if (!syntax->expression && (in_modifier || function->results.count == 0)) {
        return return_of(compiler, syntax->at, NULL);
    }
    if (in_modifier) {
        compiler_fail(compiler, syntax->at, "a modifier cannot return a value");
        return NULL;
    }
    if (!syntax->expression) {
        compiler_fail(compiler, syntax->at, "'%s' has results, so 'return' needs a value",
                      function->name);
        return NULL;
    }
    if (function->results.count != 1) {
        return function->results.count == 0 ? return_nothing(compiler, syntax)
                                            : return_several(compiler, syntax, function->results);
    }
    const Expr *value = check_as(compiler, syntax->expression, function->results.items[0]->shape);
    return value ? return_of(compiler, syntax->at, value) : NULL;
}
