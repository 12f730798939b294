/* E[[exp]]: the evaluation of expressions. */
#ifndef ORIGINAL_EXPRESSIONS_H
#define ORIGINAL_EXPRESSIONS_H

#include "original/run.h"

/* `out` has room for one word, or for each component of a tuple. It is not in a stack or in the
 * scratch buffers, which move. */
bool original_evaluate(Run *run, const Expr *expr, Word *out);

/* Evaluates for the effects alone. */
bool original_discard(Run *run, const Expr *expr);

/* Evaluates the condition of a two-way branch, and tells the observer which way it goes. */
bool original_decide(Run *run, const Expr *condition, unsigned branch, bool *holds);

/* Evaluates from left to right, and appends the words to the scratch operands. */
bool original_push_operands(Run *run, const Exprs *exprs);

/* Takes back the last operands. They are valid until the next evaluation. */
static inline const Word *take_operands(Run *run, size_t count) {
    Words *operands = &run->scratch->operands;
    operands->count -= count;
    return count ? &operands->items[operands->count] : NULL;
}

/* A deep copy of something in storage or calldata. */
bool original_copy_to_memory(Run *run, Shape from, const Word *reference, Position at, Word *out);

#endif
