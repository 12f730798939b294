/* Hashes, abi.encode, abi.encodePacked and abi.decode. */
#include "checker/fuzz/programs/generate/generator.h"

/* Nothing may change the state after a part that may be in storage. */
static Node *encoding_of(Generator *generator, const Type *const *types, size_t count, bool packed,
                         unsigned depth) {
    Node *list = empty_list(generator);
    bool may_change = true;
    for (size_t i = 0; i < count; i++) {
        node_append(list, node_optional(may_change ? exact_expression(generator, types[i], depth)
                                                   : plain_expression(generator, types[i])));
        may_change = may_change && type_is_value(types[i]);
    }
    return PRIMARY(generator, type_bytes(), packed ? "abi.encodePacked($)" : "abi.encode($)", list);
}

/* One that is kept has one text at most and no array, or it could double with each transaction. */
static Node *draw_encoding(Generator *generator, bool is_kept, unsigned depth) {
    const Type *types[3];
    size_t count = 1 + below(generator, COUNT_OF(types));
    bool packed = chance(generator, 50);
    for (size_t i = 0; i < count; i++) {
        types[i] = any_type(generator, false);
        if ((packed && !abi_can_pack(types[i])) ||
            (is_kept && (i > 0 || !type_is_text(types[i])))) {
            types[i] = any_value_type(generator);
        }
    }
    return encoding_of(generator, types, count, packed, depth);
}

Node *any_encoding(Generator *generator, unsigned depth) {
    return draw_encoding(generator, true, depth);
}

Node *any_hash(Generator *generator, unsigned depth) {
    const char *form = chance(generator, 70) ? "keccak256($)" : "sha256($)";
    Node *data = sometimes(generator, FEATURE_STRINGS, 25)
                     ? exact_expression(generator, type_bytes(), depth)
                     : draw_encoding(generator, false, depth);
    return PRIMARY(generator, type_fixed_bytes(WORD_BYTES), form, data);
}

Node *any_decoding(Generator *generator, const Type *const *types, size_t count, unsigned depth) {
    Node *data = !generator->context.safe && sometimes(generator, FEATURE_FAILURES, 20)
                     ? draw_encoding(generator, false, depth)
                     : encoding_of(generator, types, count, false, depth);
    Node *names = empty_list(generator);
    for (size_t i = 0; i < count; i++) {
        node_append(names, type_word(generator, types[i]));
    }
    const Type *type = count == 1 ? types[0] : NULL;
    bool is_payable = type && type->kind == TYPE_ADDRESS;
    return PRIMARY(generator, type,
                   is_payable ? "address(abi.decode($, ($)))" : "abi.decode($, ($))", data, names);
}
