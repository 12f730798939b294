/* Threads claim batches of cases in rising order, and the batches are added up in that order. So
 * the counts are those of one thread, however the batches finish. */
#include "checker/fuzz/programs/campaign.h"

#include <pthread.h>

#include "checker/system/clock.h"
#include "checker/system/workers.h"

enum { BATCH_CASES = 16 };

typedef struct {
    uint64_t start, limit;
    Harvest harvest;
} Batch;

typedef struct {
    const ProgramCampaign *campaign;
    double deadline;
    _Atomic(uint64_t) end; /* lowered by a failure */
    pthread_mutex_t lock;  /* for the rest */
    uint64_t claimed;
    VEC(Batch) waiting; /* finished before an earlier one */
    Harvest *total;
} Sharing;

static bool is_stopped(const ProgramCampaign *campaign) {
    return campaign->stop && atomic_load_explicit(campaign->stop, memory_order_relaxed);
}

static void add_occurrences(Occurrences *into, Occurrences later) {
    into->first = into->count ? into->first : later.first;
    into->count += later.count;
}

static void add_harvest(Harvest *into, const Harvest *later) {
    into->end = later->end;
    into->cases += later->cases;
    add_occurrences(&into->failed, later->failed);
    add_occurrences(&into->rejected, later->rejected);
    add_occurrences(&into->cut_short, later->cut_short);
    add_occurrences(&into->undeployed, later->undeployed);
    tally_add(&into->tally, &later->tally);
}

static void count_case(Harvest *harvest, const Trial *trial, uint64_t number) {
    Occurrences once = {1, number};
    harvest->cases++;
    if (trial->refused) {
        add_occurrences(&harvest->rejected, once);
    } else if (trial->status == CHAIN_VIOLATED) {
        add_occurrences(&harvest->failed, once);
    } else if (trial->status == CHAIN_UNDEPLOYED) {
        add_occurrences(&harvest->undeployed, once);
    } else if (trial->status != CHAIN_RUNNING) {
        add_occurrences(&harvest->cut_short, once);
    }
}

static void run_batch(const Sharing *sharing, Specimen *specimen, Batch *batch) {
    const ProgramCampaign *campaign = sharing->campaign;
    Harvest *harvest = &batch->harvest;
    while (harvest->end < batch->limit && harvest->end < sharing->end && !harvest->failed.count &&
           !is_stopped(campaign)) {
        uint64_t number = harvest->end++;
        if (shard_takes(campaign->shard, number)) {
            specimen_run(specimen, &campaign->recipe, number, &harvest->tally);
            count_case(harvest, &specimen->trial, number);
        }
    }
}

/* The first batch is always claimed, so that no budget of time is too short to test anything. */
static bool claim(Sharing *sharing, Batch *batch) {
    const ProgramCampaign *campaign = sharing->campaign;
    uint64_t start = sharing->claimed;
    uint64_t end = sharing->end;
    if (start >= end || is_stopped(campaign) ||
        (start > 0 && campaign->seconds > 0 && clock_seconds() >= sharing->deadline)) {
        return false;
    }
    uint64_t size = (uint64_t)BATCH_CASES * (campaign->shard.count ? campaign->shard.count : 1);
    sharing->claimed = end - start < size ? end : start + size;
    *batch = (Batch){.start = start, .limit = sharing->claimed, .harvest.end = start};
    return true;
}

static bool add_next_batch(Sharing *sharing) {
    for (size_t i = 0; i < sharing->waiting.count && !sharing->total->failed.count; i++) {
        if (sharing->waiting.items[i].start == sharing->total->end) {
            add_harvest(sharing->total, &sharing->waiting.items[i].harvest);
            sharing->waiting.items[i] = sharing->waiting.items[--sharing->waiting.count];
            return true;
        }
    }
    return false;
}

static void hand_in(Sharing *sharing, const Batch *batch) {
    if (batch->harvest.failed.count && batch->harvest.end < sharing->end) {
        sharing->end = batch->harvest.end;
    }
    vec_push(&sharing->waiting, *batch);
    while (add_next_batch(sharing)) {
    }
    if (sharing->campaign->watch) {
        sharing->campaign->watch(sharing->campaign->self, sharing->total);
    }
}

static void work(void *self, size_t item, unsigned worker) {
    (void)item;
    (void)worker;
    Sharing *sharing = self;
    Specimen specimen = {0};
    Batch batch;
    pthread_mutex_lock(&sharing->lock);
    while (claim(sharing, &batch)) {
        pthread_mutex_unlock(&sharing->lock);
        run_batch(sharing, &specimen, &batch);
        pthread_mutex_lock(&sharing->lock);
        hand_in(sharing, &batch);
    }
    pthread_mutex_unlock(&sharing->lock);
    specimen_free(&specimen);
}

/* An interruption can leave a gap before a batch that failed. What it found still counts. */
static void add_stranded_failure(Sharing *sharing) {
    for (size_t i = 0; i < sharing->waiting.count && !sharing->total->failed.count; i++) {
        const Harvest *harvest = &sharing->waiting.items[i].harvest;
        if (harvest->failed.count && harvest->end == sharing->end) {
            add_harvest(sharing->total, harvest);
        }
    }
}

void program_campaign_run(const ProgramCampaign *campaign, Harvest *out) {
    *out = (Harvest){0};
    Sharing sharing = {.campaign = campaign,
                       .deadline = clock_seconds() + campaign->seconds,
                       .end = campaign->cases,
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .total = out};
    workers_run(campaign->jobs, campaign->jobs, work, &sharing);
    add_stranded_failure(&sharing);
    vec_free(&sharing.waiting);
    pthread_mutex_destroy(&sharing.lock);
}
