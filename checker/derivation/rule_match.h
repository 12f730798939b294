/* Whether two derivations are one tree: the same phrases, each concluded by twin rules. */
#ifndef CHECKER_DERIVATION_RULE_MATCH_H
#define CHECKER_DERIVATION_RULE_MATCH_H

#include "checker/input/case.h"
#include "lang/recorder.h"

/* It looks at state variables' declarations and inside transactions, as far as the first failure or
 * cut. If they do not match, it adds the phrase and what each side has there. */
bool rules_match(const Recorders *recorders, const AddressBook *book, Text *out);

#endif
