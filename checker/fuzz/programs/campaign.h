/* Runs numbered random cases on several threads, as if on one and in order. */
#ifndef CHECKER_FUZZ_PROGRAMS_CAMPAIGN_H
#define CHECKER_FUZZ_PROGRAMS_CAMPAIGN_H

#include "checker/fuzz/programs/specimen.h"
#include "checker/result/result.h"

/* How often something happened, and the number of the first case where it did. */
typedef struct {
    uint64_t count, first;
} Occurrences;

/* What a run of consecutive cases gave. */
typedef struct {
    uint64_t end;   /* the number of the first case that it does not cover */
    uint64_t cases; /* those that are the shard's */
    Occurrences failed, rejected, cut_short, undeployed;
    Tally tally;
} Harvest;

typedef struct {
    Recipe recipe;
    uint64_t cases; /* over all shards */
    double seconds; /* 0 is no bound */
    Shard shard;
    unsigned jobs;
    const atomic_bool *stop; /* may be NULL */
    /* Told of progress by one thread at a time. It may be NULL. */
    void (*watch)(void *self, const Harvest *so_far);
    void *self;
} ProgramCampaign;

/* It ends with the lowest-numbered case that fails, and counts none after it. */
void program_campaign_run(const ProgramCampaign *campaign, Harvest *out);

/* Fills in the counts, the details, the verdict and the counterexamples. */
void program_campaign_judge(const ProgramCampaign *campaign, const Harvest *harvest,
                            Result *result);

#endif
