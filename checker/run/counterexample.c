#include "checker/run/counterexample.h"

#include <string.h>

#include "checker/input/save.h"
#include "checker/result/json.h"
#include "checker/run/play.h"
#include "checker/run/run.h"
#include "checker/run/story.h"

/* A long trace keeps its first and last steps. The scenario always has everything. */
enum { STEPS_AT_EACH_END = 40, MOST_EFFECTS = 24 };

typedef struct {
    cJSON *trace;
    size_t count;
    uint64_t last; /* the number of the transaction to stop after */
} Recording;

static size_t trim(cJSON *step, const char *name) {
    cJSON *list = cJSON_GetObjectItemCaseSensitive(step, name);
    size_t dropped = 0;
    for (cJSON *extra; (extra = cJSON_DetachItemFromArray(list, MOST_EFFECTS)); dropped++) {
        cJSON_Delete(extra);
    }
    return dropped;
}

static bool record(void *self, const Chain *chain, const Transaction *transaction) {
    Recording *recording = self;
    if (transaction->number > recording->last) {
        return false;
    }
    cJSON *step = story_step(chain, transaction);
    size_t omitted = trim(step, "changes") + trim(step, "relays");
    if (omitted) {
        json_add_count(step, "omitted", omitted);
    }
    cJSON_AddItemToArray(recording->trace, step);
    if (++recording->count > 2 * (size_t)STEPS_AT_EACH_END) {
        cJSON_DeleteItemFromArray(recording->trace, STEPS_AT_EACH_END);
    }
    return transaction->number == 0 || transaction->number < recording->last;
}

static cJSON *trace_of(const Case *subject, const Schedule *schedule, uint64_t last,
                       Departure *departure) {
    Recording recording = {.trace = cJSON_CreateArray(), .last = last};
    Tally tally = {0};
    Chain *chain =
        chain_create(subject, &(ChainOptions){.depth = case_depth(subject, DEPTH_TRANSACTIONS),
                                              .tally = &tally,
                                              .listener = {&recording, record}});
    play_case(chain, schedule, NULL);
    departure->reordered |= chain->departure.reordered;
    departure->overtook |= chain->departure.overtook;
    if (chain->departure.longest_delay > departure->longest_delay) {
        departure->longest_delay = chain->departure.longest_delay;
    }
    chain_destroy(chain);
    return recording.trace;
}

static const char *describe_needs(Arena *arena, Departure departure) {
    const char *order =
        departure.overtook
            ? "a relay to overtake an earlier one from its sender (--order fifo rules that out)"
        : departure.reordered
            ? "relays from different senders in another order (--order fifo allows that)"
            : "no reordering";
    if (departure.longest_delay == 0) {
        return arena_format(arena, "%s, and no delay", order);
    }
    return arena_format(arena, "a relay to run %u block%s late, and %s", departure.longest_delay,
                        departure.longest_delay == 1 ? "" : "s", order);
}

void counterexample_describe(CaseResult *result, Finding *finding, const Case *subject) {
    Text scenario = {0};
    if (scenario_write_loadable(subject, &scenario)) {
        finding->scenario = arena_text(&result->arena, scenario.items, scenario.count);
    } else {
        finding->message = arena_format(
            &result->arena,
            "%s\nthe case is too large to save as a scenario: to replay it, repeat this command",
            finding->message);
    }
    text_free(&scenario);

    Departure departure = {0};
    bool both = subject->other_schedule && strcmp(finding->property, "order-dependence") == 0;
    finding->trace =
        trace_of(subject, &subject->schedule, both ? UINT64_MAX : finding->transaction, &departure);
    if (both) {
        finding->other_trace = trace_of(subject, subject->other_schedule, UINT64_MAX, &departure);
    }
    finding->needs = describe_needs(&result->arena, departure);
}

bool counterexample_add(CaseResult *result, const Case *subject, const char *property,
                        const char *otherwise) {
    CaseResult replay = case_result_for(result->name);
    run_case(subject, &(RunOptions){0}, &replay);
    const Finding *found = NULL;
    for (size_t i = 0; !found && i < replay.findings.count; i++) {
        if (strcmp(replay.findings.items[i].property, property) == 0) {
            found = &replay.findings.items[i];
        }
    }
    uint64_t ran = replay.tally.transactions[COUNT_USER] + replay.tally.transactions[COUNT_RELAYED];
    Finding *finding =
        found ? case_result_fail(result, property, found->message, found->place, found->transaction)
              : case_result_fail(result, property, otherwise, (Place){0}, ran);
    counterexample_describe(result, finding, subject);
    case_result_free(&replay);
    return found != NULL;
}
