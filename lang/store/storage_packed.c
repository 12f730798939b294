/* Between storage and packed values, for whatever reads or sets the state from outside. */
#include "lang/store/parts.h"

/* A mapping's entry. Its key and then its value lie in a buffer that all the entries share. */
typedef struct {
    const Type *key_type;
    const Packer *buffer;
    size_t start, size;
} PackedEntry;

static Packed entry_bytes(const PackedEntry *entry) {
    return (Packed){entry->buffer->items + entry->start, entry->size};
}

static int by_key(const void *first, const void *second) {
    const PackedEntry *a = first;
    return packed_compare_keys(a->key_type, entry_bytes(a), entry_bytes(second));
}

static void pack_key(const Pool *pool, const Type *type, Word step, Packer *out) {
    if (type_is_text(type)) {
        Packed text = pool_step_text(pool, step);
        pack_word(out, word_of(text.size));
        pack_bytes(out, text.bytes, text.size);
    } else {
        pack_word(out, step);
    }
}

static bool is_default_from(const Packer *packer, size_t start) {
    while (start < packer->count && packer->items[start] == 0) {
        start++;
    }
    return start == packer->count;
}

static bool pack_stored(Stored from, unsigned depth, Packer *out);

static bool pack_mapping(Stored from, unsigned depth, Packer *out) {
    const Pool *pool = from.store->pool;
    const Type *key_type = from.type->mapping.key;
    VEC(PackedEntry) entries = {0};
    Packer buffer = {0};
    bool whole = true;
    for (Cell cell = cell_first_child(pool, from.cell); cell;
         cell = cell_next_sibling(pool, cell)) {
        if (!storage_holds_something(from.store, cell)) {
            continue;
        }
        size_t start = buffer.count;
        pack_key(pool, key_type, cell_step(pool, cell), &buffer);
        size_t value_start = buffer.count;
        Stored value = {from.store, cell, from.type->mapping.value};
        whole = pack_stored(value, depth + 1, &buffer) && whole;
        /* What it holds may all lie beyond an array's end, where the value does not reach. */
        if (is_default_from(&buffer, value_start)) {
            buffer.count = start;
        } else {
            vec_push(&entries, (PackedEntry){key_type, &buffer, start, buffer.count - start});
        }
    }
    if (entries.count > 1) {
        qsort(entries.items, entries.count, sizeof *entries.items, by_key);
    }
    pack_word(out, word_of(entries.count));
    for (size_t i = 0; i < entries.count; i++) {
        pack_bytes(out, entry_bytes(&entries.items[i]).bytes, entries.items[i].size);
    }
    vec_free(&entries);
    vec_free(&buffer);
    return whole;
}

static bool pack_stored(Stored from, unsigned depth, Packer *out) {
    if (type_is_value(from.type)) {
        pack_word(out, store_get(from.store, from.cell));
        return true;
    }
    if (depth > MAX_NESTING) {
        pack_default(out, from.type);
        return !storage_holds_something(from.store, from.cell);
    }
    if (from.type->kind == TYPE_MAPPING) {
        return pack_mapping(from, depth, out);
    }
    size_t count = stored_part_count(from);
    if (type_is_dynamic(from.type)) {
        pack_word(out, word_of(count));
    }
    bool whole = true;
    for (size_t i = 0; i < count; i++) {
        Stored part = stored_part_if_named(from, i);
        if (type_is_text(from.type)) {
            vec_push(out, word_first_byte(store_get(part.store, part.cell)));
        } else {
            whole = pack_stored(part, depth + 1, out) && whole;
        }
    }
    return whole;
}

bool storage_pack(Stored from, Packer *out) {
    return pack_stored(from, 0, out);
}

static void unpack_mapping(Stored place, Packed *in) {
    Pool *pool = place.store->pool;
    for (size_t left = unpack_word(in).limb[0]; left > 0; left--) {
        Word step = unpack_word(in);
        if (type_is_text(place.type->mapping.key)) {
            step = pool_text_step(pool, unpack_bytes(in, step.limb[0]));
        }
        Cell entry = cell_child(pool, place.cell, &step);
        storage_unpack((Stored){place.store, entry, place.type->mapping.value}, in);
    }
}

static void put(Stored place, Word value) {
    store_put(place.store, place.cell, &value);
}

void storage_unpack(Stored place, Packed *in) {
    if (type_is_value(place.type)) {
        put(place, unpack_word(in));
        return;
    }
    if (place.type->kind == TYPE_MAPPING) {
        unpack_mapping(place, in);
        return;
    }
    size_t old_count = stored_part_count(place);
    size_t count = old_count;
    if (type_is_dynamic(place.type)) {
        count = unpack_word(in).limb[0];
        put(place, word_of(count));
    }
    for (size_t i = 0; i < count; i++) {
        if (type_is_text(place.type)) {
            put(stored_part(place, i), word_of_byte(*unpack_bytes(in, 1).bytes));
        } else {
            storage_unpack(stored_part(place, i), in);
        }
    }
    for (size_t i = count; i < old_count; i++) {
        storage_delete(stored_part_if_named(place, i), &(Meter){0});
    }
}
