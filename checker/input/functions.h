/* Which function a user's call means, and whether a user may send it. */
#ifndef CHECKER_INPUT_FUNCTIONS_H
#define CHECKER_INPUT_FUNCTIONS_H

#include "checker/input/case.h"

/* NULL if a user may send it, and otherwise the reason, such as "it is internal". */
const char *function_refusal(const Function *function, Reading reading);

void function_signature(const Function *function, Text *out); /* `transfer(address,uint256)` */
bool function_is_called(const Function *function, const char *written); /* a name or a signature */
bool function_is_overloaded(const Contract *contract, const Function *function);

/* For messages. The arena owns the text. */
const char *type_label(Arena *arena, const Type *type);

/* How well a call's arguments suit one of several overloads. */
typedef enum {
    FIT_NONE,
    FIT_COUNT,       /* there are as many as it takes */
    FIT_WITH_SENDER, /* they suit it once a script's sender is put among them */
    FIT_VALUES,
} Fit;

typedef struct {
    const char *name; /* or a signature */
    const Source *source;
    Position at;
    Fit (*fit)(void *self, const Function *function);
    void *self;
} FunctionQuery;

/* The function that fits best, even if not well: reading its arguments gives the better message.
 * NULL, with `error` set, if there is none, or no best one, or a user may not send it. */
const Function *function_resolve(const Contract *contract, Reading reading,
                                 const FunctionQuery *query, Diagnostic *error);

#endif
