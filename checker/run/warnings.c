#include "checker/run/warnings.h"

#include <string.h>

#include "lang/base/limits.h"

void warn_of_outcome(CaseResult *result, const Contract *contract, const Function *function,
                     Fault fault, Position at) {
    Diagnostic warning;
    if (fault == FAULT_PASSES) {
        diagnose(&warning, contract->source, at,
                 "a loop or a recursion here met the bound of %d passes, so %s reverted: it may "
                 "not end at all",
                 MAX_PASSES, function->name);
    } else {
        diagnose(&warning, contract->source, at,
                 "a relay to %s is stuck here: no rule applies, so it is lost after its sender has "
                 "committed",
                 function->name);
    }
    const size_t same_kind = strlen("a loop");
    for (size_t i = 0; i < result->warnings.count; i++) {
        const Diagnostic *known = &result->warnings.items[i];
        if (known->line == warning.line && known->column == warning.column &&
            strncmp(known->message, warning.message, same_kind) == 0) {
            return;
        }
    }
    vec_push(&result->warnings, warning);
}
