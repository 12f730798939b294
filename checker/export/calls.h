/* One call, as a line of a script. */
#ifndef CHECKER_EXPORT_CALLS_H
#define CHECKER_EXPORT_CALLS_H

#include "checker/lint/linter.h"

typedef struct {
    Call call; /* what the simulator makes of the line */
    const char *line;
    const char *departure; /* what a script cannot do, if the two calls differ; otherwise NULL */
} ScriptCall;

/* Without a `line` if a script has nothing near it; `departure` then says why. The linter is
 * the contract's, and its arena owns the result. */
ScriptCall script_call_for(const Linter *linter, const Call *call);

#endif
