/* The variables that a function only adds to, as in `total += n;` or `votes[choice]++;`. Nothing
 * that it does depends on their values, unless an addition overflows. */
#ifndef CHECKER_EXPLORE_INCREMENTS_H
#define CHECKER_EXPLORE_INCREMENTS_H

#include "lang/tree.h"

/* By Variable.index, for the function with all that it calls. The caller frees it. */
bool *variables_only_added_to(const Contract *contract, const Function *function);

#endif
