/* How the constructors in smt.h make their nodes. */
#ifndef CHECKER_SYMBOLIC_SMT_NODE_H
#define CHECKER_SYMBOLIC_SMT_NODE_H

#include "checker/symbolic/smt.h"

typedef struct {
    SmtKind kind;
    SmtSort sort;
    SmtTerm operands[3]; /* up to the first NULL */
    SmtTerm least, greatest;
} SmtRecipe;

/* The one node with this kind, sort and operands; or a number, if the bounds leave only one. */
SmtTerm smt_node(Smt *smt, SmtRecipe recipe);

/* Gives the recipe the bounds that hold for both terms. */
SmtRecipe smt_hull(SmtRecipe recipe, SmtTerm a, SmtTerm b);

/* Where the result of a select is remembered. It is NULL at first. */
SmtTerm *smt_selection(Smt *smt, SmtTerm array, SmtTerm index);

static inline bool smt_is_number(SmtTerm term) {
    return term->kind == SMT_NUMBER;
}

#endif
