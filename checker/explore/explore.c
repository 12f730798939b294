/* Runs a search, and turns what it saw into a result with counterexamples. */
#include "checker/explore/witness.h"
#include "checker/run/counterexample.h"
#include "checker/run/held_fixed.h"
#include "checker/run/play.h"
#include "checker/run/run.h"
#include "checker/run/violates.h"
#include "checker/system/memory.h"

/* A reduced search reaches a violation by a detour. A full one finds the shortest way, if it can
 * within this many states. */
enum { SHORTENING_STATES = 100000 };

/* Enough to find what is near, in a graph that is known to have no end within reach. */
enum { HOPELESS_STATES = 50000 };

static Finding *report_sighting(const Search *search, const Sighting *sighting,
                                CaseResult *result) {
    Arena arena = {0};
    Claim claim = sighting->claim;
    Case witness = witness_of(&arena, search, sighting);
    Verdict before = result->verdict;
    counterexample_add_at(result, &witness, claim.name, claim.site,
                          text_string(&sighting->message));
    Finding *finding = &result->findings.items[result->findings.count - 1];
    finding->expected = claim.property && violates_lists(search->subject, claim.property);
    result->verdict = finding->expected ? before : verdict_worse(before, VERDICT_FAIL);
    arena_free(&arena);
    return finding;
}

/* An `allow` line stays at the end. */
static void remark_on_length(Finding *finding, CaseResult *result) {
    const char *last = strrchr(finding->message, '\n');
    size_t kept =
        last && strstr(last, "//@") ? (size_t)(last - finding->message) : strlen(finding->message);
    finding->message = arena_format(
        &result->arena, "%.*s\nA search without --reduce may find a shorter counterexample.%s",
        (int)kept, finding->message, finding->message + kept);
}

/* `full` is the search without reduction, if there is one. */
static void report_shortest(const Search *search, const Sighting *sighting, const Search *full,
                            CaseResult *result) {
    const Sighting *shorter = full ? sightings_find(&full->sightings, sighting->claim) : NULL;
    if (shorter && !sighting->at_the_end) {
        report_sighting(full, shorter, result);
        return;
    }
    Finding *finding = report_sighting(search, sighting, result);
    bool of_theorem = !sighting->claim.property && !claim_is_expectation(sighting->claim);
    if (search->reduced && !sighting->at_the_end && !of_theorem && sighting->trail.count > 1) {
        remark_on_length(finding, result);
    }
}

static bool may_be_shortened(const Search *search) {
    bool wanted = false;
    for (size_t i = 0; i < search->sightings.count; i++) {
        wanted |= !search->sightings.items[i]->at_the_end;
    }
    return wanted && search->reduced && search->stop != STOP_MEMORY && search->stop != STOP_THEOREM;
}

static Search *search_for_shorter(const Search *search) {
    if (!may_be_shortened(search)) {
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
    Search *full = search_for_shorter(search);
    for (size_t i = 0; i < search->sightings.count; i++) {
        report_shortest(search, search->sightings.items[i], full, result);
    }
    search_destroy(full);
}

static bool has_failed_fast(const Search *search, const CaseResult *result) {
    return search->options.fail_fast && result->verdict == VERDICT_FAIL;
}

/* No one run shows this, so the finding has no counterexample. */
static void report_unreached(Search *search, const Property *property, CaseResult *result) {
    Verdict before = result->verdict;
    const char *message = arena_format(&result->arena, "no schedule reaches a state in which %s",
                                       property->statement);
    Finding *finding =
        case_result_fail(result, property->name, message,
                         case_result_place(result, property->source, property->at), 0);
    finding->expected = violates_lists(search->subject, property);
    result->verdict = finding->expected ? before : result->verdict;
    search->tallies[property->index].violations = 1;
}

static void report_all_unreached(Search *search, CaseResult *result) {
    for (size_t i = BUILT_IN_COUNT; i < search->properties->count; i++) {
        const Property *property = &search->properties->items[i];
        if (property->kind == PROPERTY_REACHABLE && search->tallies[i].reached == 0 &&
            !has_failed_fast(search, result)) {
            report_unreached(search, property, result);
        }
    }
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

/* Deployment has one schedule, so a plain run says what went wrong in it. */
static void report_deployment(const Case *subject, CaseResult *result) {
    Case deployment = *subject;
    deployment.actions.count = 0;
    deployment.schedule = (Schedule){0};
    deployment.other_schedule = NULL;
    deployment.expect = (Expectation){.violates = subject->expect.violates};
    run_case(&deployment, &(RunOptions){0}, result);
    counterexamples_describe(result, &deployment);
    if (result->verdict == VERDICT_PASS && result->findings.count == 0) {
        case_result_inconclusive(result, "the contract could not be deployed");
    }
}

static void report(Search *search, CaseResult *result) {
    if (search->stop == STOP_UNDEFINED) {
        case_result_error(result, &search->error);
        return;
    }
    if (!search->failed_fast) {
        inspect_runs(search);
    }
    if (search->stop == STOP_NONE && search->budget.exhausted) {
        search->stop = STOP_MEMORY;
    }
    tally_add(&result->tally, &search->tally);
    result->contract = coverage_json(&search->coverage);
    report_findings(search, result);
    if (search_saw_every_state(search)) {
        report_all_unreached(search, result);
    }
    if (search_is_complete(search) && !has_failed_fast(search, result)) {
        report_missing_violations(search->subject, result);
    }
    search_report_gap(search, result);
    properties_report(search->properties, search->tallies, result);
    held_fixed_record(&(HeldFixed){.subject = search->subject,
                                   .properties = search->properties,
                                   .freedom = &search->options.freedom,
                                   .more = "the listed calls"},
                      result);
}

/* Labels and --full need both semantics in the search's own lockstep. NULL if deployment fails. */
static Search *search_through(const Case *subject, const Properties *properties,
                              ExploreOptions options, Pilot pilot, CaseResult *result) {
    Search *search = search_create(subject, properties, &options);
    if (!search) {
        return NULL;
    }
    search->pilot = pilot;
    search->result = result;
    size_t warnings = result->warnings.count;
    if (options.jobs <= 1 || options.labels || subject->full) {
        search_run(search);
    } else if (!search_run_on_threads(search, options.jobs)) {
        search_destroy(search);
        result->warnings.count = warnings;
        options.jobs = 1;
        return search_through(subject, properties, options, pilot, result);
    }
    return search;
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
    settled.max_bytes = options->max_bytes ? options->max_bytes : memory_of_machine() / 4 * 3;
    Pilot pilot = pilot_run(&result->arena, subject, options->stop);
    if (options->max_states) {
        pilot.obstacle = NULL;
    } else if (pilot.obstacle) {
        settled.max_states = HOPELESS_STATES;
    }
    Search *search = search_through(subject, properties, settled, pilot, result);
    if (!search) {
        report_deployment(subject, result);
        return NULL;
    }
    report(search, result);
    return search;
}
