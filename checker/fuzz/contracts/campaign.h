/* Fuzzes one contract: random calls and relay schedules, against its properties and the theorems.
 *
 * The search goes in rounds of batches. A batch sees only what was known when its round began, and
 * finds are merged in the order of the batches, so the result does not depend on the threads. */
#ifndef CHECKER_FUZZ_CONTRACTS_CAMPAIGN_H
#define CHECKER_FUZZ_CONTRACTS_CAMPAIGN_H

#include "checker/fuzz/contracts/batch.h"
#include "checker/result/result.h"

enum { DEFAULT_CASES = 60000 };

typedef struct Campaign Campaign;

typedef struct {
    uint64_t seed;
    unsigned jobs;
    Freedom freedom;
    SenderRules senders;
    bool fail_fast;
    /* With neither, DEFAULT_CASES, or fewer if they are dear. Shards divide the cases. */
    uint64_t cases;
    double seconds;
    Shard shard;
    const char *corpus;                                     /* a folder, or NULL */
    const atomic_bool *stop;                                /* not NULL */
    void (*progress)(void *self, const Campaign *campaign); /* after each round; may be NULL */
    /* Once for each finding, after the round that first shows it; may be NULL. */
    void (*found)(void *self, const char *property, Place place);
    void *self;
} CampaignOptions;

/* Callers read the first members. */
struct Campaign {
    Setting setting;
    Totals totals;
    Guide guide;
    Frontier frontier;
    size_t replayed;  /* sequences of the corpus, which are not among totals.cases */
    Text undefined;   /* a scenario in which a property has no value, if one was found */
    bool abridged;    /* the default budget cut a batch short, so no --cases gives the same run */
    bool *stand_ins;  /* by Function.index: address zero may call it; see senders.h */
    uint64_t planned; /* cases; UINT64_MAX if only the time bounds them */
    double started;
    bool failed_fast;

    CampaignOptions options;
    bool *announced; /* by target */
    bool found_order_dependence;
    bool withdrew; /* some way to a target has lost its stand-in */
    CaseResult *result;
    Worker *workers;
    uint64_t batches;
    Text limit;
};

/* Searches, shrinks, and fills in the result. NULL if a property is malformed. */
Campaign *campaign_run(const Case *subject, const CampaignOptions *options, CaseResult *result);
void campaign_destroy(Campaign *campaign);

typedef VEC(size_t) TargetList;

/* Those broken so far, in the order found. The caller frees the list. */
TargetList campaign_broken(const Campaign *campaign);

/* The shortest way known to break it. It borrows the guide's moves. */
Sequence campaign_breaker(const Campaign *campaign, size_t target);

/* Shrinks the way to each broken target, and adds the findings. With a corpus, saves to it. */
void campaign_conclude(Campaign *campaign);

#endif
