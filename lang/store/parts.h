/* The fields and elements of what a store holds: shared by storage.c and storage_packed.c. */
#ifndef LANG_STORE_PARTS_H
#define LANG_STORE_PARTS_H

#include "lang/store/storage.h"

static inline Stored stored_part(Stored whole, size_t index) {
    Word step = word_of(index);
    return (Stored){whole.store, cell_child(whole.store->pool, whole.cell, &step),
                    type_of_part(whole.type, index)};
}

/* For reading and clearing, which need name nothing. A part never named is NO_CELL: it reads as
 * zero, and so do its own parts. It is still walked, so that what a transaction spends does not
 * depend on which cells earlier runs happened to name. A watcher needs the name. */
static inline Stored stored_part_if_named(Stored whole, size_t index) {
    if (whole.store->watcher) {
        return stored_part(whole, index);
    }
    Word step = word_of(index);
    return (Stored){whole.store, cell_find_child(whole.store->pool, whole.cell, &step),
                    type_of_part(whole.type, index)};
}

static inline size_t stored_part_count(Stored whole) {
    return type_is_dynamic(whole.type) ? store_get(whole.store, whole.cell).limb[0]
                                       : type_part_count(whole.type);
}

#endif
