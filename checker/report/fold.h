/* The shards of a `fuzz` each have an entry for the same campaign. */
#ifndef CHECKER_REPORT_FOLD_H
#define CHECKER_REPORT_FOLD_H

#include "checker/report/members.h"

/* A new entry for all of these, of which there is at least one. Each finding keeps its shortest
 * counterexample, and what one shard never saw is no gap if another saw it. */
cJSON *fold_entries(const Documents *entries);

/* Adds the coverage of one `contract` member to another of the same source. */
void fold_coverage(cJSON *into, const cJSON *other);

#endif
