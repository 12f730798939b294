#include "checker/prove/prover.h"

#include <ctype.h>
#include <string.h>

#include "checker/symbolic/smt_print.h"

enum {
    /* Z3 counts neither starting nor reading, so these stand for the time of that. */
    UNITS_TO_START = 10000,
    UNITS_TO_CONTINUE = 1000,
    BYTES_IN_A_UNIT = 4,
};

size_t prover_entry(Prover *prover, const Property *property, Position site) {
    Proofs *proofs = prover->proofs;
    for (size_t i = 0; i < proofs->list.count; i++) {
        if (proofs->list.items[i].property == property && proofs->list.items[i].site == site) {
            return i;
        }
    }
    vec_push(&proofs->list, (Proof){.property = property, .site = site});
    vec_push(&prover->attempts, (Attempt){0});
    return proofs->list.count - 1;
}

bool prover_is_open(const Prover *prover, size_t entry) {
    return prover->proofs->list.items[entry].status == PROOF_UNKNOWN &&
           !prover->attempts.items[entry].is_hopeless &&
           !prover->attempts.items[entry].is_set_aside;
}

bool prover_seeks_invariants(const Prover *prover, size_t entry) {
    return prover_is_open(prover, entry) && !prover->attempts.items[entry].is_out_of_reach;
}

void prover_allow(Prover *prover, unsigned budgets) {
    prover->allowance = solver_spent(prover->solver) + prover->overhead +
                        budgets * prover->options->budget * UNITS_IN_A_BUDGET;
}

bool prover_is_spent(const Prover *prover) {
    return *prover->options->stop ||
           solver_spent(prover->solver) + prover->overhead >= prover->allowance;
}

Answer prover_check(Prover *prover, Query query, Model *model) {
    if (prover_is_spent(prover) && !*prover->options->stop) {
        prover->trouble = "the solver's budget was spent on other queries";
        return ANSWER_UNKNOWN;
    }
    query.budget = query.budget ? query.budget : prover->options->budget * UNITS_IN_A_BUDGET;
    prover->overhead +=
        (query.context ? UNITS_TO_CONTINUE : UNITS_TO_START) + strlen(query.text) / BYTES_IN_A_UNIT;
    Answer answer = solver_check(prover->solver, &query, model);
    if (answer == ANSWER_UNKNOWN) {
        prover->trouble =
            arena_format(&prover->proofs->arena, "%s", solver_trouble(prover->solver));
    }
    return answer;
}

void terms_as_text(Arena *arena, const SmtTerms *terms, Query *query) {
    const char **texts = arena_allocate(arena, terms->count, sizeof *texts);
    Text text = {0};
    for (size_t i = 0; i < terms->count; i++) {
        text_clear(&text);
        smt_print(terms->items[i], &text);
        texts[i] = arena_text(arena, text.items, text.count);
    }
    text_free(&text);
    query->values.items = texts;
    query->values.count = terms->count;
}

static void save(Prover *prover, const Clause *about, const Query *query, Answer answer) {
    static const char *const kinds[] = {[CLAUSE_DEPLOYMENT] = "deployment",
                                        [CLAUSE_CALL] = "call",
                                        [CLAUSE_RELAY] = "relay",
                                        [CLAUSE_WAIT] = "wait",
                                        [CLAUSE_SWAP] = "swap",
                                        [CLAUSE_VARIANT] = "variant"};
    Text name = {0};
    text_format(&name, "queries/%04zu-%s", ++prover->saved, kinds[about->kind]);
    if (about->kind != CLAUSE_DEPLOYMENT && about->kind != CLAUSE_WAIT) {
        size_t start = name.count;
        text_format(&name, "-%.60s", clause_function(about)->name);
        for (size_t i = start + 1; i < name.count; i++) {
            name.items[i] = isalnum((unsigned char)name.items[i]) ? name.items[i] : (char)'_';
        }
    }
    text_add(&name, ".smt2");
    query_write(query, answer, result_attach(prover->options->queries, name.items, false));
    text_free(&name);
}

Answer prover_ask(Prover *prover, const Clause *about, SmtTerm formula, const SmtTerms *shown,
                  Model *model) {
    if (smt_is_false(formula)) {
        return ANSWER_UNSAT;
    }
    Arena arena = {0};
    Text text = {0};
    smt_print_query(prover->smt, formula, shown->items, shown->count, &text);
    Query query = {.text = text_string(&text)};
    terms_as_text(&arena, shown, &query);
    Answer answer = prover_check(prover, query, model);
    if (about && prover->options->queries) {
        save(prover, about, &query, answer);
    }
    text_free(&text);
    arena_free(&arena);
    return answer;
}
