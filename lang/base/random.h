/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef LANG_BASE_RANDOM_H
#define LANG_BASE_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_next(Random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    uint64_t z = random->state;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* One of many unrelated streams from one seed, such as one for each case of a campaign. */
static inline Random random_stream(uint64_t seed, uint64_t stream) {
    Random first = {seed};
    Random second = {random_next(&first) ^ stream};
    return (Random){random_next(&second)};
}

/* In [0, bound), or 0 if the bound is 0. */
static inline uint64_t random_below(Random *random, uint64_t bound) {
    return (uint64_t)((__uint128_t)random_next(random) * bound >> 64);
}

static inline bool random_percent(Random *random, unsigned percent) {
    return random_below(random, 100) < percent;
}

#endif
