/* Plays a case, and holds it to its theorems, properties and expectations. */
#include "checker/run/run.h"

#include <string.h>

#include "checker/properties/exemptions.h"
#include "checker/properties/monitor.h"
#include "checker/properties/settlement.h"
#include "checker/run/coverage.h"
#include "checker/run/ending.h"
#include "checker/run/expect.h"
#include "checker/run/held_fixed.h"
#include "checker/run/story.h"
#include "checker/run/tandem.h"
#include "checker/run/violates.h"
#include "checker/run/warnings.h"
#include "checker/state/json.h"
#include "checker/state/print.h"
#include "lang/compile.h"

typedef struct {
    const Case *subject;
    const RunOptions *options;
    CaseResult *result;
    const Properties *properties;
    PropertyTally *tallies;
    Tally tally;
    Monitor *monitor; /* NULL if only the theorems are checked, and until it is deployed */
    Tandem *tandem;   /* may be NULL */
    bool second;      /* the other schedule is being played */
} Run;

static Finding *add_finding(Run *run, const Property *property, Text *message, Place place,
                            uint64_t transaction) {
    Verdict before = run->result->verdict;
    if (run->second && property->index != BUILT_IN_ORDER_DEPENDENCE) {
        text_format(message, "\nunder other_schedule, at transaction #%llu",
                    (unsigned long long)transaction);
        transaction = 0;
    }
    Finding *finding =
        case_result_fail(run->result, property->name, text_string(message), place, transaction);
    finding->expected = violates_lists(run->subject, property);
    if (finding->expected) {
        run->result->verdict = before;
    }
    text_free(message);
    return finding;
}

static bool has_failed_fast(const Run *run) {
    return run->options->fail_fast && run->result->verdict == VERDICT_FAIL;
}

/* A built-in has a finding for each site, and another property for its first violation. */
static bool is_new_finding(const Run *run, const Property *property, Position site) {
    if (site == NO_SITE) {
        return run->tallies[property->index].violations == 1;
    }
    for (size_t i = 0; i < run->result->findings.count; i++) {
        const Finding *known = &run->result->findings.items[i];
        if (known->site == site && strcmp(known->property, property->name) == 0) {
            return false;
        }
    }
    return true;
}

static void set_site(const Run *run, Finding *finding, const Step *step) {
    finding->site = step->outcome->at;
    const Function *holder = contract_function_at(run->subject->contract, finding->site);
    finding->function =
        arena_format(&run->result->arena, "%s", (holder ? holder : step->tx->function)->name);
}

/* False if a property has no value, which ends the run. */
static bool check_properties(Run *run, const Chain *chain, const Transaction *transaction) {
    Monitor *monitor = run->monitor;
    monitor_check(monitor, chain, transaction);
    for (size_t i = 0; i < monitor->violated.count && !has_failed_fast(run); i++) {
        const Property *property = monitor->violated.items[i];
        bool has_site = transaction && property->kind == PROPERTY_BUILT_IN;
        if (is_new_finding(run, property, has_site ? transaction->step->outcome->at : NO_SITE)) {
            Text message = {0};
            Place place =
                monitor_explain(monitor, chain, transaction, property, run->result, &message);
            Finding *finding = add_finding(run, property, &message, place, chain->transactions);
            if (has_site) {
                set_site(run, finding, transaction->step);
            }
        }
    }
    if (monitor->undefined) {
        Diagnostic error;
        monitor_diagnose(monitor, &error);
        case_result_error(run->result, &error);
    }
    return !monitor->undefined;
}

static bool on_transaction(void *self, const Chain *chain, const Transaction *transaction) {
    Run *run = self;
    const Listener *listener = &run->options->listener;
    bool wanted = run->second || !listener->transaction ||
                  listener->transaction(listener->self, chain, transaction);
    if (chain->status != CHAIN_RUNNING) {
        return wanted;
    }
    if (!run->second) {
        expect_of_call(chain, transaction, run->result);
    }
    const Step *step = transaction->step;
    if (outcome_deserves_warning(step->outcome->fault, transaction->relay)) {
        warn_of_outcome(run->result, run->subject->contract, step->tx->function,
                        step->outcome->fault, step->outcome->at);
    }
    bool finished = fault_status(step->outcome->fault) != STATUS_LIMIT;
    return (!run->monitor || !finished ||
            (check_properties(run, chain, transaction) && !run->monitor->spent)) &&
           wanted && !has_failed_fast(run);
}

/* Whether this check of a built-in gives its first violation. */
static bool count_built_in(Run *run, BuiltIn built_in, bool violated) {
    if (run->properties->items[built_in].allowed) {
        return false;
    }
    run->tallies[built_in].checks++;
    run->tallies[built_in].violations += violated;
    return violated && run->tallies[built_in].violations == 1;
}

static bool has_ended(const Chain *chain) {
    return chain->status == CHAIN_RUNNING || chain->status == CHAIN_UNSETTLED;
}

static void play(Run *run, Chain *chain, const Schedule *schedule, ScriptLog *log) {
    play_in_tandem(chain, run->tandem ? run->tandem->chain : NULL, schedule, log);
    if (run->monitor) {
        monitor_halt(run->monitor, chain);
    }
    judge_ending(chain, run->result);
    if (run->monitor && has_ended(chain) &&
        count_built_in(run, BUILT_IN_RELAYS_SETTLE, chain->status == CHAIN_UNSETTLED)) {
        Text message = {0};
        text_add(&message, text_string(&chain->reason));
        add_finding(run, &run->properties->items[BUILT_IN_RELAYS_SETTLE], &message,
                    case_result_place(run->result, run->subject->contract->source, chain->at),
                    chain->transactions);
    }
}

/* A scenario may be there to check its starting state. A script is there to run calls. */
static const char *why_nothing_is_tested(const Run *run) {
    switch (run->subject->kind) {
    case CASE_BARE:
        return "it has no function that a user may call";
    case CASE_SCRIPT:
        return "it runs no transaction";
    case CASE_SCENARIO:
        break;
    }
    bool judged = run->subject->expect.state.count > 0 || run->properties->count > BUILT_IN_COUNT;
    return judged ? NULL : "it runs no transaction and expects no state";
}

static void judge_expectations(const Run *run, const Chain *chain) {
    const Case *subject = run->subject;
    bool expects = subject->expect.state.count > 0;
    if (chain->status == CHAIN_RUNNING) {
        expect_at_end(chain, &run->tally, run->result);
        const char *untested = chain->transactions ? NULL : why_nothing_is_tested(run);
        if (untested) {
            case_result_inconclusive(run->result, untested);
        }
        return;
    }
    for (CountKind kind = 0; kind < COUNT_KINDS; kind++) {
        expects |= subject->expect.transactions[kind].listed;
    }
    if (chain->status == CHAIN_UNSETTLED && expects && run->result->verdict == VERDICT_PASS) {
        case_result_inconclusive(run->result,
                                 "it never settles, so what it expects then cannot be compared");
    }
}

static void compare_settlements(Run *run, const Chain *chain, const Settlement *first, Mark start) {
    const StateView *view = &chain->lockstep->view;
    Settlement second = {0};
    settlement_take(&second, view, start);
    const Property *property = &run->properties->items[BUILT_IN_ORDER_DEPENDENCE];
    Variables differing = {0};
    settlements_compare(first, &second, view->pool, run->properties, &differing);
    bool violated = count_built_in(run, BUILT_IN_ORDER_DEPENDENCE, differing.count > 0);
    for (size_t i = 0; violated && i < differing.count && !has_failed_fast(run); i++) {
        const Variable *variable = differing.items[i];
        Text message = {0};
        text_add(&message, "the same transactions settle differently under two relay orders");
        settlements_describe(first, &second, variable, view, &run->subject->addresses, &message);
        suggest_allowing_variable(variable, &message);
        Finding *finding = add_finding(
            run, property, &message,
            case_result_place(run->result, run->subject->contract->source, variable->at),
            chain->transactions);
        finding->site = variable->at;
        finding->variable = arena_format(&run->result->arena, "%s", variable->name);
    }
    vec_free(&differing);
    settlement_free(&second);
}

/* Its checks count, but each transaction and rule counts once. */
static void play_other_schedule(Run *run, Chain *chain, Mark start) {
    Settlement first = {0};
    settlement_take(&first, &chain->lockstep->view, start);
    Tally once = run->tally;
    chain_rewind(chain);
    monitor_rewind(run->monitor);
    chain->lockstep->options.observer = NULL;
    lockstep_stop_recording(chain->lockstep);
    run->second = true;
    play(run, chain, run->subject->other_schedule, NULL);
    if (chain->status == CHAIN_RUNNING) {
        compare_settlements(run, chain, &first, start);
    }
    memcpy(once.checks, run->tally.checks, sizeof once.checks);
    memcpy(once.violations, run->tally.violations, sizeof once.violations);
    run->tally = once;
    settlement_free(&first);
}

static const char *why_not_violated(const Run *run, const Property *property) {
    if (property && property->allowed) {
        return "allowed, so not checked";
    }
    if (property && property->index == BUILT_IN_ORDER_DEPENDENCE && !run->subject->other_schedule) {
        return "not checked under one schedule: give an 'other_schedule', or use explore";
    }
    return "not";
}

static void require_expected_violations(const Run *run) {
    for (size_t i = 0; i < run->subject->expect.violates.count; i++) {
        const ExpectedViolation *expected = &run->subject->expect.violates.items[i];
        const Property *property = property_named(run->properties, expected->name);
        if (!property || run->tallies[property->index].violations == 0) {
            const char *message =
                arena_format(&run->result->arena, "'%s' was expected to be violated, and it is %s",
                             expected->name, why_not_violated(run, property));
            case_result_fail(run->result, EXPECTATION, message,
                             case_result_place(run->result, run->subject->source, expected->at), 0);
        }
    }
}

/* A bare contract's workload is our choice, so only --properties asks for them. */
static bool is_held_to_properties(const Case *subject) {
    return subject->kind != CASE_BARE || subject->properties.count > 0;
}

static void add_deployment_finding(Run *run, const Chain *chain) {
    const Step *step = &chain->lockstep->step;
    Text message = {0};
    text_add(&message, "the deployment ");
    print_call(&run->subject->addresses, step->tx, &message);
    text_add(&message, " reverts: ");
    story_reason(&run->subject->addresses, step->outcome, &message);
    count_built_in(run, BUILT_IN_ASSERTION, true);
    set_site(run,
             add_finding(run, &run->properties->items[BUILT_IN_ASSERTION], &message,
                         case_result_place(run->result, run->subject->contract->source, chain->at),
                         0),
             step);
}

static void run_chain(Run *run, Chain *chain) {
    const Case *subject = run->subject;
    if (is_held_to_properties(subject) && deployment_fails_assertion(chain, run->properties)) {
        add_deployment_finding(run, chain);
        require_expected_violations(run);
        return;
    }
    if (chain->status == CHAIN_RUNNING && is_held_to_properties(subject)) {
        run->monitor = monitor_create(run->properties, chain, run->tallies);
        if (!check_properties(run, chain, NULL) || has_failed_fast(run)) {
            return;
        }
    }
    Mark start = view_mark(&chain->lockstep->view);
    bool twice = run->monitor && subject->other_schedule;
    if (twice) {
        chain_save(chain);
        monitor_save(run->monitor);
    }
    play(run, chain, &subject->schedule, run->options->log);
    judge_expectations(run, chain);
    if (run->options->state) {
        *run->options->state = state_to_json(&chain->lockstep->view, &subject->addresses);
    }
    if (twice && chain->status == CHAIN_RUNNING && !has_failed_fast(run)) {
        play_other_schedule(run, chain, start);
    }
    if (has_ended(chain) && !has_failed_fast(run)) {
        require_expected_violations(run);
    }
}

static void run_deployed(Run *run) {
    CaseResult *result = run->result;
    Coverage coverage = coverage_for(run->subject->contract);
    Observer observer = coverage_observer(&coverage);
    run->tallies = allocate(run->properties->count, sizeof *run->tallies);
    Chain *chain = chain_create(
        run->subject, &(ChainOptions){.depth = result->depth,
                                      .sharing.taken = run->tandem ? &run->tandem->taken : NULL,
                                      .tally = &run->tally,
                                      .observer = &observer,
                                      .recorders = run->options->recorders,
                                      .listener = {run, on_transaction},
                                      .stop = run->options->stop});
    run_chain(run, chain);
    if (run->monitor || run->tallies[BUILT_IN_ASSERTION].checks) {
        properties_report(run->properties, run->tallies, result);
    }
    held_fixed_record(&(HeldFixed){run->subject, run->monitor ? run->properties : NULL,
                                   .draws_calls = run->subject->kind == CASE_BARE},
                      result);
    tally_add(&result->tally, &run->tally);
    result->contract = coverage_json(&coverage);
    monitor_destroy(run->monitor);
    chain_destroy(chain);
    coverage_free(&coverage);
    free(run->tallies);
}

static void run_with(const Case *subject, const RunOptions *options, Tandem *tandem,
                     CaseResult *result) {
    Arena arena = {0};
    Diagnostic error;
    Run run = {subject, options, result, .tandem = tandem,
               .properties = properties_compile(&arena, subject, &error)};
    result->reading = subject->reading;
    result->depth = case_depth(subject, options->depth);
    if (run.properties && violates_is_valid(subject, run.properties, &error)) {
        run_deployed(&run);
    } else {
        case_result_error(result, &error);
    }
    arena_free(&arena);
}

/* Only a clean pass, or an interruption, stands as two threads gave it. Anything else is found
 * again on one, so that no message or count depends on which thread checked what. */
void run_case(const Case *subject, const RunOptions *options, CaseResult *result) {
    if (!options->spare_core || options->depth != DEPTH_TRANSACTIONS || !tandem_suits(subject)) {
        run_with(subject, options, NULL, result);
        return;
    }
    CaseResult shared = case_result_for(result->name);
    Tandem *tandem = tandem_create(subject, options->stop);
    run_with(subject, options, tandem, &shared);
    bool clean = tandem_conclude(tandem, &shared.tally) && shared.verdict == VERDICT_PASS &&
                 shared.findings.count == 0;
    if (!clean && options->stop && *options->stop) {
        case_result_inconclusive(&shared, "interrupted");
    } else if (!clean) {
        RunOptions quiet = *options;
        quiet.log = NULL;
        case_result_free(&shared);
        run_with(subject, &quiet, NULL, result);
        return;
    }
    for (size_t i = 0; i < shared.warnings.count; i++) {
        vec_push(&result->warnings, shared.warnings.items[i]);
    }
    vec_free(&shared.warnings);
    shared.warnings = result->warnings;
    result->warnings = (Diagnostics){0};
    case_result_free(result);
    *result = shared;
}
