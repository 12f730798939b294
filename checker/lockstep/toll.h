/* Charges the comparisons of DEPTH_FULL to Lockstep.full_credit. Other depths pay nothing. */
#ifndef CHECKER_LOCKSTEP_TOLL_H
#define CHECKER_LOCKSTEP_TOLL_H

#include "checker/lockstep/lockstep.h"

/* Before a step: for the comparisons that will judge it. */
void toll_transaction(Lockstep *lockstep);

/* Before the comparisons after a statement. False if the credit is spent. */
bool toll_statement(Lockstep *lockstep);

#endif
