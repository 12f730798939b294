/* Numbers sequences of 32-bit words from 0, in order of arrival. Sequences are compared in full, so
 * two have the same number exactly when they are equal. */
#ifndef CHECKER_EXPLORE_INTERNER_H
#define CHECKER_EXPLORE_INTERNER_H

#include <stdint.h>

#include "checker/explore/budget.h"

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

/* `words` is not inside the interner. Once the budget is exhausted the answer may be a wrong 0:
 * that is safe to look up, and the caller tests the budget before trusting any result. */
Id intern(Interner *interner, const void *words, size_t length);
Id interner_find(const Interner *interner, const void *words, size_t length); /* or NO_ID */

/* Starts loading the memory that interning these words will need. */
void interner_prefetch(const Interner *interner, const void *words, size_t length);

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

#endif
