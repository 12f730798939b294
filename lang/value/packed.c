/* A word is a head byte, and then its significant bytes, least first:
 *
 *   0x00 to 0xbf   the word itself
 *   0xc0 to 0xdf   1 to 32 bytes follow
 *   0xe0 to 0xff   0 to 31 bytes of its complement follow, so that small negatives are short */
#include "lang/value/packed.h"

#include <string.h>

enum { HEAD_PLAIN = 0xc0, HEAD_COMPLEMENT = 0xe0, WORD_BYTES = 32 };

static unsigned significant_bytes(const Word *word) {
    for (unsigned i = 4; i-- > 0;) {
        if (word->limb[i]) {
            return 8 * i + 8 - (unsigned)__builtin_clzll(word->limb[i]) / 8;
        }
    }
    return 0;
}

void pack_word(Packer *out, Word word) {
    vec_reserve(out, out->count + 1 + WORD_BYTES);
    uint8_t *head = out->items + out->count;
    if (word_is_small(word) && word.limb[0] < HEAD_PLAIN) {
        *head = (uint8_t)word.limb[0];
        out->count++;
        return;
    }
    bool complemented = word_first_byte(word) == UINT8_MAX;
    word = complemented ? word_complement(word) : word;
    unsigned size = significant_bytes(&word);
    *head = (uint8_t)(complemented ? HEAD_COMPLEMENT + size : HEAD_PLAIN + size - 1);
    for (unsigned i = 0; i < size; i++) {
        head[1 + i] = (uint8_t)(word.limb[i / 8] >> i % 8 * 8);
    }
    out->count += 1 + size;
}

static uint64_t read_limb(const uint8_t *bytes, size_t size) {
    uint64_t limb = 0;
    for (size_t i = size < 8 ? size : 8; i-- > 0;) {
        limb = limb << 8 | bytes[i];
    }
    return limb;
}

Word unpack_word(Packed *in) {
    unsigned head = *in->bytes++;
    in->size--;
    if (head < HEAD_PLAIN) {
        return word_of(head);
    }
    bool complemented = head >= HEAD_COMPLEMENT;
    Packed body = unpack_bytes(in, complemented ? head - HEAD_COMPLEMENT : head - HEAD_PLAIN + 1);
    Word word = word_of(read_limb(body.bytes, body.size));
    for (size_t i = 1; 8 * i < body.size; i++) {
        word.limb[i] = read_limb(body.bytes + 8 * i, body.size - 8 * i);
    }
    return complemented ? word_complement(word) : word;
}

void pack_bytes(Packer *out, const void *bytes, size_t size) {
    if (size) {
        vec_reserve(out, out->count + size);
        memcpy(out->items + out->count, bytes, size);
        out->count += size;
    }
}

Packed unpack_bytes(Packed *in, size_t size) {
    Packed taken = {in->bytes, size};
    if (size) {
        in->bytes += size;
        in->size -= size;
    }
    return taken;
}

static bool has_fixed_parts(const Type *type) {
    return type->kind == TYPE_STRUCT || type->kind == TYPE_FIXED_ARRAY;
}

void pack_default(Packer *out, const Type *type) {
    if (has_fixed_parts(type)) {
        for (size_t i = 0; i < type_part_count(type); i++) {
            pack_default(out, type_of_part(type, i));
        }
    } else if (type->kind == TYPE_TUPLE) {
        for (size_t i = 0; i < type->components.count; i++) {
            pack_default(out, type->components.items[i].type);
        }
    } else {
        pack_word(out, word_of(0));
    }
}

static void skip_value(Packed *in, const Type *type) {
    switch (type->kind) {
    case TYPE_BOOL:
    case TYPE_INT:
    case TYPE_UINT:
    case TYPE_ADDRESS:
    case TYPE_FIXED_BYTES:
    case TYPE_ENUM:
        unpack_word(in);
        break;
    case TYPE_STRING:
    case TYPE_BYTES:
        unpack_bytes(in, unpack_word(in).limb[0]);
        break;
    case TYPE_FIXED_ARRAY:
    case TYPE_STRUCT:
        for (size_t i = 0; i < type_part_count(type); i++) {
            skip_value(in, type_of_part(type, i));
        }
        break;
    case TYPE_DYNAMIC_ARRAY:
        for (size_t left = unpack_word(in).limb[0]; left > 0; left--) {
            skip_value(in, type->array.element);
        }
        break;
    case TYPE_MAPPING:
        for (size_t left = unpack_word(in).limb[0]; left > 0; left--) {
            skip_value(in, type->mapping.key);
            skip_value(in, type->mapping.value);
        }
        break;
    case TYPE_TUPLE:
        for (size_t i = 0; i < type->components.count; i++) {
            skip_value(in, type->components.items[i].type);
        }
        break;
    }
}

Packed unpack_value(Packed *in, const Type *type) {
    Packed start = *in;
    skip_value(in, type);
    return (Packed){start.bytes, start.size - in->size};
}

bool packed_equal(Packed a, Packed b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.bytes, b.bytes, a.size) == 0);
}

int packed_compare_keys(const Type *type, Packed a, Packed b) {
    Word first = unpack_word(&a);
    Word second = unpack_word(&b);
    int order = word_compare(first, second, type->kind == TYPE_INT);
    if (!type_is_text(type)) {
        return order;
    }
    int content = memcmp(a.bytes, b.bytes, (order < 0 ? first : second).limb[0]);
    return content ? content : order;
}
