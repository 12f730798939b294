/* The rounds of a campaign. */
#include "checker/fuzz/contracts/campaign.h"

#include "checker/fuzz/contracts/corpus.h"
#include "checker/fuzz/contracts/state_addresses.h"
#include "checker/fuzz/contracts/summary.h"
#include "checker/run/ending.h"
#include "checker/run/play.h"
#include "checker/system/clock.h"
#include "checker/system/workers.h"

enum {
    DEFAULT_WORK = 60000000,
    BATCH_WORK = 200000, /* batches of dear cases are shorter, so that rounds stay brief */
    DEAR_BATCH_WORK = 8 * BATCH_WORK,
    WARY_CASES = 1000, /* until so many have run, nothing says that the next are cheap */
    WARY_BATCHES = 2,
    SOLVER_BATCH_LENGTHS = 8, /* a solution takes several runs, however dear they are */
    FEWEST_BATCHES = 16,
    MOST_BATCHES = 512,
    DEPLOYMENTS_TRIED = 2000,
    MOST_STATE_SENDERS = 64,
    CALLS_BEFORE_STAND_IN = 100,
    CASES_BEFORE_TRUSTING_STAND_IN = DEFAULT_CASES / 4, /* for --fail-fast */
};

typedef struct {
    Campaign *campaign;
    Round round;
    VEC(Batch) batches;
    uint64_t work; /* the campaign's budget; UINT64_MAX if it has none */
    size_t first;  /* of the batches now running */
    bool dear;     /* some batch has taken far longer than planned */
} Job;

static void run_batch(void *self, size_t item, unsigned worker) {
    Job *job = self;
    batch_run(&job->campaign->workers[worker], &job->round, &job->batches.items[job->first + item]);
}

/* A round's cases can cost any multiple of the last one's. So where that is likely, its batches run
 * a few at a time, and those for which no budget is left are dropped. */
static void run_batches(Job *job) {
    Campaign *campaign = job->campaign;
    uint64_t spent = campaign->totals.work;
    bool wary = job->work != UINT64_MAX && (job->dear || campaign->totals.cases < WARY_CASES);
    for (job->first = 0; job->first < job->batches.count && spent < job->work;) {
        size_t count = job->batches.count - job->first;
        count = wary && count > WARY_BATCHES ? WARY_BATCHES : count;
        job->round.batch_work = job->work == UINT64_MAX
                                    ? UINT64_MAX
                                    : DEAR_BATCH_WORK + (job->work - spent) / count / 2;
        workers_run(campaign->options.jobs, count, run_batch, job);
        for (; count > 0; count--) {
            uint64_t work = job->batches.items[job->first++].work;
            spent += work;
            job->dear |= work > DEAR_BATCH_WORK;
            campaign->abridged |= work > job->round.batch_work;
        }
    }
    job->batches.count = job->first;
}

static void merge_worker(Campaign *campaign, Worker *worker) {
    Guide *guide = &campaign->guide;
    totals_move(&campaign->totals, &worker->rig->totals);
    for (size_t i = 0; i < guide->filled.count; i++) {
        uint32_t slot = guide->filled.items[i];
        Note *note = &worker->notes[slot];
        guide->champions[slot].hits += note->hits;
        guide->champions[slot].picks += note->picks;
        note->hits = note->picks = 0;
    }
}

TargetList campaign_broken(const Campaign *campaign) {
    TargetList broken = {0};
    for (size_t i = 0; i < campaign->guide.filled.count; i++) {
        if (region_of(campaign->guide.filled.items[i]) == REGION_TARGETS) {
            vec_push(&broken, campaign->guide.filled.items[i] - FIRST_TARGET);
        }
    }
    return broken;
}

Sequence campaign_breaker(const Campaign *campaign, size_t target) {
    Sequence found = guide_breaker(&campaign->guide, target)->sequence;
    found.moves.count = score_moves(campaign->guide.scores[FIRST_TARGET + target]);
    return found;
}

static void announce(Campaign *campaign, size_t target) {
    const Targets *targets = &campaign->setting.targets;
    bool is_news = !campaign->announced[target] && !campaign->failed_fast;
    campaign->announced[target] |= is_news;
    if (!is_news || target == target_undefined(targets) || !campaign->options.found) {
        return;
    }
    const Property *property = target_property(targets, target);
    Position site = target_site(targets, target);
    const Source *source = site       ? targets->properties->contract->source
                           : property ? property->source
                                      : NULL;
    campaign->options.found(
        campaign->options.self, target_name(targets, target),
        case_result_place(campaign->result, source, site || !property ? site : property->at));
}

static bool may_have_stand_in(const Campaign *campaign, unsigned function) {
    return campaign->setting.senders.sees_sender[function] &&
           campaign->totals.functions[function].unaided_commits == 0;
}

/* A stand-in is provisional: once somebody else gets its function to commit, what it broke no
 * longer counts. So only what was broken without one is announced. */
static void review_findings(Campaign *campaign) {
    const Setting *setting = &campaign->setting;
    for (size_t i = 0; i < setting->functions.count; i++) {
        unsigned index = setting->functions.items[i]->index;
        const FunctionTotals *totals = &campaign->totals.functions[index];
        campaign->stand_ins[index] =
            may_have_stand_in(campaign, index) &&
            (campaign->stand_ins[index] || totals->calls >= CALLS_BEFORE_STAND_IN);
    }
    TargetList broken = campaign_broken(campaign);
    for (size_t i = 0; i < broken.count; i++) {
        Sequence found = campaign_breaker(campaign, broken.items[i]);
        if (sequence_has_stand_in(&setting->senders, campaign->stand_ins, &found)) {
            guide_withdraw(&campaign->guide, broken.items[i]);
            campaign->withdrew = true;
            continue;
        }
        bool certain = !sequence_has_stand_in(&setting->senders, NULL, &found);
        if (certain) {
            announce(campaign, broken.items[i]);
        }
        campaign->failed_fast |=
            campaign->options.fail_fast &&
            (certain || campaign->totals.cases >= CASES_BEFORE_TRUSTING_STAND_IN);
        campaign->found_order_dependence |=
            target_is_built_in(&setting->targets, broken.items[i], BUILT_IN_ORDER_DEPENDENCE);
    }
    vec_free(&broken);
}

/* A round that was stopped is dropped whole, so that its cases can be left out of a repeat. */
static bool run_round(Job *job) {
    Campaign *campaign = job->campaign;
    run_batches(job);
    bool finished = !*job->round.stop;
    for (size_t i = 0; i < job->batches.count; i++) {
        finished &= job->batches.items[i].finished;
    }
    for (Batch *batch = job->batches.items; batch < job->batches.items + job->batches.count;
         batch++) {
        for (size_t i = 0; i < batch->finds.count; i++) {
            if (finished) {
                guide_admit(&campaign->guide, batch->finds.items[i]);
            } else {
                free(batch->finds.items[i]);
            }
        }
        if (finished) {
            frontier_count(&campaign->frontier, &batch->objectives, &batch->solver,
                           campaign->totals.work);
        }
        if (finished && campaign->limit.count == 0) {
            text_add(&campaign->limit, text_string(&batch->limit));
        }
        vec_free(&batch->finds);
        text_free(&batch->limit);
    }
    job->batches.count = 0;
    for (unsigned i = 0; finished && i < campaign->options.jobs; i++) {
        if (campaign->workers[i].notes) {
            merge_worker(campaign, &campaign->workers[i]);
        }
    }
    review_findings(campaign);
    job->round.found_order_dependence = campaign->found_order_dependence;
    guide_weigh(&campaign->guide);
    return finished;
}

static void add_batch(Job *job, size_t cases, const Sequence *replayed) {
    const CampaignOptions *options = &job->campaign->options;
    uint64_t stream = (uint64_t)(options->shard.count > 1 ? options->shard.index : 0) << 40 |
                      job->campaign->batches++;
    vec_push(&job->batches,
             (Batch){random_stream(options->seed, stream), cases, replayed, .finished = false});
}

/* Rounds start small, while each finds something, and grow to feed more cores. */
static void plan_round(Job *job, uint64_t cases_left) {
    const Totals *totals = &job->campaign->totals;
    uint64_t length = totals->cases ? BATCH_WORK / (1 + totals->work / totals->cases) : 1;
    length = length < 1 + totals->cases / 2 ? length : 1 + totals->cases / 2;
    length = length < 1 ? 1 : length < LONGEST_BATCH ? length : LONGEST_BATCH;
    uint64_t count = FEWEST_BATCHES + totals->cases / 4096;
    for (uint64_t i = 0; i < count && i < MOST_BATCHES && cases_left; i++) {
        Objectives objectives =
            i == 0 ? frontier_plan(&job->campaign->frontier, &job->campaign->guide, totals)
                   : (Objectives){0};
        uint64_t cases = objectives.count ? SOLVER_BATCH_LENGTHS * length : length;
        cases = cases < LONGEST_BATCH ? cases : LONGEST_BATCH;
        cases = cases < cases_left ? cases : cases_left;
        add_batch(job, cases, NULL);
        job->batches.items[i].objectives = objectives;
        cases_left -= cases;
    }
}

/* Lets the entries' stand-ins call the functions that the first replay did not get to commit, and
 * adds those entries again. */
static void add_stand_in_batches(Job *job, const Sequences *sequences) {
    Campaign *campaign = job->campaign;
    for (size_t i = 0; i < sequences->count; i++) {
        const Sequence *entry = &sequences->items[i];
        bool wanted = false;
        for (size_t k = 0; k < entry->moves.count; k++) {
            unsigned index = entry->moves.items[k].call.function->index;
            if (move_is_stand_in(&campaign->setting.senders, &entry->moves.items[k]) &&
                may_have_stand_in(campaign, index)) {
                wanted = campaign->stand_ins[index] = true;
            }
        }
        if (wanted) {
            add_batch(job, 2, entry);
        }
    }
}

static bool replay_corpus(Job *job) {
    Campaign *campaign = job->campaign;
    Sequences sequences = {0};
    corpus_load(&campaign->setting, campaign->options.corpus, &sequences, campaign->result);
    for (size_t i = 0; i < sequences.count; i++) {
        add_batch(job, 2, &sequences.items[i]);
    }
    bool finished = run_round(job);
    add_stand_in_batches(job, &sequences);
    finished = finished && run_round(job);
    campaign->replayed = finished ? sequences.count : 0;
    campaign->totals.cases = campaign->totals.work = 0;
    for (size_t i = 0; i < sequences.count; i++) {
        vec_free(&sequences.items[i].moves);
    }
    vec_free(&sequences);
    return finished && campaign->result->verdict != VERDICT_ERROR;
}

static void search(Campaign *campaign) {
    const CampaignOptions *options = &campaign->options;
    const Totals *totals = &campaign->totals;
    bool by_default = options->cases == 0 && options->seconds == 0;
    uint64_t cases = shard_share(options->shard, by_default ? DEFAULT_CASES : options->cases);
    cases = campaign->planned = by_default || options->cases ? cases : UINT64_MAX;
    Job job = {
        campaign,
        {&campaign->setting, &campaign->guide, totals, campaign->stand_ins, .stop = options->stop},
        .work = UINT64_MAX};
    bool going = !options->corpus || replay_corpus(&job);
    job.round.deadline = options->seconds > 0 ? campaign->started + options->seconds : 0;
    job.work = by_default ? shard_share(options->shard, DEFAULT_WORK) : UINT64_MAX;
    while (going && !campaign->failed_fast && totals->cases < cases && totals->work < job.work) {
        plan_round(&job, cases - totals->cases);
        going = run_round(&job);
        if (options->progress) {
            options->progress(options->self, campaign);
        }
    }
    vec_free(&job.batches);
}

/* The first guess at a bare contract's deployment, which its constructor may refuse. Corpus entries
 * without a deployment of their own run on it. */
static Rig *deploy(Campaign *campaign, bool bare) {
    Setting *setting = &campaign->setting;
    Call *deployment = &setting->base.deployment;
    Maker maker = {setting, random_stream(campaign->options.seed, UINT64_MAX), &setting->arena,
                   .efforts = NULL};
    Rig *rig = rig_create(setting, campaign->options.stop);
    uint64_t work = 0;
    for (int tried = 1; bare && rig->chain->status == CHAIN_UNDEPLOYED && deployment->function &&
                        (setting->draws_deployments ||
                         !deployment_fails_assertion(rig->chain, setting->properties)) &&
                        tried < DEPLOYMENTS_TRIED && work < DEFAULT_WORK / 10;
         tried++) {
        work += rig->signals.statements;
        rig_destroy(rig);
        maker_restyle(&maker);
        draw_inputs(&maker, deployment);
        deployment->from =
            tried % 2 ? setting->senders.known.items[0] : make_sender(&maker, deployment->function);
        if (!sender_may_send(&setting->senders, deployment->from)) {
            deployment->from = setting->senders.known.items[0];
        }
        rig = rig_create(setting, campaign->options.stop);
    }
    maker_free(&maker);
    return rig;
}

/* What the way to the starting point breaks, the empty sequence breaks. Whoever holds something
 * there is a sender. */
static void note_start(Campaign *campaign, Rig *rig) {
    Setting *setting = &campaign->setting;
    Sequence empty = setting_empty_sequence(setting);
    totals_move(&campaign->totals, &rig->totals);
    for (size_t i = 0; i < rig->signals.claims.count; i++) {
        const Claim *claim = &rig->signals.claims.items[i];
        if (region_of(claim->slot) == REGION_TARGETS) {
            guide_admit(&campaign->guide, kept_create(&empty, rig, claim, 1));
        }
    }
    Words found = rig->ready
                      ? addresses_in_state(&rig->chain->lockstep->view, NULL, &setting->senders)
                      : (Words){0};
    for (size_t i = 0; i < found.count && i < MOST_STATE_SENDERS; i++) {
        senders_add(
            &setting->senders,
            found.items[found.count > MOST_STATE_SENDERS ? i * found.count / MOST_STATE_SENDERS
                                                         : i]);
    }
    vec_free(&found);
    Schedule *schedule = &setting->base.schedule;
    while (rig->ready && schedule->count &&
           schedule->items[schedule->count - 1].block > rig->chain->height) {
        schedule->count--; /* those blocks are now the sequences' own */
    }
    review_findings(campaign);
}

/* Says why, unless that is a finding. */
static void judge_failure_to_start(Campaign *campaign, const Chain *chain, CaseKind kind) {
    if (chain->status != CHAIN_VIOLATED &&
        !deployment_fails_assertion(chain, campaign->setting.properties)) {
        Case subject = *chain->subject;
        Chain ended = *chain;
        subject.kind = kind;
        ended.subject = &subject;
        judge_ending(&ended, campaign->result);
    }
}

Campaign *campaign_run(const Case *subject, const CampaignOptions *options, CaseResult *result) {
    double started = clock_seconds();
    Campaign *campaign = allocate(1, sizeof *campaign);
    Setting *setting = &campaign->setting;
    Diagnostic error;
    if (!setting_init(setting, subject, options->freedom, options->senders, &error)) {
        case_result_error(result, &error);
        setting_free(setting);
        free(campaign);
        return NULL;
    }
    campaign->started = started;
    campaign->stand_ins = allocate(subject->contract->functions.count, sizeof(bool));
    campaign->announced = allocate(target_count(&setting->targets), sizeof(bool));
    campaign->options = *options;
    campaign->result = result;
    campaign->totals = totals_for(setting->properties);
    campaign->guide = guide_for(setting);
    campaign->frontier = frontier_for(setting->properties);
    campaign->workers = allocate(options->jobs, sizeof(Worker));
    result->reading = subject->reading;
    result->depth = case_depth(subject, DEPTH_TRANSACTIONS);

    Rig *rig = deploy(campaign, subject->kind == CASE_BARE);
    note_start(campaign, rig);
    bool started_well = rig->ready;
    if (started_well) {
        campaign->workers[0].rig = rig;
    }
    if (rig_can_run(rig) && (setting->functions.count || setting->draws_deployments)) {
        search(campaign);
    }
    if (!started_well) {
        if (campaign->totals.deployed == 0) {
            judge_failure_to_start(campaign, rig->chain, subject->kind);
        }
        rig_destroy(rig);
    }
    for (unsigned i = 0; i < options->jobs; i++) {
        worker_free(&campaign->workers[i]);
    }
    free(campaign->workers);
    campaign_conclude(campaign);
    summary_record(campaign, result);
    return campaign;
}

void campaign_destroy(Campaign *campaign) {
    if (campaign) {
        totals_free(&campaign->totals);
        guide_free(&campaign->guide);
        frontier_free(&campaign->frontier);
        text_free(&campaign->undefined);
        text_free(&campaign->limit);
        free(campaign->stand_ins);
        free(campaign->announced);
        setting_free(&campaign->setting);
        free(campaign);
    }
}
