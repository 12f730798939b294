/* Calls of one function by another. */
#ifndef ORIGINAL_CALLS_H
#define ORIGINAL_CALLS_H

#include "original/run.h"

/* `out` has room for the function's results. */
bool original_evaluate_call(Run *run, const Expr *call, Word *out);

/* A call that stands as a statement. */
bool original_execute_call(Run *run, const Expr *call);

/* `Type ret; Block`, in a frame that has its parameters. */
bool original_run_body(Run *run, const Function *function, Position at);

#endif
