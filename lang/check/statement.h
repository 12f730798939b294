/* Checks statements. */
#ifndef LANG_CHECK_STATEMENT_H
#define LANG_CHECK_STATEMENT_H

#include "lang/check/compiler.h"

/* What a modifier is being wrapped around. */
typedef struct Wrapping {
    const Stmt *inner; /* every `_` is this one statement */
    size_t inner_nodes;
    unsigned placeholders;
    unsigned deepest; /* the Compiler.depth of the deepest `_` */
} Wrapping;

/* statement.c. It recovers from an error, so it fails only where checking must end. */
const Stmt *check_statement(Compiler *compiler, const SynStmt *syntax);

/* locals.c */
const Stmt *check_declaration(Compiler *compiler, const SynStmt *syntax);
const Stmt *check_return(Compiler *compiler, const SynStmt *syntax);

/* signals.c. The first returns false, and leaves `out` alone, unless the expression is a call of
 * require, assert or revert. */
bool check_guard(Compiler *compiler, const SynExpr *syntax, const Stmt **out);
const Stmt *check_revert(Compiler *compiler, const SynStmt *syntax);
const Stmt *check_emit(Compiler *compiler, const SynStmt *syntax);

/* relay.c */
const Stmt *check_relay(Compiler *compiler, const SynStmt *syntax);

#endif
