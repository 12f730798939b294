/* The execution of statements. */
#ifndef ORIGINAL_STATEMENTS_H
#define ORIGINAL_STATEMENTS_H

#include "original/run.h"

/* How a statement ended. */
typedef enum { FLOW_FAILED, FLOW_NEXT, FLOW_BREAK, FLOW_CONTINUE, FLOW_RETURN } Flow;

static inline Flow next_if(bool succeeded) {
    return succeeded ? FLOW_NEXT : FLOW_FAILED;
}

RULE_LINKAGE Flow original_execute(Run *run, const Stmt *statement);

#endif
