/* Suspects the arguments that were large whenever a call ran away. */
#include "checker/fuzz/contracts/runaway.h"

enum { RUNAWAY_WORK = 50000, SMALL_BOUND = 8, PLACES = 31 };

/* A loop needs a large bound to run away, and a recursion that branches only a middling one. A set
 * of knobs has PLACES bits for each of these sizes. */
static const uint64_t SIZES[] = {300, 16};

static uint64_t large_knobs(const Sequence *sequence, size_t move, Knobs *knobs) {
    uint64_t large = 0;
    knobs->count = 0;
    knobs_of_arguments(sequence, move, knobs);
    for (size_t i = 0; i < knobs->count && i < PLACES; i++) {
        const Knob *knob = &knobs->items[i];
        for (size_t size = 0; knob_is_amount(knob) && size < COUNT_OF(SIZES); size++) {
            if (!word_is_small(knob->value) || knob->value.limb[0] >= SIZES[size]) {
                large |= (uint64_t)1 << (size * PLACES + i);
            }
        }
    }
    return large;
}

Effort effort_of_move(const Sequence *sequence, size_t move, uint64_t work) {
    if (move_is_long(sequence_move(sequence, move))) {
        return (Effort){.long_work = work};
    }
    /* A run that shares its deployment does not pay for it. */
    Effort effort = {.calls = move != DEPLOYMENT || work > 0, .work = work};
    if (work >= RUNAWAY_WORK) {
        Knobs knobs = {0};
        effort.bystanders = ~large_knobs(sequence, move, &knobs);
        vec_free(&knobs);
    }
    return effort;
}

/* Empty unless all are large in this move. They are places in maker->others. */
static uint64_t suspects_of(Maker *maker, const Sequence *sequence, size_t move) {
    const Function *function = sequence_move(sequence, move)->call.function;
    uint64_t bystanders = maker->efforts[function->index].bystanders;
    for (size_t size = 0; bystanders && size < COUNT_OF(SIZES); size++) {
        uint64_t suspects = ~bystanders >> size * PLACES & (((uint64_t)1 << PLACES) - 1);
        if (suspects) {
            uint64_t large = large_knobs(sequence, move, &maker->others) >> size * PLACES;
            return (large & suspects) == suspects ? suspects : 0;
        }
    }
    return 0;
}

bool runaway_is_likely(Maker *maker, const Sequence *sequence) {
    for (size_t place = 0; place < sequence_call_count(sequence); place++) {
        if (suspects_of(maker, sequence, sequence_call_number(sequence, place))) {
            return true;
        }
    }
    return false;
}

/* If the wrong one is made small, the call runs away once more, and that clears it. */
void runaway_avoid(Maker *maker, Sequence *sequence) {
    for (size_t place = 0; place < sequence_call_count(sequence); place++) {
        uint64_t suspects = suspects_of(maker, sequence, sequence_call_number(sequence, place));
        if (!suspects) {
            continue;
        }
        for (size_t skipped = maker_below(maker, (size_t)__builtin_popcountll(suspects)); skipped;
             skipped--) {
            suspects &= suspects - 1;
        }
        Knob knob = maker->others.items[__builtin_ctzll(suspects)];
        knob_set(maker->arena, sequence, &knob, word_of(maker_below(maker, SMALL_BOUND)));
    }
}
