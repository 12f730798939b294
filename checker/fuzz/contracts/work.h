/* Estimates the time of a run from counts, in units of about one statement's. The default budget
 * and the choice of sequences go by it, so it must depend on nothing but the run. */
#ifndef CHECKER_FUZZ_CONTRACTS_WORK_H
#define CHECKER_FUZZ_CONTRACTS_WORK_H

#include "checker/fuzz/contracts/signals.h"

/* Of the transaction that the chain has just run and the signals have watched. */
uint64_t work_of_transaction(const Chain *chain, const Signals *signals);

/* Of one transaction's properties, and of its comparisons under --full. */
uint64_t work_of_checks(uint64_t property_effort, size_t properties, uint64_t full_effort);

/* Of a run, beside its transactions. */
uint64_t work_of_run(const Chain *chain, uint64_t blocks);

/* Of making a chain and its monitor, beside the transactions of deployment. */
uint64_t work_of_deploying(const Chain *chain);

/* Of comparing the whole configurations as they now are. */
uint64_t work_of_comparing(const Chain *chain);

#endif
