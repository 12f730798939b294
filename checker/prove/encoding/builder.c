#include "checker/prove/encoding/builder.h"

#include "checker/prove/encoding/axioms.h"

void builder_begin(Builder *builder, System *system, ClauseKind kind) {
    Vocabulary *vocabulary = system->problem->vocabulary;
    Smt *smt = vocabulary->smt;
    *builder = (Builder){.system = system,
                         .vocabulary = vocabulary,
                         .smt = smt,
                         .clause = {.kind = kind,
                                    .commits = smt_bool(smt, true),
                                    .reverts = smt_bool(smt, false),
                                    .is_soon = smt_bool(smt, true),
                                    .unmodelled = smt_bool(smt, false)},
                         .stage = smt_variable(smt, "stage", SMT_INT)};
    worlds_begin(&builder->worlds, vocabulary, kind == CLAUSE_DEPLOYMENT);
    if (builder->worlds.before) {
        builder->clause.before = builder->worlds.before->slots;
        SmtTerm transactions = slot_now(vocabulary, vocabulary->transactions);
        vec_push(&builder->worlds.constraints, smt_at_most(smt, smt_int(smt, 0), transactions));
    }
}

static void bound_transactions(Builder *builder, const SymbolicOutcome *outcome) {
    enum { MOST_TRANSACTION_BITS = 64 };
    Smt *smt = builder->smt;
    SmtTerm few = smt_less(smt, slot_now(builder->vocabulary, builder->vocabulary->transactions),
                           smt_power_of_two(smt, MOST_TRANSACTION_BITS));
    builder->clause.is_soon = smt_and(smt, builder->clause.is_soon,
                                      smt_implies(smt, outcome_overflows(smt, outcome), few));
}

Execution *builder_execute(Builder *builder, Invoking invoking, const SmtTerm *start) {
    Execution execution = {.vocabulary = builder->vocabulary,
                           .invoking = invoking,
                           .on_every_engine = invoking.function ==
                                              builder->vocabulary->contract->engine_initialiser,
                           .start = start,
                           .earlier_relays = builder->relays,
                           .earlier_loops = builder->loops};
    execution_run(&execution);
    if (builder->worlds.before) {
        bound_transactions(builder, &execution.outcome);
    }
    builder->relays += execution.outcome.relays.count;
    builder->loops += execution.outcome.loops.count;
    vec_push(&builder->clause.executions, execution);
    return &builder->clause.executions.items[builder->clause.executions.count - 1];
}

void clause_add_obligation(Smt *smt, Clause *clause, Obligation obligation) {
    if (smt_is_false(obligation.fails)) {
        return;
    }
    for (size_t i = 0; i < clause->obligations.count; i++) {
        Obligation *earlier = &clause->obligations.items[i];
        if (earlier->property == obligation.property && earlier->site == obligation.site &&
            earlier->other == obligation.other) {
            earlier->fails = smt_or(smt, earlier->fails, obligation.fails);
            return;
        }
    }
    vec_push(&clause->obligations, obligation);
}

static void add_all(SmtTerms *out, const SmtTerm *terms, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (terms[i]) {
            vec_push(out, terms[i]);
        }
    }
}

void execution_terms(const Execution *execution, SmtTerms *out) {
    const SymbolicOutcome *outcome = &execution->outcome;
    const Vocabulary *vocabulary = execution->vocabulary;
    add_all(out, (SmtTerm[]){outcome->commits, outcome->unmodelled}, 2);
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        add_all(out, &outcome->state[i], outcome->state[i] != execution->seen[i]);
    }
    for (size_t i = 0; i < outcome->faults.count; i++) {
        vec_push(out, outcome->faults.items[i].condition);
    }
    for (size_t i = 0; i < outcome->relays.count; i++) {
        const SymbolicRelay *relay = &outcome->relays.items[i];
        const Function *function = relay->statement->relay.call.function;
        add_all(out, (SmtTerm[]){relay->guard, relay->target}, 2);
        add_all(out, relay->arguments,
                vocabulary->signatures[function->index].parameters->leaves.count);
    }
    for (size_t i = 0; i < outcome->loops.count; i++) {
        const SymbolicLoop *loop = &outcome->loops.items[i];
        add_all(out, (SmtTerm[]){loop->reached, loop->repeats}, 2);
        for (size_t j = 0; j < loop->carried.count; j++) {
            add_all(out, (SmtTerm[]){loop->carried.items[j].entry, loop->carried.items[j].next}, 2);
        }
    }
}

static void add_applications(const System *system, const Applications *applications,
                             SmtTerms *out) {
    for (size_t i = 0; i < applications->count; i++) {
        const Application *application = &applications->items[i];
        vec_push(out, application->guard);
        add_all(out, application->arguments,
                system->predicates.items[application->predicate].features.count);
    }
}

/* Balanced, since there may be very many. */
static SmtTerm conjunction(Smt *smt, const SmtTerm *terms, size_t count) {
    if (count < 2) {
        return count ? terms[0] : smt_bool(smt, true);
    }
    SmtTerm left = conjunction(smt, terms, count / 2);
    return smt_and(smt, left, conjunction(smt, terms + count / 2, count - count / 2));
}

void builder_end(Builder *builder) {
    Smt *smt = builder->smt;
    System *system = builder->system;
    Clause *clause = &builder->clause;
    clause->finished = system->with_loops && builder->loops
                           ? smt_equal(smt, builder->stage, smt_int(smt, (int64_t)builder->loops))
                           : smt_bool(smt, true);
    SmtTerms seeds = {0};
    for (size_t i = 0; i < clause->executions.count; i++) {
        execution_terms(&clause->executions.items[i], &seeds);
    }
    for (size_t i = 0; i < clause->obligations.count; i++) {
        vec_push(&seeds, clause->obligations.items[i].fails);
    }
    add_applications(system, &clause->assumed, &seeds);
    add_applications(system, &clause->shown, &seeds);
    for (size_t i = 0; i < clause->shown.count; i++) {
        Application *shown = &clause->shown.items[i];
        if (system->predicates.items[shown->predicate].kind != ABOUT_LOOP) {
            shown->guard = smt_and(smt, shown->guard, clause->finished);
        }
    }
    instantiate(&builder->worlds, &system->predicates, &seeds, &clause->assumed);
    const SmtTerms *constraints = &builder->worlds.constraints;
    clause->context = conjunction(smt, constraints->items, constraints->count);
    clause->witnesses = builder->worlds.witnesses;
    vec_free(&seeds);
    worlds_free(&builder->worlds);
    vec_push(&system->clauses, *clause);
}
