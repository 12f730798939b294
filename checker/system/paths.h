/* Paths of files. */
#ifndef CHECKER_SYSTEM_PATHS_H
#define CHECKER_SYSTEM_PATHS_H

#include <stdbool.h>

#include "lang/base/text.h"

/* Appends an absolute path as seen from the working directory, and any other as it is. */
void path_relative(const char *path, Text *out);

/* Whether both exist and are one file. */
bool paths_coincide(const char *a, const char *b);

#endif
