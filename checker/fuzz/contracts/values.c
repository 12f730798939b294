/* Chooses senders, arguments and values. */
#include <string.h>

#include "checker/fuzz/contracts/maker.h"
#include "checker/input/draw.h"
#include "lang/base/limits.h"

enum {
    DEAR_WORK = 500, /* for one call, on average */
    TAME_BOUND = 300,
    MOST_PARTS = 256, /* past this many in a call, values are plain and dynamic arrays empty */
    MOST_BYTES_REUSED = 2048,
    BOUNDARY_ODDS = 1200, /* against one length being at the edge of a 16-bit type */
};

static Word pick(Maker *maker, const Word *words, size_t count) {
    return count ? words[maker_below(maker, count)] : word_of(0);
}

static Word drawn(Maker *maker, const Type *type, bool wild) {
    Draw draw = {&maker->random, &maker->setting->base.addresses, wild ? 100 : 0, 0};
    return draw_word(&draw, type);
}

/* Something that another call of the sequence passes, preferably a recent one. */
static bool reuse(Maker *maker, const Type *type, Word *out) {
    size_t count = maker->sequence ? sequence_call_count(maker->sequence) : 0;
    for (int attempt = 0; count && attempt < 3; attempt++) {
        size_t back = maker_below(maker, 1 + maker_below(maker, count));
        size_t move = back < maker->sequence->moves.count ? maker->sequence->moves.count - 1 - back
                                                          : DEPLOYMENT;
        const Move *model = sequence_move(maker->sequence, move);
        maker->others.count = 0;
        vec_push(&maker->others, knob_of_sender(maker->sequence, move));
        if (model->elsewhere) {
            vec_push(&maker->others, knob_of_scope(maker->sequence, move));
        }
        if (model->call.arguments.size <= MOST_BYTES_REUSED) {
            knobs_of_arguments(maker->sequence, move, &maker->others);
        }
        size_t first = maker_below(maker, maker->others.count);
        for (size_t i = 0; i < maker->others.count; i++) {
            const Knob *knob = &maker->others.items[(first + i) % maker->others.count];
            if (knob->type->kind == type->kind ||
                (type_is_integer(knob->type) && type_is_integer(type))) {
                *out = knob->value;
                return true;
            }
        }
    }
    return false;
}

static Word make_address(Maker *maker) {
    const Setting *setting = maker->setting;
    size_t choice = maker_below(maker, 100);
    Word address = word_of(0);
    if (choice < 12 && maker->addresses.count) {
        return pick(maker, maker->addresses.items, maker->addresses.count);
    }
    if (choice < 66) {
        return pick(maker, setting->senders.known.items, maker->style.senders);
    }
    if (choice < 86 && reuse(maker, type_address(), &address)) {
        return address;
    }
    if (choice < 94) {
        return pick(maker, setting->senders.known.items + setting->senders.usual,
                    setting->senders.known.count - setting->senders.usual);
    }
    if (choice < 98) {
        address = pick(maker, maker->seen.items, maker->seen.count);
        return word_fits(type_address(), address) && choice < 96
                   ? address
                   : drawn(maker, type_address(), false);
    }
    return choice == 98
               ? pick(maker, setting->constants.addresses.items, setting->constants.addresses.count)
               : drawn(maker, type_address(), true);
}

static Word known_number(Maker *maker, const Type *type) {
    const Constants *constants = &maker->setting->constants;
    const Words *listed =
        type->kind == TYPE_FIXED_BYTES ? &constants->fixed_bytes : &constants->numbers;
    size_t choice = maker_below(maker, 3);
    Word number = word_of(0);
    if (choice == 0 && maker->seen.count) {
        return pick(maker, maker->seen.items, maker->seen.count);
    }
    if ((choice == 1 || listed->count == 0) && reuse(maker, type, &number)) {
        return number;
    }
    return listed->count ? pick(maker, listed->items, listed->count) : drawn(maker, type, false);
}

/* A known number, or a near relative of one or two. */
static Word related_number(Maker *maker, const Type *type) {
    Word number = known_number(maker, type);
    switch (maker_below(maker, type->kind == TYPE_FIXED_BYTES ? 1 : 20)) {
    case 1:
    case 2:
        return word_plus(number, word_of(1));
    case 3:
        return word_minus(number, word_of(1));
    case 4:
        return word_plus(number, known_number(maker, type));
    case 5:
        return word_minus(number, known_number(maker, type));
    case 6:
        return word_plus(word_shift_right(number, 1), word_of(maker_below(maker, 2)));
    case 7:
        return type->kind == TYPE_INT ? word_minus(word_of(0), number) : word_shift_left(number, 1);
    default:
        return number;
    }
}

static Word any_width(Maker *maker, const Type *type, unsigned most_bits) {
    Word bits;
    for (size_t i = 0; i < COUNT_OF(bits.limb); i++) {
        bits.limb[i] = random_next(&maker->random);
    }
    bits = word_shift_right(bits, 255 - (unsigned)maker_below(maker, most_bits));
    return type->kind == TYPE_INT && maker_percent(maker, 25) ? word_complement(bits) : bits;
}

Word make_number(Maker *maker, const Type *type) {
    if (maker_percent(maker, maker->style.wild_percent)) {
        return maker_percent(maker, 70) ? drawn(maker, type, true)
                                        : word_wrap(type, any_width(maker, type, type->bits));
    }
    for (int attempt = 0; attempt < 2; attempt++) {
        size_t choice = maker_below(maker, 100);
        if (choice < 35) {
            break;
        }
        Word number = choice < 45 ? any_width(maker, type, type->bits < 20 ? type->bits : 20)
                                  : related_number(maker, type);
        if (word_fits(type, number)) {
            return number;
        }
    }
    return drawn(maker, type, false);
}

Word make_word(Maker *maker, const Type *type) {
    if (type->kind == TYPE_ADDRESS) {
        return make_address(maker);
    }
    if (type->kind == TYPE_BOOL || type->kind == TYPE_ENUM) {
        return drawn(maker, type, false);
    }
    Word number = make_number(maker, type);
    bool large = type_is_integer(type) && !(word_is_small(number) && number.limb[0] < TAME_BOUND);
    return maker->tame && large ? drawn(maker, type, false) : number;
}

Word make_sender(Maker *maker, const Function *function) {
    if (function->scope.kind != SCOPE_KEY) {
        bool stands_in =
            maker->stand_ins && maker->stand_ins[function->index] && maker_percent(maker, 50);
        return stands_in ? word_of(0) : make_address(maker);
    }
    return maker_percent(maker, 50) ? word_of(maker_below(maker, maker->style.senders))
                                    : make_word(maker, scope_key_type(function->scope));
}

/* The greatest length that a narrow type of the contract's can count, or just past it; mostly 0. */
static size_t make_boundary_length(Maker *maker) {
    size_t choice = maker_below(maker, BOUNDARY_ODDS);
    size_t bytes = choice == 0 && maker->affords_long            ? 2
                   : choice < BOUNDARY_ODDS / 40 && !maker->tame ? 1
                                                                 : 0;
    if (bytes == 0) {
        return 0;
    }
    const bool *counts_with = maker->setting->constants.counts_with[bytes - 1];
    bool is_signed = counts_with[true] && (!counts_with[false] || maker_percent(maker, 50));
    if (!counts_with[is_signed]) {
        return 0;
    }
    static const size_t past[] = {0, 1, 1, 2};
    return ((size_t)1 << (8 * bytes - is_signed)) - 1 + past[maker_below(maker, COUNT_OF(past))];
}

size_t make_length(Maker *maker, size_t longest) {
    size_t boundary = make_boundary_length(maker);
    return boundary ? boundary : maker_below(maker, longest + 1);
}

static void make_text(Maker *maker, const Type *type, const size_t *parts) {
    const Constants *constants = &maker->setting->constants;
    size_t boundary = *parts < MOST_PARTS && maker->packer.count < MOST_BYTES_REUSED
                          ? make_boundary_length(maker)
                          : 0;
    if (boundary) {
        uint8_t letter = (uint8_t)('a' + maker_below(maker, 3));
        pack_word(&maker->packer, word_of(boundary));
        for (size_t i = 0; i < boundary; i++) {
            vec_push(&maker->packer, letter);
        }
    } else if (constants->texts.count && maker_percent(maker, 50)) {
        Packed text = constants->texts.items[maker_below(maker, constants->texts.count)];
        pack_word(&maker->packer, word_of(text.size));
        pack_bytes(&maker->packer, text.bytes, text.size);
    } else {
        Draw draw = {&maker->random, &maker->setting->base.addresses, maker->style.wild_percent, 0};
        draw_value(&draw, type, &maker->packer);
    }
}

static void make_value(Maker *maker, const Type *type, size_t longest, size_t *parts);

/* As abi.encode gives it, of a value or a tuple. */
static void make_encoding(Maker *maker, const Type *decoded, size_t *parts) {
    Packer *packer = &maker->packer;
    size_t start = packer->count;
    Shape alone = {decoded, LOCATION_MEMORY};
    Type tuple =
        decoded->kind == TYPE_TUPLE ? *decoded : (Type){TYPE_TUPLE, .components = {&alone, 1}};
    Memory memory = {0};
    Meter meter = {0};
    Word values[MAX_ARITY];
    Fault fault = FAULT_NONE;
    for (size_t i = 0; !fault && i < tuple.components.count; i++) {
        make_value(maker, tuple.components.items[i].type, 2, parts);
        Packed made = {packer->items + start, packer->count - start};
        fault = memory_unpack(&memory, &meter, tuple.components.items[i].type, &made, &values[i]);
        packer->count = start;
    }
    Word bytes;
    if (fault || abi_encode(&memory, &meter, (AbiEncoding){false, &tuple}, values, &bytes) ||
        memory_pack(&memory, &meter, type_bytes(), bytes, packer) ||
        packer->count - start > MOST_ARGUMENT_BYTES) {
        packer->count = start;
        pack_word(packer, word_of(0));
    }
    vec_free(&memory.words);
}

/* Its elements count up, since many loops refuse repeats, or else they are all alike. */
static void make_long_array(Maker *maker, const Type *element, size_t length) {
    Packer *packer = &maker->packer;
    size_t start = packer->count;
    pack_word(packer, word_of(length));
    if ((type_is_integer(element) || element->kind == TYPE_ADDRESS) && maker_percent(maker, 50)) {
        for (size_t i = 0; i < length; i++) {
            pack_word(packer, word_wrap(element, word_of(i + 1)));
        }
        return;
    }
    size_t first = packer->count;
    size_t parts = type_is_value(element) ? 0 : MOST_PARTS;
    make_value(maker, element, 0, &parts);
    size_t size = packer->count - first;
    if (size * length > MOST_ARGUMENT_BYTES) {
        packer->count = start;
        pack_word(packer, word_of(0));
        return;
    }
    vec_reserve(packer, first + size * length);
    for (; packer->count < first + size * length; packer->count += size) {
        memcpy(packer->items + packer->count, packer->items + first, size);
    }
}

static void make_value(Maker *maker, const Type *type, size_t longest, size_t *parts) {
    const Constants *constants = &maker->setting->constants;
    ++*parts;
    if (type_is_value(type)) {
        pack_word(&maker->packer,
                  *parts < MOST_PARTS ? make_word(maker, type) : drawn(maker, type, false));
    } else if (type->kind == TYPE_BYTES && constants->decoded.count && *parts < MOST_PARTS &&
               maker_percent(maker, longest > 2 ? 70 : 20)) {
        make_encoding(maker, constants->decoded.items[maker_below(maker, constants->decoded.count)],
                      parts);
    } else if (type_is_text(type)) {
        make_text(maker, type, parts);
    } else if (type->kind == TYPE_DYNAMIC_ARRAY) {
        size_t bound = maker_percent(maker, 10) ? 3 * longest : longest;
        size_t length = *parts < MOST_PARTS ? make_length(maker, bound) : 0;
        if (length > bound) {
            make_long_array(maker, type->array.element, length);
            *parts += length;
            return;
        }
        pack_word(&maker->packer, word_of(length));
        for (size_t i = 0; i < length; i++) {
            make_value(maker, type->array.element, longest ? longest - 1 : 0, parts);
        }
    } else {
        for (size_t i = 0; i < type_part_count(type); i++) {
            make_value(maker, type_of_part(type, i), longest, parts);
        }
    }
}

void maker_mind_cost(Maker *maker, const Function *function) {
    const Effort *effort = maker->efforts ? &maker->efforts[function->index] : NULL;
    /* A dear constructor is run seldom instead, and runaway.h finds what bounds its loops. */
    maker->tame = effort && effort->work > DEAR_WORK * (effort->calls + 1) &&
                  function->kind != FUNCTION_DEPLOYMENT;
    maker->affords_long = effort && !maker->tame && effort->long_work <= effort->work / 4;
}

void draw_inputs(Maker *maker, Call *call) {
    const Function *function = call->function;
    size_t parts = 0;
    maker->packer.count = 0;
    for (size_t i = 0; i < function->parameters.count; i++) {
        make_value(maker, function->parameters.items[i]->shape.type, 3, &parts);
    }
    call->arguments = (Packed){
        arena_copy(maker->arena, maker->packer.items, maker->packer.count, 1), maker->packer.count};
    call_set_value(maker->arena, call,
                   function->payable ? make_word(maker, type_uint(256)) : word_of(0));
}
