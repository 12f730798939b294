#include "checker/prove/assumptions.h"

#include <string.h>

#include "checker/prove/encoding/subterms.h"
#include "lang/base/limits.h"

size_t tolerated_delay(const System *system) {
    size_t blocks = (MAX_SETTLING_BLOCKS - 1) / (system->relay_depth ? system->relay_depth : 1);
    return blocks ? blocks - 1 : 0;
}

/* All that the transactions and the written properties read. */
static void find_read(const System *system, TermSet *read) {
    const Problem *problem = system->problem;
    SmtTerms terms = {0};
    for (size_t i = 0; i < system->clauses.count; i++) {
        const Clause *clause = &system->clauses.items[i];
        for (size_t j = 0; j < clause->executions.count; j++) {
            execution_terms(&clause->executions.items[j], &terms);
        }
    }
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        if (problem->conjectures.items[i].holds) {
            vec_push(&terms, problem->conjectures.items[i].holds);
        }
    }
    for (size_t i = 0; i < problem->vocabulary->ghosts.count; i++) {
        vec_push(&terms, problem->vocabulary->ghosts.items[i].contribution);
    }
    for (size_t i = 0; i < terms.count; i++) {
        add_subterms(read, terms.items[i]);
    }
    vec_free(&terms);
}

static bool reads_timestamp(const Problem *problem) {
    bool found = false;
    for (size_t i = 0; i < problem->vocabulary->contract->functions.count; i++) {
        found |= problem->footprints[i].reads_timestamp;
    }
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        const Property *property = problem->conjectures.items[i].property;
        found |= property->reads_height && strstr(property->statement, "timestamp");
    }
    return found;
}

static void add_bounds(const Problem *problem, const TermSet *read, Lines *out) {
    const Vocabulary *vocabulary = problem->vocabulary;
    bool has_arrays = false;
    bool has_engines =
        term_set_has(read, vocabulary->shard_order) || term_set_has(read, vocabulary->engines);
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        has_arrays |= vocabulary->layout->leaves.items[i].is_length;
    }
    for (size_t i = 0; i < vocabulary->handlers.count; i++) {
        has_engines |= vocabulary->handlers.items[i].function->scope.kind == SCOPE_ENGINE;
    }
    bool has_height = vocabulary->contract->reads_block_number;
    for (size_t i = 0; i < problem->properties->count; i++) {
        has_height |= problem->properties->items[i].reads_height;
    }
    if (has_height) {
        vec_push(out, "fewer than 2^64 blocks");
    }
    if (reads_timestamp(problem)) {
        vec_push(out, "block.timestamp is 1,700,000,000 plus block.number");
    }
    if (has_engines) {
        vec_push(out, "at most 2^64 engines");
    }
    if (has_arrays) {
        vec_push(out, "fewer than 2^64 elements in each array");
    }
}

static const char *what_zero_may_do(Prover *prover, const System *system) {
    const Problem *problem = &prover->problem;
    Text text = {0};
    const char *separator = "calls only ";
    text_add(&text, problem->zero_deploys ? "address zero " : "address zero does not deploy");
    if (!problem->zero_sends) {
        text_add(&text, problem->zero_deploys ? "" : ", and ");
        for (size_t i = 0; i < system->clauses.count; i++) {
            if (system->clauses.items[i].has_stand_in) {
                text_format(&text, "%s%s", separator,
                            clause_function(&system->clauses.items[i])->name);
                separator = ", ";
            }
        }
        text_add(&text, *separator == ',' ? "" : "calls nothing");
    }
    const char *line =
        arena_format(&prover->proofs->arena, "%s (--zero-sends lifts this)", text.items);
    text_free(&text);
    return line;
}

static void add_senders(Prover *prover, const System *system, const TermSet *read, Lines *out) {
    const Problem *problem = &prover->problem;
    const Vocabulary *vocabulary = problem->vocabulary;
    bool runs_at_sender = false;
    for (size_t i = 0; i < vocabulary->contract->functions.count; i++) {
        const Function *function = vocabulary->contract->functions.items[i];
        runs_at_sender |= problem->is_called[i] && !problem->runs_elsewhere[i] &&
                          function->scope.kind == SCOPE_ADDRESS;
    }
    if (!(problem->zero_sends && problem->zero_deploys) &&
        (term_set_has(read, vocabulary->sender) || term_set_has(read, vocabulary->initiator))) {
        vec_push(out, what_zero_may_do(prover, system));
    }
    if (runs_at_sender) {
        vec_push(out, prover->options->senders.callers == CALLERS_OWN
                          ? "an @address function runs at its sender"
                          : "an @address function runs at its sender, unless it reads both "
                            "msg.sender and msg.scope (--callers any lifts this)");
    }
}

static void add_exemptions(Prover *prover, Lines *out) {
    const Problem *problem = &prover->problem;
    for (size_t i = 0; i < problem->properties->allowed.count; i++) {
        vec_push(out, arena_format(&prover->proofs->arena, "%s is allowed",
                                   problem->properties->allowed.items[i]));
    }
    for (size_t i = 0; i < problem->properties->excluded.count; i++) {
        vec_push(out, arena_format(&prover->proofs->arena, "%s is excluded",
                                   problem->properties->excluded.items[i]));
    }
}

static void add_own(Prover *prover, const System *system, size_t entry) {
    Proof *proof = &prover->proofs->list.items[entry];
    const Property *property = proof->property;
    Arena *arena = &prover->proofs->arena;
    bool relays = system->problem->vocabulary->handlers.count > 0;
    /* The induction lets any pending relay run at any time. */
    proof->early = property->index != BUILT_IN_ORDER_DEPENDENCE || early_relays_commute(system);
    if (prover->attempts.items[entry].needs_few_transactions) {
        vec_push(&proof->assumes, "fewer than 2^64 transactions");
    }
    if (property->index == BUILT_IN_RELAYS_SETTLE && relays) {
        vec_push(&proof->assumes, arena_format(arena, "no relay is more than %zu blocks late",
                                               tolerated_delay(system)));
    }
}

void list_assumptions(Prover *prover, const System *system) {
    TermSet read = {0};
    Lines common = {0};
    find_read(system, &read);
    add_bounds(&prover->problem, &read, &common);
    add_senders(prover, system, &read, &common);
    add_exemptions(prover, &common);
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        Proof *proof = &prover->proofs->list.items[i];
        if (proof->status == PROOF_PROVED && proof->property->kind != PROPERTY_REACHABLE) {
            for (size_t j = 0; j < common.count; j++) {
                vec_push(&proof->assumes, common.items[j]);
            }
            add_own(prover, system, i);
        }
    }
    vec_free(&common);
    term_set_free(&read);
}
