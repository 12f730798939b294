/* `run --derive` and `run --latex`. */
#ifndef CHECKER_CLI_DERIVE_H
#define CHECKER_CLI_DERIVE_H

#include "checker/cli/command.h"
#include "checker/derivation/derivations.h"

DerivationForms derivation_forms(const Options *options);

/* Shows the text, and empties it. */
void say_derived(Invoked *invoked, Text *text);

/* Once the case has run: shows and saves the rest, and frees them. A failure goes into the result.
 */
void conclude_derivations(Invoked *invoked, const Case *subject, Derivations *derivations,
                          CaseResult *result);

#endif
