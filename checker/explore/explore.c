/* Runs a search, and turns what it saw into a result with counterexamples. */
#include "checker/explore/witness.h"
#include "checker/properties/monitor.h"
#include "checker/run/counterexample.h"
#include "checker/run/play.h"
#include "checker/run/run.h"
#include "checker/run/violates.h"

/* A reduced search reaches a violation by a detour. A full one finds the shortest way, if it can
 * within this many states. */
enum { SHORTENING_STATES = 100000 };

/* Enough to find what is near, in a graph that is known to have no end within reach. */
enum { HOPELESS_STATES = 50000 };

static void report_sighting(const Search *search, const Sighting *sighting, const char *property,
                            CaseResult *result) {
    Arena arena = {0};
    Case witness = witness_of(&arena, search, sighting, property);
    Verdict before = result->verdict;
    size_t known = result->findings.count;
    counterexample_add(result, &witness, property, text_string(&sighting->message));
    const Property *named = property_named(search->properties, property);
    bool expected = named && violates_lists(search->subject, named);
    for (size_t i = known; i < result->findings.count; i++) {
        result->findings.items[i].expected = expected;
    }
    result->verdict = expected ? before : verdict_worse(before, VERDICT_FAIL);
    arena_free(&arena);
}

/* `shorter` is the same sighting in the full search, if there is one. */
static void report_shortest(const Search *search, const Sighting *sighting, const Search *full,
                            const Sighting *shorter, const char *property, CaseResult *result) {
    if (sighting->violations == 0) {
        return;
    }
    if (shorter && shorter->violations > 0 && !sighting->at_the_end) {
        report_sighting(full, shorter, property, result);
        return;
    }
    report_sighting(search, sighting, property, result);
    if (search->reduced && !sighting->at_the_end && sighting->trail.count > 1) {
        Finding *finding = &result->findings.items[result->findings.count - 1];
        finding->message = arena_format(
            &result->arena, "%s\nA search without --reduce may find a shorter counterexample.",
            finding->message);
    }
}

static Search *search_for_shorter(const Search *search) {
    if (!search->reduced || search->stop == STOP_MEMORY || search->stop == STOP_THEOREM) {
        return NULL;
    }
    ExploreOptions options = {.freedom = search->options.freedom,
                              .max_states = SHORTENING_STATES,
                              .max_bytes = search->budget.limit - search->budget.held,
                              .stop = search->options.stop};
    Search *full = search_create(search->subject, search->properties, &options);
    if (full) {
        full->guide = search;
        search_run(full);
    }
    return full;
}

static void report_findings(const Search *search, CaseResult *result) {
    if (search->theorem.violations > 0) {
        report_sighting(search, &search->theorem, theorem_name(search->violated), result);
    }
    Search *full = search_for_shorter(search);
    for (size_t i = 0; i < search->properties->count; i++) {
        report_shortest(search, &search->sightings[i], full, full ? &full->sightings[i] : NULL,
                        search->properties->items[i].name, result);
    }
    report_shortest(search, &search->expectation, full, full ? &full->expectation : NULL,
                    EXPECTATION, result);
    search_destroy(full);
}

static void report_missing_violations(const Case *subject, CaseResult *result) {
    for (size_t i = 0; i < subject->expect.violates.count; i++) {
        const ExpectedViolation *expected = &subject->expect.violates.items[i];
        bool found = false;
        for (size_t j = 0; j < result->findings.count; j++) {
            found |= strcmp(result->findings.items[j].property, expected->name) == 0;
        }
        if (!found) {
            const char *message =
                arena_format(&result->arena, "expected a violation of %s, but no schedule has one",
                             expected->name);
            case_result_fail(result, EXPECTATION, message,
                             case_result_place(result, subject->source, expected->at), 0);
        }
    }
}

static void report_counts(const Search *search, CaseResult *result) {
    tally_add(&result->tally, &search->tally);
    result->contract = coverage_json(&search->coverage);
    PropertyTally *tallies = allocate(search->properties->count, sizeof *tallies);
    for (size_t i = 0; i < search->properties->count; i++) {
        tallies[i] = (PropertyTally){search->sightings[i].checks, search->sightings[i].violations};
    }
    properties_report(search->properties, tallies, result);
    free(tallies);
}

/* Deployment has one schedule, so a plain run says what went wrong in it. */
static void report_deployment(const Case *subject, CaseResult *result) {
    Case deployment = *subject;
    deployment.actions.count = 0;
    deployment.other_schedule = NULL;
    deployment.expect = (Expectation){0};
    run_case(&deployment, &(RunOptions){0}, result);
    if (result->verdict == VERDICT_PASS) {
        case_result_inconclusive(result, "the contract could not be deployed");
    }
}

static void report(Search *search, CaseResult *result) {
    if (search->stop == STOP_UNDEFINED) {
        case_result_error(result, &search->error);
        return;
    }
    inspect_runs(search);
    if (search->stop == STOP_NONE && search->budget.exhausted) {
        search->stop = STOP_MEMORY;
    }
    report_counts(search, result);
    report_findings(search, result);
    if (search_is_complete(search)) {
        report_missing_violations(search->subject, result);
    }
    search_report_gap(search, result);
}

Search *explore(const Case *subject, const ExploreOptions *options, CaseResult *result) {
    result->reading = subject->reading;
    result->depth = case_depth(subject, DEPTH_TRANSACTIONS);
    Diagnostic error;
    const Properties *properties = properties_compile(&result->arena, subject, &error);
    if (!properties || !violates_is_valid(subject, properties, &error)) {
        case_result_error(result, &error);
        return NULL;
    }
    ExploreOptions settled = *options;
    settled.max_bytes = options->max_bytes ? options->max_bytes : budget_of_machine();
    Pilot pilot = pilot_run(&result->arena, subject, options->stop);
    if (options->max_states) {
        pilot.obstacle = NULL;
    } else if (pilot.obstacle) {
        settled.max_states = HOPELESS_STATES;
    }
    Search *search = search_create(subject, properties, &settled);
    if (!search) {
        report_deployment(subject, result);
        return NULL;
    }
    search->pilot = pilot;
    search_run(search);
    report(search, result);
    return search;
}
