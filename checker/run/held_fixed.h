/* What a run did not vary, and so what its pass says nothing about. */
#ifndef CHECKER_RUN_HELD_FIXED_H
#define CHECKER_RUN_HELD_FIXED_H

#include "checker/chain/schedule.h"
#include "checker/properties/property.h"
#include "checker/result/case_result.h"

typedef struct {
    const Case *subject;
    const Properties *properties; /* NULL if it is held to the theorems only */
    const Freedom *freedom;       /* NULL if it follows the case's own schedule */
    bool draws_calls;             /* so that `exclude` applies */
    const char *more;             /* what else it held fixed, in words; may be NULL */
} HeldFixed;

void held_fixed_record(const HeldFixed *fixed, CaseResult *result);

/* In one line, or NULL if nothing was recorded. */
const char *held_fixed_summary(const CaseResult *result);

#endif
