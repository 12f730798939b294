/* Checks expressions. */
#ifndef LANG_CHECK_EXPRESSION_H
#define LANG_CHECK_EXPRESSION_H

#include "lang/check/operand.h"

/* expression.c */
Operand check_operand(Compiler *compiler, const SynExpr *syntax);
const Expr *check_as(Compiler *compiler, const SynExpr *syntax, Shape shape);
const Expr *check_as_value(Compiler *compiler, const SynExpr *syntax, const Type *type);

/* access.c */
Operand check_name(Compiler *compiler, const SynExpr *syntax);
Operand check_member(Compiler *compiler, const SynExpr *syntax);
Operand check_member_of(Compiler *compiler, const SynExpr *syntax, const Operand *base);
Operand check_index(Compiler *compiler, const SynExpr *syntax);

/* operators.c */
Operand check_unary(Compiler *compiler, const SynExpr *syntax);
Operand check_binary(Compiler *compiler, const SynExpr *syntax);

/* Finds the operation that a binary operator stands for, and gives its right operand a type. */
const Expr *check_operation(Compiler *compiler, const SynExpr *syntax, const Operand *left,
                            const Operand *right, Operation *operation);

/* assignment.c */
Operand check_assignment(Compiler *compiler, const SynExpr *syntax);
Operand check_increment(Compiler *compiler, const SynExpr *syntax);
Operand check_delete(Compiler *compiler, const SynExpr *syntax);
const Stmt *check_tuple_assignment(Compiler *compiler, Position at, const SynExpr *syntax);
bool place_is_in_storage(const Expr *place);

/* Fails unless the place may take a whole new value. */
bool assignment_target(Compiler *compiler, const Expr *place, Target *target);

/* call.c */
Operand check_call(Compiler *compiler, const SynExpr *syntax);

/* conversion.c */
Operand check_conversion(Compiler *compiler, const SynExpr *call, const Type *to);

/* builtins.c. Each returns false, and leaves `out` alone, if the expression is not built in. */
bool check_builtin_member(Compiler *compiler, const SynExpr *syntax, Operand *out);
bool check_builtin_call(Compiler *compiler, const SynExpr *syntax, Operand *out);
Operand check_method_call(Compiler *compiler, const SynExpr *syntax);

/* Fails unless a call has from `least` to `most` arguments, with no names. */
bool admit_plain_arguments(Compiler *compiler, const SynExpr *call, const char *callee,
                           size_t least, size_t most);

/* encoding.c */
bool check_encoding_call(Compiler *compiler, const SynExpr *syntax, Operand *out);
Operand refuse_abi_member(Compiler *compiler, const SynExpr *syntax);

/* constants.c */
const Expr *resolve_constant(Compiler *compiler, Symbol *symbol, Position at);

#endif
