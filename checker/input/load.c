/* Picks a loader by a file's extension. */
#include "checker/input/load.h"

#include "checker/input/files.h"

typedef Case *Loader(Arena *, const Source *, const LoadOptions *, Diagnostic *);

static const struct {
    const char *extension;
    Loader *load;
} LOADERS[] = {
    {".json", scenario_load}, {".xtlts", xtlts_load}, {".prdts", prdts_load},
    {".xtl", bare_load},      {".sol", bare_load},
};

Case *case_load(Arena *arena, const char *path, const LoadOptions *options, Diagnostic *error) {
    const Source *source = source_read_named(arena, path, error);
    if (!source) {
        return NULL;
    }
    for (size_t i = 0; i < COUNT_OF(LOADERS); i++) {
        if (path_has_extension(path, LOADERS[i].extension)) {
            return LOADERS[i].load(arena, source, options, error);
        }
    }
    diagnose_file(error, path,
                  "unknown kind of file: a case is a scenario (.json), a script (.xtlts, .prdts) "
                  "or a contract (.xtl, .sol)");
    return NULL;
}
