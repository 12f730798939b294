/* A script cannot print the simulator's state, but it can see a revert. So the contract's copy gets
 * two functions: one compares each owner's variables with those that a case ends with here, and the
 * other reverts if all were equal. */
#ifndef CHECKER_EXPORT_COMPARISON_H
#define CHECKER_EXPORT_COMPARISON_H

#include "checker/input/case.h"

#define COMPARE_FUNCTION "compare_with_xtlcheck"
#define SIGNAL_FUNCTION "revert_if_equal_to_xtlcheck"

enum { MOST_COMPARED = 2000 }; /* values and owners */

/* Runs the case. The source with those functions, or NULL if the state is too large. */
const char *contract_with_comparison(Arena *arena, const Case *subject);

#endif
