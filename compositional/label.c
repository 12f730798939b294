/* The union of labels: omega = omega^ U omega-, in SEQl, SEQg and Para. */
#include "compositional/label.h"

#include "compositional/compositional.h"
#include "lang/base/table.h"

/* Up to this length, a scan is faster than a table. */
enum { SHORT_LABEL = 32 };

typedef struct IndexedRelay {
    uint64_t key;
    UT_hash_handle hh;
} IndexedRelay;

static uint64_t key_of(Sent relay) {
    return (uint64_t)relay.tx->id << 32 | relay.to;
}

static bool scan_finds(const Label *label, Sent relay) {
    for (size_t i = 0; i < label->count; i++) {
        if (label->items[i].tx == relay.tx && label->items[i].to == relay.to) {
            return true;
        }
    }
    return false;
}

static bool index_finds(LabelIndex *index, const Label *label, Sent relay) {
    for (; index->covered < label->count; index->covered++) {
        IndexedRelay *entry = arena_new(&index->arena, IndexedRelay);
        entry->key = key_of(label->items[index->covered]);
        HASH_ADD(hh, index->table, key, sizeof entry->key, entry);
    }
    uint64_t key = key_of(relay);
    const IndexedRelay *found = NULL;
    HASH_FIND(hh, index->table, &key, sizeof key, found);
    return found != NULL;
}

static bool label_has(const Label *label, LabelIndex *index, Sent relay) {
    return label->count <= SHORT_LABEL ? scan_finds(label, relay)
                                       : index_finds(index, label, relay);
}

void compositional_label_add(Label *label, LabelIndex *index, Reading reading, Sent relay) {
    if (!reading_merges(reading) || !label_has(label, index, relay)) {
        vec_push(label, relay);
    }
}

void compositional_label_index_free(LabelIndex *index) {
    if (index->covered > 0) {
        HASH_CLEAR(hh, index->table);
        arena_free(&index->arena);
        index->covered = 0;
    }
}

void compositional_unite(const Environment *environment, Label *into, const Label *other) {
    LabelIndex index = {0};
    size_t count = other->count;
    for (size_t i = 0; i < count; i++) {
        compositional_label_add(into, &index, environment->reading, other->items[i]);
    }
    compositional_label_index_free(&index);
}
