/* Checks keccak256, sha256 and abi.*, and computes those of constants. */
#include <string.h>

#include "lang/base/suggest.h"
#include "lang/check/expression.h"
#include "lang/check/late_reads.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

typedef struct {
    Memory memory;
    Meter meter;
} Folder;

static bool compute(Folder *folder, const Expr *expression, Word *out);

static bool compute_parts(Folder *folder, Exprs parts, Word *out) {
    bool known = true;
    for (size_t i = 0; known && i < parts.count; i++) {
        known = compute(folder, parts.items[i], &out[i]);
    }
    return known;
}

/* False if it is not constant, or reverts. */
static bool compute(Folder *folder, const Expr *expression, Word *out) {
    Memory *memory = &folder->memory;
    Meter *meter = &folder->meter;
    const Encode *encode = &expression->encode;
    Word parts[MAX_ARITY];
    switch (expression->kind) {
    case EXPR_CONSTANT:
        *out = expression->constant;
        return true;
    case EXPR_TEXT:
        return !memory_text(memory, meter, expression->text, out);
    case EXPR_ENCODE:
        return compute_parts(folder, encode->parts, parts) &&
               !abi_encode(memory, meter, encode->encoding, parts, out);
    case EXPR_HASH:
        return compute_parts(folder, encode->parts, parts) &&
               !abi_hash(memory, meter, encode->hash, encode->encoding, parts, out);
    case EXPR_DECODE:
        return compute(folder, expression->operand, parts) &&
               !abi_decode(memory, meter, expression->shape.type, parts[0], out);
    default:
        return false;
    }
}

static const Expr *computed_text(Compiler *compiler, const Expr *whole, const Memory *memory,
                                 Word reference) {
    size_t size = memory_length(memory, reference).limb[0];
    uint8_t *bytes = arena_allocate(compiler->arena, size, 1);
    for (size_t i = 0; i < size; i++) {
        bytes[i] = word_first_byte(*memory_at(memory, memory_parts(type_bytes(), reference) + i));
    }
    Expr *text = node_expression(compiler, EXPR_TEXT, whole->at, whole->shape);
    text->text = (Packed){bytes, size};
    return text;
}

/* A constant in its place, if it has one. A string or bytes is computed only for a named one. */
static Operand folded(Compiler *compiler, const Expr *expression) {
    enum { WORK_PER_NODE = 32 };
    const Type *type = expression->shape.type;
    if (!type_is_value(type) && (!type_is_text(type) || compiler->context.function)) {
        return operand_of(expression);
    }
    Folder folder = {0};
    Word word;
    if (compute(&folder, expression, &word)) {
        if (expression->kind == EXPR_HASH) {
            vec_push(&compiler->folded_hashes, expression);
        }
        expression = type_is_value(type)
                         ? node_constant(compiler, expression->at, type, word)
                         : computed_text(compiler, expression, &folder.memory, word);
    }
    vec_free(&folder.memory.words);
    bool affordable = compiler_spend(compiler, folder.meter.work / WORK_PER_NODE, expression->at);
    return operand_of(affordable ? expression : NULL);
}

/* Calldata is read where it is. */
static const Expr *value_outside_storage(Compiler *compiler, const Expr *value) {
    if (value->shape.location != LOCATION_STORAGE) {
        return value;
    }
    return node_copied(compiler, value, (Shape){value->shape.type, LOCATION_MEMORY});
}

static bool admit_encodable(Compiler *compiler, const Type *type, Position at) {
    if (!type_holds_mapping(type) && !type_is_recursive(type)) {
        return true;
    }
    return compiler_fail(compiler, at, "%s %s, so it has no encoding",
                         words_for_type(compiler, type),
                         type_is_recursive(type) ? "is recursive" : "is or holds a mapping");
}

static const Expr *check_encoded(Compiler *compiler, const SynExpr *syntax, bool packed,
                                 LateReads *late_reads) {
    Operand part = check_part_read_late(compiler, syntax, late_reads);
    if (packed && part.kind == OPERAND_NUMBER) {
        compiler_fail(compiler, part.at,
                      "abi.encodePacked needs the width of %s; convert it, as in uint256(1)",
                      words_for_operand(compiler, &part));
        return NULL;
    }
    const Expr *value = operand_settle(compiler, &part);
    const Type *type = value ? value->shape.type : NULL;
    if (type && type->kind == TYPE_TUPLE) {
        compiler_fail(compiler, part.at, "expected one value to encode, but found %s",
                      words_for_operand(compiler, &part));
        return NULL;
    }
    if (!type || !admit_encodable(compiler, type, part.at)) {
        return NULL;
    }
    if (packed && !abi_can_pack(type)) {
        compiler_fail(compiler, part.at, "%s has no packed encoding; use abi.encode",
                      words_for_type(compiler, type));
        return NULL;
    }
    return value_outside_storage(compiler, value);
}

static Expr *node_encode(Compiler *compiler, Position at, Exprs parts, bool packed) {
    Shape shapes[MAX_ARITY];
    for (size_t i = 0; i < parts.count; i++) {
        shapes[i] = parts.items[i]->shape;
    }
    Expr *node = node_expression(compiler, EXPR_ENCODE, at, (Shape){type_bytes(), LOCATION_MEMORY});
    node->encode.parts = parts;
    node->encode.encoding = (AbiEncoding){packed, node_tuple_type(compiler, shapes, parts.count)};
    return node;
}

static Operand check_encode(Compiler *compiler, const SynExpr *syntax, bool packed) {
    SynExprs written = syntax->call.arguments.values;
    if (!admit_plain_arguments(compiler, syntax, packed ? "abi.encodePacked" : "abi.encode", 0,
                               MAX_ARITY)) {
        return (Operand){0};
    }
    const Expr **parts = arena_allocate(compiler->arena, written.count, sizeof *parts);
    LateReads late_reads = {0};
    for (size_t i = 0; i < written.count; i++) {
        parts[i] = check_encoded(compiler, written.items[i], packed, &late_reads);
        if (!parts[i]) {
            return (Operand){0};
        }
    }
    return folded(compiler,
                  node_encode(compiler, syntax->start, (Exprs){parts, written.count}, packed));
}

/* The argument of a hash function, or the first of abi.decode. */
static const Expr *check_data(Compiler *compiler, const SynExpr *syntax, const char *callee,
                              const char *advice) {
    Operand data = check_operand(compiler, syntax);
    Target bytes = target_of((Shape){type_bytes(), LOCATION_MEMORY});
    if (data.kind != OPERAND_FAILED && !operand_fits(&data, bytes)) {
        const Type *type = operand_shape(&data).type;
        compiler_fail(compiler, data.at, "%s takes bytes, but is given %s%s", callee,
                      words_for_operand(compiler, &data),
                      type && type->kind == TYPE_STRING ? "; write bytes(...) around it" : advice);
        return NULL;
    }
    return data.kind == OPERAND_VALUE ? value_outside_storage(compiler, data.value)
                                      : operand_convert(compiler, &data, bytes);
}

static Operand check_hash(Compiler *compiler, const SynExpr *syntax, HashFunction function) {
    const char *name = syntax->call.callee->name->text;
    SynExprs written = syntax->call.arguments.values;
    if (written.count > 1) {
        return operand_refused(compiler, syntax->at,
                               "%s takes 1 argument, but is given %zu; write %s(abi.encode(...))",
                               name, written.count, name);
    }
    const Expr *data =
        admit_plain_arguments(compiler, syntax, name, 1, 1)
            ? check_data(compiler, written.items[0], name, "; write abi.encode(...) around it")
            : NULL;
    if (!data) {
        return (Operand){0};
    }
    if (data->kind != EXPR_ENCODE) {
        Exprs one = {arena_copy(compiler->arena, &data, 1, sizeof data), 1};
        data = node_encode(compiler, syntax->at, one, true);
    }
    Expr *hash =
        node_expression(compiler, EXPR_HASH, syntax->at, value_shape(type_fixed_bytes(WORD_BYTES)));
    hash->encode = data->encode;
    hash->encode.hash = function;
    return folded(compiler, hash);
}

/* solc reads these types as expressions, where it knows only a length that is a literal. */
static bool admit_lengths(Compiler *compiler, const SynType *syntax) {
    for (; syntax->kind == SYN_TYPE_ARRAY; syntax = syntax->array.element) {
        const SynExpr *length = syntax->array.length;
        if (length && check_operand(compiler, length).kind != OPERAND_NUMBER) {
            return compiler_fail(compiler, length->start,
                                 "in abi.decode, an array's length must be written as a number");
        }
    }
    return true;
}

static bool resolve_decoded(Compiler *compiler, const SynType *syntax, Shape *out) {
    if (!compiler->context.function && syntax->kind != SYN_TYPE_ELEMENTARY) {
        return compiler_fail(compiler, syntax->at,
                             "in a constant, decoding to this type is not supported; decode in a "
                             "pure function" NOR_IN_TOOLCHAIN);
    }
    const Type *type = resolve_type(compiler, syntax);
    if (type == type_payable_address()) {
        return compiler_fail(compiler, syntax->at, "write 'address' here: it decodes as payable");
    }
    if (!type || !admit_lengths(compiler, syntax) || !admit_encodable(compiler, type, syntax->at)) {
        return false;
    }
    *out = shape_in(type->kind == TYPE_ADDRESS ? type_payable_address() : type, LOCATION_MEMORY);
    return true;
}

static Operand check_decode(Compiler *compiler, const SynExpr *syntax) {
    if (compiler->file->has_first_abi_coder) {
        return operand_refused(compiler, syntax->start,
                               "abi.decode is not supported under 'pragma abicoder v1', which lets "
                               "bad data by; delete the pragma");
    }
    const SynExpr *const *written = syntax->call.arguments.values.items;
    const Expr *data = check_data(compiler, written[0], "abi.decode", "");
    size_t count = written[1]->types.count;
    Shape shapes[MAX_ARITY];
    bool correct = data && compiler_admits_arity(compiler, count, written[1]->at);
    for (size_t i = 0; correct && i < count; i++) {
        correct = resolve_decoded(compiler, written[1]->types.items[i], &shapes[i]);
    }
    if (!correct) {
        return (Operand){0};
    }
    Shape shape = count == 1 ? shapes[0] : value_shape(node_tuple_type(compiler, shapes, count));
    return folded(compiler, node_around(compiler, EXPR_DECODE, syntax->start, shape, data));
}

Operand refuse_abi_member(Compiler *compiler, const SynExpr *syntax) {
    static const char *const known[] = {"encode", "encodePacked", "decode"};
    const char *name = syntax->member.name->text;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strcmp(name, known[i]) == 0) {
            return operand_refused(compiler, syntax->start,
                                   "abi.%s is not supported as a value; call it", name);
        }
    }
    if (strncmp(name, "encodeWith", strlen("encodeWith")) == 0 || !strcmp(name, "encodeCall")) {
        return operand_refused(compiler, syntax->start,
                               "abi.%.80s (for external calls) is not supported; write "
                               "bytes.concat(selector, abi.encode(...))",
                               name);
    }
    Suggestion suggestion = suggestion_for(name);
    suggestion_offer_all(&suggestion, known, COUNT_OF(known));
    return operand_refused(compiler, syntax->start, "abi has no member '%.80s'%s", name,
                           suggestion_hint(&suggestion));
}

static bool is_abi_function(const Compiler *compiler, const SynExpr *callee, const char *name) {
    return callee->kind == SYN_MEMBER && names_is_builtin(compiler, callee->member.base, "abi") &&
           strcmp(callee->member.name->text, name) == 0;
}

bool check_encoding_call(Compiler *compiler, const SynExpr *syntax, Operand *out) {
    const SynExpr *callee = syntax->call.callee;
    if (names_is_builtin(compiler, callee, "keccak256")) {
        *out = check_hash(compiler, syntax, HASH_KECCAK256);
    } else if (names_is_builtin(compiler, callee, "sha256")) {
        *out = check_hash(compiler, syntax, HASH_SHA256);
    } else if (is_abi_function(compiler, callee, "encode")) {
        *out = check_encode(compiler, syntax, false);
    } else if (is_abi_function(compiler, callee, "encodePacked")) {
        *out = check_encode(compiler, syntax, true);
    } else if (is_abi_function(compiler, callee, "decode")) {
        *out = check_decode(compiler, syntax);
    } else {
        return false;
    }
    return true;
}
