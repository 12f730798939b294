/* Holds a run to what its scenario says of each call, of the counts and of the settled state. */
#ifndef CHECKER_RUN_EXPECT_H
#define CHECKER_RUN_EXPECT_H

#include "checker/chain/chain.h"
#include "checker/result/case_result.h"

void expect_of_call(const Chain *chain, const Transaction *transaction, CaseResult *result);

/* Of a settled chain, whose own counts are in `tally`. */
void expect_at_end(const Chain *chain, const Tally *tally, CaseResult *result);

#endif
