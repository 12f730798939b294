/* A flat hash table from hashes to the ids of things kept elsewhere. At 8 bytes a slot it stays in
 * cache far longer than uthash would, and it grows without touching the things themselves.
 * Ids start at 1. A zeroed Index is empty. */
#ifndef LANG_STORE_INDEX_H
#define LANG_STORE_INDEX_H

#include <stddef.h>
#include <stdint.h>

/* 2^64 divided by the golden ratio: multiplying by it spreads neighbours evenly over the top bits.
 */
#define GOLDEN_MULTIPLIER 0x9e3779b97f4a7c15U

typedef struct {
    uint32_t hash, id;
} IndexSlot;

typedef struct {
    IndexSlot *slots;
    size_t slot_count, used;
} Index;

/* The ids filed under one hash. */
typedef struct {
    const Index *index;
    uint32_t hash;
    size_t at;
} Candidates;

static inline Candidates index_candidates(const Index *index, uint32_t hash) {
    return (Candidates){index, hash, hash};
}

/* 0 at the end. */
static inline uint32_t candidates_next(Candidates *candidates) {
    const Index *index = candidates->index;
    while (index->slots) {
        IndexSlot slot = index->slots[candidates->at++ & (index->slot_count - 1)];
        if (slot.id == 0 || slot.hash == candidates->hash) {
            return slot.id;
        }
    }
    return 0;
}

/* A hint to the processor's cache. Without the empty statement, gcc takes a function that only
 * gives hints for one with no effect, and drops its calls. */
static inline void prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile("");
}

static inline void index_prefetch(const Index *index, uint32_t hash) {
    if (index->slots) {
        prefetch(&index->slots[hash & (index->slot_count - 1)]);
    }
}

/* Asks for huge pages for a large table that is read at random. Call it before the first write. */
void table_will_be_probed(void *table, size_t bytes);

/* Such a table: zeroed, and freed with free(). */
void *allocate_table(size_t count, size_t size) __attribute__((returns_nonnull));

void index_add(Index *index, uint32_t hash, uint32_t id);
void index_free(Index *index);

static inline size_t index_bytes(const Index *index) {
    return index->slot_count * sizeof *index->slots;
}

#endif
