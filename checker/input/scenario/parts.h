/* Turns one variable's JSON into items: one for each scalar and each length that it lists. */
#ifndef CHECKER_INPUT_SCENARIO_PARTS_H
#define CHECKER_INPUT_SCENARIO_PARTS_H

#include "checker/input/scenario/reader.h"

typedef struct {
    Reader *reader;
    bool sets; /* the items are `state`, not `expect` */
    const Variable *variable;
    Word owner;
    VEC(Packed) path;
    VEC(StateItem) items;
} Lister;

bool list_parts(Lister *lister, const cJSON *value, const Type *type);

#endif
