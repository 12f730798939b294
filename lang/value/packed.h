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

#include <string.h>

#include "lang/value/word.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Packed;

typedef VEC(uint8_t) Packer;

/* A word is a head byte, and then its significant bytes, least first:
 *
 *   0x00 to 0xbf   the word itself
 *   0xc0 to 0xdf   1 to 32 bytes follow
 *   0xe0 to 0xff   0 to 31 bytes of its complement follow, so that small negatives are short */
enum { PACKED_PLAIN = 0xc0, PACKED_COMPLEMENT = 0xe0 };

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "limbs are packed as they lie in memory");

static inline size_t packed_word_size(unsigned head) { /* with the head */
    return head < PACKED_PLAIN        ? 1
           : head < PACKED_COMPLEMENT ? head - PACKED_PLAIN + 2
                                      : head - PACKED_COMPLEMENT + 1;
}

/* For pack_word() and unpack_word(): the words of more than one limb. */
void pack_long_word(Packer *out, const Word *word);
Word unpack_long_word(unsigned head, Packed *in);

static inline void pack_word(Packer *out, Word word) {
    if (!word_is_small(word)) {
        Word copy = word; /* so that a small word can stay in registers */
        pack_long_word(out, &copy);
        return;
    }
    uint64_t limb = word.limb[0];
    vec_reserve(out, out->count + 1 + sizeof limb);
    uint8_t *head = out->items + out->count;
    unsigned size = limb < PACKED_PLAIN ? 0 : 8 - (unsigned)__builtin_clzll(limb) / 8;
    *head = (uint8_t)(size ? PACKED_PLAIN + size - 1 : limb);
    memcpy(head + 1, &limb, sizeof limb);
    out->count += 1 + size;
}

void pack_bytes(Packer *out, const void *bytes, size_t size); /* raw, with no length */
void pack_default(Packer *out, const Type *type);

static inline Packed packer_view(const Packer *packer) {
    return (Packed){packer->items, packer->count};
}

/* 1 to 8 bytes, least first, by reads that may overlap. */
static inline uint64_t limb_at(const uint8_t *bytes, unsigned size) {
    if (size >= sizeof(uint32_t)) {
        uint32_t low = 0;
        uint32_t high = 0;
        memcpy(&low, bytes, sizeof low);
        memcpy(&high, bytes + size - sizeof high, sizeof high);
        return low | (uint64_t)high << 8 * (size - sizeof high);
    }
    return bytes[0] | (uint64_t)bytes[size / 2] << 8 * (size / 2) |
           (uint64_t)bytes[size - 1] << 8 * (size - 1);
}

/* These read from the front of `in`, and advance it. */
static inline Word unpack_word(Packed *in) {
    unsigned head = *in->bytes++;
    in->size--;
    if (head < PACKED_PLAIN) {
        return word_of(head);
    }
    unsigned size = head - PACKED_PLAIN + 1;
    if (size > sizeof(uint64_t)) {
        return unpack_long_word(head, in);
    }
    uint64_t limb = limb_at(in->bytes, size);
    in->bytes += size;
    in->size -= size;
    return word_of(limb);
}

Packed unpack_bytes(Packed *in, size_t size);
Packed unpack_value(Packed *in, const Type *type);

bool packed_equal(Packed a, Packed b);

/* The order of a mapping's keys, each one packed value: numbers by size, text byte by byte. */
int packed_compare_keys(const Type *type, Packed a, Packed b);

#endif
