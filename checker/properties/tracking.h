/* Keeps an evaluator's ledgers up to date from each transaction's writes and relays. */
#ifndef CHECKER_PROPERTIES_TRACKING_H
#define CHECKER_PROPERTIES_TRACKING_H

#include "checker/chain/chain.h"
#include "checker/properties/evaluation.h"

typedef struct Tracking Tracking;

/* Makes the evaluator too, and owns it. */
Tracking *tracking_create(const Properties *properties, const Chain *chain, Evaluator **evaluator);
void tracking_destroy(Tracking *tracking);

void tracking_follow(Tracking *tracking, const Chain *chain, const Transaction *transaction);

/* Whether the last transaction changed anything that the property reads. */
bool tracking_affects(const Tracking *tracking, const Property *property);

void tracking_save(Tracking *tracking);
void tracking_rewind(Tracking *tracking);

#endif
