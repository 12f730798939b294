/* Values as canonical bytes, which refer to nothing: equal values have equal bytes. Arguments,
 * return values and the state in scenarios travel in this form. The reader supplies the type.
 *
 *   a value type      one word             fixed array, struct    the parts in order
 *   string, bytes     length, raw bytes    dynamic array          length, the elements
 *   mapping           count, then each key and value; ordered by key, with no default value
 *
 * Lengths and counts are words. Several values, such as arguments, simply follow each other.
 * A word takes 1 to 33 bytes, fewer the nearer it is to zero. A default value is all zero bytes. */
#ifndef LANG_VALUE_PACKED_H
#define LANG_VALUE_PACKED_H

#include "lang/value/word.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Packed;

typedef VEC(uint8_t) Packer;

void pack_word(Packer *out, Word word);
void pack_bytes(Packer *out, const void *bytes, size_t size); /* raw, with no length */
void pack_default(Packer *out, const Type *type);

static inline Packed packer_view(const Packer *packer) {
    return (Packed){packer->items, packer->count};
}

/* These read from the front of `in`, and advance it. */
Word unpack_word(Packed *in);
Packed unpack_bytes(Packed *in, size_t size);
Packed unpack_value(Packed *in, const Type *type);

bool packed_equal(Packed a, Packed b);

/* The order of a mapping's keys, each one packed value: numbers by size, text byte by byte. */
int packed_compare_keys(const Type *type, Packed a, Packed b);

#endif
