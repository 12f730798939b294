/* The scope rules: who may read, write and call what. */
#ifndef LANG_CHECK_SCOPES_H
#define LANG_CHECK_SCOPES_H

#include "lang/check/uses.h"

/* scopes.c */
bool check_scopes(Compiler *compiler);

/* pointers.c: the same rules, for what is reached through storage pointers. `runs_locally` says
 * for each function whether an engine can run it. */
bool check_pointer_scopes(Compiler *compiler, const Uses *uses, const bool *runs_locally);

#endif
