/* The files that a scenario or a script names. */
#ifndef CHECKER_INPUT_FILES_H
#define CHECKER_INPUT_FILES_H

#include "lang/base/diagnostic.h"

/* Whether a path ends in an extension such as ".xtl", in either case. */
bool path_has_extension(const char *path, const char *extension);

/* Reads a path that `from` gives at `at`, relative to its own folder. As on Windows, a backslash
 * separates folders and, if no file has the exact name, case does not matter. */
const Source *source_read_beside(Arena *arena, const Source *from, Position at, const char *path,
                                 Diagnostic *error);

/* Reads a path from the command line, which must be exact. If it is not there, the error suggests
 * one that is. */
const Source *source_read_named(Arena *arena, const char *path, Diagnostic *error);

#endif
