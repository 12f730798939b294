/* What the way that a chain stopped means for the verdict. */
#ifndef CHECKER_RUN_ENDING_H
#define CHECKER_RUN_ENDING_H

#include "checker/chain/chain.h"
#include "checker/properties/property.h"
#include "checker/result/case_result.h"

/* Adds a finding for each theorem violated, an error for a failed deployment, or the reason why the
 * run is inconclusive. Relays that never settle are a property's business, and are left alone. */
void judge_ending(const Chain *chain, CaseResult *result);

/* Whether the chain was not deployed because an `assert` failed, which violates `assertion`. Then
 * the site is `chain->at`, and judge_ending() is not for this chain. */
bool deployment_fails_assertion(const Chain *chain, const Properties *properties);

#endif
