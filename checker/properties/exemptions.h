/* What `allow` and `exclude` lines leave out of a check. */
#ifndef CHECKER_PROPERTIES_EXEMPTIONS_H
#define CHECKER_PROPERTIES_EXEMPTIONS_H

#include "checker/properties/property.h"

/* Whether a violation of `assertion`, `relay-reverts` or `panic` is accepted: everywhere, in the
 * transaction's own function, or in one whose text holds the place. `own` may be NULL. */
bool fault_is_allowed(const Properties *properties, BuiltIn built_in, const Function *own,
                      Position at);

/* Whether `order-dependence` is accepted in a variable. */
bool variable_is_allowed(const Properties *properties, const Variable *variable);

bool function_is_excluded(const Properties *properties, const Function *function);
bool sender_is_excluded(const Properties *properties, Word sender);

/* These append the last line of a finding's message, from its "\n" on: the `allow` line that
 * accepts the least beside that finding. */
void suggest_allowing_fault(const Properties *properties, BuiltIn built_in, const Function *own,
                            Position at, Text *message);
void suggest_allowing_variable(const Variable *variable, Text *message);

#endif
