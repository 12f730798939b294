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
    size_t rank, calls;           /* the order of the findings */
    const Function *stood_in_for; /* the first that address zero calls as a stand-in, or NULL */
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
    const Setting *setting = &campaign->setting;
    Sequence found = campaign_breaker(campaign, culprit->target);
    Rig *rig = rig_create(setting, NULL);
    rig->stand_ins =
        sequence_has_stand_in(&setting->senders, NULL, &found) ? campaign->stand_ins : NULL;
    culprit->shrunk = !setting->draws_deployments && rig_broke(rig, culprit->target)
                          ? setting->base
                          : sequence_shrink(&culprit->arena, rig, &found, culprit->target,
                                            inquest->culprits.count, campaign->options.stop);
    rig_destroy(rig);
    for (size_t i = setting->base.actions.count; i < culprit->shrunk.actions.count; i++) {
        const Action *action = &culprit->shrunk.actions.items[i];
        for (size_t k = 0; action->kind == ACTION_BLOCK && k < action->calls.count; k++) {
            culprit->calls++;
            if (!culprit->stood_in_for &&
                move_is_stand_in(&setting->senders, &(Move){.call = action->calls.items[k]})) {
                culprit->stood_in_for = action->calls.items[k].function;
            }
        }
    }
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
    const Targets *targets = &campaign->setting.targets;
    CaseResult *result = campaign->result;
    if (culprit->target == target_undefined(targets)) {
        report_undefined(campaign, &culprit->shrunk);
        return;
    }
    counterexample_add_at(result, &culprit->shrunk, target_name(targets, culprit->target),
                          target_site(targets, culprit->target),
                          "it was violated during the search, but not when the case was run alone");
    if (culprit->stood_in_for) {
        Finding *finding = &result->findings.items[result->findings.count - 1];
        finding->needs = arena_format(
            &result->arena, "%s. Address zero sends, because nobody else could get %s to commit",
            finding->needs, culprit->stood_in_for->name);
    }
}

/* Theorems first, then the contract's own properties, then the built-ins. */
static size_t rank_of(const Targets *targets, size_t target) {
    const Property *property = target_property(targets, target);
    if (!property) {
        return target - targets->properties->count;
    }
    return THEOREM_COUNT + 1 + property->index +
           (property->kind == PROPERTY_BUILT_IN ? targets->properties->count : 0);
}

/* Of one property's findings, the one with the fewest calls comes first. */
static int by_rank(const void *a, const void *b) {
    const Culprit *left = a;
    const Culprit *right = b;
    if (left->rank != right->rank) {
        return left->rank < right->rank ? -1 : 1;
    }
    return (left->calls != right->calls ? left->calls < right->calls : left->target < right->target)
               ? -1
               : 1;
}

static void list_culprits(Inquest *inquest) {
    const Campaign *campaign = inquest->campaign;
    TargetList broken = campaign_broken(campaign);
    for (size_t i = 0; i < broken.count; i++) {
        vec_push(&inquest->culprits,
                 (Culprit){.target = broken.items[i],
                           .rank = rank_of(&campaign->setting.targets, broken.items[i])});
    }
    vec_free(&broken);
    if (campaign->options.fail_fast && inquest->culprits.count) {
        size_t first = 0;
        while (first + 1 < inquest->culprits.count &&
               !campaign->announced[inquest->culprits.items[first].target]) {
            first++;
        }
        inquest->culprits.items[0] = inquest->culprits.items[first];
        inquest->culprits.count = 1;
    }
}

/* What only a withdrawn stand-in broke was never violated by a lawful case. */
static void discount_withdrawn(Campaign *campaign) {
    const Targets *targets = &campaign->setting.targets;
    TargetList broken = campaign_broken(campaign);
    bool *stands = allocate(targets->properties->count, sizeof *stands);
    for (size_t i = 0; i < broken.count; i++) {
        const Property *property = target_property(targets, broken.items[i]);
        if (property) {
            stands[property->index] = true;
        }
    }
    for (size_t i = 0; i < targets->properties->count; i++) {
        campaign->totals.properties[i].violations *= stands[i];
    }
    free(stands);
    vec_free(&broken);
}

void campaign_conclude(Campaign *campaign) {
    Inquest inquest = {.campaign = campaign};
    if (campaign->withdrew) {
        discount_withdrawn(campaign);
    }
    list_culprits(&inquest);
    workers_run(campaign->options.jobs, inquest.culprits.count, shrink_one, &inquest);
    if (inquest.culprits.count) {
        qsort(inquest.culprits.items, inquest.culprits.count, sizeof(Culprit), by_rank);
    }
    for (size_t i = 0; i < inquest.culprits.count; i++) {
        report(campaign, &inquest.culprits.items[i]);
        arena_free(&inquest.culprits.items[i].arena);
    }
    vec_free(&inquest.culprits);
    if (campaign->options.corpus && campaign->totals.cases) {
        corpus_save(&campaign->setting, &campaign->guide, campaign->stand_ins,
                    campaign->options.corpus, campaign->result);
    }
}
