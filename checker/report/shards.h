/* Puts sharded campaigns back together. */
#ifndef CHECKER_REPORT_SHARDS_H
#define CHECKER_REPORT_SHARDS_H

#include "checker/report/part.h"

/* Replaces each campaign's shards by one part, like that of the run without --shard. False if a
 * campaign lacks a shard or has one twice. */
bool shards_join(Parts *parts, Diagnostic *error);

#endif
