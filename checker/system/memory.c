#include "checker/system/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lang/base/vec.h"

static size_t limit_in_file(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) {
        return SIZE_MAX;
    }
    char line[32];
    size_t limit = fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    fclose(file);
    return limit ? limit : SIZE_MAX;
}

size_t memory_of_machine(void) {
    static const char *const control_groups[] = {"/sys/fs/cgroup/memory.max",
                                                 "/sys/fs/cgroup/memory/memory.limit_in_bytes"};
    long pages = sysconf(_SC_PHYS_PAGES);
    size_t bytes = pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(control_groups); i++) {
        size_t limit = limit_in_file(control_groups[i]);
        bytes = limit < bytes ? limit : bytes;
    }
    return bytes;
}

/* Freeing as much through malloc would teach it to keep blocks of that size on the heap, where
 * growing one copies it. */
bool memory_has_room(size_t bytes) {
    void *trial = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}
