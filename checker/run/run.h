/* Runs one case to its end and judges it: theorems, properties and expectations. */
#ifndef CHECKER_RUN_RUN_H
#define CHECKER_RUN_RUN_H

#include <stdio.h>

#include "checker/chain/chain.h"
#include "checker/result/case_result.h"

typedef struct {
    Depth depth;             /* raised to DEPTH_FULL if the case asks for it */
    const atomic_bool *stop; /* may be NULL */
    Listener listener;       /* may be zeroed; only of the case's first schedule */
    FILE *log;               /* for a script's stopwatch and log lines; may be NULL */
    cJSON **state;           /* if not NULL, receives the final state */
} RunOptions;

/* Its findings have no counterexamples: see counterexample_add(). */
void run_case(const Case *subject, const RunOptions *options, CaseResult *result);

#endif
