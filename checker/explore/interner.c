/* A flat hash table with linear probing. A slot holds its entry's number plus one in the bits that
 * index the table, and more of the hash in the others, which saves most comparisons. */
#include "checker/explore/interner.h"

#include <string.h>
#include <xxhash.h>

enum { FIRST_SLOTS = 64 };
#define MOST_SLOTS ((size_t)1 << 32)

Interner interner_for(Budget *budget, size_t width) {
    Interner interner = {.budget = budget, .width = width, .slot_count = FIRST_SLOTS};
    interner.slots = budget_allocate(budget, FIRST_SLOTS, sizeof(uint32_t));
    (void)budget_reserve(budget, &interner.words, width + 1);
    return interner;
}

void interner_free(Interner *interner) {
    vec_free(&interner->words);
    vec_free(&interner->ends);
    free(interner->slots);
}

static void place(Interner *interner, uint32_t hash, Id id) {
    uint32_t mask = interner_mask(interner);
    uint32_t at = hash & mask;
    while (interner->slots[at]) {
        at = (at + 1) & mask;
    }
    interner->slots[at] = (hash & ~mask) | (id + 1);
}

void interner_keep_first(Interner *interner) {
    memset(interner->slots, 0, interner->slot_count * sizeof *interner->slots);
    interner->count = 1;
    interner->words.count = interner->width;
    place(interner, hash_of_words(interned(interner, 0), interner->width), 0);
}

static bool double_slots(Interner *interner) {
    if (interner->slot_count == MOST_SLOTS) {
        interner->budget->exhausted = true;
        return false;
    }
    uint32_t *slots = budget_allocate(interner->budget, interner->slot_count * 2, sizeof *slots);
    if (!slots) {
        return false;
    }
    table_will_be_probed(slots, interner->slot_count * 2 * sizeof *slots);
    budget_release(interner->budget, interner->slots, interner->slot_count, sizeof *slots);
    interner->slots = slots;
    interner->slot_count *= 2;
    for (Id id = 0; id < interner->count; id++) {
        place(interner, hash_of_words(interned(interner, id), interned_length(interner, id)), id);
    }
    return true;
}

static bool make_room(Interner *interner, size_t length) {
    return budget_reserve(interner->budget, &interner->words, interner->words.count + length) &&
           (interner->width || budget_room(interner->budget, &interner->ends)) &&
           (interner->count < interner->slot_count / 4 * 3 || double_slots(interner));
}

Id interner_append(Interner *interner, uint32_t hash, const void *words, size_t length) {
    if (!make_room(interner, length)) {
        return 0;
    }
    if (length) {
        memcpy(interner->words.items + interner->words.count, words, length * sizeof(uint32_t));
        interner->words.count += length;
    }
    if (!interner->width) {
        interner->ends.items[interner->ends.count++] = interner->words.count;
    }
    place(interner, hash, interner->count);
    return interner->count++;
}

uint32_t hash_of_many_words(const void *words, size_t length) {
    return (uint32_t)XXH3_64bits(words, length * sizeof(uint32_t));
}
