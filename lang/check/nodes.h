/* Makes the nodes of the checked tree. */
#ifndef LANG_CHECK_NODES_H
#define LANG_CHECK_NODES_H

#include "lang/check/compiler.h"

Expr *node_expression(Compiler *compiler, ExprKind kind, Position at, Shape shape);
const Expr *node_constant(Compiler *compiler, Position at, const Type *type, Word value);
const Expr *node_temporary(Compiler *compiler, Position at, const Local *local);
const Expr *node_state(Compiler *compiler, Position at, const Variable *variable);
const Expr *node_member(Compiler *compiler, Position at, const Expr *base, unsigned field);
const Expr *node_index(Compiler *compiler, Position at, const Expr *base, const Expr *index);
const Expr *node_assign(Compiler *compiler, Position at, const Expr *place, const Expr *value);
const Expr *node_tuple(Compiler *compiler, Position at, Exprs parts);

/* For the kinds that have just an `operand`. */
const Expr *node_around(Compiler *compiler, ExprKind kind, Position at, Shape shape,
                        const Expr *operand);

/* A constant if both operands are, unless the operation reverts. */
const Expr *node_binary(Compiler *compiler, Position at, Operation operation, const Type *result,
                        const Expr *left, const Expr *right);

/* The same word as another type. */
const Expr *node_retyped(Compiler *compiler, Position at, const Expr *expression, const Type *type);

/* The value, or a copy of it in memory where shape_needs_copy() says so. */
const Expr *node_copied(Compiler *compiler, const Expr *value, Shape to);

Stmt *node_statement(Compiler *compiler, StmtKind kind, Position at);
const Stmt *node_evaluate(Compiler *compiler, Position at, const Expr *expression);
const Stmt *node_block(Compiler *compiler, Position at, const Stmt *const *items, size_t count);
const Stmt *node_pair(Compiler *compiler, Position at, const Stmt *first, const Stmt *second);

unsigned node_branch(Compiler *compiler, Position at);
Function *node_function(Compiler *compiler, FunctionKind kind, const char *name, Scope scope,
                        Position at);

/* Takes a slot of `owner`, if there is one. */
const Local *node_local(Compiler *compiler, Function *owner, Identifier id, Shape shape);

const Type *node_array_type(Compiler *compiler, const Type *element,
                            size_t length); /* 0: dynamic */
const Type *node_tuple_type(Compiler *compiler, const Shape *components, size_t count);

#endif
