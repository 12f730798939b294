/* A snapshot is a Patricia trie over the cells that do not hold their default. Its shape depends on
 * those cells alone, and every node is interned, so the root stands for the contents. */
#include "checker/explore/snapshot.h"

#include <string.h>

typedef struct {
    Cell cell;
    uint32_t value[WORDS_IN(Word)];
} Leaf;

typedef struct {
    Cell middle; /* the bits that its cells share, then the bit that parts them, set */
    Snapshot low, high;
} Branch;

typedef struct {
    Cell least, most;
} Range;

enum { RECOLLECTION_BITS = 10, RECALLED_WRITES = 4 };

/* What a few writes made of a snapshot. An engine makes the same writes in every state of the
 * other engines, and comparing them is cheaper than finding their nodes again. */
typedef struct Recollection {
    Snapshot from, to;
    unsigned count;
    Cell cells[RECALLED_WRITES];
    Word values[RECALLED_WRITES];
} Recollection;

/* An odd snapshot is a leaf, and an even one a branch. Branch 0 is kept for ALL_DEFAULTS. */
static bool is_leaf(Snapshot snapshot) {
    return snapshot & 1;
}

static const Leaf *leaf_of(const Snapshots *snapshots, Snapshot snapshot) {
    return interned(&snapshots->leaves, snapshot / 2);
}

static const Branch *branch_of(const Snapshots *snapshots, Snapshot snapshot) {
    return interned(&snapshots->branches, snapshot / 2);
}

Snapshots snapshots_for(Budget *budget, const Pool *pool) {
    Snapshots snapshots = {.pool = pool,
                           .leaves = interner_for(budget, WORDS_IN(Leaf)),
                           .branches = interner_for(budget, WORDS_IN(Branch)),
                           .recollections = allocate(1 << RECOLLECTION_BITS, sizeof(Recollection))};
    intern(&snapshots.leaves, &(Leaf){0}, WORDS_IN(Leaf));
    intern(&snapshots.branches, &(Branch){0}, WORDS_IN(Branch));
    return snapshots;
}

void snapshots_free(Snapshots *snapshots) {
    interner_free(&snapshots->leaves);
    interner_free(&snapshots->branches);
    free(snapshots->recollections);
    vec_free(&snapshots->changes);
}

/* A node's number times two, or ALL_DEFAULTS if there is no room for it. */
static Snapshot intern_node(Interner *nodes, const void *node) {
    Id id = intern(nodes, node, nodes->width);
    if (id > UINT32_MAX / 2) {
        nodes->budget->exhausted = true;
        return ALL_DEFAULTS;
    }
    return id * 2;
}

static Snapshot make_leaf(Snapshots *snapshots, const Change *change) {
    if (word_equal(change->now, cell_default(snapshots->pool, change->cell))) {
        return ALL_DEFAULTS;
    }
    Leaf leaf = {.cell = change->cell};
    memcpy(leaf.value, &change->now, sizeof leaf.value);
    Snapshot even = intern_node(&snapshots->leaves, &leaf);
    return even == ALL_DEFAULTS ? ALL_DEFAULTS : even + 1;
}

static Snapshot make_branch(Snapshots *snapshots, Branch branch) {
    if (branch.low == ALL_DEFAULTS || branch.high == ALL_DEFAULTS) {
        return branch.low == ALL_DEFAULTS ? branch.high : branch.low;
    }
    return intern_node(&snapshots->branches, &branch);
}

static Range widened(const Snapshots *snapshots, Range range, Snapshot snapshot) {
    if (snapshot == ALL_DEFAULTS) {
        return range;
    }
    Range own;
    if (is_leaf(snapshot)) {
        own.least = own.most = leaf_of(snapshots, snapshot)->cell;
    } else {
        Cell middle = branch_of(snapshots, snapshot)->middle;
        own = (Range){middle & (middle - 1), middle | (middle - 1)};
    }
    return (Range){own.least < range.least ? own.least : range.least,
                   own.most > range.most ? own.most : range.most};
}

/* Of a range of more than one cell. */
static Cell middle_of(Range range) {
    Cell bit = 1U << (31 - __builtin_clz(range.least ^ range.most));
    return range.most & ~(bit - 1);
}

/* The snapshot as a branch about the middle of a range that holds it. One half may be empty. */
static Branch halves(const Snapshots *snapshots, Snapshot snapshot, Cell middle) {
    Cell key = is_leaf(snapshot) ? leaf_of(snapshots, snapshot)->cell
                                 : branch_of(snapshots, snapshot)->middle;
    if (!is_leaf(snapshot) && key == middle) {
        return *branch_of(snapshots, snapshot);
    }
    return key < middle ? (Branch){middle, snapshot, ALL_DEFAULTS}
                        : (Branch){middle, ALL_DEFAULTS, snapshot};
}

static Snapshot change(Snapshots *snapshots, Snapshot from, const Change *changes, size_t count) {
    if (count == 0) {
        return from;
    }
    Range range = widened(snapshots, (Range){changes[0].cell, changes[count - 1].cell}, from);
    if (range.least == range.most) {
        return make_leaf(snapshots, changes);
    }
    Branch branch = halves(snapshots, from, middle_of(range));
    size_t low = 0;
    while (low < count && changes[low].cell < branch.middle) {
        low++;
    }
    branch.low = change(snapshots, branch.low, changes, low);
    branch.high = change(snapshots, branch.high, changes + low, count - low);
    return make_branch(snapshots, branch);
}

Snapshot snapshot_changed(Snapshots *snapshots, Snapshot from, const Changes *changes) {
    return change(snapshots, from, changes->items, changes->count);
}

static bool repeats(const Recollection *earlier, Snapshot from, const Store *store, Mark since) {
    Writes writes = store_writes(store, since);
    unsigned count = 0;
    for (const Entry *entry; earlier->from == from && (entry = writes_next(&writes)); count++) {
        if (count == earlier->count || entry->cell != earlier->cells[count] ||
            !word_equal(store_get(store, entry->cell), earlier->values[count])) {
            return false;
        }
    }
    return earlier->from == from && count == earlier->count;
}

/* With more writes than fit, it repeats nothing. */
static void recollect(Recollection *out, const Store *store, Mark since) {
    Writes writes = store_writes(store, since);
    out->count = 0;
    for (const Entry *entry; (entry = writes_next(&writes)); out->count++) {
        if (out->count == RECALLED_WRITES) {
            out->count = 0;
            return;
        }
        out->cells[out->count] = entry->cell;
        out->values[out->count] = store_get(store, entry->cell);
    }
}

Snapshot snapshot_written(Snapshots *snapshots, Snapshot from, const Store *store, Mark since) {
    Writes writes = store_writes(store, since);
    const Entry *last = writes_next(&writes);
    if (!last) {
        return from;
    }
    uint32_t mixed = (from * 31 + last->cell) * 0x9e3779b1U;
    Recollection *recollection = &snapshots->recollections[mixed >> (32 - RECOLLECTION_BITS)];
    if (!repeats(recollection, from, store, since)) {
        snapshots->changes.count = 0;
        store_changes(store, since, &snapshots->changes);
        recollection->from = from;
        recollection->to = snapshot_changed(snapshots, from, &snapshots->changes);
        recollect(recollection, store, since);
    }
    return recollection->to;
}

static Word value_in(const Snapshots *snapshots, Snapshot leaf, Cell cell) {
    if (leaf == ALL_DEFAULTS) {
        return cell_default(snapshots->pool, cell);
    }
    Word value;
    memcpy(&value, leaf_of(snapshots, leaf)->value, sizeof value);
    return value;
}

void snapshot_difference(const Snapshots *snapshots, Snapshot from, Snapshot to, Changes *out) {
    if (from == to) {
        return;
    }
    Range range = widened(snapshots, widened(snapshots, (Range){UINT32_MAX, 0}, from), to);
    if (range.least == range.most) {
        Cell cell = range.least;
        vec_push(out,
                 (Change){cell, value_in(snapshots, from, cell), value_in(snapshots, to, cell)});
        return;
    }
    Branch old = halves(snapshots, from, middle_of(range));
    Branch now = halves(snapshots, to, old.middle);
    snapshot_difference(snapshots, old.low, now.low, out);
    snapshot_difference(snapshots, old.high, now.high, out);
}
