/* Writing files so that a failure or a kill leaves the old content whole. */
#ifndef CHECKER_SYSTEM_FILES_H
#define CHECKER_SYSTEM_FILES_H

#include <stdio.h>

#include "lang/base/diagnostic.h"

/* A file being written beside the one that it will replace. */
typedef struct {
    FILE *stream;
    char *path, *temporary;
} Draft;

/* Creates the missing folders. After a failure there is nothing to discard. */
bool draft_open(Draft *draft, const char *path, Diagnostic *error);
bool draft_close(Draft *draft, Diagnostic *error);   /* all of it has reached the disk */
bool draft_publish(Draft *draft, Diagnostic *error); /* closes it if need be, and ends it */
void draft_discard(Draft *draft);

bool file_replace(const char *path, const char *bytes, size_t size, Diagnostic *error);

#endif
