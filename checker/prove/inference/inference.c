#include "checker/prove/inference/inference.h"

#include <string.h>

#include "checker/prove/encoding/slice.h"
#include "checker/prove/encoding/subterms.h"
#include "checker/prove/inference/features.h"
#include "checker/prove/inference/fixpoint.h"
#include "checker/prove/inference/horn.h"

/* What each phase may spend, in budgets of one query. */
enum { FIXPOINT_BUDGETS = 5, HORN_BUDGETS = 1, INDUCTION_BUDGETS = 4 };

enum { MOST_TERMS_UNSLICED = 300, MOST_TERMS_WITH_SHARES = 1200, MOST_SLICES = 6 };

typedef struct {
    Prover *prover;
    const System *plain;
    Systems *systems;

} Inference;

static bool needs_invariants(const Prover *prover) {
    bool found = false;
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        found |= prover_seeks_invariants(prover, i);
    }
    return found && !*prover->options->stop;
}

/* A user's call that overflows only reverts, which is no fault unless `panic` is forbidden. */
static bool overflow_matters(const System *system) {
    const Problem *problem = system->problem;
    bool found = false;
    for (size_t i = 0; i < system->clauses.count; i++) {
        const Clause *clause = &system->clauses.items[i];
        found |= (clause->kind == CLAUSE_RELAY ||
                  (clause->kind == CLAUSE_CALL && problem->properties->forbids_panic)) &&
                 !smt_is_false(outcome_overflows(problem->vocabulary->smt,
                                                 &clause->executions.items[0].outcome));
    }
    return found;
}

static void check_candidates(Prover *prover, System *system, Facts *facts) {
    facts_add_written(prover, system, facts);
    prover_allow(prover, INDUCTION_BUDGETS);
    induct(prover, system, facts);
}

/* Tries first to do without the bound on transactions, so that a proof does not assume it for
 * nothing. */
static void check_inferred(Prover *prover, System *system, Facts *facts) {
    if (!system->bounds_transactions || prover->has_bounded_transactions) {
        check_candidates(prover, system, facts);
        return;
    }
    Facts proposed = {0};
    for (size_t i = 0; i < facts->count; i++) {
        if (facts->items[i].status == FACT_CANDIDATE) {
            vec_push(&proposed, facts->items[i]);
        }
    }
    system->bounds_transactions = false;
    check_candidates(prover, system, facts);
    system->bounds_transactions = true;
    if (needs_invariants(prover)) {
        for (size_t i = 0; i < proposed.count; i++) {
            facts_propose(facts, proposed.items[i].predicate, proposed.items[i].formula);
        }
        check_candidates(prover, system, facts);
    }
    vec_free(&proposed);
}

static void try_horn_clauses(Prover *prover, System *system, Facts *facts) {
    bool solved = false;
    prover_allow(prover, HORN_BUDGETS);
    for (size_t i = 0; i < prover->proofs->list.count && !prover_is_spent(prover); i++) {
        if (prover_seeks_invariants(prover, i)) {
            solved |=
                propose_by_horn_clauses(prover, system, &prover->proofs->list.items[i], facts);
        }
    }
    if (solved) {
        check_inferred(prover, system, facts);
    }
}

/* Returns false if the budget did not reach a fixpoint, so that a larger system is not worth
 * trying. */
static bool try_system(Inference *self, const bool *slice, bool with_shares) {
    Prover *prover = self->prover;
    System draft = system_begin(&prover->problem, slice);
    System *system = arena_copy(smt_arena(prover->smt), &draft, 1, sizeof draft);
    vec_push(self->systems, system);
    system->with_loops = true;
    system->bounds_transactions = overflow_matters(self->plain);
    choose_features(system, self->plain, with_shares);
    system_build(system);
    Facts facts = {0};
    facts_add_written(prover, system, &facts);
    for (size_t i = 0; i < facts.count; i++) {
        facts.items[i].status =
            facts.items[i].status == FACT_CANDIDATE ? FACT_DROPPED : FACT_ESTABLISHED;
    }
    bool converged = true;
    for (int with_cases = 0; with_cases <= 1 && converged && needs_invariants(prover);
         with_cases++) {
        prover_allow(prover, FIXPOINT_BUDGETS);
        FixpointOutcome outcome = propose_by_fixpoint(prover, system, with_cases, &facts);
        converged = outcome != FIXPOINT_NOT_REACHED;
        if (outcome != FIXPOINT_TOO_WEAK) {
            (converged ? check_inferred : check_candidates)(prover, system, &facts);
        }
    }
    if (!slice && !with_shares && converged) {
        try_horn_clauses(prover, system, &facts);
    }
    vec_free(&facts);
    return converged;
}

/* Whether what some transition assumes has more than so many terms. */
static bool is_large(const System *system, size_t most) {
    bool found = false;
    for (size_t i = 0; !found && i < system->clauses.count; i++) {
        TermSet inside = {0};
        add_subterms(&inside, system->clauses.items[i].context);
        found = inside.terms.count > most;
        term_set_free(&inside);
    }
    return found;
}

/* What a written property reads, or what decides a fault. */
static bool *slice_of(const System *plain, const Proof *proof) {
    const Problem *problem = plain->problem;
    bool *slice = slice_create(problem->vocabulary);
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        if (problem->conjectures.items[i].property == proof->property) {
            slice_add(problem->vocabulary, slice, problem->conjectures.items[i].holds);
        }
    }
    for (size_t i = 0; proof->property->kind == PROPERTY_BUILT_IN && i < plain->clauses.count;
         i++) {
        const Clause *clause = &plain->clauses.items[i];
        for (size_t j = 0; j < clause->obligations.count; j++) {
            const Obligation *obligation = &clause->obligations.items[j];
            if (obligation->property == proof->property && obligation->site == proof->site) {
                slice_add(problem->vocabulary, slice, obligation->fails);
            }
        }
    }
    return slice;
}

static bool is_same_slice(const Inference *self, const bool *a, const bool *b) {
    return memcmp(a, b, self->plain->problem->vocabulary->contract->variables.count) == 0;
}

/* Tries it for the proofs that it is the slice of, and for no others. */
static void try_slice(Inference *self, const bool *slice) {
    Prover *prover = self->prover;
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        prover->attempts.items[i].is_set_aside =
            prover_is_open(prover, i) &&
            !is_same_slice(self, slice, slice_of(self->plain, &prover->proofs->list.items[i]));
    }
    bool converged = try_system(self, slice, false);
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        prover->attempts.items[i].is_out_of_reach |= !converged && prover_is_open(prover, i);
        prover->attempts.items[i].is_set_aside = false;
    }
}

static void try_slices(Inference *self) {
    Prover *prover = self->prover;
    for (size_t i = 0; i < prover->proofs->list.count && self->systems->count < MOST_SLICES; i++) {
        bool is_new = prover_is_open(prover, i) && !*prover->options->stop;
        const bool *slice = is_new ? slice_of(self->plain, &prover->proofs->list.items[i]) : NULL;
        for (size_t j = 0; is_new && j < self->systems->count; j++) {
            is_new = !is_same_slice(self, slice, self->systems->items[j]->slice);
        }
        if (is_new) {
            try_slice(self, slice);
        }
    }
}

void infer_invariants(Prover *prover, System *plain, Systems *systems) {
    Inference self = {prover, plain, systems};
    if (is_large(plain, MOST_TERMS_UNSLICED)) {
        try_slices(&self);
        /* What one slice proved may be the lemma that another lacked. */
        Facts facts = {0};
        check_candidates(prover, plain, &facts);
        vec_free(&facts);
    }
    if (needs_invariants(prover) && try_system(&self, NULL, false) && needs_invariants(prover) &&
        !is_large(systems->items[systems->count - 1], MOST_TERMS_WITH_SHARES) &&
        has_shares(plain->problem->vocabulary)) {
        try_system(&self, NULL, true);
    }
}
