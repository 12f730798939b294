/* Runs a function that only reads: in the compositional interpreter, as the one transaction of a
 * component that exists only for that call. */
#ifndef CHECKER_PROPERTIES_FUNCTION_RUNNER_H
#define CHECKER_PROPERTIES_FUNCTION_RUNNER_H

#include "lang/step.h"
#include "lang/store/store.h"

typedef struct FunctionRunner FunctionRunner;

FunctionRunner *function_runner_create(void);
void function_runner_destroy(FunctionRunner *runner); /* may be NULL */

/* `own` is an engine's store, or NULL for the global component. The environment's `fired` is not
 * used. The journal is left as it was, and the outcome lasts until the next call. */
const Outcome *function_runner_run(FunctionRunner *runner, Environment environment, Store *globals,
                                   Store *own, const Tx *tx);

#endif
