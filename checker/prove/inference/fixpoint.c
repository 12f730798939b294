#include "checker/prove/inference/fixpoint.h"

#include "checker/prove/inference/abstraction.h"
#include "checker/prove/inference/features.h"
#include "checker/symbolic/smt_print.h"

enum { SAMPLES_IN_A_BUDGET = 4 };

/* A way in which a clause may break an open proof. */
typedef struct {
    size_t entry;
    Obligation obligation;
    SmtTerm name;
} Threat;

/* A clause as text in which only the predicates' definitions are missing. */
typedef struct {
    const Clause *clause;
    Text context, assumed, shown;
    /* Its values are the guard and the arguments of each application shown, and then the threats.
     */
    Query query;
    VEC(Threat) threats;
    bool is_idle;   /* it has nothing to show, or the solver has no answers for it */
    bool *mentions; /* by predicate */
} Prepared;

typedef struct {
    Abstraction *abstraction;
    SmtTerms thresholds;
    Text definition; /* empty if a sample has outdated it */
} Unknown;

typedef struct {
    Prover *prover;
    Smt *smt;
    const System *system;
    const Facts *known;
    Unknown *unknowns; /* by predicate */
    bool *is_alive;    /* by proof: it is open, and the facts so far are strong enough for it */
    size_t alive;
    bool lacks_answer;
    bool only_threats; /* the facts are not to be weakened */
    Arena arena;
} Fixpoint;

/* A variable that the context makes equal to the term, so that no question need repeat that. */
static SmtTerm name_term(Smt *smt, SmtTerm term, SmtTerms *names, SmtTerm *context) {
    SmtTerm name = term->count ? smt_variable(smt, "value", term->sort) : term;
    vec_push(names, name);
    *context = smt_and(smt, *context, smt_equal(smt, name, term));
    return name;
}

/* Prints that each application's guard implies its predicate. */
static void name_applications(Fixpoint *self, Prepared *prepared, const Applications *applications,
                              SmtTerms *names, SmtTerm *context, Text *out) {
    Smt *smt = self->smt;
    SmtTerm all = smt_bool(smt, true);
    for (size_t i = 0; i < applications->count; i++) {
        const Application *application = &applications->items[i];
        size_t count = self->system->predicates.items[application->predicate].features.count;
        SmtTerm guard = name_term(smt, application->guard, names, context);
        for (size_t j = 0; j < count; j++) {
            name_term(smt, application->arguments[j], names, context);
        }
        const char *name = arena_format(smt_arena(smt), "P%zu", application->predicate);
        SmtTerm holds = smt_relation(smt, name, names->items + names->count - count, count);
        all = smt_and(smt, all, smt_implies(smt, guard, holds));
        prepared->mentions[application->predicate] = true;
    }
    smt_print(all, out);
}

static void add_threat(Fixpoint *self, Prepared *prepared, Obligation obligation) {
    size_t entry = prover_entry(self->prover, obligation.property, obligation.site);
    if (prover_is_open(self->prover, entry) && !smt_is_false(obligation.fails)) {
        vec_push(&prepared->threats, (Threat){entry, obligation, NULL});
    }
}

static void find_threats(Fixpoint *self, Prepared *prepared) {
    Smt *smt = self->smt;
    const Clause *clause = prepared->clause;
    for (size_t i = 0; i < clause->obligations.count; i++) {
        Obligation obligation = clause->obligations.items[i];
        obligation.fails = smt_and(smt, clause->finished, obligation.fails);
        add_threat(self, prepared, obligation);
    }
    for (size_t i = 0; i < clause->shown.count; i++) {
        const Application *shown = &clause->shown.items[i];
        for (size_t j = 0; j < self->known->count; j++) {
            const Fact *fact = &self->known->items[j];
            if (fact->property && fact->predicate == shown->predicate) {
                SmtTerm fails = fact_fails(self->system, shown, fact);
                add_threat(self, prepared,
                           (Obligation){.property = fact->property, .fails = fails});
            }
        }
    }
}

static Prepared prepare(Fixpoint *self, const Clause *clause) {
    Smt *smt = self->smt;
    Prepared prepared = {
        .clause = clause,
        .mentions = arena_allocate(&self->arena, self->system->predicates.count, sizeof(bool))};
    find_threats(self, &prepared);
    prepared.is_idle = clause->shown.count + prepared.threats.count == 0;
    if (prepared.is_idle) {
        return prepared;
    }
    SmtTerm context = hypothesis_of(smt, self->system, clause, self->known);
    SmtTerms names = {0};
    name_applications(self, &prepared, &clause->shown, &names, &context, &prepared.shown);
    for (size_t i = 0; i < prepared.threats.count; i++) {
        Threat *threat = &prepared.threats.items[i];
        threat->name = name_term(smt, threat->obligation.fails, &names, &context);
    }
    terms_as_text(&self->arena, &names, &prepared.query);
    name_applications(self, &prepared, &clause->assumed, &names, &context, &prepared.assumed);
    smt_print_query(smt, context, names.items, names.count, &prepared.context);
    vec_free(&names);
    return prepared;
}

static const char *definition_of(Fixpoint *self, size_t index) {
    const Predicate *predicate = &self->system->predicates.items[index];
    Text *out = &self->unknowns[index].definition;
    if (out->count) {
        return out->items;
    }
    text_format(out, "(define-fun P%zu (", index);
    for (size_t i = 0; i < predicate->features.count; i++) {
        text_add(out, "(");
        smt_print(predicate->features.items[i].parameter, out);
        text_add(out, predicate->features.items[i].parameter->sort.boolean ? " Bool)" : " Int)");
    }
    text_add(out, ") Bool (and true");
    SmtTerms facts = {0};
    abstraction_facts(self->unknowns[index].abstraction, &facts);
    for (size_t i = 0; i < facts.count; i++) {
        text_add(out, " ");
        smt_print(facts.items[i], out);
    }
    text_add(out, "))\n");
    vec_free(&facts);
    return out->items;
}

/* False if there is nothing left to ask. */
static bool write_question(Fixpoint *self, const Prepared *prepared, Text *out) {
    bool asks = prepared->clause->shown.count > 0 && !self->only_threats;
    for (size_t i = 0; i < self->system->predicates.count; i++) {
        text_add(out, prepared->mentions[i] ? definition_of(self, i) : "");
    }
    text_format(out, "(assert %s)\n(assert (or false (not %s)", text_string(&prepared->assumed),
                self->only_threats ? "true" : text_string(&prepared->shown));
    for (size_t i = 0; i < prepared->threats.count; i++) {
        if (self->is_alive[prepared->threats.items[i].entry]) {
            text_add(out, " ");
            smt_print(prepared->threats.items[i].name, out);
            asks = true;
        }
    }
    text_add(out, "))");
    return asks;
}

static void propose_so_far(const Fixpoint *self, Facts *facts) {
    for (size_t i = 0; i < self->system->predicates.count; i++) {
        SmtTerms found = {0};
        abstraction_facts(self->unknowns[i].abstraction, &found);
        for (size_t j = 0; j < found.count; j++) {
            facts_propose(facts, i, found.items[j]);
        }
        vec_free(&found);
    }
}

/* The facts only grow weaker, so they will never be enough for this proof. */
static void lose(Fixpoint *self, const Clause *clause, const Threat *threat) {
    Facts facts = {0};
    for (size_t i = 0; i < self->known->count; i++) {
        vec_push(&facts, self->known->items[i]);
    }
    propose_so_far(self, &facts);
    SmtTerm hypothesis = hypothesis_of(self->smt, self->system, clause, &facts);
    self->prover->attempts.items[threat->entry].blame =
        (Blame){.clause = clause,
                .fails = threat->obligation.fails,
                .formula = smt_and(self->smt, hypothesis, threat->obligation.fails),
                .other = threat->obligation.other};
    self->is_alive[threat->entry] = false;
    self->alive--;
    vec_free(&facts);
}

static void learn(Fixpoint *self, const Prepared *prepared, const Model *model) {
    const Clause *clause = prepared->clause;
    for (size_t i = 0; i < prepared->threats.count; i++) {
        const Threat *threat = &prepared->threats.items[i];
        if (self->is_alive[threat->entry] &&
            model_is_true(model, model->count - prepared->threats.count + i)) {
            lose(self, clause, threat);
        }
    }
    for (size_t i = 0, next = 0; !self->only_threats && i < clause->shown.count; i++) {
        size_t predicate = clause->shown.items[i].predicate;
        if (model_is_true(model, next++)) {
            abstraction_add(self->unknowns[predicate].abstraction,
                            (const mpz_t *)model->values + next);
            text_clear(&self->unknowns[predicate].definition);
        }
        next += self->system->predicates.items[predicate].features.count;
    }
}

/* False if the clause keeps the facts, or if there is no telling. */
static bool learn_from(Fixpoint *self, Prepared *prepared) {
    Text text = {0};
    Model model = {0};
    Answer answer = ANSWER_UNSAT;
    if (write_question(self, prepared, &text)) {
        prepared->query.context = text_string(&prepared->context);
        prepared->query.text = text_string(&text);
        prepared->query.budget =
            self->prover->options->budget * UNITS_IN_A_BUDGET / SAMPLES_IN_A_BUDGET;
        answer = prover_check(self->prover, prepared->query, &model);
    }
    prepared->is_idle = answer == ANSWER_UNKNOWN;
    self->lacks_answer |= prepared->is_idle;
    if (answer == ANSWER_SAT) {
        learn(self, prepared, &model);
    }
    model_free(&model);
    text_free(&text);
    return answer == ANSWER_SAT;
}

/* The facts describe just the deployed contract, so a proof that is lost now is most likely false.
 * Learning that costs a query for each clause, and saves the search for a fixpoint. */
static void try_first_steps(Fixpoint *self, Prepared *prepared, bool is_final) {
    self->only_threats = true;
    for (size_t i = 1; i < self->system->clauses.count; i++) {
        while (self->alive && !prepared[i].is_idle && learn_from(self, &prepared[i])) {
        }
    }
    self->only_threats = false;
    for (size_t i = 0; is_final && i < self->prover->proofs->list.count; i++) {
        self->prover->attempts.items[i].is_out_of_reach |= !self->is_alive[i];
    }
}

static void iterate(Fixpoint *self, bool with_cases) {
    size_t count = self->system->clauses.count;
    Prepared *prepared = allocate(count, sizeof *prepared);
    for (size_t i = 0; i < count; i++) {
        prepared[i] = prepare(self, &self->system->clauses.items[i]);
    }
    while (!prepared[0].is_idle && learn_from(self, &prepared[0])) {
    }
    try_first_steps(self, prepared, with_cases && !self->system->slice);
    for (size_t i = 0, kept = 0; kept < count && self->alive && !prover_is_spent(self->prover);
         i = (i + 1) % count, kept++) {
        while (self->alive && !prepared[i].is_idle && learn_from(self, &prepared[i])) {
            kept = 0;
        }
    }
    for (size_t i = 0; i < count; i++) {
        text_free(&prepared[i].context);
        text_free(&prepared[i].assumed);
        text_free(&prepared[i].shown);
        vec_free(&prepared[i].threats);
    }
    free(prepared);
}

FixpointOutcome propose_by_fixpoint(Prover *prover, const System *system, bool with_cases,
                                    Facts *facts) {
    size_t count = system->predicates.count;
    Fixpoint self = {.prover = prover, .smt = prover->smt, .system = system, .known = facts};
    self.unknowns = arena_allocate(&self.arena, count, sizeof(Unknown));
    self.is_alive = arena_allocate(&self.arena, prover->proofs->list.count, sizeof(bool));
    for (size_t i = 0; i < prover->proofs->list.count; i++) {
        self.is_alive[i] = prover_seeks_invariants(prover, i);
        self.alive += self.is_alive[i];
    }
    for (size_t i = 0; i < count; i++) {
        Unknown *unknown = &self.unknowns[i];
        choose_thresholds(system, i, &unknown->thresholds);
        unknown->abstraction =
            abstraction_create(system->problem->vocabulary, &system->predicates.items[i],
                               &unknown->thresholds, with_cases);
    }
    iterate(&self, with_cases);
    if (self.alive) {
        propose_so_far(&self, facts);
    }
    for (size_t i = 0; i < count; i++) {
        abstraction_destroy(self.unknowns[i].abstraction);
        vec_free(&self.unknowns[i].thresholds);
        text_free(&self.unknowns[i].definition);
    }
    arena_free(&self.arena);
    if (!self.alive) {
        return FIXPOINT_TOO_WEAK;
    }
    return self.lacks_answer || prover_is_spent(prover) ? FIXPOINT_NOT_REACHED : FIXPOINT_REACHED;
}
