/* Coverage as an lcov tracefile. */
#ifndef CHECKER_FUZZ_CONTRACTS_LCOV_H
#define CHECKER_FUZZ_CONTRACTS_LCOV_H

#include "checker/run/coverage.h"

/* genhtml refuses a file, or a sum of files, that breaks one of these rules:
 * - each function's first line, and each branch's line, has a count;
 * - a function has run exactly if one of its lines has, and it reaches to the next function;
 * - a line with branches has run exactly if one of them was taken.
 * Where code shares a line and the true counts would break them, the line counts as not run. */
void lcov_write(const Coverage *coverage, Text *out);

#endif
