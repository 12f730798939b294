/* `xtlcheck fuzz` with no file: random programs against the theorems. */
#include <inttypes.h>
#include <string.h>

#include "checker/cli/command.h"
#include "checker/fuzz/programs/campaign.h"

enum { DEFAULT_CASES = 10000 };

static void show_progress(void *self, const Harvest *so_far) {
    const uint64_t *counts = so_far->tally.transactions;
    const Invoked *invoked = self;
    const Options *options = invoked->options;
    char total[64];
    if (options->seconds > 0 && options->cases == 0) {
        snprintf(total, sizeof total, "programs so far in %g s", options->seconds);
    } else {
        snprintf(total, sizeof total, "of %" PRIu64 " programs",
                 shard_share(options->shard, options->cases ? options->cases : DEFAULT_CASES));
    }
    progress(self, "%" PRIu64 " %s, %" PRIu64 " transactions", so_far->cases, total,
             counts[COUNT_USER] + counts[COUNT_RELAYED]);
}

static ProgramCampaign campaign_for(Invoked *invoked) {
    const Options *options = invoked->options;
    uint64_t unbounded = options->seconds > 0 ? UINT64_MAX : DEFAULT_CASES;
    return (ProgramCampaign){
        .recipe = {.seed = invoked->result.seed,
                   .reading = options->load.has_reading ? options->load.reading : READING_REPAIRED,
                   .engines = options->load.engines,
                   .freedom = options->freedom,
                   .depth = options->full ? DEPTH_FULL : DEPTH_STATEMENTS},
        .cases = options->cases ? options->cases : unbounded,
        .seconds = options->seconds,
        .shard = options->shard,
        .jobs = options->jobs,
        .stop = invoked->stop,
        .watch = show_progress,
        .self = invoked};
}

/* A timed run is the campaign that its --cases repeats. Timed shards each reach a number of their
 * own, so what they share is the time. */
static void identify(const ProgramCampaign *campaign, const Harvest *harvest, Result *result) {
    const Recipe *recipe = &campaign->recipe;
    bool sharded = campaign->shard.count > 0;
    uint64_t cases = campaign->seconds > 0 && !sharded ? harvest->end : campaign->cases;
    uint64_t milliseconds = sharded ? (uint64_t)(campaign->seconds * 1000) : 0;
    const uint64_t identity[] = {recipe->seed,  recipe->reading,       recipe->engines,
                                 recipe->depth, recipe->freedom.order, recipe->freedom.delay,
                                 cases,         milliseconds,          campaign->shard.count};
    result_add_to_campaign(result, identity, sizeof identity);
}

/* A finding's places are in a program that the reader has not seen, unless it is the last shown. */
static void say_program(Invoked *invoked, const Finding *finding, Text *shown) {
    cJSON *scenario = cJSON_Parse(finding->scenario);
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(scenario, "source"));
    if (text && strcmp(text, text_string(shown)) != 0) {
        text_clear(shown);
        text_add(shown, text);
        for (unsigned line = 1; *text; line++) {
            int length = (int)strcspn(text, "\n");
            say(invoked, "%3u | %.*s\n", line, length, text);
            text += length + (text[length] == '\n');
        }
        say(invoked, "\n");
    }
    cJSON_Delete(scenario);
}

static void tell(Invoked *invoked, const Harvest *harvest) {
    const CaseResult *result = &invoked->result.results.items[0];
    Text repairs = {0};
    reading_add_repairs(result->reading, &repairs);
    say(invoked, "%" PRIu64 " random program%s, seed %" PRIu64 ", %s reading%s\n", harvest->cases,
        harvest->cases == 1 ? "" : "s", invoked->result.seed, reading_name(result->reading),
        text_string(&repairs));
    text_free(&repairs);
    if (harvest->failed.count) {
        say(invoked, "case %" PRIu64 " fails, and shrinks to:\n\n", harvest->failed.first + 1);
    }
    Text shown = {0};
    for (size_t i = 0; i < result->findings.count; i++) {
        say_program(invoked, &result->findings.items[i], &shown);
        say_finding(invoked, &result->findings.items[i]);
    }
    text_free(&shown);
    say_totals(invoked);
    say_verdict(invoked);
}

void command_fuzz_programs(Invoked *invoked) {
    ProgramCampaign campaign = campaign_for(invoked);
    Harvest harvest;
    program_campaign_run(&campaign, &harvest);
    progress_end(invoked);
    if (campaign.seconds > 0) {
        note(invoked, "--cases %" PRIu64 " repeats this run\n", harvest.end);
    }
    identify(&campaign, &harvest, &invoked->result);
    program_campaign_judge(&campaign, &harvest, &invoked->result);
    result_name_counterexamples(&invoked->result, false);
    tell(invoked, &harvest);
}
