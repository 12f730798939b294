#include "lang/store/tally.h"

#include "lang/store/index.h"

static size_t size_of(const Tally *tally) {
    return tally->slots ? tally->slot_count : TALLY_INLINE_SLOTS;
}

static size_t place_in(const TallySlot *slots, size_t size, const Tx *tx) {
    uint64_t mixed = (uintptr_t)tx * GOLDEN_MULTIPLIER;
    size_t at = (size_t)((mixed ^ mixed >> 32) * GOLDEN_MULTIPLIER >> 32) & (size - 1);
    while (slots[at].tx && slots[at].tx != tx) {
        at = (at + 1) & (size - 1);
    }
    return at;
}

/* Counts that came back to 0 are dropped here, so the size follows what is held now. */
static void rebuild(Tally *tally) {
    size_t size = (size_t)2 * TALLY_INLINE_SLOTS;
    while (size < 2 * tally->nonzero) {
        size *= 2;
    }
    const TallySlot *old = tally->slots ? tally->slots : tally->inline_slots;
    TallySlot *slots = allocate(size, sizeof *slots);
    for (size_t i = 0; i < size_of(tally); i++) {
        if (old[i].count) {
            slots[place_in(slots, size, old[i].tx)] = old[i];
        }
    }
    free(tally->slots);
    tally->slots = slots;
    tally->slot_count = size;
    tally->used = tally->nonzero;
}

void tally_add(Tally *tally, const Tx *tx, int64_t amount) {
    if (tally->used >= size_of(tally) / 4 * 3) {
        rebuild(tally);
    }
    TallySlot *slots = tally->slots ? tally->slots : tally->inline_slots;
    TallySlot *slot = &slots[place_in(slots, size_of(tally), tx)];
    tally->used += slot->tx == NULL;
    tally->nonzero -= slot->count != 0;
    *slot = (TallySlot){tx, slot->count + amount};
    tally->nonzero += slot->count != 0;
}

int64_t tally_count(const Tally *tally, const Tx *tx) {
    const TallySlot *slots = tally->slots ? tally->slots : tally->inline_slots;
    return slots[place_in(slots, size_of(tally), tx)].count;
}

void tally_free(Tally *tally) {
    free(tally->slots);
}
