/* Chooses senders and arguments. */
#include "checker/fuzz/contracts/maker.h"
#include "checker/input/draw.h"

enum {
    DEAR_WORK = 500, /* for one call, on average */
    TAME_BOUND = 300,
    MOST_PARTS = 256, /* past this many in a call, values are plain and dynamic arrays empty */
    MOST_BYTES_REUSED = 2048,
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
    size_t count = maker->sequence ? maker->sequence->moves.count : 0;
    for (int attempt = 0; count && attempt < 3; attempt++) {
        size_t move = count - 1 - maker_below(maker, 1 + maker_below(maker, count));
        maker->others.count = 0;
        vec_push(&maker->others, knob_of_sender(maker->sequence, move));
        if (maker->sequence->moves.items[move].call.arguments.size <= MOST_BYTES_REUSED) {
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
    if (choice < 66) {
        return pick(maker, setting->senders.items, maker->style.senders);
    }
    if (choice < 86 && reuse(maker, type_address(), &address)) {
        return address;
    }
    if (choice < 94) {
        return pick(maker, setting->senders.items + setting->usual_senders,
                    setting->senders.count - setting->usual_senders);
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

static Word make_number(Maker *maker, const Type *type) {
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
        return make_address(maker);
    }
    return maker_percent(maker, 50) ? word_of(maker_below(maker, maker->style.senders))
                                    : make_word(maker, scope_key_type(function->scope));
}

static void make_text(Maker *maker, const Type *type) {
    const Constants *constants = &maker->setting->constants;
    if (constants->texts.count && maker_percent(maker, 50)) {
        Packed text = constants->texts.items[maker_below(maker, constants->texts.count)];
        pack_word(&maker->packer, word_of(text.size));
        pack_bytes(&maker->packer, text.bytes, text.size);
    } else {
        Draw draw = {&maker->random, &maker->setting->base.addresses, maker->style.wild_percent, 0};
        draw_value(&draw, type, &maker->packer);
    }
}

static void make_value(Maker *maker, const Type *type, size_t longest, size_t *parts) {
    ++*parts;
    if (type_is_value(type)) {
        pack_word(&maker->packer,
                  *parts < MOST_PARTS ? make_word(maker, type) : drawn(maker, type, false));
    } else if (type_is_text(type)) {
        make_text(maker, type);
    } else if (type->kind == TYPE_DYNAMIC_ARRAY) {
        size_t bound = maker_percent(maker, 10) ? 3 * longest : longest;
        size_t length = *parts < MOST_PARTS ? maker_below(maker, bound + 1) : 0;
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
    maker->tame = effort && effort->work > DEAR_WORK * (effort->calls + 1);
}

Packed make_arguments(Maker *maker, const Function *function) {
    size_t parts = 0;
    maker->packer.count = 0;
    for (size_t i = 0; i < function->parameters.count; i++) {
        make_value(maker, function->parameters.items[i]->shape.type, 3, &parts);
    }
    return (Packed){arena_copy(maker->arena, maker->packer.items, maker->packer.count, 1),
                    maker->packer.count};
}
