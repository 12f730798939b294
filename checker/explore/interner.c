/* A flat hash table with linear probing. A slot holds its entry's number plus one in the bits that
 * index the table, and more of the hash in the others, which saves most comparisons. */
#include "checker/explore/interner.h"

#include <string.h>
#include <xxhash.h>

#include "lang/store/index.h"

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

/* A short sequence has just been written word by word, and reading it in wider pieces, as the
 * libraries do, stalls the processor. */
enum { SHORT_SEQUENCE = 12 };

/* Random odd numbers. */
static const uint64_t WEIGHTS[SHORT_SEQUENCE] = {
    0xe29f6fbed82c07cdU, 0x91b7584a2265b1f5U, 0xdcf4bb99f4bea973U, 0x97b750923ceb3ffdU,
    0xcda4f9fc3c6da5d7U, 0xc164d8399f767c45U, 0x92e5dfe8cb1855ffU, 0xf2a74de452e6b439U,
    0xded34fe53a096533U, 0x9cfbac6e7687a66fU, 0x88577eb1924770d3U, 0xdda1494c73cf256dU};

static inline uint32_t word_at(const void *words, size_t i) {
    uint32_t word = 0;
    memcpy(&word, (const char *)words + i * sizeof word, sizeof word);
    return word;
}

static inline uint32_t hash_of(const void *words, size_t length) {
    if (length > SHORT_SEQUENCE) {
        return (uint32_t)XXH3_64bits(words, length * sizeof(uint32_t));
    }
    /* No product waits for another. */
    uint64_t hash = length;
    for (size_t i = 0; i < length; i++) {
        hash += word_at(words, i) * WEIGHTS[i];
    }
    return (uint32_t)((hash ^ hash >> 32) * GOLDEN_MULTIPLIER >> 32);
}

static uint32_t mask_of(const Interner *interner) {
    return (uint32_t)(interner->slot_count - 1);
}

static inline bool holds(const Interner *interner, Id id, const void *words, size_t length) {
    if (!interner->width && interned_length(interner, id) != length) {
        return false;
    }
    const uint32_t *held = interned(interner, id);
    if (length > SHORT_SEQUENCE) {
        return memcmp(held, words, length * sizeof *held) == 0;
    }
    uint32_t differences = 0;
    for (size_t i = 0; i < length; i++) {
        differences |= held[i] ^ word_at(words, i);
    }
    return differences == 0;
}

static inline Id look_up(const Interner *interner, uint32_t hash, const void *words,
                         size_t length) {
    uint32_t mask = mask_of(interner);
    for (uint32_t at = hash & mask; interner->slots[at]; at = (at + 1) & mask) {
        uint32_t slot = interner->slots[at];
        if (((slot ^ hash) & ~mask) == 0 && holds(interner, (slot & mask) - 1, words, length)) {
            return (slot & mask) - 1;
        }
    }
    return NO_ID;
}

static void place(Interner *interner, uint32_t hash, Id id) {
    uint32_t mask = mask_of(interner);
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
    place(interner, hash_of(interned(interner, 0), interner->width), 0);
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
        place(interner, hash_of(interned(interner, id), interned_length(interner, id)), id);
    }
    return true;
}

static bool make_room(Interner *interner, size_t length) {
    return budget_reserve(interner->budget, &interner->words, interner->words.count + length) &&
           (interner->width || budget_room(interner->budget, &interner->ends)) &&
           (interner->count < interner->slot_count / 4 * 3 || double_slots(interner));
}

static Id append(Interner *interner, uint32_t hash, const void *words, size_t length) {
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

Id intern(Interner *interner, const void *words, size_t length) {
    uint32_t hash = hash_of(words, length);
    Id known = look_up(interner, hash, words, length);
    return known != NO_ID ? known : append(interner, hash, words, length);
}

Id interner_find(const Interner *interner, const void *words, size_t length) {
    return look_up(interner, hash_of(words, length), words, length);
}

void interner_prefetch(const Interner *interner, const void *words, size_t length) {
    __builtin_prefetch(&interner->slots[hash_of(words, length) & mask_of(interner)]);
}
