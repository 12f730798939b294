/* Visits the nodes of a checked tree. */
#ifndef LANG_CHECK_WALK_H
#define LANG_CHECK_WALK_H

#include "lang/tree.h"

enum { MOST_FIXED_OPERANDS = 3 };

/* In the order of evaluation. The list may lie in `room`. */
Exprs operands_of(const Expr *expression, const Expr *room[MOST_FIXED_OPERANDS]);

typedef struct {
    void *self;
    void (*statement)(void *self, const Stmt *statement);
    void (*expression)(void *self, const Expr *expression);
} Visitor;

/* Visits each node before its children, and returns the depth of the tree. It stays within one
 * function: a relay's lambda is another. */
unsigned walk_tree(const Visitor *visitor, const Stmt *root);

#endif
