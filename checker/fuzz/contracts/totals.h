/* What a campaign, or a part of one, has counted. Adding up in any order gives the same. */
#ifndef CHECKER_FUZZ_CONTRACTS_TOTALS_H
#define CHECKER_FUZZ_CONTRACTS_TOTALS_H

#include "checker/properties/monitor.h"
#include "checker/run/coverage.h"

typedef struct {
    Position at;
    Fault fault;
    uint64_t count;
} Failures;

/* Of the transactions that are this function: not of calls from other functions. */
typedef struct {
    uint64_t calls, relays, commits;
    uint64_t work;       /* of its calls, with all the relays that descend from them */
    uint64_t bystanders; /* see runaway.h */
    VEC(Failures) failures;
} FunctionTotals;

typedef struct {
    const Properties *of;
    Tally tally;
    PropertyTally *properties; /* by Property.index */
    FunctionTotals *functions; /* by Function.index */
    Coverage coverage;
    uint64_t cases;
    uint64_t work;      /* a measure of time that does not depend on the machine */
    uint64_t effective; /* committed calls of functions that may change something */
    uint64_t limited;   /* cases that one of the checker's limits cut short */
    uint64_t shortened; /* cases that took so long that their last calls were dropped */
} Totals;

Totals totals_for(const Properties *properties);
void totals_free(Totals *totals);

void totals_clear(Totals *totals);
void totals_move(Totals *into, Totals *from); /* adds, and clears `from` */

void function_totals_fail(FunctionTotals *totals, Failures failures);
const Failures *commonest_failure(const FunctionTotals *totals); /* or NULL */

#endif
