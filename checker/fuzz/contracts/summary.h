/* What a campaign really tested, for the result and for people. */
#ifndef CHECKER_FUZZ_CONTRACTS_SUMMARY_H
#define CHECKER_FUZZ_CONTRACTS_SUMMARY_H

#include "checker/fuzz/contracts/campaign.h"

/* Adds the counts, the coverage and the warnings, and withholds a pass that was not earned. */
void summary_record(const Campaign *campaign, CaseResult *result);

void summary_tell(const Campaign *campaign, Text *out);

#endif
