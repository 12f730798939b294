/* Grants memory only while enough is left for the interpreters and for writing the result. */
#include "checker/explore/budget.h"

#include <stdint.h>
#include <sys/mman.h>

#include "checker/system/memory.h"

enum {
    HEADROOM_BYTES = 32 << 20,
    SMALL_BYTES = 16 << 10, /* never refused, so that every table can hold its first entry */
    LEAST_ITEMS = 64,
};

/* Address space that is never touched. Freeing as much through malloc would teach it to keep blocks
 * of that size on the heap, where growing one copies it. */
static void *set_aside(size_t bytes) {
    return mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

/* Resizes a block, or makes a zeroed one. The headroom is held meanwhile, so that it is still
 * there afterwards. NULL if refused. */
static void *obtain(Budget *budget, void *block, size_t old_bytes, size_t bytes) {
    void *granted = NULL;
    if (block && budget->before_moving) {
        budget->before_moving(budget->self);
    }
    if (bytes <= SMALL_BYTES) {
        granted = block ? reallocate(block, bytes, 1) : allocate(bytes, 1);
    } else if (budget->held - old_bytes + bytes <= budget->limit) {
        void *headroom = set_aside(HEADROOM_BYTES);
        if (headroom != MAP_FAILED) {
            granted = block ? realloc(block, bytes) : calloc(bytes, 1);
            munmap(headroom, HEADROOM_BYTES);
        }
    }
    if (granted) {
        budget->held += bytes - old_bytes;
    }
    return granted;
}

void *budget_allocate(Budget *budget, size_t count, size_t size) {
    void *block = obtain(budget, NULL, 0, count * size);
    budget->exhausted |= block == NULL;
    return block;
}

void budget_release(Budget *budget, void *block, size_t count, size_t size) {
    if (block) {
        budget->held -= count * size;
    }
    free(block);
}

void budget_count(Budget *budget, size_t bytes) {
    budget->held += bytes;
    budget->exhausted |= budget->held > budget->limit;
}

void budget_foresee(Budget *budget, size_t bytes) {
    budget->exhausted |= !memory_has_room(bytes + HEADROOM_BYTES / 2);
}

void *budget_grown(Budget *budget, void *items, size_t *capacity, size_t needed, size_t size) {
    /* Near the limit, a small step may be granted where a large one is not. */
    static const size_t fractions[] = {2, 16};
    for (size_t i = 0; i < COUNT_OF(fractions); i++) {
        size_t wanted = needed + *capacity / fractions[i] + (items ? 0 : LEAST_ITEMS);
        void *grown = obtain(budget, items, *capacity * size, wanted * size);
        if (grown) {
            *capacity = wanted;
            return grown;
        }
    }
    budget->exhausted = true;
    return items;
}
