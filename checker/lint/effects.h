/* What running a function may do, its callees included. */
#ifndef CHECKER_LINT_EFFECTS_H
#define CHECKER_LINT_EFFECTS_H

#include "checker/lint/linter.h"

/* A set of places, as bits: one for each state variable, one for each temporary and one for all
 * memory. In a very large contract several share a bit. */
typedef struct {
    uint64_t variables[4], temporaries;
    bool memory;
} Places;

typedef struct Effects {
    Places reads, writes;
    bool relays, reverts, reads_sender;
    bool needs_scope; /* its own text uses the address or the key that it runs at */
    bool is_compiled; /* a public function reaches it, so solc makes code for it */
} Effects;

Effects *effects_of_functions(const Linter *linter); /* by Function.index */

/* Of one node, without its operands. */
Effects effects_of_expression(const Linter *linter, const Expr *expression);

bool effects_add(Effects *into, const Effects *more);       /* returns whether any is new */
bool effects_interfere(const Effects *a, const Effects *b); /* one writes what the other reads */
bool effects_write_state(const Effects *effects);

/* Whether they outlast a revert on the simulator. */
static inline bool effects_persist(const Effects *effects) {
    return effects->relays || effects_write_state(effects);
}

bool expression_needs_scope(const Expr *expression);

/* Visits each expression of a statement, and of those inside it. */
void walk_expressions(const Stmt *root, void (*visit)(void *self, const Expr *), void *self);

#endif
