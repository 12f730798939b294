/* Finds and sets the parts of packed arguments. */
#include "checker/fuzz/contracts/knobs.h"

#include "lang/base/limits.h"

enum { MOST_KNOBS_IN_A_MOVE = 96 };

Word word_plus(Word a, Word b) {
    mpn_add_n(a.limb, a.limb, b.limb, COUNT_OF(a.limb));
    return a;
}

Word word_minus(Word a, Word b) {
    mpn_sub_n(a.limb, a.limb, b.limb, COUNT_OF(a.limb));
    return a;
}

typedef struct {
    Knobs *out;
    size_t limit;
    uint32_t move;
    const uint8_t *first;
    Packed rest;
} Listing;

static uint32_t offset(const Listing *listing) {
    return (uint32_t)(listing->rest.bytes - listing->first);
}

static void list_knob(Listing *listing, KnobKind kind, uint32_t start, const Type *type,
                      Word value) {
    if (listing->out->count < listing->limit) {
        vec_push(listing->out,
                 (Knob){kind, listing->move, start, offset(listing), type, NULL, value});
    }
}

static void list_value(Listing *listing, const Type *type) {
    uint32_t start = offset(listing);
    if (listing->out->count >= listing->limit) {
        unpack_value(&listing->rest, type);
    } else if (type_is_value(type)) {
        Word value = unpack_word(&listing->rest);
        list_knob(listing, KNOB_WORD, start, type, value);
    } else if (type_is_dynamic(type)) {
        size_t own = listing->out->count;
        Word length = unpack_word(&listing->rest);
        list_knob(listing, KNOB_LENGTH, start, type_uint(256), length);
        for (size_t i = 0; i < length.limb[0] && type_is_text(type); i++) {
            Word byte = word_of_byte(*unpack_bytes(&listing->rest, 1).bytes);
            list_knob(listing, KNOB_BYTE, offset(listing) - 1, type_fixed_bytes(1), byte);
        }
        for (size_t i = 0; i < length.limb[0] && !type_is_text(type); i++) {
            list_value(listing, type->array.element);
        }
        listing->out->items[own].end = offset(listing);
        listing->out->items[own].whole = type;
    } else {
        for (size_t i = 0; i < type_part_count(type); i++) {
            list_value(listing, type_of_part(type, i));
        }
    }
}

void knobs_of_arguments(const Sequence *sequence, size_t move, Knobs *out) {
    const Call *call = &sequence_move(sequence, move)->call;
    Listing listing = {out, out->count + MOST_KNOBS_IN_A_MOVE, (uint32_t)move,
                       call->arguments.bytes, call->arguments};
    if (call->function->payable) {
        list_knob(&listing, KNOB_VALUE, 0, type_uint(256), call_value(call));
    }
    for (size_t i = 0; i < call->function->parameters.count; i++) {
        list_value(&listing, call->function->parameters.items[i]->shape.type);
    }
}

Knob knob_of_sender(const Sequence *sequence, size_t move) {
    const Call *call = &sequence_move(sequence, move)->call;
    Scope scope = call->function->scope;
    return (Knob){.kind = KNOB_SENDER,
                  .move = (uint32_t)move,
                  .type = scope.kind == SCOPE_KEY ? scope_key_type(scope) : type_address(),
                  .value = call->from};
}

Knob knob_of_scope(const Sequence *sequence, size_t move) {
    Call call = move_call(sequence_move(sequence, move));
    return (Knob){.kind = KNOB_SCOPE,
                  .move = (uint32_t)move,
                  .type = type_address(),
                  .value = call_scope(&call)};
}

Knob knob_of_timing(const Sequence *sequence, size_t move, KnobKind kind) {
    return (Knob){.kind = kind,
                  .move = (uint32_t)move,
                  .type = type_uint(64),
                  .value = word_of(kind == KNOB_GAP ? sequence->moves.items[move].gap : 1)};
}

bool knob_takes(const Knob *knob, Word value) {
    switch (knob->kind) {
    case KNOB_LENGTH:
        return word_is_small(value) && value.limb[0] <= LONGEST_ARGUMENT;
    case KNOB_GAP:
        return word_is_small(value) && value.limb[0] <= MAX_WAIT;
    case KNOB_REPEAT:
        return word_is_small(value) && value.limb[0] >= 1 && value.limb[0] <= MAX_MOVES;
    case KNOB_WORD:
    case KNOB_BYTE:
    case KNOB_VALUE:
    case KNOB_SENDER:
    case KNOB_SCOPE:
        break;
    }
    return word_fits(knob->type, value);
}

static Packed next_element(Packed *in, const Type *whole) {
    return type_is_text(whole) ? unpack_bytes(in, 1) : unpack_value(in, whole->array.element);
}

/* Which of a sequence's elements are taken over: the first `kept`, but for `dropped`. */
typedef struct {
    size_t kept, dropped;
} Elements;

static const Elements ALL_ELEMENTS = {SIZE_MAX, SIZE_MAX};

/* The knob's sequence with this length. It gives up once `out` is longer than `most`. */
static void pack_resized(Packer *out, const Knob *knob, Packed old, size_t length, Elements taken,
                         size_t most) {
    size_t had = unpack_word(&old).limb[0];
    had = had < taken.kept ? had : taken.kept;
    pack_word(out, word_of(length));
    Packed element = {0};
    for (size_t i = 0, made = 0; made < length && out->count <= most; i++) {
        element = i < had ? next_element(&old, knob->whole) : element;
        if (i == taken.dropped) {
            continue;
        }
        made++;
        if (had) {
            pack_bytes(out, element.bytes, element.size);
        } else if (type_is_text(knob->whole)) {
            vec_push(out, 'a');
        } else {
            pack_default(out, knob->whole->array.element);
        }
    }
}

static void rewrite(Arena *arena, Sequence *sequence, const Knob *knob, Word value,
                    Elements taken) {
    Packed *arguments = &sequence_move(sequence, knob->move)->call.arguments;
    size_t most = arguments->size > MOST_ARGUMENT_BYTES ? arguments->size : MOST_ARGUMENT_BYTES;
    Packer packer = {0};
    vec_reserve(&packer, arguments->size + sizeof value + 1);
    pack_bytes(&packer, arguments->bytes, knob->start);
    if (knob->kind == KNOB_WORD) {
        pack_word(&packer, value);
    } else if (knob->kind == KNOB_BYTE) {
        vec_push(&packer, word_first_byte(value));
    } else {
        pack_resized(&packer, knob,
                     (Packed){arguments->bytes + knob->start, knob->end - knob->start},
                     value.limb[0], taken, most);
    }
    pack_bytes(&packer, arguments->bytes + knob->end, arguments->size - knob->end);
    if (packer.count <= most) {
        *arguments = (Packed){arena_copy(arena, packer.items, packer.count, 1), packer.count};
    }
    vec_free(&packer);
}

/* The copies go first, so the original keeps its distance from the end. Its own gap comes between
 * each two. */
static void repeat(Sequence *sequence, size_t move, size_t times) {
    for (size_t made = 1; made < times; made++) {
        sequence_insert(sequence, move, sequence->moves.items[move]);
    }
}

void knob_set(Arena *arena, Sequence *sequence, const Knob *knob, Word value) {
    Move *move = sequence_move(sequence, knob->move);
    switch (knob->kind) {
    case KNOB_VALUE:
        call_set_value(arena, &move->call, value);
        break;
    case KNOB_SENDER:
        move->call.from = value;
        break;
    case KNOB_SCOPE:
        move->scope = value;
        move->elsewhere = !word_equal(value, move->call.from);
        break;
    case KNOB_GAP:
        move->gap = value.limb[0];
        break;
    case KNOB_REPEAT:
        repeat(sequence, knob->move, value.limb[0]);
        break;
    case KNOB_WORD:
    case KNOB_BYTE:
    case KNOB_LENGTH:
        rewrite(arena, sequence, knob, value, ALL_ELEMENTS);
        break;
    }
}

void knob_drop_element(Arena *arena, Sequence *sequence, const Knob *knob, size_t index) {
    rewrite(arena, sequence, knob, word_of(knob->value.limb[0] - 1), (Elements){SIZE_MAX, index});
}

void knob_repeat_first(Arena *arena, Sequence *sequence, const Knob *knob) {
    rewrite(arena, sequence, knob, knob->value, (Elements){1, SIZE_MAX});
}

void knob_set_everywhere(Arena *arena, Sequence *sequence, const Knob *knob, Word value) {
    Knobs knobs = {0};
    for (size_t place = 0; place < sequence_call_count(sequence); place++) {
        size_t move = sequence_call_number(sequence, place);
        knobs.count = 0;
        if (sequence_move(sequence, move)->elsewhere) {
            vec_push(&knobs, knob_of_scope(sequence, move));
        }
        vec_push(&knobs, knob_of_sender(sequence, move));
        knobs_of_arguments(sequence, move, &knobs);
        for (size_t i = knobs.count; i-- > 0;) {
            const Knob *other = &knobs.items[i];
            bool alike = other->type->kind == knob->type->kind ||
                         (type_is_integer(other->type) && type_is_integer(knob->type));
            if (knob_is_word(other) && alike && word_equal(other->value, knob->value) &&
                knob_takes(other, value)) {
                knob_set(arena, sequence, other, value);
            }
        }
    }
    vec_free(&knobs);
}
