/* The forms that change a place. Each takes a node of its own kind. */
#ifndef ORIGINAL_ASSIGNMENTS_H
#define ORIGINAL_ASSIGNMENTS_H

#include "original/statements.h"

RULE_LINKAGE bool original_evaluate_assign(Run *run, const Expr *expr, Word *out);
RULE_LINKAGE Flow original_execute_assign(Run *run, const Expr *expr);
RULE_LINKAGE bool original_evaluate_update(Run *run, const Expr *expr, Word *out);
RULE_LINKAGE bool original_evaluate_delete(Run *run, const Expr *expr);
RULE_LINKAGE bool original_evaluate_pop(Run *run, const Expr *expr);
RULE_LINKAGE Flow original_execute_unpack(Run *run, const Stmt *statement);

#endif
