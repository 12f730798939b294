/* What a campaign's counts mean. It passes only if every case ran to its end. */
#include <inttypes.h>

#include "checker/fuzz/programs/campaign.h"
#include "checker/fuzz/programs/findings.h"
#include "checker/fuzz/programs/rule_counts.h"
#include "checker/input/save.h"
#include "checker/result/json.h"

static cJSON *details_of(const Harvest *harvest) {
    cJSON *details = cJSON_CreateObject();
    json_add_count(details, "programs", harvest->cases);
    json_add_count(details, "rejected", harvest->rejected.count);
    json_add_count(details, "cut_short", harvest->cut_short.count);
    json_add_count(details, "undeployed", harvest->undeployed.count);
    return details;
}

/* Says why of the first such case, and keeps it for a bug report. */
static void explain_trouble(const Recipe *recipe, const Harvest *harvest, CaseResult *verdict,
                            Result *result) {
    Occurrences trouble = harvest->rejected.count ? harvest->rejected : harvest->cut_short;
    Specimen specimen = {0};
    Tally uncounted = {0};
    specimen_run(&specimen, recipe, trouble.first, &uncounted);
    Trial *trial = &specimen.trial;
    Text reason = {0};
    if (harvest->rejected.count) {
        text_format(&reason,
                    "the generator made %" PRIu64
                    " program%s that xtlcheck refuses, or fails to, first in case "
                    "%" PRIu64 ": rejected.xtl:%u:%u: %s",
                    trouble.count, trouble.count == 1 ? "" : "s", trouble.first + 1,
                    trial->error.line, trial->error.column, trial->error.message);
        text_add(result_attach(result, "rejected.xtl", true), text_string(&trial->source));
    } else {
        text_format(&reason, "a limit cut %" PRIu64 " case%s short, first case %" PRIu64 ": %s",
                    trouble.count, trouble.count == 1 ? "" : "s", trouble.first + 1,
                    text_string(&trial->reason));
        trial->subject.schedule = drawing_schedule(&specimen.drawing);
        scenario_write(&trial->subject, result_attach(result, "cut-short.json", true));
    }
    case_result_inconclusive(verdict, text_string(&reason));
    text_free(&reason);
    specimen_free(&specimen);
}

/* Few cases, a fixed number of engines or another reading may leave rules out by design. */
static void judge_rule_counts(const Recipe *recipe, const Harvest *harvest, CaseResult *verdict) {
    enum { CASES_FOR_EVERY_RULE = 5000 };
    if (recipe->reading != READING_REPAIRED) {
        return;
    }
    if (harvest->cases >= CASES_FOR_EVERY_RULE && !recipe->engines) {
        warn_of_unfired_rules(verdict);
    }
    if (!harvest->cut_short.count) {
        warn_of_unequal_twins(verdict);
        warn_of_unequal_closures(verdict);
    }
}

static void judge_without_failure(const ProgramCampaign *campaign, const Harvest *harvest,
                                  CaseResult *verdict, Result *result) {
    const uint64_t *counts = harvest->tally.transactions;
    if (campaign->stop && atomic_load(campaign->stop) && harvest->end < campaign->cases) {
        case_result_inconclusive(verdict, "interrupted");
    } else if (harvest->rejected.count || harvest->cut_short.count) {
        explain_trouble(&campaign->recipe, harvest, verdict, result);
    } else if (harvest->cases == 0) {
        case_result_inconclusive(verdict, REASON_EMPTY_SHARD);
    } else if (counts[COUNT_USER] + counts[COUNT_RELAYED] ==
               counts[COUNT_REVERTED] + counts[COUNT_STUCK]) {
        case_result_inconclusive(verdict, REASON_NO_TRANSACTION_COMMITTED);
    }
}

void program_campaign_judge(const ProgramCampaign *campaign, const Harvest *harvest,
                            Result *result) {
    const Recipe *recipe = &campaign->recipe;
    Text name = {0};
    text_format(&name, "random programs (%s", reading_name(recipe->reading));
    reading_add_repairs(recipe->reading, &name);
    text_add(&name, ")");
    CaseResult verdict = case_result_for(text_string(&name));
    text_free(&name);
    verdict.reading = recipe->reading;
    verdict.depth = recipe->depth;
    verdict.tally = harvest->tally;
    verdict.details = details_of(harvest);
    if (harvest->failed.count) {
        findings_add(&verdict, recipe, harvest->failed.first, campaign->stop);
        verdict.verdict = verdict_worse(verdict.verdict, VERDICT_FAIL);
    } else {
        judge_without_failure(campaign, harvest, &verdict, result);
        judge_rule_counts(recipe, harvest, &verdict);
    }
    result->cases = harvest->cases;
    vec_push(&result->results, verdict);
}
