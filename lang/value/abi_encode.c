/* abi.encode and abi.encodePacked. No type is recursive, so its depth bounds every recursion. */
#include "lang/value/abi.h"

AbiPlacement abi_placement(const Type *type, Meter *meter) {
    AbiPlacement whole = {type_is_dynamic(type), WORD_BYTES};
    meter->work++;
    if (type->kind == TYPE_FIXED_ARRAY) {
        whole = abi_placement(type->array.element, meter);
        whole.head *= type->array.length;
    } else if (type->kind == TYPE_STRUCT) {
        whole.head = 0;
        for (size_t i = 0; !whole.is_dynamic && i < type->fields.count; i++) {
            AbiPlacement field = abi_placement(type->fields.items[i].type, meter);
            whole = (AbiPlacement){field.is_dynamic, whole.head + field.head};
        }
    }
    return whole.is_dynamic ? (AbiPlacement){true, WORD_BYTES} : whole;
}

bool abi_can_pack(const Type *type) {
    for (; type_is_sequence(type); type = type->array.element) {
        if (type_is_dynamic(type->array.element)) {
            return false;
        }
    }
    return type->kind != TYPE_STRUCT;
}

typedef struct {
    const Memory *memory;
    Meter *meter;
    Packer bytes;
} Encoder;

/* Appends zeros. Parts may be shared, so the encoding can be far larger than the memory. */
static Fault extend(Encoder *encoder, size_t size) {
    Packer *bytes = &encoder->bytes;
    if (size > MAX_ENCODED_BYTES - bytes->count) {
        return FAULT_MEMORY_LIMIT;
    }
    vec_reserve(bytes, bytes->count + size);
    memset(bytes->items + bytes->count, 0, size);
    bytes->count += size;
    return meter_work(encoder->meter, (size + sizeof(uint64_t) - 1) / sizeof(uint64_t));
}

static Fault append_word(Encoder *encoder, Word word) {
    size_t at = encoder->bytes.count;
    Fault fault = extend(encoder, WORD_BYTES);
    if (!fault) {
        word_to_big_endian(word, encoder->bytes.items + at);
    }
    return fault;
}

static Fault append_text(Encoder *encoder, Word text, size_t multiple) {
    size_t at = encoder->bytes.count;
    size_t length = memory_length(encoder->memory, text).limb[0];
    const Word *bytes = memory_at(encoder->memory, memory_parts(type_bytes(), text));
    Fault fault = extend(encoder, (length + multiple - 1) / multiple * multiple);
    for (size_t i = 0; !fault && i < length; i++) {
        encoder->bytes.items[at + i] = word_first_byte(bytes[i]);
    }
    return fault;
}

static Fault append_value(Encoder *encoder, const Type *type, Word value);

static bool part_is_dynamic(Encoder *encoder, const Type *whole, size_t index, bool previous) {
    bool is_like_previous = index > 0 && type_is_sequence(whole);
    return is_like_previous ? previous
                            : abi_placement(type_of_part(whole, index), encoder->meter).is_dynamic;
}

/* The heads, and then the dynamic parts, whose offsets count from the first head. */
static Fault append_parts(Encoder *encoder, const Type *whole, const Word *parts, size_t count) {
    size_t start = encoder->bytes.count;
    bool is_dynamic = false;
    Fault fault = FAULT_NONE;
    VEC(size_t) deferred = {0}; /* of each dynamic part: its index, and where its offset goes */
    for (size_t i = 0; !fault && i < count; i++) {
        is_dynamic = part_is_dynamic(encoder, whole, i, is_dynamic);
        if (is_dynamic) {
            vec_push(&deferred, i);
            vec_push(&deferred, encoder->bytes.count);
        }
        fault = is_dynamic ? extend(encoder, WORD_BYTES)
                           : append_value(encoder, type_of_part(whole, i), parts[i]);
    }
    for (size_t i = 0; !fault && i < deferred.count; i += 2) {
        size_t index = deferred.items[i];
        word_to_big_endian(word_of(encoder->bytes.count - start),
                           encoder->bytes.items + deferred.items[i + 1]);
        fault = append_value(encoder, type_of_part(whole, index), parts[index]);
    }
    vec_free(&deferred);
    return fault;
}

static Fault append_elements(Encoder *encoder, const Type *type, Word object) {
    return append_parts(encoder, type, memory_at(encoder->memory, memory_parts(type, object)),
                        memory_part_count(encoder->memory, type, object));
}

static Fault append_value(Encoder *encoder, const Type *type, Word value) {
    if (type_is_value(type)) {
        return append_word(encoder, value);
    }
    Fault fault = type_is_dynamic(type)
                      ? append_word(encoder, memory_length(encoder->memory, value))
                      : FAULT_NONE;
    if (fault) {
        return fault;
    }
    return type_is_text(type) ? append_text(encoder, value, WORD_BYTES)
                              : append_elements(encoder, type, value);
}

/* A value takes only its own bytes, but an array's elements are padded as usual. */
static Fault append_packed(Encoder *encoder, const Type *type, Word value) {
    if (!type_is_value(type)) {
        return type_is_text(type) ? append_text(encoder, value, 1)
                                  : append_elements(encoder, type, value);
    }
    unsigned size = (type->bits + 7) / 8;
    unsigned unused = WORD_BYTES - size;
    Fault fault = append_word(
        encoder, type->kind == TYPE_FIXED_BYTES ? value : word_shift_left(value, 8 * unused));
    encoder->bytes.count -= fault ? 0 : unused;
    return fault;
}

static Fault append_all(Encoder *encoder, AbiEncoding encoding, const Word *parts) {
    size_t count = encoding.tuple->components.count;
    if (!encoding.packed) {
        return append_parts(encoder, encoding.tuple, parts, count);
    }
    Fault fault = FAULT_NONE;
    for (size_t i = 0; !fault && i < count; i++) {
        fault = append_packed(encoder, type_of_part(encoding.tuple, i), parts[i]);
    }
    return fault;
}

Fault abi_encode(Memory *memory, Meter *meter, AbiEncoding encoding, const Word *parts, Word *out) {
    Encoder encoder = {.memory = memory, .meter = meter};
    Fault fault = append_all(&encoder, encoding, parts);
    fault = fault ? fault : memory_text(memory, meter, packer_view(&encoder.bytes), out);
    vec_free(&encoder.bytes);
    return fault;
}

Fault abi_hash(const Memory *memory, Meter *meter, HashFunction function, AbiEncoding encoding,
               const Word *parts, Word *out) {
    enum { WORK_IN_A_HASH = 32 };
    Encoder encoder = {.memory = memory, .meter = meter};
    Fault fault = append_all(&encoder, encoding, parts);
    fault = fault ? fault : meter_work(meter, WORK_IN_A_HASH);
    if (!fault) {
        *out = hash_bytes(function, packer_view(&encoder.bytes));
    }
    vec_free(&encoder.bytes);
    return fault;
}
