/* Checks a case's properties along one chain, at the cost of what each transaction touched. */
#ifndef CHECKER_PROPERTIES_MONITOR_H
#define CHECKER_PROPERTIES_MONITOR_H

#include "checker/chain/chain.h"
#include "checker/properties/evaluation.h"

/* Callers read these members, and may change `evaluator->watcher` and `allowance`. */
typedef struct {
    const Properties *properties;
    Evaluator *evaluator;
    PropertyTally *tallies;         /* by Property.index; the caller's */
    VEC(const Property *) violated; /* at the last check */
    const Property *undefined;      /* one that had no value at the last check, or NULL */
    uint64_t allowance;             /* how far `evaluator->recounting` may go */
    /* If not NULL, the allowance ran out in this property. Later ones have gone unchecked, so the
     * caller must stop the chain, and then call monitor_halt(). */
    const Property *spent;
    bool *standing; /* by Property.index: it held, and nothing that it reads has changed since */
    struct Tracking *tracking;
} Monitor;

/* For a chain just made, whose present state is the initial one. */
Monitor *monitor_create(const Properties *properties, const Chain *chain, PropertyTally *tallies);
void monitor_destroy(Monitor *monitor);

/* Checks the start, if the transaction is NULL. It must see every later transaction. */
void monitor_check(Monitor *monitor, const Chain *chain, const Transaction *transaction);

/* After a run: puts the chain past a limit, if the allowance was spent. */
void monitor_halt(const Monitor *monitor, Chain *chain);

/* Beside chain_save() and chain_rewind(). */
void monitor_save(Monitor *monitor);
void monitor_rewind(Monitor *monitor);

/* Of the last check: the message and the place of a violation, and the error for a property with no
 * value. The result owns the place. */
Place monitor_explain(Monitor *monitor, const Chain *chain, const Transaction *transaction,
                      const Property *property, CaseResult *result, Text *message);
void monitor_diagnose(Monitor *monitor, Diagnostic *error);

#endif
