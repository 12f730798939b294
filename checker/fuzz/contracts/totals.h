/* What a campaign, or a part of one, has counted. Adding up in any order gives the same. */
#ifndef CHECKER_FUZZ_CONTRACTS_TOTALS_H
#define CHECKER_FUZZ_CONTRACTS_TOTALS_H

#include "checker/properties/monitor.h"
#include "checker/run/coverage.h"

typedef struct {
    Position at;
    Fault fault;
    bool relayed;        /* some of them were */
    const char *message; /* the contract's own, or NULL */
    uint64_t count;
} Failures;

/* What the calls of one function have cost, with all the relays that descend from them. A dear one
 * is called seldom, with small numbers. */
typedef struct {
    uint64_t calls, work;
    uint64_t long_work;  /* of calls with very long arguments, which are in neither of those */
    uint64_t bystanders; /* see runaway.h */
} Effort;

static inline void effort_add(Effort *into, Effort more) {
    into->calls += more.calls;
    into->work += more.work;
    into->long_work += more.long_work;
    into->bystanders |= more.bystanders;
}

/* Of the transactions that are this function: not of calls from other functions. */
typedef struct {
    uint64_t calls, relays, commits;
    uint64_t unaided_commits; /* of calls, in runs with no stand-in so far: see senders.h */
    Effort effort;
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
    uint64_t settlings; /* transactions of sequences that left no relay pending */
    uint64_t deployed;  /* cases that got past their deployment */
    uint64_t limited;   /* cases that one of the checker's limits cut short */
    uint64_t shortened; /* cases that took so long that their last calls were dropped */
} Totals;

Totals totals_for(const Properties *properties);
void totals_free(Totals *totals);

void totals_clear(Totals *totals);
void totals_move(Totals *into, Totals *from); /* adds, and clears `from` */

void function_totals_fail(FunctionTotals *totals, Failures failures);
const Failures *commonest_failure(const FunctionTotals *totals); /* or NULL */
void function_totals_sort(FunctionTotals *totals);               /* its failures, by place */

#endif
