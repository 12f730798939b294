/* Frames and the temporaries in them, on every runner's stack. */
#ifndef ORIGINAL_TEMPORARIES_H
#define ORIGINAL_TEMPORARIES_H

#include "original/run.h"

/* addtop(M_i, {}), addtop(M_i, top(M_i)) and removetop(M_i). */
void original_push_fresh(Run *run, const Function *function, Scope scope, const Word *key);
void original_push_copy(Run *run, const Function *function, Scope scope, const Word *key);
void original_pop(Run *run);

/* `T id;` with zero, for a temporary that is assigned next, and with init(T). */
bool original_declare(Run *run, const Local *local, Position at);
bool original_declare_default(Run *run, const Local *local, Position at);

/* `T id = v;` */
bool original_bind(Run *run, const Local *local, const Word *value, Position at);

bool original_assign_temporary(Run *run, const Local *local, const Word *value, Position at);
bool original_read_temporary(Run *run, const Local *local, Position at, Word *out);

/* [N_top(M_i)(ret)]: the same word, as a premise of a call and not as an evaluation. */
bool original_read_result(Run *run, const Local *result, Position at, Word *out);

#endif
