/* Matches arguments to parameters, and picks among overloads. */
#ifndef LANG_CHECK_ARGUMENTS_H
#define LANG_CHECK_ARGUMENTS_H

#include "lang/check/compiler.h"

typedef enum {
    PASS_DIRECTLY, /* a keyed function may get msg.scope as an extra first argument */
    PASS_BY_RELAY, /* every argument is a copy, so any location will do */
} Passing;

/* Of `first` and its overloads, the one that the arguments fit. `out` gets one for each of its
 * parameters, in their order. */
const Symbol *check_arguments(Compiler *compiler, const Symbol *first, Position at,
                              const SynArguments *arguments, Passing passing, Exprs *out);

#endif
