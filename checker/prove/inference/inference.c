#include "checker/prove/inference/inference.h"

#include "checker/prove/inference/features.h"
#include "checker/prove/inference/fixpoint.h"
#include "checker/prove/inference/horn.h"

/* What each phase may spend, in budgets of one query. */
enum { FIXPOINT_BUDGETS = 4, HORN_BUDGETS = 1, INDUCTION_BUDGETS = 6 };

static bool has_open_proof(const Prover *prover) {
    bool found = false;
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        found |= prover_is_open(prover, i);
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

System infer_invariants(Prover *prover, const System *plain) {
    if (!has_open_proof(prover)) {
        return (System){0};
    }
    System system = system_begin(&prover->problem);
    system.with_loops = true;
    system.bounds_transactions = overflow_matters(plain);
    choose_features(&system, plain);
    system_build(&system);
    Facts facts = {0};
    facts_add_written(prover, &system, &facts);
    for (size_t i = 0; i < facts.count; i++) {
        facts.items[i].status =
            facts.items[i].status == FACT_CANDIDATE ? FACT_DROPPED : FACT_ESTABLISHED;
    }
    for (int with_cases = 0; with_cases <= 1 && has_open_proof(prover); with_cases++) {
        prover_allow(prover, FIXPOINT_BUDGETS);
        if (propose_by_fixpoint(prover, &system, with_cases, &facts)) {
            check_candidates(prover, &system, &facts);
        }
    }
    bool solved = false;
    prover_allow(prover, HORN_BUDGETS);
    for (size_t i = 0; i < prover->proofs->list.count && !prover_is_spent(prover); i++) {
        if (prover_is_open(prover, i)) {
            solved |=
                propose_by_horn_clauses(prover, &system, &prover->proofs->list.items[i], &facts);
        }
    }
    if (solved) {
        check_candidates(prover, &system, &facts);
    }
    vec_free(&facts);
    return system;
}
