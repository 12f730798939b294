#include "lang/store/index.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "lang/base/alloc.h"

enum { FIRST_SLOT_COUNT = 64, HUGE_PAGE_BYTES = 2 << 20 };

void table_will_be_probed(void *table, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t lead = -(uintptr_t)table % HUGE_PAGE_BYTES;
    if (bytes >= lead + HUGE_PAGE_BYTES) {
        madvise((char *)table + lead, (bytes - lead) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES,
                MADV_HUGEPAGE);
    }
#endif
}

void *allocate_table(size_t count, size_t size) {
    void *table = NULL;
    if (count < HUGE_PAGE_BYTES / size || posix_memalign(&table, HUGE_PAGE_BYTES, count * size)) {
        return allocate(count, size);
    }
    table_will_be_probed(table, count * size);
    return memset(table, 0, count * size);
}

static void place(Index *index, IndexSlot slot) {
    size_t mask = index->slot_count - 1;
    size_t at = slot.hash & mask;
    while (index->slots[at].id) {
        at = (at + 1) & mask;
    }
    index->slots[at] = slot;
}

static void grow(Index *index) {
    Index old = *index;
    index->slot_count = old.slot_count ? 2 * old.slot_count : FIRST_SLOT_COUNT;
    index->slots = allocate_table(index->slot_count, sizeof *index->slots);
    for (size_t i = 0; i < old.slot_count; i++) {
        if (old.slots[i].id) {
            place(index, old.slots[i]);
        }
    }
    free(old.slots);
}

void index_add(Index *index, uint32_t hash, uint32_t id) {
    if (++index->used > index->slot_count / 8 * 5) {
        grow(index);
    }
    place(index, (IndexSlot){hash, id});
}

void index_free(Index *index) {
    free(index->slots);
    *index = (Index){0};
}
