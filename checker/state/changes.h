/* Changes to a store, in words. A string or bytes is one change, not one for each byte. */
#ifndef CHECKER_STATE_CHANGES_H
#define CHECKER_STATE_CHANGES_H

#include "checker/input/case.h"
#include "lang/store/store.h"

typedef struct {
    const char *name, *old, *now;
} ShownChange;

typedef struct {
    Arena arena; /* owns the items; the caller frees it */
    ShownChange *items;
    size_t count, omitted;
} ShownChanges;

/* The first `most`. The changes are ordered by Cell, and the store holds their `now`. */
ShownChanges changes_show(const AddressBook *book, const Store *store, const Changes *changes,
                          size_t most);

#endif
