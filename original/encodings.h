/* The ABI functions and the hashes. Each takes a node of its own kind. */
#ifndef ORIGINAL_ENCODINGS_H
#define ORIGINAL_ENCODINGS_H

#include "original/run.h"

RULE_LINKAGE bool original_evaluate_encode(Run *run, const Expr *expr, Word *out);
RULE_LINKAGE bool original_evaluate_hash(Run *run, const Expr *expr, Word *out);
RULE_LINKAGE bool original_evaluate_decode(Run *run, const Expr *expr, Word *out);

#endif
