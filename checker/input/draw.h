/* Seeded random values of any type. */
#ifndef CHECKER_INPUT_DRAW_H
#define CHECKER_INPUT_DRAW_H

#include "checker/input/case.h"
#include "lang/base/random.h"

typedef struct {
    Random *random;
    const AddressBook *addresses; /* may be empty */
    /* How often a value is a boundary of its type or any bits at all. The others are tame: a
     * number below about 100, or an address from the book. */
    unsigned wild_percent;
    unsigned max_length; /* of a dynamic array; strings and bytes may be longer */
} Draw;

Word draw_word(const Draw *draw, const Type *type); /* of a value type */

/* These append packed values. Nested arrays get shorter as they go down, and mappings are empty. */
void draw_value(const Draw *draw, const Type *type, Packer *out);
void draw_arguments(const Draw *draw, const Function *function, Packer *out);

#endif
