#include <string.h>

#include "checker/properties/exemptions.h"
#include "checker/prove/assumptions.h"
#include "checker/prove/explanation.h"
#include "checker/prove/inference/inference.h"

/* What each phase may spend, in budgets of one query. */
enum { INDUCTION_BUDGETS = 20, EXPLANATION_BUDGETS = 3 };

static void give_up(Prover *prover, size_t entry, const char *reason) {
    if (prover_is_open(prover, entry)) {
        prover->attempts.items[entry].is_hopeless = true;
        prover->proofs->list.items[entry].reason = reason;
    }
}

static void give_up_all(Prover *prover, const char *reason) {
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        give_up(prover, i, reason);
    }
}

static bool has_sites(const Property *property) {
    return property->index == BUILT_IN_ASSERTION || property->index == BUILT_IN_RELAY_REVERTS ||
           property->index == BUILT_IN_PANIC;
}

static void list_asserts(Prover *prover) {
    const Properties *properties = prover->problem.properties;
    const Contract *contract = properties->contract;
    for (size_t i = 0; i < contract->statements.count; i++) {
        const Stmt *statement = contract->statements.items[i];
        if (statement->kind == STMT_CHECK && statement->check.fault == FAULT_ASSERT &&
            !fault_is_allowed(properties, BUILT_IN_ASSERTION, NULL, statement->at)) {
            prover_entry(prover, &properties->items[BUILT_IN_ASSERTION], statement->at);
        }
    }
}

static void take_findings(Prover *prover, const CaseResult *searched) {
    for (size_t i = 0; i < searched->findings.count; i++) {
        const Finding *finding = &searched->findings.items[i];
        const Property *property = property_named(prover->problem.properties, finding->property);
        if (property) {
            size_t entry =
                prover_entry(prover, property, has_sites(property) ? finding->site : NO_SITE);
            prover->proofs->list.items[entry].status = PROOF_REFUTED;
        }
    }
    for (size_t i = 0; i < searched->properties.count; i++) {
        const PropertyCount *row = &searched->properties.items[i];
        const Property *property = property_named(prover->problem.properties, row->name);
        if (property && property->kind == PROPERTY_REACHABLE && row->reached) {
            size_t entry = prover_entry(prover, property, NO_SITE);
            prover->proofs->list.items[entry].status = PROOF_PROVED;
            prover->proofs->list.items[entry].early = true;
        }
    }
}

/* Every property gets an entry, and a built-in one gets more for its places. */
static void list_proofs(Prover *prover, const System *system, const CaseResult *searched) {
    const Properties *properties = prover->problem.properties;
    list_asserts(prover);
    take_findings(prover, searched);
    for (size_t i = 0; i < system->clauses.count; i++) {
        const Clause *clause = &system->clauses.items[i];
        for (size_t j = 0; j < clause->obligations.count; j++) {
            prover_entry(prover, clause->obligations.items[j].property,
                         clause->obligations.items[j].site);
        }
    }
    for (const Property *property = properties->items;
         property < properties->items + properties->count; property++) {
        bool is_listed = property->allowed;
        for (size_t i = 0; i < prover->proofs->list.count; i++) {
            is_listed |= prover->proofs->list.items[i].property == property;
        }
        if (!is_listed) {
            prover_entry(prover, property, NO_SITE);
        }
    }
}

/* Of a contract that cannot be deployed, everything would be true. */
static bool is_never_deployed(Prover *prover, const System *system) {
    const Clause *deployment = &system->clauses.items[0];
    SmtTerm succeeds = smt_or(prover->smt, deployment->commits, deployment->unmodelled);
    return !smt_is_true(succeeds) &&
           prover_ask(prover, NULL, smt_and(prover->smt, deployment->context, succeeds),
                      &(SmtTerms){0}, NULL) == ANSWER_UNSAT;
}

static void rule_out_unmodelled(Prover *prover, const System *system) {
    const Problem *problem = &prover->problem;
    Arena *arena = &prover->proofs->arena;
    if (problem->subject->reading != READING_REPAIRED) {
        give_up_all(prover, "the literal reading is not modelled");
    } else if (problem->subject->state.count) {
        give_up_all(prover, "a state that is set after deployment is not modelled");
    } else if (is_never_deployed(prover, system)) {
        give_up_all(prover, "the contract cannot be deployed");
    }
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        const Conjecture *conjecture = &problem->conjectures.items[i];
        if (!conjecture->holds) {
            LineColumn place = source_locate(conjecture->property->source, conjecture->formula.at);
            give_up(prover, prover_entry(prover, conjecture->property, NO_SITE),
                    arena_format(arena, "%s, at line %u, column %u, is not modelled",
                                 conjecture->formula.unmodelled, place.line, place.column));
        }
    }
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        const Property *property = prover->proofs->list.items[i].property;
        if (property->kind == PROPERTY_REACHABLE) {
            give_up(
                prover, i,
                "only a case that reaches it shows that, and none did; --cases searches further");
        } else if (property->index == BUILT_IN_RELAYS_SETTLE && tolerated_delay(system) == 0) {
            give_up(prover, i,
                    "its chains of relays, which have cycles or are very long, are not seen to end "
                    "in time");
        }
    }
}

static void explain_unknown(Prover *prover) {
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        Proof *proof = &prover->proofs->list.items[i];
        const Blame *blame = &prover->attempts.items[i].blame;
        if (prover_is_open(prover, i) && blame->clause) {
            Text reason = {0};
            explain_blame(prover, proof->property, blame, &reason);
            proof->reason = arena_text(&prover->proofs->arena, reason.items, reason.count);
            text_free(&reason);
        }
    }
}

static int by_property_and_site(const void *a, const void *b) {
    const Proof *const proofs[] = {a, b};
    uint64_t keys[2];
    for (size_t i = 0; i < 2; i++) {
        const Property *property = proofs[i]->property;
        uint64_t rank = property->index + (property->kind == PROPERTY_BUILT_IN ? UINT16_MAX : 0);
        keys[i] = rank << 32 | proofs[i]->site;
    }
    return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

void prove(const Case *subject, const Properties *properties, const CaseResult *searched,
           const ProveOptions *options, Proofs *out) {
    Patience patience = {IDLE_SECONDS,
                         BUSY_SECONDS * (double)options->budget / DEFAULT_PROOF_BUDGET};
    Prover prover = {
        .options = options,
        .solver = solver_create(&(SolverOptions){.stop = options->stop, .patience = patience}),
        .proofs = out};
    problem_init(&prover.problem, subject, properties, options->senders, options->committed);
    prover.smt = prover.problem.vocabulary->smt;
    System plain = system_begin(&prover.problem, NULL);
    system_build(&plain);
    list_proofs(&prover, &plain, searched);
    prover_allow(&prover, INDUCTION_BUDGETS);
    rule_out_unmodelled(&prover, &plain);

    Facts facts = {0};
    facts_add_written(&prover, &plain, &facts);
    induct(&prover, &plain, &facts);
    Systems enriched = {0};
    infer_invariants(&prover, &plain, &enriched);

    prover_allow(&prover, EXPLANATION_BUDGETS);
    explain_unknown(&prover);
    list_assumptions(&prover, &plain);
    if (out->list.count) {
        qsort(out->list.items, out->list.count, sizeof(Proof), by_property_and_site);
    }
    vec_free(&facts);
    for (size_t i = 0; i < enriched.count; i++) {
        system_free(enriched.items[i]);
    }
    vec_free(&enriched);
    system_free(&plain);
    vec_free(&prover.attempts);
    problem_free(&prover.problem);
    solver_destroy(prover.solver);
}
