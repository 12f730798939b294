/* A struct can reach itself through a dynamic array, so every walk counts its depth. */
#include "lang/value/memory.h"

#include <string.h>

typedef struct {
    Memory *memory;
    Meter *meter;
} Builder;

Fault memory_allocate(Memory *memory, Meter *meter, const Type *type, size_t count, Word *out) {
    size_t start = memory->words.count ? memory->words.count : 1;
    size_t header = type->kind != TYPE_STRUCT;
    if (count > MAX_MEMORY_WORDS || start + header + count > MAX_MEMORY_WORDS ||
        (start + header + count) * meter_copies(meter) > MAX_JOINT_MEMORY_WORDS) {
        return FAULT_MEMORY_LIMIT;
    }
    Fault fault = meter_stack_work(meter, header + count);
    if (fault) {
        return fault;
    }
    size_t end = start + header + count;
    vec_reserve(&memory->words, end);
    memset(memory_at(memory, memory->words.count), 0, (end - memory->words.count) * sizeof(Word));
    memory->words.count = end;
    if (header) {
        *memory_at(memory, start) = word_of(count);
    }
    *out = word_of(start);
    return FAULT_NONE;
}

static bool holds_only_values(const Type *type) {
    return type->kind != TYPE_STRUCT && type_is_value(type->array.element);
}

static size_t default_part_count(const Type *type) {
    return type_is_dynamic(type) ? 0 : type_part_count(type);
}

static Fault build_default(Builder builder, const Type *type, size_t count, unsigned depth,
                           Word *out) {
    if (depth > MAX_NESTING) {
        return FAULT_NESTING_LIMIT;
    }
    Word object = {{0}};
    Fault fault = memory_allocate(builder.memory, builder.meter, type, count, &object);
    for (size_t i = 0; !fault && i < count && !holds_only_values(type); i++) {
        const Type *part_type = type_of_part(type, i);
        Word part = {{0}};
        if (!type_is_value(part_type)) {
            fault =
                build_default(builder, part_type, default_part_count(part_type), depth + 1, &part);
            *memory_at(builder.memory, memory_parts(type, object) + i) = part;
        }
    }
    *out = object;
    return fault;
}

Fault memory_default(Memory *memory, Meter *meter, const Type *type, Word *out) {
    if (type_is_value(type)) {
        *out = word_of(0);
        return FAULT_NONE;
    }
    return build_default((Builder){memory, meter}, type, default_part_count(type), 0, out);
}

Fault memory_new(Memory *memory, Meter *meter, const Type *type, Word length, Word *out) {
    if (!word_is_small(length)) {
        return FAULT_HUGE_ARRAY;
    }
    return build_default((Builder){memory, meter}, type, length.limb[0], 0, out);
}

Fault memory_compose(Memory *memory, Meter *meter, const Type *type, const Word *parts, Word *out) {
    size_t count = type_part_count(type);
    Word object;
    Fault fault = memory_allocate(memory, meter, type, count, &object);
    if (!fault) {
        memcpy(memory_at(memory, memory_parts(type, object)), parts, count * sizeof *parts);
        *out = object;
    }
    return fault;
}

Fault memory_text(Memory *memory, Meter *meter, Packed text, Word *out) {
    Fault fault = memory_allocate(memory, meter, type_bytes(), text.size, out);
    for (size_t i = 0; !fault && i < text.size; i++) {
        *memory_at(memory, out->limb[0] + 1 + i) = word_of_byte(text.bytes[i]);
    }
    return fault;
}

static size_t byte_count(const Memory *memory, const Type *type, Word part) {
    return type_is_value(type) ? type->bits / 8 : memory_length(memory, part).limb[0];
}

static Word byte_of(const Memory *memory, const Type *type, Word part, size_t index) {
    if (type_is_value(type)) {
        return word_of_byte(word_first_byte(word_shift_left(part, 8 * (unsigned)index)));
    }
    return *memory_at(memory, memory_parts(type, part) + index);
}

Fault memory_concat(Memory *memory, Meter *meter, const Type *const *types, const Word *parts,
                    size_t count, Word *out) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += byte_count(memory, types[i], parts[i]);
    }
    Word joined;
    Fault fault = memory_allocate(memory, meter, type_bytes(), total, &joined);
    if (fault) {
        return fault;
    }
    size_t next = memory_parts(type_bytes(), joined);
    for (size_t i = 0; i < count; i++) {
        size_t length = byte_count(memory, types[i], parts[i]);
        for (size_t j = 0; j < length; j++) {
            *memory_at(memory, next++) = byte_of(memory, types[i], parts[i], j);
        }
    }
    *out = joined;
    return FAULT_NONE;
}

Word memory_leading_bytes(const Memory *memory, Word reference, const Type *fixed_bytes) {
    size_t length = memory_length(memory, reference).limb[0];
    Word out = {{0}};
    for (size_t i = 0; i < length && i < fixed_bytes->bits / 8; i++) {
        out.limb[3 - i / 8] |= byte_of(memory, type_bytes(), reference, i).limb[3] >> i % 8 * 8;
    }
    return out;
}

static Fault build_clone(Builder builder, const Type *type, Word value, unsigned depth, Word *out) {
    if (type_is_value(type)) {
        *out = value;
        return FAULT_NONE;
    }
    if (depth > MAX_NESTING) {
        return FAULT_NESTING_LIMIT;
    }
    size_t count = memory_part_count(builder.memory, type, value);
    Word copy = {{0}};
    Fault fault = memory_allocate(builder.memory, builder.meter, type, count, &copy);
    for (size_t i = 0; !fault && i < count; i++) {
        Word part = *memory_at(builder.memory, memory_parts(type, value) + i);
        fault = build_clone(builder, type_of_part(type, i), part, depth + 1, &part);
        *memory_at(builder.memory, memory_parts(type, copy) + i) = part;
    }
    *out = copy;
    return fault;
}

Fault memory_clone(Memory *memory, Meter *meter, const Type *type, Word reference, Word *out) {
    return build_clone((Builder){memory, meter}, type, reference, 0, out);
}

typedef struct {
    const Memory *memory;
    Meter *meter;
    Packer *out;
    size_t words; /* that unpacking will need, where shared parts are no longer shared */
} Packing;

static Fault pack_object(Packing *packing, const Type *type, Word object, unsigned depth) {
    if (depth > MAX_NESTING) {
        return FAULT_NESTING_LIMIT;
    }
    size_t count = memory_part_count(packing->memory, type, object);
    packing->words += count;
    if (packing->words > MAX_MEMORY_WORDS) {
        return FAULT_MEMORY_LIMIT;
    }
    if (type_is_dynamic(type)) {
        pack_word(packing->out, word_of(count));
    }
    Fault fault = meter_work(packing->meter, count);
    const Word *parts = memory_at(packing->memory, memory_parts(type, object));
    for (size_t i = 0; !fault && i < count; i++) {
        if (type_is_text(type)) {
            vec_push(packing->out, word_first_byte(parts[i]));
        } else if (type_is_value(type_of_part(type, i))) {
            pack_word(packing->out, parts[i]);
        } else {
            fault = pack_object(packing, type_of_part(type, i), parts[i], depth + 1);
        }
    }
    return fault;
}

Fault memory_pack_object(const Memory *memory, Meter *meter, const Type *type, size_t object,
                         Packer *out) {
    return pack_object(&(Packing){memory, meter, out, 0}, type, word_of(object), 0);
}

static Fault build_unpacked(Builder builder, const Type *type, Packed *in, unsigned depth,
                            Word *out) {
    if (depth > MAX_NESTING) {
        return FAULT_NESTING_LIMIT;
    }
    size_t count = type_is_dynamic(type) ? unpack_word(in).limb[0] : type_part_count(type);
    if (type_is_text(type)) {
        return memory_text(builder.memory, builder.meter, unpack_bytes(in, count), out);
    }
    Word object = {{0}};
    Fault fault = memory_allocate(builder.memory, builder.meter, type, count, &object);
    for (size_t i = 0; !fault && i < count; i++) {
        const Type *part_type = type_of_part(type, i);
        Word part = {{0}};
        if (type_is_value(part_type)) {
            part = unpack_word(in);
        } else {
            fault = build_unpacked(builder, part_type, in, depth + 1, &part);
        }
        *memory_at(builder.memory, memory_parts(type, object) + i) = part;
    }
    *out = object;
    return fault;
}

Fault memory_unpack_object(Memory *memory, Meter *meter, const Type *type, Packed *in, Word *out) {
    return build_unpacked((Builder){memory, meter}, type, in, 0, out);
}
