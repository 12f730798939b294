/* original_step(), by the copy of the rules that does not record and by the one that does. */
#ifndef ORIGINAL_TRANSACTIONS_H
#define ORIGINAL_TRANSACTIONS_H

#include "original/run.h"

RULE_LINKAGE void original_take_step(OriginalConfig *config, const Environment *environment,
                                     Component component, Outcome *outcome);
void original_take_recorded_step(OriginalConfig *config, const Environment *environment,
                                 Component component, Outcome *outcome);

#endif
