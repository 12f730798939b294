/* What the paper asks of one configuration: well-formedness, and the agreements behind Enc. Each
 * holds at once if the parts that it speaks of are not to be looked at. */
#ifndef ENCDEC_INVARIANT_H
#define ENCDEC_INVARIANT_H

#include "compositional/configuration.h"
#include "encdec/difference.h"
#include "original/configuration.h"

bool compare_copies_of_globals(const CompositionalConfig *config, Comparison *how);
bool compare_global_mempools(const OriginalConfig *config, Comparison *how);
bool compare_original_stacks(const OriginalConfig *config, Comparison *how);
bool compositional_stacks_unused(const CompositionalConfig *config, Comparison *how);
bool original_stacks_unused(const OriginalConfig *config, Comparison *how);

/* wf: G_1 = ... = G_n = G */
static inline bool wf_compositional(const CompositionalConfig *config, Comparison *how) {
    return how->parts.skips_globals || compare_copies_of_globals(config, how);
}

/* wf°: gprefix(Prog_1) = ... = gprefix(Prog_n) */
bool wf_original(const OriginalConfig *config, Comparison *how);

/* What the paper's notation takes for granted: each relay is in the mempool of its own kind, and of
 * the engine where its address or key lives. */
bool relays_in_place_compositional(const CompositionalConfig *config, Comparison *how);
bool relays_in_place_original(const OriginalConfig *config, Comparison *how);

/* GTx(Omega_1) = ... = GTx(Omega_n) */
static inline bool mempools_agree(const OriginalConfig *config, Comparison *how) {
    return how->parts.mempools || compare_global_mempools(config, how);
}

/* M_1 = ... = M_n */
static inline bool stacks_agree(const OriginalConfig *config, Comparison *how) {
    return how->parts.skips_stacks || compare_original_stacks(config, how);
}

/* Prog_i = gprefix(Prog_i) ; lsuffix(Prog_i), for every i */
bool programs_split(const OriginalConfig *config, Comparison *how);

/* A transaction boundary: all stacks are empty. */
static inline bool at_boundary_compositional(const CompositionalConfig *config, Comparison *how) {
    return how->parts.skips_stacks || compositional_stacks_unused(config, how);
}

static inline bool at_boundary_original(const OriginalConfig *config, Comparison *how) {
    return how->parts.skips_stacks || original_stacks_unused(config, how);
}

static inline bool stack_unused(const Stack *stack, Component owner, Comparison *how) {
    static const Stack empty;
    return stacks_equal(stack, &empty, (Owners){owner, owner}, how);
}

#endif
