#include "checker/run/counterexample.h"

#include <string.h>

#include "checker/derivation/divergence.h"
#include "checker/input/save.h"
#include "checker/run/play.h"
#include "checker/run/run.h"
#include "checker/run/story.h"

/* A long trace keeps its first and last steps. The scenario always has everything. */
enum { STEPS_AT_EACH_END = 40, MOST_EFFECTS = 24 };

/* The steps up to one transaction. */
typedef struct {
    Finding *finding;
    uint64_t last; /* its number, or UINT64_MAX for all */
    cJSON *trace;
    size_t count;
    Departure departure;
} Recording;

/* One replay serves them all, however many properties a long case violates. */
typedef struct {
    Recording *open, *end; /* ordered by `last` */
} Replay;

static bool is_shown(const Recording *recording, uint64_t number) {
    return number <= STEPS_AT_EACH_END || recording->last == UINT64_MAX ||
           recording->last - number < STEPS_AT_EACH_END;
}

static void close_before(Replay *replay, const Chain *chain, uint64_t number) {
    for (; replay->open < replay->end && replay->open->last < number; replay->open++) {
        replay->open->departure = chain->departure;
    }
}

static bool record(void *self, const Chain *chain, const Transaction *transaction) {
    Replay *replay = self;
    uint64_t number = transaction->number;
    close_before(replay, chain, number);
    const cJSON *first = NULL;
    for (Recording *next = replay->open; next < replay->end && is_shown(next, number); next++) {
        cJSON *step = first ? cJSON_Duplicate(first, true)
                            : story_brief_step(chain, transaction, MOST_EFFECTS);
        first = step;
        cJSON_AddItemToArray(next->trace, step);
        if (++next->count > 2 * (size_t)STEPS_AT_EACH_END) {
            cJSON_DeleteItemFromArray(next->trace, STEPS_AT_EACH_END);
        }
    }
    close_before(replay, chain, number ? number + 1 : 0);
    return replay->open < replay->end;
}

static int by_last(const void *a, const void *b) {
    uint64_t left = ((const Recording *)a)->last;
    uint64_t right = ((const Recording *)b)->last;
    return (left > right) - (left < right);
}

static void record_all(const Case *subject, const Schedule *schedule, Recording *recordings,
                       size_t count) {
    qsort(recordings, count, sizeof *recordings, by_last);
    Replay replay = {recordings, recordings + count};
    Tally tally = {0};
    Chain *chain =
        chain_create(subject, &(ChainOptions){.depth = case_depth(subject, DEPTH_TRANSACTIONS),
                                              .tally = &tally,
                                              .listener = {&replay, record}});
    play_case(chain, schedule, NULL);
    for (; replay.open < replay.end; replay.open++) {
        replay.open->departure = chain->departure;
    }
    chain_destroy(chain);
}

static Recording recording_for(Finding *finding, uint64_t last) {
    return (Recording){.finding = finding, .last = last, .trace = cJSON_CreateArray()};
}

static const char *describe_needs(Arena *arena, Departure departure) {
    const char *order =
        departure.overtook
            ? "a relay to overtake an earlier one from its sender (--order fifo rules that out)"
        : departure.reordered
            ? "relays from different senders in another order (--order fifo allows that)"
            : "no reordering";
    const char *early = departure.early ? "a relay to run in the block that sent it (--early; the "
                                          "toolchain allows that, and the paper does not), "
                                        : "";
    if (departure.longest_delay == 0) {
        return arena_format(arena, "%s%s, and no delay", early, order);
    }
    return arena_format(arena, "%sa relay to run %u block%s late, and %s", early,
                        departure.longest_delay, departure.longest_delay == 1 ? "" : "s", order);
}

static void trace_both_schedules(CaseResult *result, Finding *finding, const Case *subject) {
    Recording one = recording_for(finding, UINT64_MAX);
    Recording other = recording_for(finding, UINT64_MAX);
    record_all(subject, &subject->schedule, &one, 1);
    record_all(subject, subject->other_schedule, &other, 1);
    finding->trace = one.trace;
    finding->other_trace = other.trace;
    one.departure.reordered |= other.departure.reordered;
    one.departure.early |= other.departure.early;
    one.departure.overtook |= other.departure.overtook;
    if (other.departure.longest_delay > one.departure.longest_delay) {
        one.departure.longest_delay = other.departure.longest_delay;
    }
    finding->needs = describe_needs(&result->arena, one.departure);
}

typedef LIST(Finding *const) Findings;

static void add_traces(CaseResult *result, Findings findings, const Case *subject) {
    VEC(Recording) recordings = {0};
    for (size_t i = 0; i < findings.count; i++) {
        Finding *finding = findings.items[i];
        if (subject->other_schedule && strcmp(finding->property, "order-dependence") == 0) {
            trace_both_schedules(result, finding, subject);
        } else {
            vec_push(&recordings, recording_for(finding, finding->transaction));
        }
    }
    if (recordings.count) {
        record_all(subject, &subject->schedule, recordings.items, recordings.count);
    }
    for (size_t i = 0; i < recordings.count; i++) {
        const Recording *recording = &recordings.items[i];
        recording->finding->trace = recording->trace;
        recording->finding->needs = describe_needs(&result->arena, recording->departure);
    }
    vec_free(&recordings);
}

static void add_scenarios(CaseResult *result, Findings findings, const Case *subject) {
    Text text = {0};
    const char *scenario = scenario_write_loadable(subject, &text)
                               ? arena_text(&result->arena, text.items, text.count)
                               : NULL;
    for (size_t i = 0; i < findings.count; i++) {
        Finding *finding = findings.items[i];
        if (scenario && (i == 0 || (i + 1) * text.count <= MAX_SAVED_BYTES)) {
            finding->scenario = scenario;
            continue;
        }
        finding->message = arena_format(
            &result->arena, "%s\n%s", finding->message,
            scenario ? "it has no file of its own: this case's first counterexample replays it too"
                     : "the case is too large to save as a scenario: to replay it, repeat this "
                       "command");
    }
    text_free(&text);
}

typedef struct {
    Recorders recorders;
    Text text;
} Divergence;

static bool compare_if_violated(void *self, const Chain *chain, const Transaction *transaction) {
    (void)transaction;
    Divergence *divergence = self;
    if (chain->status == CHAIN_VIOLATED) {
        divergence_describe(&divergence->recorders, chain->lockstep, &divergence->text);
    }
    recorders_clear(&divergence->recorders);
    return true;
}

/* A run ends at the first transaction that violates a theorem, so all of them share it. */
static void add_divergence(CaseResult *result, Findings findings, const Case *subject) {
    Divergence divergence = {.recorders = recorders_for(MAX_COMPARED_RECORDS)};
    Tally tally = {0};
    Chain *chain = NULL;
    for (size_t i = 0; i < findings.count; i++) {
        Finding *finding = findings.items[i];
        if (!theorem_named(finding->property, &(Theorem){0})) {
            continue;
        }
        if (!chain) {
            chain = chain_create(subject,
                                 &(ChainOptions){.depth = case_depth(subject, DEPTH_TRANSACTIONS),
                                                 .tally = &tally,
                                                 .recorders = &divergence.recorders,
                                                 .listener = {&divergence, compare_if_violated}});
            play_case(chain, &subject->schedule, NULL);
        }
        if (divergence.text.count) {
            finding->message = arena_format(&result->arena, "%s\n%s", finding->message,
                                            text_string(&divergence.text));
        }
    }
    if (chain) {
        chain_destroy(chain);
    }
    recorders_free(&divergence.recorders);
    text_free(&divergence.text);
}

static void describe(CaseResult *result, Findings findings, const Case *subject) {
    add_divergence(result, findings, subject);
    add_scenarios(result, findings, subject);
    add_traces(result, findings, subject);
}

void counterexamples_describe(CaseResult *result, const Case *subject) {
    VEC(Finding *) wanted = {0};
    for (size_t i = 0; i < result->findings.count; i++) {
        Finding *finding = &result->findings.items[i];
        if (!finding->expected && strcmp(finding->property, EXPECTATION) != 0) {
            vec_push(&wanted, finding);
        }
    }
    if (wanted.count) {
        describe(result, (Findings){wanted.items, wanted.count}, subject);
    }
    vec_free(&wanted);
}

static const char *keep_name(CaseResult *result, const char *name) {
    return name ? arena_format(&result->arena, "%s", name) : NULL;
}

bool counterexample_add_at(CaseResult *result, const Case *subject, const char *property,
                           Position site, const char *otherwise) {
    CaseResult replay = case_result_for(result->name);
    run_case(subject, &(RunOptions){0}, &replay);
    const Finding *found = NULL;
    for (size_t i = 0; !found && i < replay.findings.count; i++) {
        const Finding *next = &replay.findings.items[i];
        if (strcmp(next->property, property) == 0 && (site == NO_SITE || next->site == site)) {
            found = next;
        }
    }
    uint64_t ran = replay.tally.transactions[COUNT_USER] + replay.tally.transactions[COUNT_RELAYED];
    Finding *finding =
        found ? case_result_fail(result, property, found->message, found->place, found->transaction)
              : case_result_fail(
                    result, property, otherwise,
                    case_result_place(result, site ? subject->contract->source : NULL, site), ran);
    finding->site = found ? found->site : site;
    finding->function = keep_name(result, found ? found->function : NULL);
    finding->variable = keep_name(result, found ? found->variable : NULL);
    describe(result, (Findings){&finding, 1}, subject);
    case_result_free(&replay);
    return found != NULL;
}
