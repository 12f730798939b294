/* A signed count for each transaction. A small one allocates nothing. A zeroed Census is empty.
 * It cannot be listed, so no result can depend on the pointers that it hashes. */
#ifndef LANG_STORE_CENSUS_H
#define LANG_STORE_CENSUS_H

#include "lang/store/pool.h"

enum { CENSUS_INLINE_SLOTS = 16 };

typedef struct {
    const Tx *tx;
    int64_t count;
} CensusSlot;

typedef struct Census {
    CensusSlot *slots; /* NULL while the inline ones are in use */
    size_t slot_count, used;
    size_t nonzero; /* how many transactions have a count other than 0 */
    CensusSlot inline_slots[CENSUS_INLINE_SLOTS];
} Census;

void census_add(Census *census, const Tx *tx, int64_t amount);
int64_t census_count(const Census *census, const Tx *tx);
void census_free(Census *census);

#endif
