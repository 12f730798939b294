/* Outcomes that break no property, and that an author should still hear of. */
#ifndef CHECKER_RUN_WARNINGS_H
#define CHECKER_RUN_WARNINGS_H

#include "checker/result/case_result.h"

/* A loop that met the bound, or a relay that is stuck. */
static inline bool outcome_deserves_warning(Fault fault, bool relayed) {
    return fault == FAULT_PASSES || (fault == FAULT_STUCK && relayed);
}

/* For such an outcome of a transaction that is this function. It adds one warning for each place.
 */
void warn_of_outcome(CaseResult *result, const Contract *contract, const Function *function,
                     Fault fault, Position at);

#endif
