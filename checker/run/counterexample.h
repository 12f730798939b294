/* Turns a failing case into a finding that can be saved, replayed and drawn. */
#ifndef CHECKER_RUN_COUNTEREXAMPLE_H
#define CHECKER_RUN_COUNTEREXAMPLE_H

#include "checker/result/case_result.h"

/* Fills in the scenario, the traces and the needs of the findings that this case gave. An unmet
 * expectation gets none, as the scenario is its own counterexample, nor does an expected one. */
void counterexamples_describe(CaseResult *result, const Case *subject);

/* For a search: runs the case as `run` would, and adds its finding at that site, described.
 * Nothing is counted. If the case does not violate the property that way, the finding is added all
 * the same, with `otherwise` as its message, and the answer is false. */
bool counterexample_add_at(CaseResult *result, const Case *subject, const char *property,
                           Position site, const char *otherwise);

/* The same for the property's first finding, whatever its site. */
static inline bool counterexample_add(CaseResult *result, const Case *subject, const char *property,
                                      const char *otherwise) {
    return counterexample_add_at(result, subject, property, NO_SITE, otherwise);
}

#endif
