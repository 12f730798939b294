/* The summary of a campaign. */
#include "checker/fuzz/contracts/summary.h"

#include <inttypes.h>
#include <string.h>

#include "checker/input/functions.h"
#include "checker/result/json.h"
#include "checker/run/held_fixed.h"
#include "checker/run/warnings.h"

enum { MOST_LINES_LISTED = 20, WIDEST_COLUMN = 200 };

static unsigned line_of(const Contract *contract, Position at) {
    return source_locate(contract->source, at).line;
}

static uint64_t runs_of(const FunctionTotals *totals) {
    return totals->calls + totals->relays;
}

/* Those that a user may call or a relay may run. */
static bool *find_transactions(const Setting *setting) {
    const Contract *contract = setting->base.contract;
    bool *listed = allocate(contract->functions.count, sizeof *listed);
    for (size_t i = 0; i < setting->functions.count; i++) {
        listed[setting->functions.items[i]->index] = true;
    }
    if (setting->draws_deployments) {
        listed[contract->constructor->index] = true;
    }
    for (size_t i = 0; i < contract->statements.count; i++) {
        if (contract->statements.items[i]->kind == STMT_RELAY) {
            listed[contract->statements.items[i]->relay.call.function->index] = true;
        }
    }
    return listed;
}

typedef struct {
    const Function *function;
    const char *name; /* a signature, for an overload */
    const FunctionTotals *totals;
    const Failures *commonest; /* or NULL */
} Row;

typedef LIST(const Row) Rows;

static Rows list_rows(Arena *arena, const Campaign *campaign) {
    const Contract *contract = campaign->setting.base.contract;
    bool *listed = find_transactions(&campaign->setting);
    Row *rows = arena_allocate(arena, contract->functions.count, sizeof *rows);
    size_t count = 0;
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (!listed[i]) {
            continue;
        }
        Text name = {0};
        if (function_is_overloaded(contract, function)) {
            function_signature(function, &name);
        }
        const FunctionTotals *totals = &campaign->totals.functions[i];
        rows[count++] =
            (Row){function, arena_format(arena, "%s", name.count ? name.items : function->name),
                  totals, commonest_failure(totals)};
        text_free(&name);
    }
    free(listed);
    return (Rows){rows, count};
}

typedef struct {
    size_t lines, lines_run, branches, branches_taken; /* a branch is one way of a condition */
} Reached;

static Reached count_reached(const LineCoverage *coverage) {
    Reached reached = {.lines = coverage->lines.count, .branches = 2 * coverage->branches.count};
    for (size_t i = 0; i < coverage->lines.count; i++) {
        reached.lines_run += coverage->lines.items[i].hits > 0;
    }
    for (size_t i = 0; i < coverage->branches.count; i++) {
        const uint64_t *taken = coverage->branches.items[i].taken;
        reached.branches_taken += (size_t)(taken[false] > 0) + (taken[true] > 0);
    }
    return reached;
}

static cJSON *row_json(const Contract *contract, const Row *row) {
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "name", row->name);
    json_add_count(object, "line", line_of(contract, row->function->at));
    json_add_count(object, "calls", row->totals->calls);
    json_add_count(object, "relays", row->totals->relays);
    json_add_count(object, "commits", row->totals->commits);
    json_add_count(object, "reverts", runs_of(row->totals) - row->totals->commits);
    if (row->commonest) {
        cJSON *revert = cJSON_AddObjectToObject(object, "commonest_revert");
        json_add_count(revert, "line", line_of(contract, row->commonest->at));
        json_add_text(revert, "cause", fault_describe(row->commonest->fault));
        if (row->commonest->message) {
            json_add_text(revert, "message", row->commonest->message);
        }
        json_add_count(revert, "count", row->commonest->count);
    }
    return object;
}

static cJSON *details_json(const Campaign *campaign, Rows rows) {
    const Setting *setting = &campaign->setting;
    cJSON *details = cJSON_CreateObject();
    json_add_text(details, "order", setting->freedom.order == ORDER_FIFO ? "fifo" : "any");
    json_add_count(details, "delay", setting->freedom.delay);
    cJSON_AddBoolToObject(details, "early", setting->freedom.early);
    json_add_count(details, "replayed", campaign->replayed);
    json_add_count(details, "limited", campaign->totals.limited);
    json_add_count(details, "shortened", campaign->totals.shortened);
    json_add_count(details, "solver_queries", campaign->frontier.totals.queries);
    json_add_count(details, "solved", campaign->frontier.totals.reached);
    cJSON *functions = cJSON_AddArrayToObject(details, "functions");
    for (size_t i = 0; i < rows.count; i++) {
        cJSON_AddItemToArray(functions, row_json(setting->base.contract, &rows.items[i]));
    }
    return details;
}

/* Such as `line 7: require failed: sold out`. */
static const char *describe_failures(Arena *arena, const Contract *contract,
                                     const Failures *failures) {
    return arena_format(arena, "line %u: %s%s%s", line_of(contract, failures->at),
                        fault_describe(failures->fault), failures->message ? ": " : "",
                        failures->message ? failures->message : "");
}

static void warn_of_outcomes(const Contract *contract, Rows rows, CaseResult *result) {
    for (const Row *row = rows.items; row < rows.items + rows.count; row++) {
        for (size_t i = 0; i < row->totals->failures.count; i++) {
            const Failures *failures = &row->totals->failures.items[i];
            if (outcome_deserves_warning(failures->fault, failures->relayed)) {
                warn_of_outcome(result, contract, row->function, failures->fault, failures->at);
            } else if (row->function == contract->constructor &&
                       fault_status(failures->fault) == STATUS_LIMIT) {
                Diagnostic warning;
                diagnose(&warning, contract->source, failures->at,
                         "%" PRIu64 " of the deployments went untested: %s", failures->count,
                         fault_describe(failures->fault));
                vec_push(&result->warnings, warning);
            }
        }
    }
}

static void warn_of_failures(const Contract *contract, Rows rows, CaseResult *result) {
    for (const Row *row = rows.items; row < rows.items + rows.count; row++) {
        Diagnostic warning;
        if (row->totals->commits) {
            continue;
        }
        if (row->commonest) {
            diagnose(&warning, contract->source, row->function->at,
                     "%s never committed in %" PRIu64 " tries, so what follows it is untested; "
                     "most ended at %s",
                     row->name, runs_of(row->totals),
                     describe_failures(&result->arena, contract, row->commonest));
        } else {
            diagnose(&warning, contract->source, row->function->at,
                     "%s never committed: no transaction ran it", row->name);
        }
        vec_push(&result->warnings, warning);
    }
}

static void warn_of_solver(const Campaign *campaign, CaseResult *result) {
    const char *message = frontier_warning(&campaign->frontier);
    if (message) {
        Diagnostic warning;
        diagnose_file(&warning, result->name, "%s", message);
        vec_push(&result->warnings, warning);
    }
}

/* Calls that only read show nothing, unless there is no other kind. */
static bool anything_committed(const Campaign *campaign) {
    bool only_readers = true;
    uint64_t commits = 0;
    for (size_t i = 0; i < campaign->setting.functions.count; i++) {
        const Function *function = campaign->setting.functions.items[i];
        only_readers &= function->read_only;
        commits += campaign->totals.functions[function->index].commits;
    }
    return only_readers ? commits > 0 : campaign->totals.effective > 0;
}

static const char *why_inconclusive(const Campaign *campaign, Arena *arena) {
    const Totals *totals = &campaign->totals;
    if (*campaign->options.stop) {
        return arena_format(arena, "interrupted after %" PRIu64 " cases", totals->cases);
    }
    if (campaign->setting.functions.count == 0) {
        return "it has no function that a user may call";
    }
    if (totals->limited) {
        return arena_format(arena, "%" PRIu64 " case%s cut short by a limit; the first: %s",
                            totals->limited, totals->limited == 1 ? " was" : "s were",
                            text_string(&campaign->limit));
    }
    if (totals->cases + campaign->replayed == 0) {
        return REASON_NO_CASE_RUN;
    }
    return anything_committed(campaign) ? NULL : REASON_NO_CALL_COMMITTED;
}

/* Relays that never end leave such a property unchecked. */
static const char *find_unchecked(const Campaign *campaign, Arena *arena) {
    const Properties *properties = campaign->setting.properties;
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        if (properties->items[i].kind == PROPERTY_SETTLED && campaign->totals.settlings == 0) {
            return arena_format(arena, "no case settled, so '%s' was not really tested",
                                properties->items[i].name);
        }
    }
    return NULL;
}

static void record_held_fixed(const Campaign *campaign, Arena *arena, CaseResult *result) {
    static const char *const callers[] = {[CALLERS_AS_WRITTEN] = "",
                                          [CALLERS_OWN] = ", calls only at their senders",
                                          [CALLERS_ANY] = ""};
    const Setting *setting = &campaign->setting;
    const Case *base = &setting->base;
    bool has_arguments = (base->deployment.arguments.size > 0 ||
                          (base->deployment.function && base->deployment.function->payable)) &&
                         !setting->draws_deployments;
    const char *start = base->actions.count || base->state.count ? ", the given starting point"
                        : has_arguments                          ? ", the given deployment"
                                                                 : "";
    Text zero = {0};
    for (size_t i = 0; i < setting->functions.count; i++) {
        const Function *function = setting->functions.items[i];
        if (campaign->stand_ins[function->index] &&
            campaign->totals.functions[function->index].commits) {
            text_format(&zero, "%s%s", zero.count ? ", " : " except to ", function->name);
        }
    }
    const char *more =
        arena_format(arena, "%s%s%s%s", start, callers[setting->senders.rules.callers],
                     setting->senders.rules.zero_sends ? "" : ", no call from address zero",
                     setting->senders.rules.zero_sends ? "" : text_string(&zero));
    held_fixed_record(&(HeldFixed){base, setting->properties, &setting->freedom, true,
                                   *more ? more + strlen(", ") : NULL},
                      result);
    text_free(&zero);
}

void summary_record(const Campaign *campaign, CaseResult *result) {
    const Totals *totals = &campaign->totals;
    const Contract *contract = campaign->setting.base.contract;
    Arena arena = {0};
    for (size_t i = 0; i < contract->functions.count; i++) {
        function_totals_sort(&totals->functions[i]);
    }
    Rows rows = list_rows(&arena, campaign);
    tally_add(&result->tally, &totals->tally);
    result->contract = coverage_json(&totals->coverage);
    result->details = details_json(campaign, rows);
    record_held_fixed(campaign, &arena, result);
    warn_of_solver(campaign, result);
    warn_of_outcomes(contract, rows, result);
    if (totals->cases && !campaign->failed_fast) {
        warn_of_failures(contract, rows, result);
    }
    const char *why = why_inconclusive(campaign, &arena);
    why = why ? why : find_unchecked(campaign, &arena);
    if (why && result->verdict == VERDICT_PASS) {
        case_result_inconclusive(result, why);
    }
    properties_report(campaign->setting.properties, totals->properties, result);
    arena_free(&arena);
}

static void tell_functions(Arena *arena, const Contract *contract, Rows rows, Text *out) {
    int width = (int)strlen("function");
    for (size_t i = 0; i < rows.count; i++) {
        int length = (int)strlen(rows.items[i].name);
        width = length > width && length <= WIDEST_COLUMN ? length : width;
    }
    text_format(out, "%-*s %10s %10s %10s %10s  %s\n", width, "function", "calls", "relays",
                "commits", "reverts", "commonest revert");
    for (const Row *row = rows.items; row < rows.items + rows.count; row++) {
        const FunctionTotals *totals = row->totals;
        text_format(out, "%-*s %10" PRIu64 " %10" PRIu64 " %10" PRIu64 " %10" PRIu64, width,
                    row->name, totals->calls, totals->relays, totals->commits,
                    runs_of(totals) - totals->commits);
        if (row->commonest) {
            text_format(out, "  %.*s", WIDEST_COLUMN,
                        describe_failures(arena, contract, row->commonest));
        }
        text_add(out, "\n");
    }
}

typedef struct {
    const char *heading;
    size_t count;
    unsigned last;
} LineList;

static void list_line(LineList *list, unsigned line, Text *out) {
    if (line != list->last && list->count++ < MOST_LINES_LISTED) {
        text_format(out, "%s%u", list->count == 1 ? list->heading : ", ", line);
    } else if (line != list->last && list->count == MOST_LINES_LISTED + 1) {
        text_add(out, ", ...");
    }
    list->last = line;
}

static void tell_coverage(const Coverage *counts, Text *out) {
    LineCoverage coverage = coverage_by_line(counts);
    Reached reached = count_reached(&coverage);
    text_format(out, "\ncoverage: %zu of %zu lines, %zu of %zu branches", reached.lines_run,
                reached.lines, reached.branches_taken, reached.branches);
    LineList missed = {.heading = "\n  never run: line "};
    for (size_t i = 0; i < coverage.lines.count; i++) {
        if (coverage.lines.items[i].hits == 0) {
            list_line(&missed, coverage.lines.items[i].line, out);
        }
    }
    LineList one_way = {.heading = "\n  a condition went only one way: line "};
    for (size_t i = 0; i < coverage.branches.count; i++) {
        const BranchHits *branch = &coverage.branches.items[i];
        if ((branch->taken[false] == 0) != (branch->taken[true] == 0)) {
            list_line(&one_way, branch->line, out);
        }
    }
    text_add(out, "\n");
    line_coverage_free(&coverage);
}

void summary_tell(const Campaign *campaign, Text *out) {
    Arena arena = {0};
    tell_functions(&arena, campaign->setting.base.contract, list_rows(&arena, campaign), out);
    tell_coverage(&campaign->totals.coverage, out);
    arena_free(&arena);
}
