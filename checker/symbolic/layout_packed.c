/* Between leaves and packed values. */
#include "checker/symbolic/layout.h"

enum { MAX_ELEMENTS = 4096 };

typedef struct {
    Smt *smt;
    LayoutReplacer *replace; /* may be NULL */
    void *self;
    SmtTerm indices[MAX_DIMENSIONS];
} Cursor;

static SmtTerm stored(const Cursor *cursor, SmtTerm array, unsigned dimension, SmtTerm value) {
    if (array->sort.dimensions == 0) {
        return value;
    }
    SmtTerm index = cursor->indices[dimension];
    SmtTerm element = stored(cursor, smt_select(cursor->smt, array, index), dimension + 1, value);
    return smt_store(cursor->smt, array, index, element);
}

static SmtTerm unpack_key(Smt *smt, const Type *type, Packed *in) {
    if (type_is_value(type)) {
        return symbolic_index(smt, symbolic_constant(smt, type, unpack_word(in)));
    }
    const Layout *layout = layout_of_type(smt, type);
    SmtTerm *leaves = layout_zeros(smt, layout);
    return layout_unpack(smt, layout->roots.items, in, leaves)
               ? smt_digits(smt, leaves[1], leaves[0])
               : NULL;
}

/* Each value may add a store, and a deep term would exhaust the stack. */
static bool put_value(const Cursor *cursor, const LayoutPart *part, Word word, SmtTerm *leaves) {
    enum { MAX_DEPTH = 1024 };
    SmtTerm value = symbolic_constant(cursor->smt, part->type, word);
    value = cursor->replace ? cursor->replace(cursor->self, part->type, value) : value;
    leaves[part->leaf] = stored(cursor, leaves[part->leaf], 0, value);
    return leaves[part->leaf]->depth <= MAX_DEPTH;
}

static bool unpack_part(Cursor *cursor, const LayoutPart *part, Packed *in, SmtTerm *leaves) {
    Smt *smt = cursor->smt;
    const Type *type = part->type;
    if (part->omitted) {
        return false;
    }
    if (type_is_value(type)) {
        return put_value(cursor, part, unpack_word(in), leaves);
    }
    bool counted = type_is_dynamic(type) || type->kind == TYPE_MAPPING;
    size_t count = counted ? unpack_word(in).limb[0] : type_part_count(type);
    if (type_is_dynamic(type)) {
        leaves[part->leaf] = stored(cursor, leaves[part->leaf], 0, smt_int(smt, (int64_t)count));
    }
    bool whole = count <= MAX_ELEMENTS;
    for (size_t i = 0; whole && i < count; i++) {
        if (type->kind == TYPE_STRUCT) {
            whole = unpack_part(cursor, &part->parts[i], in, leaves);
            continue;
        }
        SmtTerm index = type->kind == TYPE_MAPPING ? unpack_key(smt, type->mapping.key, in)
                                                   : smt_int(smt, (int64_t)i);
        cursor->indices[part->dimensions] = index;
        if (type_is_text(type)) {
            whole =
                put_value(cursor, part->parts, word_of_byte(*unpack_bytes(in, 1).bytes), leaves);
        } else {
            whole = index && unpack_part(cursor, part->parts, in, leaves);
        }
    }
    return whole;
}

bool layout_unpack(Smt *smt, const LayoutPart *root, Packed *in, SmtTerm *leaves) {
    return unpack_part(&(Cursor){.smt = smt}, root, in, leaves);
}

bool layout_unpack_as(Smt *smt, const LayoutPart *root, Packed *in, SmtTerm *leaves,
                      LayoutReplacer *replace, void *self) {
    return unpack_part(&(Cursor){.smt = smt, .replace = replace, .self = self}, root, in, leaves);
}

static bool read_word(const Cursor *cursor, SmtTerm leaf, const Type *type, Word *out) {
    for (unsigned i = 0; leaf->sort.dimensions > 0; i++) {
        leaf = smt_select(cursor->smt, leaf, cursor->indices[i]);
    }
    return symbolic_word(type, leaf, out);
}

static bool pack_part(Cursor *cursor, const LayoutPart *part, const SmtTerm *leaves, Packer *out) {
    const Type *type = part->type;
    Word word = {{0}};
    if (part->omitted || type->kind == TYPE_MAPPING) {
        return false;
    }
    if (type_is_value(type) || type_is_dynamic(type)) {
        if (!read_word(cursor, leaves[part->leaf], type_is_value(type) ? type : type_uint(64),
                       &word)) {
            return false;
        }
        pack_word(out, word);
        if (type_is_value(type)) {
            return true;
        }
    }
    size_t count = type_is_dynamic(type) ? word.limb[0] : type_part_count(type);
    bool whole = count <= MAX_ELEMENTS;
    for (size_t i = 0; whole && i < count; i++) {
        if (type->kind == TYPE_STRUCT) {
            whole = pack_part(cursor, &part->parts[i], leaves, out);
            continue;
        }
        cursor->indices[part->dimensions] = smt_int(cursor->smt, (int64_t)i);
        if (type_is_text(type)) {
            whole = read_word(cursor, leaves[part->parts->leaf], part->parts->type, &word);
            vec_push(out, word_first_byte(word));
        } else {
            whole = pack_part(cursor, part->parts, leaves, out);
        }
    }
    return whole;
}

bool layout_pack(Smt *smt, const LayoutPart *root, const SmtTerm *leaves, Packer *out) {
    return pack_part(&(Cursor){.smt = smt}, root, leaves, out);
}
