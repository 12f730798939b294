/* The parts of the .prdts parser. Each sets the lexer's error if it returns false or NULL. */
#ifndef CHECKER_INPUT_SCRIPT_PRDTS_H
#define CHECKER_INPUT_SCRIPT_PRDTS_H

#include "checker/input/script/send.h"

/* prdts_defines.c: the source with each `~name` and `$~name$` replaced. Lines keep their numbers.
 */
const Source *prdts_expand(Arena *arena, const Source *source, const LoadOptions *options,
                           Diagnostic *error);

/* prdts_values.c. `uses_all` is set if the object holds `$@all$`. */
const Term *prdts_object(Script *script, bool *uses_all);
bool prdts_senders(Script *script, Senders *out);
bool prdts_count(Script *script, uint64_t most, const char *what, uint64_t *out);

/* prdts.c */
bool prdts_call(Script *script);
bool prdts_contract(Script *script); /* its name, and the dot after it */

/* prdts_state.c: what follows `state.` */
bool prdts_state(Script *script, Position at);

/* prdts_batch.c: what follows `name = csv.`, and what follows `chain.batch_insert_txn` */
bool prdts_read_batch(Script *script, Position at, const char *name);
bool prdts_send_batch(Script *script);

#endif
