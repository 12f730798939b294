/* Solidity's memory: the structs, arrays and strings that temporaries refer to.
 *
 * A reference is an offset into `words`, and never 0. A struct is its fields. A sequence, fixed or
 * not, is its length and then its elements. A part of reference type is one word, a reference.
 * Allocation moves the words, so keep offsets and not pointers. Equal calls on equal memories give
 * equal references. A zeroed Memory is empty. */
#ifndef LANG_VALUE_MEMORY_H
#define LANG_VALUE_MEMORY_H

#include "lang/value/meter.h"
#include "lang/value/packed.h"

typedef struct {
    Words words;
} Memory;

static inline Word *memory_at(const Memory *memory, size_t offset) {
    return &memory->words.items[offset];
}

static inline size_t memory_field(Word reference, size_t field) {
    return reference.limb[0] + field;
}

static inline Word memory_length(const Memory *memory, Word reference) {
    return *memory_at(memory, reference.limb[0]);
}

static inline Fault memory_element(const Memory *memory, Word reference, Word index,
                                   size_t *offset) {
    if (!word_is_small(index) || index.limb[0] >= memory_length(memory, reference).limb[0]) {
        return FAULT_BAD_INDEX;
    }
    *offset = reference.limb[0] + 1 + index.limb[0];
    return FAULT_NONE;
}

/* Where the first field or element of an object is, and how many there are. */
static inline size_t memory_parts(const Type *type, Word reference) {
    return reference.limb[0] + (type->kind != TYPE_STRUCT);
}

static inline size_t memory_part_count(const Memory *memory, const Type *type, Word reference) {
    return type->kind == TYPE_STRUCT ? type->fields.count
                                     : memory_length(memory, reference).limb[0];
}

/* A new struct or sequence whose `count` parts are all zero, for the caller to fill in. */
Fault memory_allocate(Memory *memory, Meter *meter, const Type *type, size_t count, Word *out);

/* init(Type): zero for a value type, and otherwise a new object of default parts. */
Fault memory_default(Memory *memory, Meter *meter, const Type *type, Word *out);

/* `new T[](length)`, `new bytes(length)` and `new string(length)`. */
Fault memory_new(Memory *memory, Meter *meter, const Type *type, Word length, Word *out);

/* A struct or a fixed array from all its parts, which are not copied. */
Fault memory_compose(Memory *memory, Meter *meter, const Type *type, const Word *parts, Word *out);

/* A string or bytes with this content. */
Fault memory_text(Memory *memory, Meter *meter, Packed text, Word *out);

/* The strings or bytes joined, as by string.concat. A part of type bytesN is a value. */
Fault memory_concat(Memory *memory, Meter *meter, const Type *const *types, const Word *parts,
                    size_t count, Word *out);

/* bytesN(bytes): the first N bytes, padded with zeros. */
Word memory_leading_bytes(const Memory *memory, Word reference, const Type *fixed_bytes);

/* A deep copy within one memory. */
Fault memory_clone(Memory *memory, Meter *meter, const Type *type, Word reference, Word *out);

/* To and from packed form. Unpacking advances `in`. */
Fault memory_pack_object(const Memory *memory, Meter *meter, const Type *type, size_t object,
                         Packer *out);
Fault memory_unpack_object(Memory *memory, Meter *meter, const Type *type, Packed *in, Word *out);

/* These two take value types too. */
static inline Fault memory_pack(const Memory *memory, Meter *meter, const Type *type, Word value,
                                Packer *out) {
    if (!type_is_value(type)) {
        return memory_pack_object(memory, meter, type, value.limb[0], out);
    }
    pack_word(out, value);
    return FAULT_NONE;
}

static inline Fault memory_unpack(Memory *memory, Meter *meter, const Type *type, Packed *in,
                                  Word *out) {
    if (!type_is_value(type)) {
        return memory_unpack_object(memory, meter, type, in, out);
    }
    *out = unpack_word(in);
    return FAULT_NONE;
}

#endif
