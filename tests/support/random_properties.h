/* Random contracts whose state keeps changing in few places, and random properties of them. */
#ifndef TESTS_SUPPORT_RANDOM_PROPERTIES_H
#define TESTS_SUPPORT_RANDOM_PROPERTIES_H

#include "lang/base/random.h"
#include "lang/compile.h"

/* An expression that stands for a value or a place, with its type. */
typedef struct {
    const char *text;
    const Type *type; /* NULL if there is none */
} Typed;

#define random_item(random, array) (array)[random_below((random), COUNT_OF(array))]

/* random_contract.c. The arena owns the text. Variables have every scope and nested types. A
 * parameter is an address, a uint8, an int8, a string or a uint8[]. Every function of state is
 * external, and any may be relayed. */
const char *random_contract(Arena *arena, Random *random);

/* random_properties.c. Appends lines that compile: some of each kind, and then for each of several
 * expressions E, in this order: `always` of E, `step` of old(E), and `always` of initial(E). Each
 * of those is `... == 0`, and has a name that begins with "now", "before" or "first". */
void random_properties(Arena *arena, Random *random, const Contract *contract, Text *out);

#endif
