/* Keeps what a failed require, assert or revert saw, in Outcome.seen. No rule depends on it. */
#ifndef COMPOSITIONAL_CHECK_VALUES_H
#define COMPOSITIONAL_CHECK_VALUES_H

#include "compositional/running.h"

/* component_decide() for an assert, which keeps its operands if it is false. */
INTERNAL bool component_decide_assertion(Running *run, const Check *check, bool *holds);

/* For each comparison, while Running.shows_comparisons. */
INTERNAL void component_show_comparison(const Running *run, const Expr *comparison,
                                        const Word *left, const Word *right);

/* The check's arguments are the operands from `first` on. */
INTERNAL void component_keep_arguments(Running *run, const Check *check, size_t first);

#endif
