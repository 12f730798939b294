/* The verdict and the warnings of a campaign, from those of its shards. */
#ifndef CHECKER_REPORT_FOLD_VERDICT_H
#define CHECKER_REPORT_FOLD_VERDICT_H

#include "checker/report/members.h"

/* The first entry with the worst verdict that no other shard could change. */
const cJSON *deciding_entry(const Documents *entries);

/* `folded` began as a copy of that entry, and now has the properties of them all. */
void fold_verdict(const Documents *entries, cJSON *folded);

#endif
