#include "lang/store/census.h"

#include "lang/store/index.h"

static size_t size_of(const Census *census) {
    return census->slots ? census->slot_count : CENSUS_INLINE_SLOTS;
}

static size_t place_in(const CensusSlot *slots, size_t size, const Tx *tx) {
    uint64_t mixed = (uintptr_t)tx * GOLDEN_MULTIPLIER;
    size_t at = (size_t)((mixed ^ mixed >> 32) * GOLDEN_MULTIPLIER >> 32) & (size - 1);
    while (slots[at].tx && slots[at].tx != tx) {
        at = (at + 1) & (size - 1);
    }
    return at;
}

/* Counts that came back to 0 are dropped here, so the size follows what is held now. */
static void rebuild(Census *census) {
    size_t size = (size_t)2 * CENSUS_INLINE_SLOTS;
    while (size < 2 * census->nonzero) {
        size *= 2;
    }
    const CensusSlot *old = census->slots ? census->slots : census->inline_slots;
    CensusSlot *slots = allocate(size, sizeof *slots);
    for (size_t i = 0; i < size_of(census); i++) {
        if (old[i].count) {
            slots[place_in(slots, size, old[i].tx)] = old[i];
        }
    }
    free(census->slots);
    census->slots = slots;
    census->slot_count = size;
    census->used = census->nonzero;
}

__attribute__((noinline)) void census_add(Census *census, const Tx *tx, int64_t amount) {
    if (census->used >= size_of(census) / 4 * 3) {
        rebuild(census);
    }
    CensusSlot *slots = census->slots ? census->slots : census->inline_slots;
    CensusSlot *slot = &slots[place_in(slots, size_of(census), tx)];
    census->used += slot->tx == NULL;
    census->nonzero -= slot->count != 0;
    *slot = (CensusSlot){tx, slot->count + amount};
    census->nonzero += slot->count != 0;
}

int64_t census_count(const Census *census, const Tx *tx) {
    const CensusSlot *slots = census->slots ? census->slots : census->inline_slots;
    return slots[place_in(slots, size_of(census), tx)].count;
}

void census_free(Census *census) {
    free(census->slots);
}
