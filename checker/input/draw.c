/* Seeded random values. */
#include "checker/input/draw.h"

enum {
    LONG_TEXT = 40,   /* past one word, where Solidity's layout changes */
    MAX_WORDS = 4096, /* dynamic arrays are empty once a value has this many */
};

static Word any_bits(Random *random) {
    Word bits;
    for (size_t i = 0; i < COUNT_OF(bits.limb); i++) {
        bits.limb[i] = random_next(random);
    }
    return bits;
}

static Word wild_word(Random *random, const Type *type) {
    Word word = word_of(0);
    switch (random_below(random, 6)) {
    case 0:
        return word_min(type);
    case 1:
        return word_max(type);
    case 2:
        word = random_percent(random, 50) ? word_min(type) : word_max(type);
        word.limb[0] ^= 1;
        break;
    case 3: {
        uint64_t bit = random_below(random, type->bits);
        word.limb[bit / 64] = (uint64_t)1 << bit % 64;
        break;
    }
    default:
        word = any_bits(random);
    }
    return word_wrap(type, word);
}

static uint64_t small_number(Random *random) {
    static const uint64_t bounds[] = {2, 4, 4, 11, 11, 101};
    return random_below(random, bounds[random_below(random, COUNT_OF(bounds))]);
}

static Word tame_word(const Draw *draw, const Type *type) {
    Random *random = draw->random;
    if (type->kind == TYPE_ADDRESS && draw->addresses->count) {
        return draw->addresses->items[random_below(random, draw->addresses->count)].address;
    }
    uint64_t number = small_number(random);
    if (type->kind == TYPE_FIXED_BYTES) {
        return (Word){{0, 0, 0, number << 56}};
    }
    if (type->kind == TYPE_INT && random_percent(random, 10)) {
        return word_of_signed(-(int64_t)number);
    }
    return word_of(number);
}

Word draw_word(const Draw *draw, const Type *type) {
    if (type->kind == TYPE_BOOL || type->kind == TYPE_ENUM) {
        return word_of(
            random_below(draw->random, type->kind == TYPE_BOOL ? 2 : type->members.count));
    }
    return random_percent(draw->random, draw->wild_percent) ? wild_word(draw->random, type)
                                                            : tame_word(draw, type);
}

/* Tame texts come from a small alphabet, so that two draws often name the same mapping key. */
static void draw_text(const Draw *draw, Packer *out) {
    bool wild = random_percent(draw->random, draw->wild_percent);
    size_t length = random_below(draw->random, wild ? LONG_TEXT + 1 : 3);
    pack_word(out, word_of(length));
    for (size_t i = 0; i < length; i++) {
        uint64_t byte = wild ? random_next(draw->random) : 'a' + random_below(draw->random, 3);
        vec_push(out, (uint8_t)byte);
    }
}

typedef struct {
    const Draw *draw;
    Packer *out;
    size_t words;
} Drawing;

static void draw_part(Drawing *drawing, const Type *type, unsigned max_length) {
    drawing->words++;
    if (type_is_value(type)) {
        pack_word(drawing->out, draw_word(drawing->draw, type));
    } else if (type_is_text(type)) {
        draw_text(drawing->draw, drawing->out);
    } else if (type->kind == TYPE_STRUCT) {
        for (size_t i = 0; i < type->fields.count; i++) {
            draw_part(drawing, type->fields.items[i].type, max_length);
        }
    } else if (type->kind == TYPE_FIXED_ARRAY) {
        for (size_t i = 0; i < type->array.length; i++) {
            draw_part(drawing, type->array.element, max_length);
        }
    } else if (type->kind == TYPE_DYNAMIC_ARRAY && drawing->words < MAX_WORDS) {
        size_t length = random_below(drawing->draw->random, (uint64_t)max_length + 1);
        pack_word(drawing->out, word_of(length));
        for (size_t i = 0; i < length; i++) {
            draw_part(drawing, type->array.element, max_length / 2);
        }
    } else {
        pack_word(drawing->out, word_of(0));
    }
}

void draw_value(const Draw *draw, const Type *type, Packer *out) {
    draw_part(&(Drawing){draw, out, 0}, type, draw->max_length);
}

void draw_arguments(const Draw *draw, const Function *function, Packer *out) {
    for (size_t i = 0; i < function->parameters.count; i++) {
        draw_value(draw, function->parameters.items[i]->shape.type, out);
    }
}
