/* What the passes of shrinking share. */
#ifndef CHECKER_FUZZ_CONTRACTS_SHRINKER_H
#define CHECKER_FUZZ_CONTRACTS_SHRINKER_H

#include "checker/fuzz/contracts/maker.h"
#include "checker/fuzz/contracts/shrink.h"

/* In order of importance. */
typedef struct {
    size_t moves;
    unsigned liberty;
    size_t functions; /* how many different ones are called */
    uint64_t blocks;
} Size;

typedef struct {
    Arena *arena;
    Rig *rig;
    size_t target;
    const atomic_bool *stop;
    Maker maker;
    Sequence best, trial, plain;
    Size size;
    uint64_t allowed, work, tries, accepted;
    Knobs knobs;
    Digests digests; /* of the best's run */
} Shrinker;

bool shrinking_is_spent(const Shrinker *shrinker);

/* Makes the trial a copy of the best. */
Sequence *shrinking_trial(Shrinker *shrinker);

/* Takes the trial if it breaks the target, and is smaller or, where it is simpler in some other
 * way, no larger. */
bool shrinking_offer(Shrinker *shrinker, bool simpler);

void shrink_knobs(Shrinker *shrinker);
void shrink_amounts(Shrinker *shrinker);

#endif
