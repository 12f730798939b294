/* Runs a search, and turns what it saw into a result with counterexamples. */
#include <inttypes.h>

#include "checker/explore/witness.h"
#include "checker/properties/monitor.h"
#include "checker/run/counterexample.h"
#include "checker/run/play.h"
#include "checker/run/run.h"
#include "lang/base/limits.h"

/* A reduced search reaches a violation by a detour. A full one finds the shortest way, if it can
 * within this many states. */
enum { SHORTENING_STATES = 100000 };

static bool is_expected(const Case *subject, const char *property) {
    for (size_t i = 0; i < subject->expect.violates.count; i++) {
        if (strcmp(subject->expect.violates.items[i].name, property) == 0) {
            return true;
        }
    }
    return false;
}

static void report_sighting(const Search *search, const Sighting *sighting, const char *property,
                            CaseResult *result) {
    Arena arena = {0};
    Case witness = witness_of(&arena, search, sighting, property);
    Verdict before = result->verdict;
    size_t known = result->findings.count;
    counterexample_add(result, &witness, property, text_string(&sighting->message));
    bool expected = is_expected(search->subject, property);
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

static bool expects_counts(const Case *subject) {
    bool listed = false;
    for (CountKind kind = COUNT_USER; kind < COUNT_KINDS; kind++) {
        listed |= subject->expect.transactions[kind].listed;
    }
    return listed;
}

static bool reads_pending(const Properties *properties) {
    bool reads = false;
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        reads |=
            properties->items[i].kind == PROPERTY_ALWAYS && properties->items[i].pending.count > 0;
    }
    return reads;
}

/* Appends why a search that was not stopped still leaves something open, if it does. */
static void describe_doubt(const Search *search, Text *out) {
    const Expectation *expect = &search->subject->expect;
    if (search->abandoned) {
        text_format(out, "a run was not followed past %d blocks of relays", MAX_SETTLING_BLOCKS);
    } else if (search->cyclic && expects_counts(search->subject)) {
        text_add(out, "the expected transactions cannot be counted, as some runs never end");
    } else if (search->settled.count == 0 && expect->state.count > 0) {
        text_add(out, "the expected state was never compared, as no run settles");
    } else if (search->space.merged_late && reads_pending(search->properties)) {
        text_add(out, "under the literal reading a delayed relay absorbs an equal one, and "
                      "pending() was not evaluated at every point after that; try --delay 0");
    } else if (search->graph.edges.count == 0 && expect->state.count == 0) {
        text_add(out, "it runs no transaction and expects no state");
    }
}

static void describe_gap(const Search *search, Text *out) {
    switch (search->stop) {
    case STOP_NONE:
        describe_doubt(search, out);
        break;
    case STOP_THEOREM:
    case STOP_UNDEFINED:
    case STOP_FOUND:
        break;
    case STOP_MAX_STATES:
        text_add(out, "--max-states was reached");
        break;
    case STOP_MEMORY:
        text_add(out, "memory ran out");
        break;
    case STOP_INTERRUPTED:
        text_add(out, "the search was interrupted");
        break;
    case STOP_CROWDED:
        text_format(out, "one mempool would hold more than %d relays", MAX_EXPLORED_RELAYS);
        break;
    case STOP_TRANSACTION_LIMIT:
        text_format(out, "a transaction went past a limit (%s)", fault_describe(search->limit));
        break;
    }
}

static void report_gap(const Search *search, CaseResult *result) {
    Text reason = {0};
    describe_gap(search, &reason);
    if (reason.count > 0 && !search_is_complete(search)) {
        Figures figures = search_figures(search);
        Trail trail = {0};
        graph_path(&search->graph, search->graph.parents.items, 0,
                   figures.expanded ? (Id)(figures.expanded - 1) : 0, &trail);
        text_format(&reason,
                    ": %" PRIu64 " states were found and %" PRIu64 " of them checked, to a depth "
                    "of %zu transactions",
                    figures.states, figures.expanded, trail.count);
        vec_free(&trail);
    }
    if (reason.count > 0) {
        case_result_inconclusive(result, text_string(&reason));
    }
    text_free(&reason);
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

static bool names_are_known(const Case *subject, const Properties *properties, Diagnostic *error) {
    for (size_t i = 0; i < subject->expect.violates.count; i++) {
        const ExpectedViolation *expected = &subject->expect.violates.items[i];
        Theorem theorem;
        if (!property_named(properties, expected->name) &&
            !theorem_named(expected->name, &theorem)) {
            return diagnose(error, subject->source, expected->at, "there is no property '%s'",
                            expected->name);
        }
    }
    return true;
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
    report_gap(search, result);
}

Search *explore(const Case *subject, const ExploreOptions *options, CaseResult *result) {
    result->reading = subject->reading;
    result->depth = case_depth(subject, DEPTH_TRANSACTIONS);
    Diagnostic error;
    const Properties *properties = properties_compile(&result->arena, subject, &error);
    if (!properties || !names_are_known(subject, properties, &error)) {
        case_result_error(result, &error);
        return NULL;
    }
    ExploreOptions settled = *options;
    settled.max_bytes = options->max_bytes ? options->max_bytes : budget_of_machine();
    Search *search = search_create(subject, properties, &settled);
    if (!search) {
        report_deployment(subject, result);
        return NULL;
    }
    search_run(search);
    report(search, result);
    return search;
}
