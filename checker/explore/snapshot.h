/* A store's contents as one number. Equal contents have equal numbers, and contents that differ in
 * a few cells share all the rest. */
#ifndef CHECKER_EXPLORE_SNAPSHOT_H
#define CHECKER_EXPLORE_SNAPSHOT_H

#include "checker/explore/interner.h"
#include "lang/store/store.h"

typedef uint32_t Snapshot;
enum { ALL_DEFAULTS = 0 };

typedef struct {
    const Pool *pool;
    Interner leaves, branches;
    struct Recollection *recollections;
    Changes changes;
} Snapshots;

Snapshots snapshots_for(Budget *budget, const Pool *pool);
void snapshots_free(Snapshots *snapshots);

/* The changes are ordered by Cell. Both functions cost what differs, not the size of the store. */
Snapshot snapshot_changed(Snapshots *snapshots, Snapshot from, const Changes *changes);
void snapshot_difference(const Snapshots *snapshots, Snapshot from, Snapshot to, Changes *out);

/* Of a store that held `from` at the mark. */
Snapshot snapshot_written(Snapshots *snapshots, Snapshot from, const Store *store, Mark since);

#endif
