/* One result that goes into a report. Its entries say all that it found: its own verdict is the
 * worst of theirs, and each names its command and seed. */
#ifndef CHECKER_REPORT_PART_H
#define CHECKER_REPORT_PART_H

#include "checker/report/members.h"

typedef struct {
    const char *path; /* as it was given; of the first shard, once they are joined */
    cJSON *document;
} Part;

typedef VEC(Part) Parts;

/* The path is a result file, or a folder that holds result.json. */
bool part_load(const char *path, Parts *parts, Diagnostic *error);

/* Adds an entry for whatever the document's own members say and its entries do not. */
void part_complete(cJSON *document);

void parts_free(Parts *parts);

#endif
