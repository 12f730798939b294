/* Going on after an error, so that one run finds all that is not supported. Any other mistake is
 * reported only if it comes first, since a later one may follow from what was left out. */
#ifndef LANG_CHECK_RECOVERY_H
#define LANG_CHECK_RECOVERY_H

#include "lang/check/compiler.h"

/* Moves the error into Compiler.errors. False if a limit has been met, and checking must end. */
bool recover(Compiler *compiler);

/* These also look at what the error kept from being checked. */
bool recover_statement(Compiler *compiler, const SynStmt *syntax);
bool recover_expression(Compiler *compiler, const SynExpr *syntax); /* takes NULL too */

/* Binds those whose types are known. */
void bind_leniently(Compiler *compiler, SynVariables variables);

#endif
