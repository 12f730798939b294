/* From a path to a case. */
#ifndef CHECKER_INPUT_LOAD_H
#define CHECKER_INPUT_LOAD_H

#include "checker/input/case.h"

typedef struct {
    const char *name, *value;
} Definition;

/* What the command line says about loading. */
typedef struct {
    uint64_t seed;
    unsigned engines; /* for scripts and bare contracts; 0 is their default */
    bool has_reading;
    Reading reading;
    LIST(const Definition) definitions;
    const char *contract; /* a file that stands for the case's own contract; may be NULL */
    const struct SendObserver *observer; /* told of a script's calls; may be NULL */
} LoadOptions;

/* The arena owns the case. NULL, with `error` set, for bad input. case_load() reads the file and
 * picks one of the others by its extension. */
Case *case_load(Arena *arena, const char *path, const LoadOptions *options, Diagnostic *error);
Case *scenario_load(Arena *arena, const Source *source, const LoadOptions *options,
                    Diagnostic *error);
Case *xtlts_load(Arena *arena, const Source *source, const LoadOptions *options, Diagnostic *error);
Case *prdts_load(Arena *arena, const Source *source, const LoadOptions *options, Diagnostic *error);
Case *bare_load(Arena *arena, const Source *source, const LoadOptions *options, Diagnostic *error);

#endif
