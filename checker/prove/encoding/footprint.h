/* What a function can touch, by its text and that of the functions that it calls. */
#ifndef CHECKER_PROVE_ENCODING_FOOTPRINT_H
#define CHECKER_PROVE_ENCODING_FOOTPRINT_H

#include "lang/tree.h"

typedef struct {
    bool *variables; /* by Variable.index: it is named */
    bool relays, asserts;
    bool reads_number, reads_timestamp; /* of the block */
} Footprint;

Footprint footprint_of(Arena *arena, const Contract *contract, const Function *function);

#endif
