#include "checker/properties/exemptions.h"
#include "checker/prove/encoding/builder.h"
#include "checker/prove/encoding/slice.h"
#include "checker/prove/encoding/subterms.h"

bool system_has_conjecture(const System *system, const Conjecture *conjecture) {
    return conjecture->holds &&
           slice_covers(system->problem->vocabulary, system->slice, conjecture->holds);
}

size_t system_conjecture_feature(System *system, const Conjecture *conjecture) {
    return predicate_add_feature(system->problem->vocabulary->smt,
                                 &system->predicates.items[SYSTEM_PREDICATE], conjecture->holds,
                                 true);
}

System system_begin(Problem *problem, const bool *slice) {
    System system = {.problem = problem, .slice = slice};
    vec_push(&system.predicates, (Predicate){.kind = ABOUT_SYSTEM});
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        const Conjecture *conjecture = &problem->conjectures.items[i];
        if (system_has_conjecture(&system, conjecture) &&
            !property_is_of_steps(conjecture->property)) {
            system_conjecture_feature(&system, conjecture);
        }
    }
    return system;
}

static bool same_values(const Predicate *predicate, Application a, Application b) {
    bool same = true;
    for (size_t i = 0; same && i < predicate->features.count; i++) {
        same = a.arguments[i] == b.arguments[i];
    }
    return same;
}

/* The invariants must hold in a world in which a transition ends. */
static void show_invariants(Builder *builder, World *world) {
    const Predicates *predicates = &builder->system->predicates;
    Worlds *worlds = &builder->worlds;
    for (size_t i = 0; i < predicates->count && !smt_is_false(world->guard); i++) {
        const Predicate *predicate = &predicates->items[i];
        if (predicate->kind != ABOUT_SYSTEM && predicate->kind != ABOUT_ITEMS) {
            continue;
        }
        SmtTerm item = predicate->range ? smt_variable(builder->smt, "item", SMT_INT) : NULL;
        Application shown = predicate_apply(worlds, predicates, i, world, item);
        bool is_unchanged =
            worlds->before &&
            (!item || world_value(worlds, world, predicate->range) ==
                          world_value(worlds, worlds->before, predicate->range)) &&
            same_values(predicate, shown,
                        predicate_apply(worlds, predicates, i, worlds->before, item));
        if (!is_unchanged && !smt_is_false(shown.guard)) {
            vec_push(&builder->clause.shown, shown);
        }
    }
}

/* The features of a message read only its own slots, and those are the same in every world. */
static void show_messages(Builder *builder, const Execution *execution, SmtTerm alive, World *end) {
    const Predicates *predicates = &builder->system->predicates;
    for (size_t i = 0; i < execution->outcome.relays.count; i++) {
        const Function *function =
            execution->outcome.relays.items[i].statement->relay.call.function;
        for (size_t p = 0; p < predicates->count; p++) {
            if (predicates->items[p].kind == ABOUT_MESSAGES &&
                predicates->items[p].handler->function == function) {
                Application shown = predicate_apply(&builder->worlds, predicates, p, end,
                                                    execution_relay_number(execution, i));
                shown.guard = smt_and(builder->smt, alive, execution_sends(execution, i));
                vec_push(&builder->clause.shown, shown);
            }
        }
    }
}

static void check_faults(Builder *builder, const Execution *execution, SmtTerm alive) {
    const Properties *properties = builder->system->problem->properties;
    ClauseKind kind = builder->clause.kind;
    for (size_t i = 0; i < execution->outcome.faults.count; i++) {
        const SymbolicFault *fault = &execution->outcome.faults.items[i];
        SmtTerm fails = smt_and(builder->smt, alive, fault->condition);
        builder->clause.reverts = smt_or(builder->smt, builder->clause.reverts, fails);
        for (BuiltIn which = 0; which < BUILT_IN_COUNT; which++) {
            if (outcome_violates(which, &(Outcome){.fault = fault->fault}, kind == CLAUSE_RELAY) &&
                (kind != CLAUSE_DEPLOYMENT || which == BUILT_IN_ASSERTION) &&
                !fault_is_allowed(properties, which, execution->invoking.function, fault->at)) {
                clause_add_obligation(builder->smt, &builder->clause,
                                      (Obligation){.property = &properties->items[which],
                                                   .site = fault->at,
                                                   .fails = fails});
            }
        }
    }
}

static void check_conjectures(Builder *builder, World *end, const Function *function) {
    const Problem *problem = builder->system->problem;
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        const Conjecture *conjecture = &problem->conjectures.items[i];
        if (property_is_of_steps(conjecture->property) &&
            system_has_conjecture(builder->system, conjecture) &&
            (!conjecture->function || conjecture->function == function)) {
            SmtTerm broken =
                smt_not(builder->smt, world_value(&builder->worlds, end, conjecture->holds));
            clause_add_obligation(builder->smt, &builder->clause,
                                  (Obligation){.property = conjecture->property,
                                               .fails = smt_and(builder->smt, end->guard, broken)});
        }
    }
}

/* Runs a transaction once those before it in the transition have committed. Returns the world in
 * which it has committed too. */
static World *run(Builder *builder, Invoking invoking, const SmtTerm *start) {
    Smt *smt = builder->smt;
    Clause *clause = &builder->clause;
    const Vocabulary *vocabulary = builder->vocabulary;
    SmtTerm alive = clause->commits;
    const Execution *execution = builder_execute(builder, invoking, start);
    add_loops(builder, execution, alive);
    check_faults(builder, execution, alive);
    clause->unmodelled =
        smt_or(smt, clause->unmodelled, smt_and(smt, alive, execution->outcome.unmodelled));
    clause->commits = smt_and(smt, alive, execution->outcome.commits);
    SmtTerm *slots = execution_end(execution, &builder->worlds);
    bool is_idle = execution->outcome.writes.count + execution->outcome.relays.count == 0;
    if (clause->kind != CLAUSE_DEPLOYMENT && !is_idle) {
        slots[vocabulary->transactions] =
            smt_add(smt, slots[vocabulary->transactions], smt_int(smt, 1));
    }
    World *end = worlds_add(&builder->worlds, clause->commits, slots, &execution->invoking);
    show_messages(builder, execution, alive, end);
    return end;
}

static void constrain(Builder *builder, SmtTerm constraint) {
    vec_push(&builder->worlds.constraints, constraint);
}

static void forbid_sender(Builder *builder, Word address) {
    SmtTerm sender = symbolic_constant(builder->smt, type_address(), address);
    constrain(builder,
              smt_not(builder->smt, smt_equal(builder->smt, builder->vocabulary->sender, sender)));
}

static void add_deployment(System *system) {
    const Contract *contract = system->problem->subject->contract;
    const Function *const functions[] = {contract->global_initialiser, contract->engine_initialiser,
                                         contract->constructor};
    Builder builder;
    builder_begin(&builder, system, CLAUSE_DEPLOYMENT);
    if (!system->problem->zero_deploys) {
        forbid_sender(&builder, word_of(0));
    }
    if (!contract->constructor || !contract->constructor->payable) {
        constrain(&builder,
                  smt_equal(builder.smt, builder.vocabulary->value, smt_int(builder.smt, 0)));
    }
    World *world = worlds_add(&builder.worlds, builder.clause.commits,
                              worlds_first_slots(&builder.worlds), NULL);
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (functions[i]) {
            world =
                run(&builder, invoking_call(&builder.worlds, functions[i], false), world->slots);
        }
    }
    builder.clause.after = world->slots;
    show_invariants(&builder, world);
    builder_end(&builder);
}

static void run_transaction(Builder *builder, Invoking invoking, const SmtTerm *start) {
    const Vocabulary *vocabulary = builder->vocabulary;
    constrain(builder, smt_less(builder->smt, smt_int(builder->smt, 0), start[vocabulary->height]));
    World *end = run(builder, invoking, start);
    builder->clause.after = end->slots;
    check_conjectures(builder, end, invoking.function);
    show_invariants(builder, end);
}

/* Whether it may commit, or fail in some place, for one sender and not for another. */
static bool fate_depends_on(const SymbolicOutcome *outcome, SmtTerm sender) {
    TermSet read = {0};
    add_subterms(&read, outcome->commits);
    add_subterms(&read, outcome->unmodelled);
    for (size_t i = 0; i < outcome->faults.count; i++) {
        add_subterms(&read, outcome->faults.items[i].condition);
    }
    bool depends = term_set_has(&read, sender);
    term_set_free(&read);
    return depends || outcome->loops.count + outcome->approximations.count > 0;
}

/* Address zero stands in for the caller of a function that nobody else can get to commit. */
static void add_call(System *system, const Function *function) {
    const Problem *problem = system->problem;
    Builder builder;
    builder_begin(&builder, system, CLAUSE_CALL);
    Invoking call =
        invoking_call(&builder.worlds, function, problem->runs_elsewhere[function->index]);
    run_transaction(&builder, call, builder.worlds.before->slots);
    if (function->scope.kind != SCOPE_KEY) {
        const SymbolicOutcome *outcome = &builder.clause.executions.items[0].outcome;
        builder.clause.has_stand_in = !problem->needs_no_stand_in[function->index] &&
                                      !sender_is_excluded(problem->properties, word_of(0)) &&
                                      fate_depends_on(outcome, call.sender);
        if (!problem->zero_sends && !builder.clause.has_stand_in) {
            forbid_sender(&builder, word_of(0));
        }
        for (size_t i = 0;
             !problem->excluded_senders_send && i < problem->properties->excluded_senders.count;
             i++) {
            forbid_sender(&builder, problem->properties->excluded_senders.items[i]);
        }
    }
    builder_end(&builder);
}

/* A relay leaves the mempool whether or not it commits. */
static void add_relay(System *system, const Handler *handler) {
    Builder builder;
    builder_begin(&builder, system, CLAUSE_RELAY);
    Invoking relay = invoking_relay(&builder.worlds, handler);
    SmtTerm *start = worlds_first_slots(&builder.worlds);
    start[handler->copies] =
        smt_store(builder.smt, start[handler->copies], relay.relay, smt_int(builder.smt, 0));
    run_transaction(&builder, relay, start);
    show_invariants(&builder, worlds_add(&builder.worlds, builder.clause.reverts,
                                         slots_copy(builder.vocabulary, start), NULL));
    builder_end(&builder);
}

static void add_wait(System *system) {
    Builder builder;
    builder_begin(&builder, system, CLAUSE_WAIT);
    SmtTerm *slots = worlds_first_slots(&builder.worlds);
    SmtTerm *height = &slots[builder.vocabulary->height];
    SmtTerm later = variable_like(builder.smt, *height, "block.number");
    constrain(&builder, smt_less(builder.smt, *height, later));
    *height = later;
    builder.clause.after = slots;
    show_invariants(&builder, worlds_add(&builder.worlds, builder.clause.commits, slots, NULL));
    builder_end(&builder);
}

void system_build(System *system) {
    const Problem *problem = system->problem;
    const Vocabulary *vocabulary = problem->vocabulary;
    add_deployment(system);
    add_wait(system);
    for (size_t i = 0; i < vocabulary->contract->functions.count; i++) {
        if (problem->is_called[i]) {
            add_call(system, vocabulary->contract->functions.items[i]);
        }
    }
    for (size_t i = 0; i < vocabulary->handlers.count; i++) {
        add_relay(system, &vocabulary->handlers.items[i]);
    }
    if (!problem->properties->items[BUILT_IN_RELAYS_SETTLE].allowed) {
        add_termination(system);
    }
    if (!problem->properties->items[BUILT_IN_ORDER_DEPENDENCE].allowed) {
        add_commutation(system);
    }
}

void system_free(System *system) {
    for (size_t i = 0; i < system->clauses.count; i++) {
        Clause *clause = &system->clauses.items[i];
        vec_free(&clause->executions);
        vec_free(&clause->assumed);
        vec_free(&clause->shown);
        vec_free(&clause->obligations);
        vec_free(&clause->witnesses);
    }
    vec_free(&system->clauses);
    predicates_free(&system->predicates);
}
