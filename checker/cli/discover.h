/* Finds the cases under the paths that `check` is given. */
#ifndef CHECKER_CLI_DISCOVER_H
#define CHECKER_CLI_DISCOVER_H

#include "checker/cli/options.h"

typedef struct {
    const char *path;
    const char *problem; /* why this path cannot be searched, or NULL if it is a case */
} Found;

typedef VEC(Found) Founds;

/* In the order given, and within a folder by name. A file reached twice is listed once. Hidden
 * entries, node_modules and the folder for output are passed over unless they are named. */
void discover_cases(const Options *options, Arena *arena, Founds *out);

#endif
