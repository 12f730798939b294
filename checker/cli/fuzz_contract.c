/* `fuzz FILE`. */
#include <inttypes.h>

#include "checker/cli/terminal.h"
#include "checker/fuzz/contracts/lcov.h"
#include "checker/fuzz/contracts/summary.h"
#include "checker/input/save.h"
#include "checker/system/clock.h"

#define UNDEFINED_FILE "counterexamples/cannot-evaluate.json"

static void show_progress(void *self, const Campaign *campaign) {
    Text done = {0};
    text_format(&done, "%" PRIu64, campaign->totals.cases);
    if (campaign->planned != UINT64_MAX) {
        text_format(&done, " of %" PRIu64, campaign->planned);
    }
    text_add(&done, " cases");
    if (campaign->options.seconds > 0) {
        text_format(&done, ", %.0f of %g s", clock_seconds() - campaign->started,
                    campaign->options.seconds);
    }
    TargetList broken = campaign_broken(campaign);
    progress(self, "%s, %" PRIu64 " calls, %zu found", done.items,
             campaign->totals.tally.transactions[COUNT_USER], broken.count);
    vec_free(&broken);
    text_free(&done);
}

static void show_found(void *self, const char *property, Place place) {
    note_found(self, property, place);
}

/* A scenario's text holds the contract, the properties and the starting point. */
static void identify_campaign(const Options *options, const Case *subject, Result *result) {
    uint64_t settings[] = {options->load.seed,          options->cases,
                           options->freedom.order,      options->freedom.delay,
                           options->senders.zero_sends, options->senders.callers,
                           options->freedom.early};
    Text scenario = {0};
    Case anywhere = *subject;
    anywhere.source_file = NULL;
    scenario_write(&anywhere, &scenario);
    result_add_to_campaign(result, settings, sizeof settings);
    result_add_to_campaign(result, &options->seconds, sizeof options->seconds);
    result_add_to_campaign(result, scenario.items, scenario.count);
    text_free(&scenario);
}

static void say_budget(Invoked *invoked, const Campaign *campaign) {
    const Options *options = invoked->options;
    uint64_t cases = campaign->totals.cases;
    uint64_t whole = cases * (options->shard.count ? options->shard.count : 1);
    say(invoked, "%" PRIu64 " case%s with seed %" PRIu64 ",%s --order %s and --delay %u", cases,
        cases == 1 ? "" : "s", options->load.seed, options->freedom.early ? " --early," : "",
        options->freedom.order == ORDER_FIFO ? "fifo" : "any", options->freedom.delay);
    if (options->corpus) {
        say(invoked, ", after %zu from the corpus", campaign->replayed);
    }
    say(invoked, "\n");
    bool by_default =
        options->cases == 0 && options->seconds == 0 && !*invoked->stop && !campaign->failed_fast;
    if (by_default && cases && whole < DEFAULT_CASES / 2) {
        note(invoked,
             "note: the calls were expensive, so the default budget ended short of its %d cases; "
             "--cases or --time searches further\n",
             DEFAULT_CASES);
    }
    if (campaign->totals.shortened) {
        note(invoked,
             "note: %" PRIu64 " of the cases took so long that their last calls were dropped\n",
             campaign->totals.shortened);
    }
    if (cases && !campaign->abridged && (options->seconds > 0 || *invoked->stop)) {
        note(invoked, "to repeat this run: --seed %" PRIu64 " --cases %" PRIu64 "\n",
             options->load.seed, whole);
    }
}

static void say_campaign(Invoked *invoked, const Campaign *campaign, const CaseResult *result) {
    for (size_t i = 0; i < result->findings.count; i++) {
        say_finding(invoked, &result->findings.items[i]);
    }
    Text summary = {0};
    if (campaign->totals.cases) {
        summary_tell(campaign, &summary);
    }
    say_totals_with(invoked, text_string(&summary));
    text_free(&summary);
    say_budget(invoked, campaign);
    if (result->verdict != VERDICT_ERROR) {
        say_verdict(invoked);
    }
}

static void attach_files(Invoked *invoked, Campaign *campaign) {
    Result *result = &invoked->result;
    result_name_counterexamples(result, false);
    lcov_write(&campaign->totals.coverage, result_attach(result, "lcov.info", true));
    if (campaign->undefined.count) {
        text_add(result_attach(result, UNDEFINED_FILE, false), text_string(&campaign->undefined));
        note(invoked, "a property has no value in this case: xtlcheck run %s/" UNDEFINED_FILE "\n",
             single_line(&campaign->setting.arena, options_out(invoked->options)));
    }
}

void command_fuzz_contract(Invoked *invoked) {
    const Options *options = invoked->options;
    vec_push(&invoked->result.results, case_result_for(options->paths.items[0]));
    CaseResult *result = &invoked->result.results.items[0];
    Arena arena = {0};
    const Case *subject = command_load(options, &arena, result->name, result);
    CampaignOptions how = {.seed = options->load.seed,
                           .jobs = options->jobs,
                           .freedom = options->freedom,
                           .senders = options->senders,
                           .fail_fast = options->fail_fast,
                           .cases = options->cases,
                           .seconds = options->seconds,
                           .shard = options->shard,
                           .corpus = options->corpus,
                           .stop = invoked->stop,
                           .progress = show_progress,
                           .found = show_found,
                           .self = invoked};
    Campaign *campaign = subject ? campaign_run(subject, &how, result) : NULL;
    progress_end(invoked);
    if (campaign) {
        if (options->shard.count) {
            identify_campaign(options, subject, &invoked->result);
        }
        invoked->result.cases = campaign->totals.cases;
        attach_files(invoked, campaign);
        say_campaign(invoked, campaign, result);
    }
    campaign_destroy(campaign);
    arena_free(&arena);
}
