/* From a failing case to its counterexamples. */
#ifndef CHECKER_FUZZ_PROGRAMS_FINDINGS_H
#define CHECKER_FUZZ_PROGRAMS_FINDINGS_H

#include "checker/fuzz/programs/specimen.h"
#include "checker/result/case_result.h"

/* Adds a shrunk counterexample for each theorem that the case violates. Once `stop` is set, they
 * are saved as they stand. Nothing is counted. */
void findings_add(CaseResult *result, const Recipe *recipe, uint64_t number,
                  const atomic_bool *stop);

#endif
