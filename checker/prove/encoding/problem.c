#include "checker/prove/encoding/problem.h"

#include "checker/properties/exemptions.h"

static SmtTerm nothing_pending(Vocabulary *vocabulary) {
    Smt *smt = vocabulary->smt;
    SmtTerm none = smt_bool(smt, true);
    for (size_t i = 0; i < vocabulary->handlers.count; i++) {
        SmtTerm pending = formula_pending(vocabulary, &vocabulary->handlers.items[i]);
        none = smt_and(smt, none, smt_at_most(smt, pending, smt_int(smt, 0)));
    }
    return none;
}

static void add_conjecture(Problem *problem, const Property *property, const Function *function,
                           SmtTerm settled) {
    Smt *smt = problem->vocabulary->smt;
    Conjecture conjecture = {property, function,
                             formula_of(problem->vocabulary, property, function), NULL};
    if (!conjecture.formula.unmodelled) {
        conjecture.holds = smt_and(smt, conjecture.formula.defined, conjecture.formula.truth);
    }
    if (conjecture.holds && property->kind == PROPERTY_SETTLED) {
        conjecture.holds = smt_implies(smt, settled, conjecture.holds);
    }
    vec_push(&problem->conjectures, conjecture);
}

/* A scenario may send what the rules for senders leave out. */
static void admit_listed_calls(Problem *problem) {
    const Case *subject = problem->subject;
    problem->zero_deploys |= word_is_zero(subject->deployment.from);
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        for (size_t j = 0; action->kind == ACTION_BLOCK && j < action->calls.count; j++) {
            const Call *call = &action->calls.items[j];
            problem->zero_sends |=
                word_is_zero(call->from) && call->function->scope.kind != SCOPE_KEY;
            problem->excluded_senders_send |= sender_is_excluded(problem->properties, call->from);
            problem->is_called[call->function->index] = true;
            problem->runs_elsewhere[call->function->index] |=
                !word_equal(call_scope(call), call->from);
        }
    }
}

static void choose_senders(Problem *problem, SenderRules rules) {
    const Contract *contract = problem->subject->contract;
    Senders senders;
    senders_init(&senders, problem->subject, problem->properties, rules, &(Words){0});
    problem->runs_elsewhere =
        arena_copy(smt_arena(problem->vocabulary->smt), senders.runs_elsewhere,
                   contract->functions.count, sizeof(bool));
    senders_free(&senders);
    problem->is_called = arena_allocate(smt_arena(problem->vocabulary->smt),
                                        contract->functions.count, sizeof(bool));
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        problem->is_called[i] =
            !function->not_for_users && !function_is_excluded(problem->properties, function);
    }
    problem->zero_sends = problem->zero_deploys = rules.zero_sends;
    if (problem->subject->kind != CASE_BARE) {
        admit_listed_calls(problem);
    }
}

void problem_init(Problem *problem, const Case *subject, const Properties *properties,
                  SenderRules rules, const bool *committed) {
    const Contract *contract = subject->contract;
    *problem = (Problem){
        .subject = subject, .properties = properties, .vocabulary = vocabulary_create(contract)};
    Arena *arena = smt_arena(problem->vocabulary->smt);
    problem->footprints = arena_allocate(arena, contract->functions.count, sizeof(Footprint));
    problem->needs_no_stand_in = arena_allocate(arena, contract->functions.count, sizeof(bool));
    for (size_t i = 0; i < contract->functions.count; i++) {
        problem->footprints[i] = footprint_of(arena, contract, contract->functions.items[i]);
        problem->needs_no_stand_in[i] = committed && committed[i];
    }
    choose_senders(problem, rules);
    SmtTerm settled = nothing_pending(problem->vocabulary);
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        const Property *property = &properties->items[i];
        for (size_t j = 0; property->kind == PROPERTY_AFTER && j < property->functions.count; j++) {
            add_conjecture(problem, property, property->functions.items[j], settled);
        }
        if (property->kind != PROPERTY_AFTER && property->kind != PROPERTY_REACHABLE) {
            add_conjecture(problem, property, NULL, settled);
        }
    }
}

void problem_free(Problem *problem) {
    vec_free(&problem->conjectures);
    vocabulary_destroy(problem->vocabulary);
}
