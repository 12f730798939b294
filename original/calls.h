/* Calls of one function by another. */
#ifndef ORIGINAL_CALLS_H
#define ORIGINAL_CALLS_H

#include "original/statements.h"
#include "original/temporaries.h"

/* `out` has room for the function's results. */
RULE_LINKAGE bool original_evaluate_call(Run *run, const Expr *call, Word *out);

/* A call that stands as a statement. */
RULE_LINKAGE Flow original_execute_call(Run *run, const Expr *call);

/* `Type ret; Block`, in a frame that has its parameters. */
IN_LINE bool original_run_body(Run *run, const Function *function) {
    for (size_t i = 0; i < function->results.count; i++) {
        if (!original_declare_default(run, function->results.items[i])) {
            return false;
        }
    }
    return original_execute(run, function->body) != FLOW_FAILED;
}

#endif
