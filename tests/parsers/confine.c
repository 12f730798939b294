/* Keeps the fuzzed loaders inside the working directory. The linker sends their reads here. */
#include <string.h>

#include "checker/input/files.h"

static bool leads_out(const char *path) {
    return *path == '/' || *path == '\\' || strstr(path, "..") != NULL;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
const Source *__real_source_read(Arena *arena, const char *path, Diagnostic *error);
const Source *__real_source_read_beside(Arena *arena, const Source *from, Position at,
                                        const char *path, Diagnostic *error);

const Source *__wrap_source_read(Arena *arena, const char *path, Diagnostic *error) {
    if (leads_out(path)) {
        diagnose_file(error, path, "outside the scratch folder");
        return NULL;
    }
    return __real_source_read(arena, path, error);
}

const Source *__wrap_source_read_beside(Arena *arena, const Source *from, Position at,
                                        const char *path, Diagnostic *error) {
    if (leads_out(path)) {
        diagnose(error, from, at, "outside the scratch folder");
        return NULL;
    }
    return __real_source_read_beside(arena, from, at, path, error);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
