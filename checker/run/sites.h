/* Finds the function that a place in a contract belongs to. */
#ifndef CHECKER_RUN_SITES_H
#define CHECKER_RUN_SITES_H

#include "lang/tree.h"

/* The one with a statement or an expression there. A modifier is part of every function that uses
 * it, so `running`, the transaction's own, comes first. It is also the answer if there is none. */
const Function *function_holding(const Contract *contract, const Function *running, Position at);

#endif
