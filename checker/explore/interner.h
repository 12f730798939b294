/* Numbers sequences of 32-bit words from 0, in order of arrival. Sequences are compared in full, so
 * two have the same number exactly when they are equal. */
#ifndef CHECKER_EXPLORE_INTERNER_H
#define CHECKER_EXPLORE_INTERNER_H

#include <stdint.h>
#include <string.h>

#include "checker/explore/budget.h"
#include "lang/store/index.h"

typedef uint32_t Id;
#define NO_ID UINT32_MAX

#define WORDS_IN(T) (sizeof(T) / sizeof(uint32_t))

typedef struct {
    Budget *budget;
    size_t width; /* of every sequence; 0 if their lengths vary */
    Id count;
    VEC(uint32_t) words;
    VEC(size_t) ends; /* by Id, if the lengths vary */
    uint32_t *slots;
    size_t slot_count;
} Interner;

Interner interner_for(Budget *budget, size_t width);
void interner_free(Interner *interner);

/* Forgets all sequences but the first. They have a `width`. */
void interner_keep_first(Interner *interner);

static inline size_t interned_start(const Interner *interner, Id id) {
    if (interner->width) {
        return id * interner->width;
    }
    return id ? interner->ends.items[id - 1] : 0;
}

/* Valid until the next intern(). */
static inline const void *interned(const Interner *interner, Id id) {
    return interner->words.items + interned_start(interner, id);
}

static inline size_t interned_length(const Interner *interner, Id id) {
    return interned_start(interner, id + 1) - interned_start(interner, id);
}

/* The rest is in line, since most callers know the length, and its loops then unroll. */
#define UNROLLED __attribute__((always_inline)) static inline

/* A short sequence has just been written word by word, and reading it in wider pieces, as the
 * libraries do, stalls the processor. */
enum { SHORT_SEQUENCE = 12 };

static inline uint32_t word_at(const void *words, size_t i) {
    uint32_t word = 0;
    memcpy(&word, (const char *)words + i * sizeof word, sizeof word);
    return word;
}

uint32_t hash_of_many_words(const void *words, size_t length);

UNROLLED uint32_t hash_of_words(const void *words, size_t length) {
    /* Random odd numbers. No product waits for another. */
    static const uint64_t weights[SHORT_SEQUENCE] = {
        0xe29f6fbed82c07cdU, 0x91b7584a2265b1f5U, 0xdcf4bb99f4bea973U, 0x97b750923ceb3ffdU,
        0xcda4f9fc3c6da5d7U, 0xc164d8399f767c45U, 0x92e5dfe8cb1855ffU, 0xf2a74de452e6b439U,
        0xded34fe53a096533U, 0x9cfbac6e7687a66fU, 0x88577eb1924770d3U, 0xdda1494c73cf256dU};
    if (length > SHORT_SEQUENCE) {
        return hash_of_many_words(words, length);
    }
    uint64_t hash = length;
#pragma GCC unroll 12
    for (size_t i = 0; i < length; i++) {
        hash += word_at(words, i) * weights[i];
    }
    return (uint32_t)((hash ^ hash >> 32) * GOLDEN_MULTIPLIER >> 32);
}

static inline uint32_t interner_mask(const Interner *interner) {
    return (uint32_t)(interner->slot_count - 1);
}

UNROLLED bool interned_equals(const Interner *interner, Id id, const void *words, size_t length) {
    if (!interner->width && interned_length(interner, id) != length) {
        return false;
    }
    const uint32_t *held = interned(interner, id);
    if (length > SHORT_SEQUENCE) {
        return memcmp(held, words, length * sizeof *held) == 0;
    }
#pragma GCC unroll 12
    for (size_t i = 0; i < length; i++) {
        if (held[i] != word_at(words, i)) {
            return false;
        }
    }
    return true;
}

/* NO_ID if they have no number. */
UNROLLED Id interner_find(const Interner *interner, uint32_t hash, const void *words,
                          size_t length) {
    uint32_t mask = interner_mask(interner);
    for (uint32_t at = hash & mask; interner->slots[at]; at = (at + 1) & mask) {
        uint32_t slot = interner->slots[at];
        if (((slot ^ hash) & ~mask) == 0 &&
            interned_equals(interner, (slot & mask) - 1, words, length)) {
            return (slot & mask) - 1;
        }
    }
    return NO_ID;
}

/* Numbers words that have no number. They are not inside the interner. Once the budget is exhausted
 * the answer may be a wrong 0: that is safe to look up, and the caller tests the budget before
 * trusting any result. */
Id interner_append(Interner *interner, uint32_t hash, const void *words, size_t length);

/* Finds them, or else appends them. */
UNROLLED Id intern(Interner *interner, const void *words, size_t length) {
    uint32_t hash = hash_of_words(words, length);
    Id known = interner_find(interner, hash, words, length);
    return known != NO_ID ? known : interner_append(interner, hash, words, length);
}

/* Starts loading the memory that finding them will need. */
static inline void interner_prefetch(const Interner *interner, uint32_t hash) {
    prefetch(&interner->slots[hash & interner_mask(interner)]);
}

#endif
