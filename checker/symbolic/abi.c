/* abi.encode, abi.encodePacked, abi.decode and hashes. They are exact for strings and bytes of any
 * length, and for short arrays whose length is known. New variables stand for the rest. */
#include "checker/symbolic/evaluator.h"

enum { MAX_PARTS = 128, MAX_WRITTEN_BYTES = 1024 };

/* A run of bytes: a big-endian number of `size` bytes, or else `length` bytes of an array. */
typedef struct {
    SmtTerm number;
    unsigned size;
    SmtTerm array, length;
} Piece;

typedef struct {
    SymEvaluator *ev;
    Position at;
    VEC(Piece) pieces;
    SmtTerm length;
    size_t parts;
    bool unknown;
} Encoder;

static void append(Encoder *encoder, Piece piece) {
    Smt *smt = encoder->ev->smt;
    piece.length = piece.number ? smt_int(smt, piece.size) : piece.length;
    encoder->length = smt_add(smt, encoder->length, piece.length);
    vec_push(&encoder->pieces, piece);
}

SmtTerm symbolic_encoded(Smt *smt, const Type *type, SmtTerm value, unsigned size) {
    if (type->kind == TYPE_FIXED_BYTES) {
        return smt_multiply(smt, value, smt_power_of_two(smt, 8 * size - type->bits));
    }
    if (type->kind != TYPE_INT) {
        return symbolic_index(smt, value);
    }
    return smt_ite(smt, smt_less(smt, value, smt_int(smt, 0)),
                   smt_add(smt, value, smt_power_of_two(smt, 8 * size)), value);
}

static void append_number(Encoder *encoder, SymValue value, unsigned size) {
    append(encoder,
           (Piece){.number = symbolic_encoded(encoder->ev->smt, value.type, value.term, size),
                   .size = size});
}

static void append_text(Encoder *encoder, SymValue text, bool padded) {
    Smt *smt = encoder->ev->smt;
    SmtTerm length = sym_length(encoder->ev, text);
    append(encoder, (Piece){.array = sym_bytes(encoder->ev, text), .length = length});
    if (padded) {
        SmtTerm lacking = smt_subtract(smt, smt_int(smt, 0), length);
        append(encoder, (Piece){.array = smt_zero(smt, (SmtSort){false, 1}),
                                .length = smt_modulo(smt, lacking, smt_int(smt, WORD_BYTES))});
    }
}

static bool is_dynamic(SymEvaluator *ev, const Type *type, size_t *head) {
    Meter meter = {0};
    AbiPlacement placement = abi_placement(type, &meter);
    ev->steps += meter.work;
    *head = placement.head;
    return placement.is_dynamic;
}

static void append_value(Encoder *encoder, SymValue value);

static void append_parts(Encoder *encoder, const SymValue *parts, size_t count) {
    Smt *smt = encoder->ev->smt;
    SmtTerm start = encoder->length;
    size_t *offsets = arena_allocate(smt_arena(smt), count, sizeof *offsets); /* a piece, from 1 */
    for (size_t i = 0; i < count; i++) {
        size_t head = 0;
        if (is_dynamic(encoder->ev, parts[i].type, &head)) {
            append(encoder, (Piece){.number = start, .size = WORD_BYTES});
            offsets[i] = encoder->pieces.count;
        } else {
            append_value(encoder, parts[i]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (offsets[i]) {
            encoder->pieces.items[offsets[i] - 1].number =
                smt_subtract(smt, encoder->length, start);
            append_value(encoder, parts[i]);
        }
    }
}

/* Whether there are few enough to go through one by one. They are counted in `parts`. */
static bool take_parts(SmtTerm count, size_t *parts, size_t *out) {
    bool few = smt_is_small(count, MAX_PARTS - *parts, out);
    *parts += few ? *out : 0;
    return few;
}

static SymValue part_of(SymEvaluator *ev, SymValue whole, size_t index, Position at) {
    return whole.type->kind == TYPE_STRUCT
               ? sym_field(ev, whole, (unsigned)index, at)
               : sym_element(ev, whole, smt_int(ev->smt, (int64_t)index), at);
}

static void append_object(Encoder *encoder, SymValue object) {
    SymEvaluator *ev = encoder->ev;
    SmtTerm length = object.type->kind == TYPE_STRUCT
                         ? smt_int(ev->smt, (int64_t)object.type->fields.count)
                         : sym_length(ev, object);
    size_t count = 0;
    if (!take_parts(length, &encoder->parts, &count)) {
        encoder->unknown = true;
        return;
    }
    SymValue *parts = arena_allocate(smt_arena(ev->smt), count, sizeof *parts);
    for (size_t i = 0; i < count; i++) {
        parts[i] = sym_read(ev, part_of(ev, object, i, encoder->at));
    }
    append_parts(encoder, parts, count);
}

static void append_value(Encoder *encoder, SymValue value) {
    if (type_is_value(value.type)) {
        append_number(encoder, value, WORD_BYTES);
        return;
    }
    if (type_is_dynamic(value.type)) {
        append(encoder, (Piece){.number = sym_length(encoder->ev, value), .size = WORD_BYTES});
    }
    if (type_is_text(value.type)) {
        append_text(encoder, value, true);
    } else {
        append_object(encoder, value);
    }
}

static void append_packed(Encoder *encoder, SymValue value) {
    if (type_is_value(value.type)) {
        append_number(encoder, value, (value.type->bits + 7) / 8);
    } else if (type_is_text(value.type)) {
        append_text(encoder, value, false);
    } else {
        append_object(encoder, value);
    }
}

static Encoder encoded(SymEvaluator *ev, const Expr *expr) {
    const Encode *encode = &expr->encode;
    const SymValue *parts = sym_operands(ev, encode->parts);
    Encoder encoder = {.ev = ev, .at = expr->at, .length = smt_int(ev->smt, 0)};
    if (!encode->encoding.packed) {
        append_parts(&encoder, parts, encode->parts.count);
    }
    for (size_t i = 0; encode->encoding.packed && i < encode->parts.count; i++) {
        append_packed(&encoder, parts[i]);
    }
    return encoder;
}

/* NULL if it is not known, or is too long to write out. */
static SmtTerm joined(const Encoder *encoder) {
    Smt *smt = encoder->ev->smt;
    SmtTerm bytes = smt_zero(smt, (SmtSort){false, 1});
    SmtTerm offset = smt_int(smt, 0);
    for (size_t i = 0; i < encoder->pieces.count; i++) {
        const Piece *piece = &encoder->pieces.items[i];
        if (encoder->unknown || bytes->depth > MAX_WRITTEN_BYTES) {
            return NULL;
        }
        SmtTerm array =
            piece->number ? sym_big_endian(smt, piece->number, piece->size) : piece->array;
        bytes = i == 0 ? array : sym_appended(smt, bytes, offset, array, piece->length);
        offset = smt_add(smt, offset, piece->length);
    }
    return encoder->unknown ? NULL : bytes;
}

SymValue sym_encode(SymEvaluator *ev, const Expr *expr) {
    Encoder encoder = encoded(ev, expr);
    SmtTerm bytes = joined(&encoder);
    vec_free(&encoder.pieces);
    if (!bytes) {
        sym_approximate(ev, "the encoding of a long array, or one of unknown length", expr->at);
        bytes = symbolic_array(ev->smt, "encoding", type_fixed_bytes(1), 1);
    }
    SmtTerm length =
        encoder.unknown ? symbolic_variable(ev->smt, "length", type_uint(64)) : encoder.length;
    return sym_new_text(ev, expr->shape.type, length, bytes);
}

/* smt_digits() of the encoding, or NULL. Numbers are not split into bytes if that can be helped. */
static SmtTerm digits_of(const Encoder *encoder) {
    Smt *smt = encoder->ev->smt;
    SmtTerm digits = smt_int(smt, 1);
    for (size_t i = 0; i < encoder->pieces.count; i++) {
        const Piece *piece = &encoder->pieces.items[i];
        if (!piece->number) {
            SmtTerm bytes = joined(encoder);
            return bytes ? smt_digits(smt, bytes, encoder->length) : NULL;
        }
        digits = smt_add(smt, smt_multiply(smt, digits, smt_power_of_two(smt, 8 * piece->size)),
                         piece->number);
    }
    return encoder->unknown ? NULL : digits;
}

SmtTerm sym_hash(SymEvaluator *ev, const Expr *expr) {
    Encoder encoder = encoded(ev, expr);
    SmtTerm digits = digits_of(&encoder);
    vec_free(&encoder.pieces);
    SmtTerm hash = digits ? smt_hash(ev->smt, digits, expr->encode.hash)
                          : symbolic_variable(ev->smt, "hash", expr->shape.type);
    const SymbolicPath *path = ev->call->path;
    if (digits && path && path->hashed) {
        path->hashed(path->self, digits, expr->encode.hash, hash);
    }
    if (!smt_is_constant(hash)) {
        sym_approximate(ev, "a hash", expr->at);
    }
    return hash;
}

typedef struct {
    SymEvaluator *ev;
    Position at;
    SmtTerm bytes, length;
    size_t parts;
} Decoder;

static void require(const Decoder *decoder, SmtTerm holds) {
    sym_fail_if(decoder->ev, smt_not(decoder->ev->smt, holds), FAULT_BAD_ENCODING, decoder->at);
}

static void require_bytes(const Decoder *decoder, SmtTerm start, SmtTerm count) {
    Smt *smt = decoder->ev->smt;
    require(decoder, smt_at_most(smt, smt_add(smt, start, count), decoder->length));
}

static SmtTerm read_word(const Decoder *decoder, SmtTerm start) {
    Smt *smt = decoder->ev->smt;
    SmtTerm word = smt_int(smt, 0);
    require_bytes(decoder, start, smt_int(smt, WORD_BYTES));
    for (unsigned i = 0; i < WORD_BYTES; i++) {
        SmtTerm byte = smt_select(smt, decoder->bytes, smt_add(smt, start, smt_int(smt, i)));
        word = smt_add(smt, smt_multiply(smt, word, smt_int(smt, 256)), byte);
    }
    return word;
}

static SmtTerm read_scalar(const Decoder *decoder, const Type *type, SmtTerm start) {
    Smt *smt = decoder->ev->smt;
    SmtTerm word = read_word(decoder, start);
    if (type->kind == TYPE_BOOL) {
        require(decoder, smt_at_most(smt, word, smt_int(smt, 1)));
        return smt_equal(smt, word, smt_int(smt, 1));
    }
    if (type->kind == TYPE_FIXED_BYTES) {
        SmtTerm padding = smt_power_of_two(smt, 256 - type->bits);
        require(decoder, smt_equal(smt, smt_modulo(smt, word, padding), smt_int(smt, 0)));
        return smt_divide(smt, word, padding);
    }
    if (type->kind == TYPE_INT) {
        word = smt_ite(smt, smt_less(smt, word, smt_power_of_two(smt, 255)), word,
                       smt_subtract(smt, word, smt_power_of_two(smt, 256)));
    }
    require(decoder,
            smt_between(smt, symbolic_least(smt, type), word, symbolic_greatest(smt, type)));
    return word;
}

static SymValue read_value(Decoder *decoder, const Type *type, SmtTerm start);

/* The part whose head is at `*head`, among heads that begin at `start`. Advances `head`. */
static SymValue read_part(Decoder *decoder, const Type *type, SmtTerm start, SmtTerm *head) {
    Smt *smt = decoder->ev->smt;
    size_t size = 0;
    SmtTerm at = is_dynamic(decoder->ev, type, &size)
                     ? smt_add(smt, start, read_word(decoder, *head))
                     : *head;
    *head = smt_add(smt, *head, smt_int(smt, (int64_t)size));
    return read_value(decoder, type, at);
}

static SymValue any_object(const Decoder *decoder, const Type *type) {
    SymEvaluator *ev = decoder->ev;
    SymValue object = sym_default(ev, type);
    SymObject *made = object.targets.items->object;
    sym_approximate(ev, "the decoding of a long array, or one of unknown length", decoder->at);
    made->leaves = layout_variables(ev->smt, made->layout, "decoded");
    require(decoder, smt_variable(ev->smt, "well_encoded", SMT_BOOL));
    return object;
}

static SymValue read_object(Decoder *decoder, const Type *type, SmtTerm start, SmtTerm length) {
    SymEvaluator *ev = decoder->ev;
    size_t count = 0;
    bool few = take_parts(length, &decoder->parts, &count);
    SymValue object = few ? sym_default(ev, type) : any_object(decoder, type);
    if (type_is_dynamic(type)) {
        sym_write_leaf(ev, object, length, decoder->at);
    }
    SmtTerm head = start;
    for (size_t i = 0; few && i < count && sym_may_go_on(ev, head, decoder->at); i++) {
        SymValue part = read_part(decoder, type_of_part(type, i), start, &head);
        SymValue place = part_of(ev, object, i, decoder->at);
        if (type_is_value(part.type)) {
            sym_write_leaf(ev, place, part.term, decoder->at);
        } else {
            sym_write_alias(ev, place, part, decoder->at);
        }
    }
    return object;
}

static SymValue read_value(Decoder *decoder, const Type *type, SmtTerm start) {
    SymEvaluator *ev = decoder->ev;
    Smt *smt = ev->smt;
    if (type_is_value(type)) {
        return sym_scalar(type, read_scalar(decoder, type, start));
    }
    if (!type_is_dynamic(type)) {
        return read_object(decoder, type, start, smt_int(smt, (int64_t)type_part_count(type)));
    }
    SmtTerm length = read_word(decoder, start);
    start = smt_add(smt, start, smt_int(smt, WORD_BYTES));
    if (!type_is_text(type)) {
        size_t head = 0;
        is_dynamic(ev, type->array.element, &head);
        require_bytes(decoder, start, smt_multiply(smt, length, smt_int(smt, (int64_t)head)));
        return read_object(decoder, type, start, length);
    }
    require_bytes(decoder, start, length);
    SmtTerm index = smt_variable(smt, "index", SMT_INT);
    SmtTerm byte = smt_select(smt, decoder->bytes, smt_add(smt, start, index));
    return sym_new_text(ev, type, length, smt_lambda(smt, index, byte));
}

const SymValue *sym_decode(SymEvaluator *ev, const Expr *expr) {
    const Type *type = expr->shape.type;
    SymValue data = sym_value(ev, expr->operand);
    Decoder decoder = {ev, expr->at, sym_bytes(ev, data), sym_length(ev, data), 0};
    SymValue *values = arena_allocate(smt_arena(ev->smt), type_value_count(type), sizeof *values);
    SmtTerm start = smt_int(ev->smt, 0);
    SmtTerm head = start;
    for (size_t i = 0; i < type_value_count(type); i++) {
        const Type *part = type_of_value(type, i);
        values[i] = sym_may_go_on(ev, NULL, expr->at) ? read_part(&decoder, part, start, &head)
                                                      : sym_nothing(ev, part);
    }
    return values;
}
