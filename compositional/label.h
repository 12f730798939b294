/* Adding to a label, which is a set as printed, and a multiset with that repair. */
#ifndef COMPOSITIONAL_LABEL_H
#define COMPOSITIONAL_LABEL_H

#include "compositional/configuration.h"

/* Finds a relay in one long label that only grows. A zeroed index is empty. */
typedef struct {
    struct IndexedRelay *table;
    size_t covered; /* how many of the label's relays are in the table */
    Arena arena;
} LabelIndex;

void compositional_label_add(Label *label, LabelIndex *index, Reading reading, Sent relay);

/* Leaves the index empty, and fit for another label. */
void compositional_label_index_free(LabelIndex *index);

#endif
