/* What the paper asks of one configuration: well-formedness, and the agreements behind Enc. */
#ifndef ENCDEC_INVARIANT_H
#define ENCDEC_INVARIANT_H

#include "compositional/configuration.h"
#include "encdec/difference.h"
#include "original/configuration.h"

/* wf: G_1 = ... = G_n = G */
bool wf_compositional(const CompositionalConfig *config, Comparison *how);

/* wf°: gprefix(Prog_1) = ... = gprefix(Prog_n) */
bool wf_original(const OriginalConfig *config, Comparison *how);

/* What the paper's notation takes for granted: each relay is in the mempool of its own kind, and of
 * the engine where its address or key lives. */
bool relays_in_place_compositional(const CompositionalConfig *config, Comparison *how);
bool relays_in_place_original(const OriginalConfig *config, Comparison *how);

/* GTx(Omega_1) = ... = GTx(Omega_n) */
bool mempools_agree(const OriginalConfig *config, Comparison *how);

/* M_1 = ... = M_n */
bool stacks_agree(const OriginalConfig *config, Comparison *how);

/* Prog_i = gprefix(Prog_i) ; lsuffix(Prog_i), for every i */
bool programs_split(const OriginalConfig *config, Comparison *how);

/* A transaction boundary: all stacks are empty. */
bool at_boundary_compositional(const CompositionalConfig *config, Comparison *how);
bool at_boundary_original(const OriginalConfig *config, Comparison *how);

static inline bool stack_unused(const Stack *stack, Component owner, Comparison *how) {
    static const Stack empty;
    return stacks_equal(stack, &empty, (Owners){owner, owner}, how);
}

#endif
