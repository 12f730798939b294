/* abi.decode. Like solc's decoder, it reads only what the offsets lead to: they may overlap, go in
 * any order or be unaligned, and padding and trailing bytes may hold anything or be missing. */
#include "lang/value/abi.h"

typedef struct {
    Memory *memory;
    Meter *meter;
    size_t data, size; /* where in the memory the first byte is, and how many there are */
} Decoder;

static bool has_bytes(const Decoder *decoder, size_t at, size_t count) {
    return at <= decoder->size && count <= decoder->size - at;
}

static Fault read_word(const Decoder *decoder, size_t at, Word *out) {
    uint8_t bytes[WORD_BYTES];
    if (!has_bytes(decoder, at, WORD_BYTES)) {
        return FAULT_BAD_ENCODING;
    }
    for (size_t i = 0; i < WORD_BYTES; i++) {
        bytes[i] = word_first_byte(*memory_at(decoder->memory, decoder->data + at + i));
    }
    *out = word_from_big_endian(bytes);
    return meter_stack_work(decoder->meter, WORD_BYTES / sizeof(uint64_t));
}

/* An offset or a length, neither of which can usefully be more than the size of the data. */
static Fault read_size(const Decoder *decoder, size_t at, size_t *out) {
    Word word = {{0}};
    Fault fault = read_word(decoder, at, &word);
    *out = word.limb[0];
    return fault || (word_is_small(word) && *out <= decoder->size) ? fault : FAULT_BAD_ENCODING;
}

static Fault read_value(const Decoder *decoder, const Type *type, size_t at, Word *out);

/* The part whose head is at `*head`, among heads that begin at `start`. Advances `head`. */
static Fault read_part(const Decoder *decoder, const Type *type, AbiPlacement placement,
                       size_t start, size_t *head, Word *out) {
    size_t at = *head;
    *head += placement.head;
    if (!placement.is_dynamic) {
        return read_value(decoder, type, at, out);
    }
    size_t offset = 0;
    Fault fault = read_size(decoder, at, &offset);
    return fault ? fault : read_value(decoder, type, start + offset, out);
}

static Fault read_text(const Decoder *decoder, const Type *type, size_t at, size_t length,
                       Word *out) {
    Fault fault = has_bytes(decoder, at, length)
                      ? memory_allocate(decoder->memory, decoder->meter, type, length, out)
                      : FAULT_BAD_ENCODING;
    if (!fault) {
        memcpy(memory_at(decoder->memory, memory_parts(type, *out)),
               memory_at(decoder->memory, decoder->data + at), length * sizeof(Word));
    }
    return fault;
}

/* An array's heads must all be there before it is allocated. */
static Fault read_object(const Decoder *decoder, const Type *type, size_t start, size_t count,
                         Word *out) {
    bool is_array = type->kind != TYPE_STRUCT;
    AbiPlacement placement = {0};
    if (is_array) {
        placement = abi_placement(type->array.element, decoder->meter);
    }
    Fault fault = has_bytes(decoder, start, count * placement.head)
                      ? memory_allocate(decoder->memory, decoder->meter, type, count, out)
                      : FAULT_BAD_ENCODING;
    size_t head = start;
    for (size_t i = 0; !fault && i < count; i++) {
        const Type *part_type = type_of_part(type, i);
        Word part = {{0}};
        placement = is_array ? placement : abi_placement(part_type, decoder->meter);
        fault = read_part(decoder, part_type, placement, start, &head, &part);
        *memory_at(decoder->memory, memory_parts(type, *out) + i) = part;
    }
    return fault;
}

static Fault read_value(const Decoder *decoder, const Type *type, size_t at, Word *out) {
    if (type_is_value(type)) {
        Fault fault = read_word(decoder, at, out);
        return fault || word_equal(word_wrap(type, *out), *out) ? fault : FAULT_BAD_ENCODING;
    }
    if (!type_is_dynamic(type)) {
        return read_object(decoder, type, at, type_part_count(type), out);
    }
    size_t length = 0;
    Fault fault = read_size(decoder, at, &length);
    return fault ? fault
                 : (type_is_text(type) ? read_text : read_object)(decoder, type, at + WORD_BYTES,
                                                                  length, out);
}

Fault abi_decode(Memory *memory, Meter *meter, const Type *type, Word data, Word *out) {
    Decoder decoder = {memory, meter, memory_parts(type_bytes(), data),
                       memory_length(memory, data).limb[0]};
    size_t head = 0;
    Fault fault = FAULT_NONE;
    for (size_t i = 0; !fault && i < type_value_count(type); i++) {
        const Type *part = type_of_value(type, i);
        fault = read_part(&decoder, part, abi_placement(part, meter), 0, &head, &out[i]);
    }
    return fault;
}
