#include "checker/prove/induction.h"

/* Something that must be impossible in a transition. */
typedef struct {
    SmtTerm fails;
    size_t index; /* of a fact, or of an obligation */
    bool is_possible;
    const char *trouble; /* if so only for lack of an answer */
} Goal;

typedef VEC(Goal) Goals;

typedef struct {
    Prover *prover;
    Smt *smt;
    const System *system;
    Facts *facts;
    Blame *blames; /* by proof */
    size_t proofs;
} Induction;

void facts_add_written(Prover *prover, System *system, Facts *facts) {
    for (size_t i = 0; i < prover->problem.conjectures.count; i++) {
        const Conjecture *conjecture = &prover->problem.conjectures.items[i];
        size_t entry = prover_entry(prover, conjecture->property, NO_SITE);
        bool is_proved = prover->proofs->list.items[entry].status == PROOF_PROVED;
        bool wanted = !property_is_of_steps(conjecture->property) &&
                      (is_proved || prover_is_open(prover, entry)) &&
                      system_has_conjecture(system, conjecture);
        for (size_t j = 0; wanted && j < facts->count; j++) {
            wanted = facts->items[j].property != conjecture->property ||
                     facts->items[j].status == FACT_DROPPED;
        }
        if (wanted) {
            size_t feature = system_conjecture_feature(system, conjecture);
            vec_push(
                facts,
                (Fact){SYSTEM_PREDICATE,
                       system->predicates.items[SYSTEM_PREDICATE].features.items[feature].parameter,
                       is_proved ? FACT_ESTABLISHED : FACT_CANDIDATE, conjecture->property});
        }
    }
}

void facts_propose(Facts *facts, size_t predicate, SmtTerm formula) {
    for (const Fact *fact = facts->items; fact < facts->items + facts->count; fact++) {
        if (fact->predicate == predicate && fact->formula == formula &&
            fact->status != FACT_DROPPED) {
            return;
        }
    }
    vec_push(facts, (Fact){predicate, formula, FACT_CANDIDATE, NULL});
}

static void bind_arguments(const System *system, const Application *application,
                           SmtSubstitution *out) {
    const Predicate *predicate = &system->predicates.items[application->predicate];
    for (size_t i = 0; i < predicate->features.count; i++) {
        smt_bind(out, predicate->features.items[i].parameter, application->arguments[i]);
    }
}

SmtTerm fact_fails(const System *system, const Application *application, const Fact *fact) {
    Smt *smt = system->problem->vocabulary->smt;
    SmtSubstitution arguments = {0};
    bind_arguments(system, application, &arguments);
    SmtTerm holds = smt_substitute(smt, &arguments, fact->formula);
    smt_substitution_free(&arguments);
    return smt_and(smt, application->guard, smt_not(smt, holds));
}

SmtTerm hypothesis_of(Smt *smt, const System *system, const Clause *clause, const Facts *facts) {
    SmtTerm hypothesis = system->bounds_transactions
                             ? smt_and(smt, clause->context, clause->is_soon)
                             : clause->context;
    for (size_t i = 0; i < clause->assumed.count; i++) {
        const Application *assumed = &clause->assumed.items[i];
        SmtSubstitution arguments = {0};
        bind_arguments(system, assumed, &arguments);
        SmtTerm all = smt_bool(smt, true);
        for (const Fact *fact = facts->items; fact < facts->items + facts->count; fact++) {
            if (fact->predicate == assumed->predicate && fact->status != FACT_DROPPED) {
                all = smt_and(smt, all, smt_substitute(smt, &arguments, fact->formula));
            }
        }
        hypothesis = smt_and(smt, hypothesis, smt_implies(smt, assumed->guard, all));
        smt_substitution_free(&arguments);
    }
    return hypothesis;
}

/* Asks whether any of the goals that are not yet known to be possible is, and marks those that the
 * model shows. The answer is unsat if there are none left. */
static Answer ask_any(Induction *self, const Clause *clause, SmtTerm hypothesis, Goal *goals,
                      size_t count) {
    Smt *smt = self->smt;
    SmtTerms names = {0};
    SmtTerm any = smt_bool(smt, false);
    SmtTerm formula = hypothesis;
    for (size_t i = 0; i < count; i++) {
        if (!goals[i].is_possible) {
            SmtTerm name = smt_variable(smt, "fails", SMT_BOOL);
            vec_push(&names, name);
            any = smt_or(smt, any, name);
            formula = smt_and(smt, formula, smt_equal(smt, name, goals[i].fails));
        }
    }
    Model model = {0};
    Answer answer = prover_ask(self->prover, clause, smt_and(smt, formula, any), &names, &model);
    bool marked = false;
    for (size_t i = 0, next = 0; answer == ANSWER_SAT && i < count; i++) {
        if (!goals[i].is_possible && model_is_true(&model, next++)) {
            marked = goals[i].is_possible = true;
        }
    }
    if (answer == ANSWER_SAT && !marked) {
        self->prover->trouble = "the solver's model is not one";
        answer = ANSWER_UNKNOWN;
    }
    model_free(&model);
    vec_free(&names);
    return answer;
}

/* A goal that it leaves unmarked is impossible. */
static void mark_possible(Induction *self, const Clause *clause, SmtTerm hypothesis, Goal *goals,
                          size_t count) {
    Answer answer = ANSWER_SAT;
    while (answer == ANSWER_SAT) {
        answer = ask_any(self, clause, hypothesis, goals, count);
    }
    if (answer == ANSWER_UNKNOWN && count > 1 && !prover_is_spent(self->prover)) {
        mark_possible(self, clause, hypothesis, goals, count / 2);
        mark_possible(self, clause, hypothesis, goals + count / 2, count - count / 2);
        return;
    }
    for (size_t i = 0; answer == ANSWER_UNKNOWN && i < count; i++) {
        goals[i].trouble = goals[i].is_possible ? NULL : self->prover->trouble;
        goals[i].is_possible = true;
    }
}

static void add_goal(Goals *goals, SmtTerm fails, size_t index) {
    if (!smt_is_false(fails)) {
        vec_push(goals, (Goal){.fails = fails, .index = index});
    }
}

static Blame blame_for(Smt *smt, const Clause *clause, SmtTerm hypothesis, const Goal *goal) {
    return (Blame){.clause = clause,
                   .fails = goal->fails,
                   .formula = smt_and(smt, hypothesis, goal->fails),
                   .trouble = goal->trouble};
}

static void put_blame(Induction *self, size_t entry, Blame blame) {
    if (!self->blames[entry].clause) {
        self->blames[entry] = blame;
    }
}

/* Returns whether it dropped any. */
static bool drop_broken_facts(Induction *self, const Clause *clause) {
    Smt *smt = self->smt;
    Goals goals = {0};
    for (size_t i = 0; i < clause->shown.count; i++) {
        const Application *shown = &clause->shown.items[i];

        for (size_t j = 0; j < self->facts->count; j++) {
            const Fact *fact = &self->facts->items[j];
            if (fact->predicate == shown->predicate && fact->status == FACT_CANDIDATE) {
                add_goal(&goals, fact_fails(self->system, shown, fact), j);
            }
        }
    }
    bool dropped = false;
    SmtTerm hypothesis = goals.count ? hypothesis_of(smt, self->system, clause, self->facts) : NULL;
    if (goals.count) {
        mark_possible(self, clause, hypothesis, goals.items, goals.count);
    }
    for (size_t i = 0; i < goals.count; i++) {
        Fact *fact = &self->facts->items[goals.items[i].index];
        if (goals.items[i].is_possible) {
            dropped = true;
            fact->status = FACT_DROPPED;
        }
        if (goals.items[i].is_possible && fact->property) {
            put_blame(self, prover_entry(self->prover, fact->property, NO_SITE),
                      blame_for(smt, clause, hypothesis, &goals.items[i]));
        }
    }
    vec_free(&goals);
    return dropped;
}

/* Whether a call that is not modelled could break this proof, though it only reads. */
static bool is_exposed(const Problem *problem, const Clause *clause, const Proof *proof) {
    const Function *function = clause_function(clause);
    switch (proof->property->index) {
    case BUILT_IN_ASSERTION:
        return problem->footprints[function->index].asserts;
    case BUILT_IN_PANIC:
        return true;
    default:
        return proof->property->kind == PROPERTY_STEP ||
               (proof->property->kind == PROPERTY_AFTER &&
                function_is_among(proof->property->functions, function));
    }
}

/* Where the evaluation of a transition gives up, anything may happen. False if that could change
 * the state, so that nothing is established. */
static bool contain_unmodelled(Induction *self, const Clause *clause) {
    if (smt_is_false(clause->unmodelled)) {
        return true;
    }
    SmtTerm hypothesis = hypothesis_of(self->smt, self->system, clause, self->facts);
    Goal goal = {.fails = smt_and(self->smt, clause->finished, clause->unmodelled)};
    mark_possible(self, clause, hypothesis, &goal, 1);
    if (!goal.is_possible) {
        return true;
    }
    const Problem *problem = &self->prover->problem;
    const Function *function = clause_function(clause);
    bool only_reads = clause->kind == CLAUSE_CALL && function->read_only &&
                      !problem->footprints[function->index].relays;
    for (size_t i = 0; i < self->proofs; i++) {
        if (!only_reads || is_exposed(problem, clause, &self->prover->proofs->list.items[i])) {
            self->blames[i] = (Blame){.clause = clause, .is_unmodelled = true};
        }
    }
    return only_reads;
}

static void check_obligations(Induction *self, const Clause *clause) {
    Prover *prover = self->prover;
    Goals goals = {0};
    for (size_t i = 0; i < clause->obligations.count; i++) {
        const Obligation *obligation = &clause->obligations.items[i];
        size_t entry = prover_entry(prover, obligation->property, obligation->site);
        if (prover_is_open(prover, entry) && !self->blames[entry].clause) {
            add_goal(&goals, smt_and(self->smt, clause->finished, obligation->fails), i);
        }
    }
    SmtTerm hypothesis =
        goals.count ? hypothesis_of(self->smt, self->system, clause, self->facts) : NULL;
    if (goals.count) {
        mark_possible(self, clause, hypothesis, goals.items, goals.count);
    }
    for (Goal *goal = goals.items; goal < goals.items + goals.count; goal++) {
        const Obligation *obligation = &clause->obligations.items[goal->index];
        size_t entry = prover_entry(prover, obligation->property, obligation->site);
        if (goal->is_possible) {
            Blame blame = blame_for(self->smt, clause, hypothesis, goal);
            blame.other = obligation->other;
            put_blame(self, entry, blame);
        }
    }
    vec_free(&goals);
}

/* Ends when every transition in turn has kept all the candidates that are left. */
static void drop_until_inductive(Induction *self) {
    size_t count = self->system->clauses.count;
    for (size_t i = 0, kept = 0; kept < count; i = (i + 1) % count) {
        kept = drop_broken_facts(self, &self->system->clauses.items[i]) ? 0 : kept + 1;
    }
}

static bool has_fact(const Facts *facts, const Property *property) {
    bool found = false;
    for (size_t i = 0; i < facts->count; i++) {
        found |= facts->items[i].property == property && facts->items[i].status == FACT_ESTABLISHED;
    }
    return found;
}

/* Whether the induction was about all of the property. */
static bool was_checked(const Induction *self, const Property *property) {
    const Problem *problem = self->system->problem;
    bool checked = true;
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        const Conjecture *conjecture = &problem->conjectures.items[i];
        checked &=
            conjecture->property != property || system_has_conjecture(self->system, conjecture);
    }
    bool is_of_states = property->kind == PROPERTY_ALWAYS || property->kind == PROPERTY_SETTLED;
    return checked && (!is_of_states || has_fact(self->facts, property));
}

static void conclude(Induction *self) {
    Prover *prover = self->prover;
    for (size_t i = 0; i < self->proofs; i++) {
        Proof *proof = &prover->proofs->list.items[i];
        Blame *blame = &prover->attempts.items[i].blame;

        if (!prover_is_open(prover, i)) {
            continue;
        }
        if (self->blames[i].clause) {
            /* An earlier attempt's values say more than this one's lack of an answer. */
            *blame = blame->clause && self->blames[i].trouble ? *blame : self->blames[i];
        } else if (was_checked(self, proof->property)) {
            proof->status = PROOF_PROVED;
            prover->attempts.items[i].needs_few_transactions = prover->has_bounded_transactions;
        }
    }
}

void induct(Prover *prover, const System *system, Facts *facts) {
    Induction self = {.prover = prover, .smt = prover->smt, .system = system, .facts = facts};
    const Clause *end = system->clauses.items + system->clauses.count;
    for (const Clause *clause = system->clauses.items; clause < end; clause++) {
        for (size_t i = 0; i < clause->obligations.count; i++) {
            prover_entry(prover, clause->obligations.items[i].property,
                         clause->obligations.items[i].site);
        }
    }
    self.proofs = prover->proofs->list.count;
    self.blames = allocate(self.proofs, sizeof *self.blames);
    prover->has_bounded_transactions |= system->bounds_transactions;
    drop_until_inductive(&self);
    bool is_sound = true;
    for (const Clause *clause = system->clauses.items; is_sound && clause < end; clause++) {
        is_sound = contain_unmodelled(&self, clause);
    }
    for (size_t i = 0; i < facts->count; i++) {
        if (facts->items[i].status == FACT_CANDIDATE) {
            facts->items[i].status = is_sound ? FACT_ESTABLISHED : FACT_DROPPED;
        }
    }
    for (const Clause *clause = system->clauses.items; is_sound && clause < end; clause++) {
        check_obligations(&self, clause);
    }
    conclude(&self);
    free(self.blames);
}
