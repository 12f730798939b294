#include "lang/store/storage.h"

#include "lang/store/parts.h"

enum { SHORT_KEY_BYTES = 256 };

Cell storage_variable(Pool *pool, const Variable *variable, const Word *owner) {
    Cell cell = cell_of_variable(variable);
    return scope_is_keyed(variable->scope) ? cell_child(pool, cell, owner) : cell;
}

Cell storage_field(Pool *pool, Cell structure, unsigned field) {
    Word step = word_of(field);
    return cell_child(pool, structure, &step);
}

Word storage_length(Stored sequence) {
    return word_of(stored_part_count(sequence));
}

Fault storage_element(Stored sequence, Word index, Cell *out) {
    if (!word_is_small(index) || index.limb[0] >= stored_part_count(sequence)) {
        return FAULT_BAD_INDEX;
    }
    *out = cell_child(sequence.store->pool, sequence.cell, &index);
    return FAULT_NONE;
}

static Word text_step(Pool *pool, const Memory *memory, Word text) {
    size_t length = memory_length(memory, text).limb[0];
    uint8_t short_key[SHORT_KEY_BYTES];
    uint8_t *bytes = length <= sizeof short_key ? short_key : allocate(length, 1);
    for (size_t i = 0; i < length; i++) {
        bytes[i] = word_first_byte(*memory_at(memory, text.limb[0] + 1 + i));
    }
    Word step = pool_text_step(pool, (Packed){length ? bytes : NULL, length});
    if (bytes != short_key) {
        free(bytes);
    }
    return step;
}

Cell storage_entry(Stored mapping, const Memory *memory, Word key) {
    Pool *pool = mapping.store->pool;
    Word step = type_is_text(mapping.type->mapping.key) ? text_step(pool, memory, key) : key;
    return cell_child(pool, mapping.cell, &step);
}

static Fault write_cell(Stored place, Meter *meter, Word value) {
    store_put(place.store, place.cell, &value);
    return meter_write(meter);
}

/* Only a cell that changes counts as written, so a large and mostly empty array can be cleared. */
static Fault clear_cell(Stored place, Meter *meter) {
    return word_is_zero(store_get(place.store, place.cell)) ? FAULT_NONE
                                                            : write_cell(place, meter, word_of(0));
}

static Fault clear(Stored place, Meter *meter, unsigned depth);

static Fault clear_parts(Stored whole, size_t first, size_t end, Meter *meter, unsigned depth) {
    Fault fault = first < end ? meter_work(meter, end - first) : FAULT_NONE;
    for (size_t i = first; !fault && i < end; i++) {
        fault = clear(stored_part_if_named(whole, i), meter, depth + 1);
    }
    return fault;
}

static Fault clear(Stored place, Meter *meter, unsigned depth) {
    if (type_is_value(place.type)) {
        return clear_cell(place, meter);
    }
    if (place.type->kind == TYPE_MAPPING) {
        return FAULT_NONE;
    }
    if (depth > MAX_NESTING) {
        return FAULT_NESTING_LIMIT;
    }
    Fault fault = clear_parts(place, 0, stored_part_count(place), meter, depth);
    return fault || !type_is_dynamic(place.type) ? fault : clear_cell(place, meter);
}

Fault storage_delete(Stored place, Meter *meter) {
    return clear(place, meter, 0);
}

Fault storage_push(Stored sequence, Meter *meter, Cell *element) {
    size_t length = stored_part_count(sequence);
    *element = stored_part(sequence, length).cell;
    return write_cell(sequence, meter, word_of(length + 1));
}

Fault storage_pop(Stored sequence, Meter *meter) {
    size_t length = stored_part_count(sequence);
    if (length == 0) {
        return FAULT_EMPTY_POP;
    }
    Fault fault = clear_parts(sequence, length - 1, length, meter, 0);
    return fault ? fault : write_cell(sequence, meter, word_of(length - 1));
}

static Fault load(Stored from, Memory *memory, Meter *meter, unsigned depth, Word *out) {
    if (type_is_value(from.type)) {
        *out = store_get(from.store, from.cell);
        return FAULT_NONE;
    }
    if (depth > MAX_NESTING) {
        return FAULT_NESTING_LIMIT;
    }
    size_t count = stored_part_count(from);
    Word object = {{0}};
    Fault fault = memory_allocate(memory, meter, from.type, count, &object);
    for (size_t i = 0; !fault && i < count; i++) {
        Word part = {{0}};
        fault = load(stored_part_if_named(from, i), memory, meter, depth + 1, &part);
        *memory_at(memory, memory_parts(from.type, object) + i) = part;
    }
    *out = object;
    return fault;
}

Fault storage_to_memory(Stored from, Memory *memory, Meter *meter, Word *out) {
    return load(from, memory, meter, 0, out);
}

/* What a copy reads: a value in `memory` if there is one, and otherwise a cell. */
typedef struct {
    const Memory *memory;
    Word value;
    Stored stored; /* its type serves both */
} Origin;

static Origin origin_part(const Origin *whole, size_t index) {
    const Type *type = whole->stored.type;
    if (!whole->memory) {
        /* Named, since a copy that overlaps its source may yet write there. */
        return (Origin){.stored = stored_part(whole->stored, index)};
    }
    Word part = *memory_at(whole->memory, memory_parts(type, whole->value) + index);
    return (Origin){whole->memory, part, {.type = type_of_part(type, index)}};
}

/* In Solidity's order: the length, then each part, then what is left over. */
static Fault copy(Stored place, const Origin *from, Meter *meter, unsigned depth) {
    Stored stored = from->stored;
    if (type_is_value(place.type)) {
        return write_cell(place, meter,
                          from->memory ? from->value : store_get(stored.store, stored.cell));
    }
    if (place.type->kind == TYPE_MAPPING ||
        (stored.store == place.store && stored.cell == place.cell)) {
        return FAULT_NONE;
    }
    if (depth > MAX_NESTING) {
        return FAULT_NESTING_LIMIT;
    }
    size_t count = from->memory ? memory_part_count(from->memory, stored.type, from->value)
                                : stored_part_count(stored);
    size_t old_count = stored_part_count(place);
    Fault fault = meter_work(meter, count);
    if (!fault && type_is_dynamic(place.type)) {
        fault = write_cell(place, meter, word_of(count));
    }
    for (size_t i = 0; !fault && i < count; i++) {
        Origin part = origin_part(from, i);
        fault = copy(stored_part(place, i), &part, meter, depth + 1);
    }
    return fault ? fault : clear_parts(place, count, old_count, meter, depth);
}

Fault storage_from_memory(Stored place, const Memory *memory, Meter *meter, const Type *type,
                          Word reference) {
    return copy(place, &(Origin){memory, reference, {.type = type}}, meter, 0);
}

Fault storage_from_storage(Stored place, Stored from, Meter *meter) {
    return copy(place, &(Origin){.stored = from}, meter, 0);
}

/* Without recursion: through a mapping, a recursive struct can be nested without limit. */
Cell storage_next_below(const Pool *pool, Cell root, Cell at) {
    Cell next = cell_first_child(pool, at);
    for (; next == NO_CELL && at != root; at = cell_parent(pool, at)) {
        next = cell_next_sibling(pool, at);
    }
    return next;
}

bool storage_holds_something(const Store *store, Cell cell) {
    for (Cell at = cell; at != NO_CELL; at = storage_next_below(store->pool, cell, at)) {
        if (!word_equal(store_get(store, at), cell_default(store->pool, at))) {
            return true;
        }
    }
    return false;
}

Fault storage_charge_key(Stored mapping, const Memory *memory, Word key, Meter *meter) {
    return type_is_text(mapping.type->mapping.key)
               ? meter_work(meter, memory_length(memory, key).limb[0] / sizeof(uint64_t))
               : FAULT_NONE;
}

Fault storage_charge_copies(const Store *globals, Mark since, Meter *meter) {
    /* Counting the changes takes a sort, and mostly they are far too few to matter. */
    if (meter->writes * meter_copies(meter) <= MAX_WRITES / 64) {
        return FAULT_NONE;
    }
    Changes changes = {0};
    store_changes(globals, since, &changes);
    size_t copies = changes.count * meter->mirrors;
    vec_free(&changes);
    return meter_writes(meter, copies);
}
