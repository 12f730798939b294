/* The steps from a variable to one of its parts. */
#ifndef CHECKER_STATE_PATH_H
#define CHECKER_STATE_PATH_H

#include "checker/input/case.h"

/* What a step into a reference type is: a mapping's key, and otherwise uint256. */
const Type *path_step_type(const Type *container);

/* Where a step leads. It is read only if the container is a struct. */
const Type *path_part_type(const Type *container, Word step);

/* The raw bytes of a packed string or bytes. Advances `in`. */
static inline Packed unpack_text(Packed *in) {
    return unpack_bytes(in, unpack_word(in).limb[0]);
}

/* Whether any state variable is of this scope. */
bool contract_has_scope(const Contract *contract, Scope scope);

/* Global, engine, address, and then the key scopes by width. */
int scope_compare(Scope a, Scope b);

/* By scope, owner, variable and path, with a whole before its parts. Zero for the same place. */
int state_item_compare(const StateItem *a, const StateItem *b);
void state_items_sort(StateItem *items, size_t count);

#endif
