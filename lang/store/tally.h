/* A signed count for each transaction. A small one allocates nothing. A zeroed Tally is empty.
 * It cannot be listed, so no result can depend on the pointers that it hashes. */
#ifndef LANG_STORE_TALLY_H
#define LANG_STORE_TALLY_H

#include "lang/store/pool.h"

enum { TALLY_INLINE_SLOTS = 16 };

typedef struct {
    const Tx *tx;
    int64_t count;
} TallySlot;

typedef struct Tally {
    TallySlot *slots; /* NULL while the inline ones are in use */
    size_t slot_count, used;
    size_t nonzero; /* how many transactions have a count other than 0 */
    TallySlot inline_slots[TALLY_INLINE_SLOTS];
} Tally;

void tally_add(Tally *tally, const Tx *tx, int64_t amount);
int64_t tally_count(const Tally *tally, const Tx *tx);
void tally_free(Tally *tally);

#endif
