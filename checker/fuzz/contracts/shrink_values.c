/* Shrinks gaps, senders and arguments. */
#include "checker/fuzz/contracts/shrinker.h"

enum { MOST_PAIRED_KNOBS = 32, FIRST_FEW = 4, MOST_ELEMENTS_DROPPED = 32 };

static bool offer_value(Shrinker *shrinker, const Knob *knob, Word value, bool everywhere) {
    if (shrinking_is_spent(shrinker) || !knob_takes(knob, value)) {
        return false;
    }
    (everywhere ? knob_set_everywhere : knob_set)(shrinker->arena, shrinking_trial(shrinker), knob,
                                                  value);
    return shrinking_offer(shrinker, true);
}

/* The best sequence's knobs, as they now are. */
static void list_knobs(Shrinker *shrinker) {
    shrinker->knobs.count = 0;
    const Sequence *best = &shrinker->best;
    for (size_t place = 0; place < sequence_call_count(best); place++) {
        size_t move = sequence_call_number(best, place);
        if (move != DEPLOYMENT) {
            vec_push(&shrinker->knobs, knob_of_timing(best, move, KNOB_GAP));
        }
        vec_push(&shrinker->knobs, knob_of_sender(best, move));
        if (shrinker->rig->setting->senders
                .runs_elsewhere[sequence_move(best, move)->call.function->index]) {
            vec_push(&shrinker->knobs, knob_of_scope(best, move));
        }
        knobs_of_arguments(best, move, &shrinker->knobs);
    }
}

static bool offer_at(Shrinker *shrinker, size_t knob, Word value, bool everywhere) {
    bool taken = offer_value(shrinker, &shrinker->knobs.items[knob], value, everywhere);
    if (taken) {
        list_knobs(shrinker);
    }
    return taken;
}

typedef struct {
    Shrinker *shrinker;
    size_t knob;
    bool everywhere, negative;
} Lessening;

static bool offer_size(const Lessening *how, Word size) {
    return offer_at(how->shrinker, how->knob, how->negative ? word_minus(word_of(0), size) : size,
                    how->everywhere);
}

/* For a number that matters only as a narrower type holds it: its low bits, with or without the
 * next one. */
static void drop_high_bits(const Lessening *how, Word size) {
    for (unsigned bits = 8; bits < 256; bits *= 2) {
        Word low = word_wrap(type_uint(bits), size);
        Word wrapped = word_plus(low, word_shift_left(word_of(1), bits));
        if (word_equal(low, size) || offer_size(how, low) || word_equal(wrapped, size) ||
            offer_size(how, wrapped)) {
            return;
        }
    }
}

/* Toward zero: the smallest few, and then by halving. A number that can be neither one less nor
 * half is taken to be magic, but for its high bits, which saves a search. */
static void lessen(Shrinker *shrinker, size_t knob, bool everywhere) {
    Word high = shrinker->knobs.items[knob].value;
    Lessening how = {shrinker, knob, everywhere,
                     shrinker->knobs.items[knob].type->kind == TYPE_INT && word_is_negative(high)};
    high = how.negative ? word_minus(word_of(0), high) : high;
    Word low = word_of(0);
    for (; low.limb[0] < FIRST_FEW; low.limb[0]++) {
        if (word_equal(low, high) || offer_size(&how, low)) {
            return;
        }
    }
    if (offer_size(&how, word_shift_right(high, 1))) {
        high = word_shift_right(high, 1);
    } else if (offer_size(&how, word_minus(high, word_of(1)))) {
        high = word_minus(high, word_of(1));
    } else {
        drop_high_bits(&how, high);
        return;
    }
    while (word_compare(low, high, false) < 0) {
        Word middle = word_plus(low, word_shift_right(word_minus(high, low), 1));
        if (offer_size(&how, middle)) {
            high = middle;
        } else {
            low = word_plus(middle, word_of(1));
        }
    }
}

/* A call is simplest at its own sender. Another address is simpler the earlier it is known. */
static void simplify_address(Shrinker *shrinker, size_t place, bool everywhere) {
    const Senders *senders = &shrinker->rig->setting->senders;
    Knob knob = shrinker->knobs.items[place];
    const Move *move = sequence_move(&shrinker->best, knob.move);
    if (knob.kind == KNOB_SCOPE &&
        (!move->elsewhere || (!everywhere && offer_at(shrinker, place, move->call.from, false)))) {
        return;
    }
    for (size_t i = 0; i < senders->known.count && !word_equal(senders->known.items[i], knob.value);
         i++) {
        Word simpler = senders->known.items[i];
        if ((sender_may_send(senders, simpler) || (knob.kind != KNOB_SENDER && !everywhere)) &&
            offer_at(shrinker, place, simpler, everywhere)) {
            return;
        }
    }
}

static void offer_elements(Shrinker *shrinker) {
    if (shrinking_offer(shrinker, true)) {
        list_knobs(shrinker);
    }
}

static void simplify_elements(Shrinker *shrinker, size_t knob) {
    size_t length = shrinker->knobs.items[knob].value.limb[0];
    if (length > MOST_ELEMENTS_DROPPED && !shrinking_is_spent(shrinker)) {
        Sequence *trial = shrinking_trial(shrinker);
        size_t move = shrinker->knobs.items[knob].move;
        knob_repeat_first(shrinker->arena, trial, &shrinker->knobs.items[knob]);
        if (!packed_equal(sequence_move(trial, move)->call.arguments,
                          sequence_move(&shrinker->best, move)->call.arguments)) {
            offer_elements(shrinker);
        }
    }
    for (size_t index = length < MOST_ELEMENTS_DROPPED ? length : MOST_ELEMENTS_DROPPED;
         index-- > 0 && !shrinking_is_spent(shrinker);) {
        knob_drop_element(shrinker->arena, shrinking_trial(shrinker), &shrinker->knobs.items[knob],
                          index);
        offer_elements(shrinker);
    }
}

static void simplify_knob(Shrinker *shrinker, size_t place, bool everywhere) {
    Knob knob = shrinker->knobs.items[place];
    if (everywhere && !knob_is_word(&knob)) {
        return;
    }
    if (knob.type->kind == TYPE_ADDRESS) {
        simplify_address(shrinker, place, everywhere);
    } else if (knob.type->kind == TYPE_FIXED_BYTES) {
        /* An encoding is mostly zeros, and a text reads better as letters. */
        bool as_text =
            knob.kind == KNOB_BYTE && shrinker->rig->setting->constants.decoded.count == 0;
        Word plain = as_text ? word_of_byte('a') : word_of(0);
        if (!word_equal(knob.value, plain)) {
            offer_at(shrinker, place, plain, everywhere);
        }
    } else {
        lessen(shrinker, place, everywhere);
    }
    if (knob.kind == KNOB_LENGTH) {
        simplify_elements(shrinker, place);
    }
}

void shrink_knobs(Shrinker *shrinker) {
    list_knobs(shrinker);
    for (int everywhere = 1; everywhere >= 0; everywhere--) {
        for (size_t place = 0; place < shrinker->knobs.count && !shrinking_is_spent(shrinker);
             place++) {
            simplify_knob(shrinker, place, everywhere);
        }
    }
}

/* Where only a total matters: moves one amount into another, to drop its call or to leave it 1. */
static bool pour(Shrinker *shrinker, Knob from, Knob into) {
    if (!knob_is_amount(&from) || !knob_is_amount(&into) || from.move == into.move ||
        from.move == DEPLOYMENT || into.move == DEPLOYMENT) {
        return false;
    }
    Word total = word_plus(from.value, into.value);
    bool fits = word_fits(into.type, total) &&
                (into.type->kind == TYPE_INT || word_compare(total, into.value, false) >= 0);
    knob_set(shrinker->arena, shrinking_trial(shrinker), &into, fits ? total : word_max(into.type));
    sequence_remove(&shrinker->trial, from.move, 1, true);
    if (shrinking_offer(shrinker, false)) {
        return true;
    }
    bool small = word_is_small(from.value) && from.value.limb[0] < 1000;
    if (from.move > into.move || small) {
        return false;
    }
    knob_set(shrinker->arena, shrinking_trial(shrinker), &into,
             fits ? word_minus(total, word_of(1)) : word_max(into.type));
    knob_set(shrinker->arena, &shrinker->trial, &from, word_of(1));
    return shrinking_offer(shrinker, true);
}

void shrink_amounts(Shrinker *shrinker) {
    list_knobs(shrinker);
    for (size_t from = 0; from < shrinker->knobs.count; from++) {
        size_t first = from > MOST_PAIRED_KNOBS ? from - MOST_PAIRED_KNOBS : 0;
        for (size_t into = first; from < shrinker->knobs.count && into < shrinker->knobs.count &&
                                  into < from + MOST_PAIRED_KNOBS && !shrinking_is_spent(shrinker);
             into++) {
            if (pour(shrinker, shrinker->knobs.items[from], shrinker->knobs.items[into])) {
                list_knobs(shrinker);
            }
        }
    }
}
