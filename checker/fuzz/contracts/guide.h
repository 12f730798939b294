/* The kept sequences: for each feature, the best way known to reach it. It changes only between
 * rounds. */
#ifndef CHECKER_FUZZ_CONTRACTS_GUIDE_H
#define CHECKER_FUZZ_CONTRACTS_GUIDE_H

#include "checker/fuzz/contracts/rig.h"

/* One allocation, but for the wishes, which outlive the campaign. */
typedef struct {
    Sequence sequence;
    LIST(const Word) seen;      /* in its state, results and comparisons */
    LIST(const Word) addresses; /* in its state, and not among the setting's */
    LIST(const Claim) claims;   /* those that were better than any known */
    uint64_t work_per_move;
    bool refused; /* its deployment failed */
    size_t holders;
} Kept;

/* From the rig's last run, which was of this sequence or of its twin. */
Kept *kept_create(const Sequence *sequence, const Rig *rig, const Claim *claims, size_t count);

typedef struct {
    Kept *kept;
    uint64_t hits;  /* runs that had the feature */
    uint64_t picks; /* since it last came nearer */
} Champion;

enum { UNSEEN = INT32_MAX };

typedef struct {
    uint32_t *scores;    /* by slot */
    Champion *champions; /* by slot */
    VEC(uint32_t) filled;
    struct {
        VEC(uint32_t) slots;
        VEC(uint64_t) sums; /* of their weights */
    } wheels[REGION_TARGETS];
} Guide;

Guide guide_for(const Setting *setting);
void guide_free(Guide *guide);

/* Takes it, and frees it when it is the best for nothing. */
void guide_admit(Guide *guide, Kept *kept);

/* Forgets the way to a target. */
void guide_withdraw(Guide *guide, size_t target);

/* Gives rare features, and comparisons with an answer never seen, the greater chances. */
void guide_weigh(Guide *guide);
bool guide_pick(const Guide *guide, Random *random, uint32_t *slot); /* false if it is empty */

static inline const Kept *guide_breaker(const Guide *guide, size_t target) { /* or NULL */
    return guide->champions[FIRST_TARGET + target].kept;
}

#endif
