#include "lang/value/packed.h"

#include <string.h>

static unsigned significant_bytes(const Word *word) {
    for (unsigned i = 4; i-- > 0;) {
        if (word->limb[i]) {
            return 8 * i + 8 - (unsigned)__builtin_clzll(word->limb[i]) / 8;
        }
    }
    return 0;
}

void pack_long_word(Packer *out, const Word *word) {
    bool complemented = word_first_byte(*word) == UINT8_MAX;
    Word body = complemented ? word_complement(*word) : *word;
    unsigned size = significant_bytes(&body);
    vec_reserve(out, out->count + 1 + sizeof body);
    uint8_t *head = out->items + out->count;
    *head = (uint8_t)(complemented ? PACKED_COMPLEMENT + size : PACKED_PLAIN + size - 1);
    memcpy(head + 1, &body, sizeof body);
    out->count += 1 + size;
}

Word unpack_long_word(unsigned head, Packed *in) {
    bool complemented = head >= PACKED_COMPLEMENT;
    Packed body =
        unpack_bytes(in, complemented ? head - PACKED_COMPLEMENT : head - PACKED_PLAIN + 1);
    Word word = {{0}};
    memcpy(&word, body.bytes, body.size);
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
