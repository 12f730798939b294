/* What a campaign's counts of rules say about its worth, and about the interpreters. */
#ifndef CHECKER_FUZZ_PROGRAMS_RULE_COUNTS_H
#define CHECKER_FUZZ_PROGRAMS_RULE_COUNTS_H

#include "checker/result/case_result.h"

/* Each adds at most one warning to the result, about its tally. */
void warn_of_unfired_rules(CaseResult *result);

/* Only some cases have their derivations compared. But in all of them, under the repaired reading,
 * most of the original's rules fire exactly when their compositional twins do. */
void warn_of_unequal_twins(CaseResult *result);

/* The closure rules have no twins. Each transaction extends one chain, and each block ends both. */
void warn_of_unequal_closures(CaseResult *result);

#endif
