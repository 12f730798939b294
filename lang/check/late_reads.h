/* The parts of a concat or an encoding. solc reads those in storage once every part is evaluated,
 * and the tree copies each in its turn, so no later part may change one. */
#ifndef LANG_CHECK_LATE_READS_H
#define LANG_CHECK_LATE_READS_H

#include "lang/check/expression.h"

/* For each part in storage so far, the state variable that holds it, or NULL if any may. */
typedef struct {
    const Variable *variables[MAX_ARITY];
    size_t count;
} LateReads;

Operand check_part_read_late(Compiler *compiler, const SynExpr *syntax, LateReads *earlier);

#endif
