#include "checker/prove/inference/horn.h"

#include <stdlib.h>

#include "checker/symbolic/smt_print.h"

/* These would leave quantifiers in the solution. */
static const char OPTIONS[] = "(set-option :fp.xform.slice false)\n"
                              "(set-option :fp.xform.inline_linear false)\n"
                              "(set-option :fp.xform.inline_eager false)\n";

enum { MOST_BYTES = 400000 }; /* of the clauses: with more, it gets nowhere within a budget */
enum { MOST_USES = 2 };       /* of one predicate in a clause: each makes the search much wider */

/* A clause cannot assume a predicate under a guard, so the guard is its first argument, and the
 * predicate is true wherever that is false. */
static SmtTerm relation_of(const System *system, size_t predicate, SmtTerm guard,
                           const SmtTerm *arguments) {
    Smt *smt = system->problem->vocabulary->smt;
    const Predicate *own = &system->predicates.items[predicate];
    SmtTerms operands = {0};
    vec_push(&operands, guard);
    for (size_t i = 0; i < own->features.count; i++) {
        vec_push(&operands, arguments ? arguments[i] : own->features.items[i].parameter);
    }
    SmtTerm relation = smt_relation(smt, arena_format(smt_arena(smt), "P%zu", predicate),
                                    operands.items, operands.count);
    vec_free(&operands);
    return relation;
}

static void declare_predicates(const System *system, Text *out) {
    Smt *smt = system->problem->vocabulary->smt;
    for (size_t i = 0; i < system->predicates.count; i++) {
        const Predicate *predicate = &system->predicates.items[i];
        text_format(out, "(declare-fun P%zu (Bool", i);
        for (size_t j = 0; j < predicate->features.count; j++) {
            text_add(out, predicate->features.items[j].parameter->sort.boolean ? " Bool" : " Int");
        }
        text_add(out, ") Bool)\n");
        smt_print_clause(smt, smt_bool(smt, true),
                         relation_of(system, i, smt_bool(smt, false), NULL), out);
    }
}

static SmtTerm body_of(const System *system, const Clause *clause, const Facts *facts) {
    Smt *smt = system->problem->vocabulary->smt;
    SmtTerm body = hypothesis_of(smt, system, clause, facts);
    for (size_t i = 0; i < clause->assumed.count; i++) {
        const Application *assumed = &clause->assumed.items[i];
        size_t uses = 0;
        for (size_t j = 0; j < i; j++) {
            uses += clause->assumed.items[j].predicate == assumed->predicate;
        }
        if (uses < MOST_USES) {
            body = smt_and(
                smt, body,
                relation_of(system, assumed->predicate, assumed->guard, assumed->arguments));
        }
    }
    return body;
}

static void write_clauses(const System *system, const Proof *proof, const Facts *facts, Text *out) {
    Smt *smt = system->problem->vocabulary->smt;
    SmtTerm no = smt_bool(smt, false);
    SmtTerm yes = smt_bool(smt, true);
    for (const Clause *clause = system->clauses.items;
         clause < system->clauses.items + system->clauses.count; clause++) {
        SmtTerm body = body_of(system, clause, facts);
        for (size_t i = 0; i < clause->shown.count; i++) {
            const Application *shown = &clause->shown.items[i];
            smt_print_clause(smt, smt_and(smt, body, shown->guard),
                             relation_of(system, shown->predicate, yes, shown->arguments), out);
        }
        for (size_t i = 0; i < clause->obligations.count; i++) {
            const Obligation *obligation = &clause->obligations.items[i];
            if (obligation->property == proof->property && obligation->site == proof->site) {
                SmtTerm fails = smt_and(smt, clause->finished, obligation->fails);
                smt_print_clause(smt, smt_and(smt, body, fails), no, out);
            }
        }
    }
    for (size_t i = 0; i < facts->count; i++) {
        if (facts->items[i].property == proof->property) {
            SmtTerm holds = relation_of(system, SYSTEM_PREDICATE, yes, NULL);
            smt_print_clause(smt, smt_and(smt, holds, smt_not(smt, facts->items[i].formula)), no,
                             out);
        }
    }
}

static void propose_conjuncts(Facts *facts, size_t predicate, SmtTerm formula) {
    if (formula->kind == SMT_AND) {
        propose_conjuncts(facts, predicate, formula->operands[0]);
        propose_conjuncts(facts, predicate, formula->operands[1]);
    } else {
        facts_propose(facts, predicate, formula);
    }
}

static void read_solution(const System *system, const Sexpr *solution, Facts *facts) {
    Smt *smt = system->problem->vocabulary->smt;
    for (size_t i = 0; i < solution->list.count; i++) {
        const Sexpr *definition = &solution->list.items[i];
        const char *name = definition->list.count > 1 ? definition->list.items[1].atom : NULL;
        size_t index = name && name[0] == 'P' ? strtoul(name + 1, NULL, 10) : SIZE_MAX;
        if (index >= system->predicates.count) {
            continue;
        }
        const Predicate *predicate = &system->predicates.items[index];
        SmtTerms parameters = {0};
        vec_push(&parameters, smt_bool(smt, true));
        for (size_t j = 0; j < predicate->features.count; j++) {
            vec_push(&parameters, predicate->features.items[j].parameter);
        }
        SmtTerm formula = read_definition(smt, definition, &parameters);
        if (formula) {
            propose_conjuncts(facts, index, formula);
        }
        vec_free(&parameters);
    }
}

bool propose_by_horn_clauses(Prover *prover, const System *system, const Proof *proof,
                             Facts *facts) {
    Text text = {0};
    text_add(&text, OPTIONS);
    declare_predicates(system, &text);
    write_clauses(system, proof, facts, &text);
    Model model = {0};
    bool solved =
        text.count <= MOST_BYTES &&
        prover_check(prover, (Query){.text = text.items, .horn = true}, &model) == ANSWER_SAT;
    if (solved) {
        read_solution(system, model.solution, facts);
    }
    model_free(&model);
    text_free(&text);
    return solved;
}
