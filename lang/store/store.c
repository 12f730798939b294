/* An open-addressed table of the cells that do not hold their default. Most reads are one cache
 * line: a slot holds its value if that is near zero, and cells named together sit together. */
#include "lang/store/store.h"

#include "lang/store/index.h"

enum { FIRST_SLOT_COUNT = 16, NEIGHBOUR_BITS = 2 };

typedef enum { FORM_SMALL, FORM_NEGATIVE, FORM_WIDE } Form;

typedef struct StoreSlot {
    Cell cell; /* NO_CELL if the slot is free */
    Form form;
    uint64_t low; /* limb 0, or a place in Store.wide */
} Slot;

Store *store_create(Pool *pool, Journal *journal) {
    Store *store = allocate(1, sizeof *store);
    store->pool = pool;
    store->journal = journal;
    store->zero_defaults = pool_has_zero_defaults(pool);
    return store;
}

void store_destroy(Store *store) {
    if (store) {
        vec_free(&store->declared);
        vec_free(&store->wide);
        free(store->slots);
        free(store);
    }
}

void store_copy(Store *copy, const Store *store) {
    if (copy->slot_count != store->slot_count) {
        free(copy->slots);
        copy->slots = store->slots ? allocate_table(store->slot_count, sizeof(Slot)) : NULL;
        copy->slot_count = store->slot_count;
    }
    if (copy->slots && store->slots) {
        memcpy(copy->slots, store->slots, store->slot_count * sizeof(Slot));
    }
    copy->used = store->used;
    vec_assign(&copy->declared, &store->declared);
    vec_assign(&copy->wide, &store->wide);
}

void store_declare(Store *store, const Variable *variable) {
    while (store->declared.count <= variable->index) {
        vec_push(&store->declared, false);
    }
    store->declared.items[variable->index] = true;
}

static inline size_t home_of(const Store *store, Cell cell) {
    uint64_t mixed = (cell >> NEIGHBOUR_BITS) * GOLDEN_MULTIPLIER;
    size_t group = (size_t)((__uint128_t)mixed * store->slot_count >> 64);
    return group ^ cell % (1 << NEIGHBOUR_BITS);
}

/* The cell's slot, or the free one that it would take. There is a table. */
static inline Slot *slot_for(const Store *store, Cell cell) {
    size_t at = home_of(store, cell);
    while (store->slots[at].cell != cell && store->slots[at].cell != NO_CELL) {
        at = (at + 1) & (store->slot_count - 1);
    }
    return &store->slots[at];
}

static inline Word value_in(const Store *store, const Slot *slot) {
    if (slot->form == FORM_WIDE) {
        return store->wide.items[slot->low];
    }
    uint64_t fill = slot->form == FORM_NEGATIVE ? UINT64_MAX : 0;
    return (Word){.half = {{slot->low, fill}, {fill, fill}}};
}

static inline Word default_of(const Store *store, Cell cell) {
    return store->zero_defaults ? word_of(0) : cell_default(store->pool, cell);
}

__attribute__((noinline)) static Word uncommon_value(const Store *store, const Slot *slot,
                                                     Cell cell) {
    return slot && slot->cell ? value_in(store, slot) : default_of(store, cell);
}

/* A free slot is all zeros, so it reads as a small 0. */
static inline bool reads_as_low(const Store *store, const Slot *slot) {
    return slot->form == FORM_SMALL && store->zero_defaults;
}

__attribute__((noinline)) static Word watched_value(const Store *store, const Slot *slot,
                                                    Cell cell) {
    store->watcher->touch(store->watcher->self, cell);
    return uncommon_value(store, slot, cell);
}

Word store_get(const Store *store, Cell cell) {
    const Slot *slot = store->slots ? slot_for(store, cell) : NULL;
    if (store->watcher) {
        return watched_value(store, slot, cell);
    }
    return slot && reads_as_low(store, slot) ? word_of(slot->low)
                                             : uncommon_value(store, slot, cell);
}

void store_prefetch(const Store *store, Cell cell) {
    if (store->slots) {
        prefetch(&store->slots[home_of(store, cell)]);
    }
}

__attribute__((noinline)) static void grow(Store *store) {
    Slot *old = store->slots;
    size_t old_count = store->slot_count;
    store->slot_count = old ? 2 * old_count : FIRST_SLOT_COUNT;
    store->slots = allocate_table(store->slot_count, sizeof *store->slots);
    for (size_t i = 0; old && i < old_count; i++) {
        if (old[i].cell) {
            *slot_for(store, old[i].cell) = old[i];
        }
    }
    free(old);
}

static inline bool is_crowded(const Store *store) {
    return store->used * 8 >= store->slot_count * 5;
}

/* Like slot_for(), with room to fill the slot if it is free. */
static inline Slot *slot_to_write(Store *store, Cell cell) {
    if (is_crowded(store)) {
        grow(store);
    }
    return slot_for(store, cell);
}

/* Closes the gap by moving later slots back, so that rolled-back writes leave nothing behind. */
__attribute__((noinline)) static void vacate(Store *store, Slot *slot) {
    size_t mask = store->slot_count - 1;
    size_t gap = (size_t)(slot - store->slots);
    for (size_t at = (gap + 1) & mask; store->slots[at].cell; at = (at + 1) & mask) {
        size_t displacement = (at - home_of(store, store->slots[at].cell)) & mask;
        if (displacement >= ((at - gap) & mask)) {
            store->slots[gap] = store->slots[at];
            gap = at;
        }
    }
    store->slots[gap] = (Slot){0};
    store->used--;
}

static size_t keep_wide(Store *store, Word value) {
    if (!store->free_wide) {
        vec_push(&store->wide, value);
        return store->wide.count - 1;
    }
    size_t place = store->free_wide - 1;
    store->free_wide = store->wide.items[place].limb[0];
    store->wide.items[place] = value;
    return place;
}

__attribute__((noinline)) static void fill(Store *store, Slot *slot, Cell cell, Word value) {
    if (slot->form == FORM_WIDE) {
        store->wide.items[slot->low].limb[0] = store->free_wide;
        store->free_wide = slot->low + 1;
    }
    store->used += slot->cell == NO_CELL;
    if (word_equal(value, default_of(store, cell))) {
        vacate(store, slot);
    } else if (word_is_small(value)) {
        *slot = (Slot){cell, FORM_SMALL, value.limb[0]};
    } else if (word_is_small(word_complement(value))) {
        *slot = (Slot){cell, FORM_NEGATIVE, value.limb[0]};
    } else {
        *slot = (Slot){cell, FORM_WIDE, keep_wide(store, value)};
    }
}

static inline void record(Store *store, Cell cell, Word old) {
    Entry *entry = journal_append_linked(store->journal, ENTRY_CELL, store, &store->written);
    entry->cell = cell;
    entry->old = old;
    if (!store->owner) {
        store->journal->shared_written = store->written;
    }
}

/* fill(), for a slot that reads as its `low` and a value of one limb. */
static inline void fill_low(Store *store, Slot *slot, Cell cell, uint64_t low) {
    store->used += slot->cell == NO_CELL;
    slot->cell = cell;
    slot->low = low;
    if (low == 0) {
        vacate(store, slot);
    }
}

/* `now` is a copy, since the value may lie in the journal, which is about to move. */
__attribute__((noinline)) static void put_uncommon(Store *store, Slot *slot, Cell cell, Word now) {
    Word old =
        store->watcher ? watched_value(store, slot, cell) : uncommon_value(store, slot, cell);
    if (!word_equal(old, now)) {
        record(store, cell, old);
        fill(store, slot, cell, now);
    }
}

void store_put(Store *store, Cell cell, const Word *value) {
    Slot *slot = slot_to_write(store, cell);
    uint64_t low = value->limb[0];
    if (!reads_as_low(store, slot) || !word_is_small(*value) || store->watcher) {
        put_uncommon(store, slot, cell, *value);
    } else if (slot->low != low) {
        record(store, cell, word_of(slot->low));
        fill_low(store, slot, cell, low);
    }
}

void store_undo(Store *store, const Entry *entry) {
    store->written = entry->previous;
    Slot *slot = slot_for(store, entry->cell); /* which had room, or the table has grown since */
    if (reads_as_low(store, slot) && word_is_small(entry->old)) {
        fill_low(store, slot, entry->cell, entry->old.limb[0]);
    } else {
        fill(store, slot, entry->cell, entry->old);
    }
}

/* While changes are sorted, `now` holds the age of each write. */
static int by_cell_then_oldest(const void *first, const void *second) {
    const Change *a = first;
    const Change *b = second;
    if (a->cell != b->cell) {
        return a->cell < b->cell ? -1 : 1;
    }
    return word_compare(b->now, a->now, false);
}

static void sort_from(Changes *changes, size_t start) {
    if (changes->count - start > 1) {
        qsort(changes->items + start, changes->count - start, sizeof(Change), by_cell_then_oldest);
    }
}

/* Keeps the list in order as it goes, so long as it is short. False if it is not. */
static bool list_few_cells(Writes writes, Changes *out) {
    enum { FEW = 16 };
    vec_reserve(out, out->count + FEW);
    Change *list = out->items + out->count;
    size_t count = 0;
    for (const Entry *entry; (entry = writes_next(&writes));) {
        size_t at = 0;
        while (at < count && list[at].cell < entry->cell) {
            at++;
        }
        if (at == count || list[at].cell != entry->cell) {
            if (count == FEW) {
                return false;
            }
            for (size_t i = count++; i > at; i--) {
                list[i] = list[i - 1];
            }
        }
        list[at].cell = entry->cell;
        list[at].old = entry->old;
    }
    out->count += count;
    return true;
}

void store_changes(const Store *store, Mark since, Changes *out) {
    size_t start = out->count;
    Writes writes = store_writes(store, since);
    if (store->written > since && !list_few_cells(writes, out)) {
        for (const Entry *entry; (entry = writes_next(&writes));) {
            vec_push(out, (Change){entry->cell, entry->old, word_of(out->count)});
        }
        sort_from(out, start);
    }
    size_t kept = start;
    Cell previous = NO_CELL;
    for (size_t i = start; i < out->count; i++) {
        Change *change = &out->items[i];
        if (change->cell != previous) {
            previous = change->cell;
            change->now = store_get(store, change->cell);
            if (!word_equal(change->old, change->now) && kept++ != i) {
                out->items[kept - 1] = *change;
            }
        }
    }
    out->count = kept;
}

void store_contents(const Store *store, Changes *out) {
    size_t start = out->count;
    for (size_t i = 0; i < store->slot_count; i++) {
        const Slot *slot = &store->slots[i];
        if (slot->cell) {
            vec_push(out,
                     (Change){slot->cell, default_of(store, slot->cell), value_in(store, slot)});
        }
    }
    sort_from(out, start);
}

__attribute__((noinline)) static bool read_alike(const Store *a, const Store *b, Cell cell) {
    return word_equal(store_get(a, cell), store_get(b, cell));
}

/* Slots that hold a value of one limb, or none, can be compared as they are. False decides nothing.
 */
static inline bool slots_alike(const Store *a, const Store *b, Cell cell) {
    if (!a->slots || !b->slots) {
        return false;
    }
    const Slot *left = slot_for(a, cell);
    const Slot *right = slot_for(b, cell);
    return left->form != FORM_WIDE && memcmp(left, right, sizeof *left) == 0;
}

static inline Cell lesser_difference(const Store *a, const Store *b, Cell cell, Cell least) {
    bool lesser = least == NO_CELL || cell < least;
    return lesser && !slots_alike(a, b, cell) && !read_alike(a, b, cell) ? cell : least;
}

/* Equal stores were mostly written alike, so the two lists are walked in step. */
static Cell recent_difference(const Store *a, const Store *b) {
    Writes a_writes = store_writes(a, a->journal->base);
    Writes b_writes = store_writes(b, b->journal->base);
    Cell least = NO_CELL;
    for (;;) {
        const Entry *in_a = writes_next(&a_writes);
        const Entry *in_b = writes_next(&b_writes);
        if (!in_a && !in_b) {
            return least;
        }
        if (in_a) {
            least = lesser_difference(a, b, in_a->cell, least);
        }
        if (in_b && (!in_a || in_a->cell != in_b->cell)) {
            least = lesser_difference(a, b, in_b->cell, least);
        }
    }
}

static Cell difference_in_slots(const Store *a, const Store *b, Cell least) {
    for (size_t i = 0; i < a->slot_count; i++) {
        if (a->slots[i].cell) {
            least = lesser_difference(a, b, a->slots[i].cell, least);
        }
    }
    return least;
}

static Cell declaration_difference(const Store *a, const Store *b) {
    for (Variable variable = {0};
         variable.index < a->declared.count || variable.index < b->declared.count;
         variable.index++) {
        if (store_declares(a, &variable) != store_declares(b, &variable)) {
            return cell_of_variable(&variable);
        }
    }
    return NO_CELL;
}

static bool laid_out_alike(const Store *a, const Store *b) {
    return a->slot_count == b->slot_count && a->wide.count == b->wide.count &&
           (!a->slots || memcmp(a->slots, b->slots, a->slot_count * sizeof(Slot)) == 0) &&
           (!a->wide.count ||
            memcmp(a->wide.items, b->wide.items, a->wide.count * sizeof(Word)) == 0);
}

__attribute__((noinline)) Cell store_difference(const Store *a, const Store *b, Extent extent) {
    if (a == b) {
        return NO_CELL;
    }
    if (extent == EXTENT_RECENT) {
        bool written = a->written > a->journal->base || b->written > b->journal->base;
        return written ? recent_difference(a, b) : NO_CELL;
    }
    Cell least = declaration_difference(a, b);
    if (laid_out_alike(a, b)) {
        return least;
    }
    least = difference_in_slots(a, b, least);
    return least == NO_CELL && a->used == b->used ? NO_CELL : difference_in_slots(b, a, least);
}
