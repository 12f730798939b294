/* Runs one case to its end and judges it: theorems, properties and expectations. */
#ifndef CHECKER_RUN_RUN_H
#define CHECKER_RUN_RUN_H

#include "checker/result/case_result.h"
#include "checker/run/play.h"

typedef struct {
    Depth depth;                 /* raised to DEPTH_FULL if the case asks for it */
    const atomic_bool *stop;     /* may be NULL */
    Listener listener;           /* may be zeroed; only of the case's first schedule */
    struct Recorders *recorders; /* may be NULL; likewise */
    ScriptLog *log;              /* may be NULL */
    cJSON **state;               /* if not NULL, receives the final state */
    bool fail_fast;              /* it stops at the first finding that is not expected */
    bool spare_core;             /* a large case may take a second thread */
} RunOptions;

/* Its findings have no counterexamples: see counterexample_add(). */
void run_case(const Case *subject, const RunOptions *options, CaseResult *result);

#endif
