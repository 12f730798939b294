#include "lang/base/alloc.h"

#include <stdlib.h>
#include <string.h>

void *allocate(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size ? size : 1);
    if (!block) {
        out_of_memory();
    }
    return block;
}

void *reallocate(void *block, size_t count, size_t size) {
    void *moved = reallocarray(block, count ? count : 1, size ? size : 1);
    if (!moved) {
        out_of_memory();
    }
    return moved;
}

char *duplicate(const char *text) {
    size_t size = strlen(text) + 1;
    return memcpy(allocate(size, 1), text, size);
}
