/* From the sequences that broke something to findings. */
#include "checker/fuzz/contracts/campaign.h"
#include "checker/fuzz/contracts/corpus.h"
#include "checker/fuzz/contracts/shrink.h"
#include "checker/input/save.h"
#include "checker/run/counterexample.h"
#include "checker/run/run.h"
#include "checker/system/workers.h"

typedef struct {
    size_t target;
    Arena arena;
    Case shrunk;
} Culprit;

typedef struct {
    const Campaign *campaign;
    VEC(Culprit) culprits;
} Inquest;

static void shrink_one(void *self, size_t item, unsigned worker) {
    (void)worker;
    const Inquest *inquest = self;
    const Campaign *campaign = inquest->campaign;
    Culprit *culprit = &inquest->culprits.items[item];
    Sequence found = guide_breaker(&campaign->guide, culprit->target)->sequence;
    found.moves.count = score_moves(campaign->guide.scores[FIRST_TARGET + culprit->target]);
    Rig *rig = rig_create(&campaign->setting, NULL);
    culprit->shrunk = rig_broke(rig, culprit->target)
                          ? campaign->setting.base
                          : sequence_shrink(&culprit->arena, rig, &found, culprit->target,
                                            inquest->culprits.count, campaign->options.stop);
    rig_destroy(rig);
}

static void report_undefined(Campaign *campaign, const Case *shrunk) {
    CaseResult replay = case_result_for(campaign->result->name);
    run_case(shrunk, &(RunOptions){0}, &replay);
    if (replay.verdict != VERDICT_ERROR) {
        diagnose(&replay.error, shrunk->contract->source, 0, "a property cannot be evaluated");
    }
    case_result_error(campaign->result, &replay.error);
    scenario_write(shrunk, &campaign->undefined);
    case_result_free(&replay);
}

static void report(Campaign *campaign, const Culprit *culprit) {
    const Properties *properties = campaign->setting.properties;
    if (culprit->target == target_undefined(&campaign->setting)) {
        report_undefined(campaign, &culprit->shrunk);
        return;
    }
    const char *name = culprit->target < properties->count
                           ? properties->items[culprit->target].name
                           : theorem_name((Theorem)(culprit->target - properties->count));
    counterexample_add(campaign->result, &culprit->shrunk, name,
                       "it was violated during the search, but not when the case was run alone");
}

/* Theorems first, then the contract's own properties, then the built-ins. */
static void list_culprits(Inquest *inquest) {
    const Setting *setting = &inquest->campaign->setting;
    size_t bounds[][2] = {{setting->properties->count, target_count(setting)},
                          {BUILT_IN_COUNT, setting->properties->count},
                          {0, BUILT_IN_COUNT}};
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        for (size_t target = bounds[i][0]; target < bounds[i][1]; target++) {
            if (guide_breaker(&inquest->campaign->guide, target)) {
                vec_push(&inquest->culprits, (Culprit){.target = target});
            }
        }
    }
}

void campaign_conclude(Campaign *campaign) {
    Inquest inquest = {.campaign = campaign};
    list_culprits(&inquest);
    workers_run(campaign->options.jobs, inquest.culprits.count, shrink_one, &inquest);
    for (size_t i = 0; i < inquest.culprits.count; i++) {
        report(campaign, &inquest.culprits.items[i]);
        arena_free(&inquest.culprits.items[i].arena);
    }
    vec_free(&inquest.culprits);
    if (campaign->options.corpus && campaign->totals.cases) {
        corpus_save(&campaign->setting, &campaign->guide, campaign->options.corpus,
                    campaign->result);
    }
}
