/* Shrinks calls, then the schedule, the blocks, the senders and the arguments. */
#include "checker/fuzz/contracts/shrink.h"

#include "checker/fuzz/contracts/maker.h"

enum {
    WORK_ALLOWED = 12000000,
    WORK_WHEN_STOPPED = 500000,
    FEWEST_TRIES = 60, /* however dear they are */
    GUESSES = 1200,
    MOST_PAIRED_KNOBS = 32,
};

/* In order of importance. */
typedef struct {
    size_t moves;
    unsigned liberty;
    uint64_t blocks;
} Size;

typedef struct {
    Arena *arena;
    Rig *rig;
    size_t target;
    const atomic_bool *stop;
    Maker maker;
    Sequence best, trial, plain;
    Size size;
    uint64_t work, tries, accepted;
    Knobs knobs;
} Shrinker;

static bool is_spent(const Shrinker *shrinker) {
    bool stopped = shrinker->stop && *shrinker->stop;
    return shrinker->work > (stopped ? WORK_WHEN_STOPPED : WORK_ALLOWED) &&
           (stopped || shrinker->tries > FEWEST_TRIES);
}

static void run(Shrinker *shrinker, Sequence *sequence) {
    Rig *rig = shrinker->rig;
    rig_run(rig, sequence, shrinker->target >= rig->setting->properties->count);
    shrinker->work += rig->work;
}

/* Afterwards the rig's last run is this sequence's. */
static bool breaks(Shrinker *shrinker, Sequence *sequence) {
    Rig *rig = shrinker->rig;
    shrinker->tries++;
    rig_refresh(rig);
    run(shrinker, sequence);
    if (shrinker->target != BUILT_IN_ORDER_DEPENDENCE) {
        return rig_broke(rig, shrinker->target);
    }
    if (!rig_may_depend_on_order(rig) || !rig->ordering.liberties.reordered) {
        return false;
    }
    sequence_copy(&shrinker->plain, sequence, sequence->moves.count);
    sequence_set_fates(&shrinker->plain, 0, 0);
    rig_keep_settlement(rig);
    run(shrinker, &shrinker->plain);
    rig_compare_settlements(rig);
    if (!rig_broke(rig, shrinker->target)) {
        return false;
    }
    run(shrinker, sequence);
    return true;
}

static Size size_of(const Sequence *sequence, Liberties taken) {
    Size size = {.moves = sequence->moves.count,
                 .liberty =
                     8U * taken.held + 4U * taken.overtook + 2U * taken.reordered + taken.turned};
    for (size_t i = 0; i < sequence->moves.count; i++) {
        size.blocks += sequence->moves.items[i].gap;
    }
    return size;
}

static int size_compare(Size a, Size b) {
    if (a.moves != b.moves) {
        return a.moves < b.moves ? -1 : 1;
    }
    if (a.liberty != b.liberty) {
        return a.liberty < b.liberty ? -1 : 1;
    }
    return (a.blocks > b.blocks) - (a.blocks < b.blocks);
}

static Sequence *begin_trial(Shrinker *shrinker) {
    sequence_copy(&shrinker->trial, &shrinker->best, shrinker->best.moves.count);
    return &shrinker->trial;
}

/* Takes the trial if it breaks the target, and is smaller or, where it is simpler in some other
 * way, no larger. */
static bool offer(Shrinker *shrinker, bool simpler) {
    if (is_spent(shrinker) || !breaks(shrinker, &shrinker->trial)) {
        return false;
    }
    Size size = size_of(&shrinker->trial, shrinker->rig->ordering.liberties);
    if (size_compare(size, shrinker->size) >= (simpler ? 1 : 0)) {
        return false;
    }
    sequence_copy(&shrinker->best, &shrinker->trial, shrinker->trial.moves.count);
    shrinker->size = size;
    shrinker->accepted++;
    return true;
}

static bool drop(Shrinker *shrinker, size_t first, size_t count) {
    for (int way = 0; way < (shrinker->size.liberty > 1 ? 3 : 2); way++) {
        sequence_remove(begin_trial(shrinker), first, count, way != 1);
        if (way == 2) {
            sequence_set_fates(&shrinker->trial, ~(uint32_t)FATE_ORDERS, FATE_REVERSE);
        }
        if (offer(shrinker, false)) {
            return true;
        }
    }
    return false;
}

static void drop_moves(Shrinker *shrinker) {
    for (size_t count = shrinker->best.moves.count; count > 0;
         count = count > 4 ? count / 2 : count - 1) {
        for (size_t end = shrinker->best.moves.count; end >= count && !is_spent(shrinker);) {
            end -= drop(shrinker, end - count, count) || count > 4 ? count : 1;
        }
    }
}

static void clear_fate(Shrinker *shrinker, size_t move, uint32_t flags) {
    Sequence *trial = begin_trial(shrinker);
    uint32_t *fate = move < trial->moves.count ? &trial->moves.items[move].fate : &trial->opening;
    if (*fate & flags) {
        *fate = *fate & FATE_FLAGS & ~flags ? *fate & ~flags : 0;
        offer(shrinker, true);
    }
}

static void simplify_fates(Shrinker *shrinker) {
    static const uint32_t KINDS[] = {FATE_FLAGS, FATE_HOLDS, FATE_ORDERS};
    if (shrinker->best.turns) {
        begin_trial(shrinker)->turns = 0;
        offer(shrinker, true);
    }
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
        sequence_set_fates(begin_trial(shrinker), ~KINDS[kind], 0);
        offer(shrinker, false);
        for (size_t move = 0; move <= shrinker->best.moves.count; move++) {
            clear_fate(shrinker, move, KINDS[kind]);
        }
    }
}

static bool offer_value(Shrinker *shrinker, const Knob *knob, Word value, bool everywhere) {
    if (is_spent(shrinker) || !knob_takes(knob, value)) {
        return false;
    }
    (everywhere ? knob_set_everywhere : knob_set)(shrinker->arena, begin_trial(shrinker), knob,
                                                  value);
    return offer(shrinker, true);
}

/* The best sequence's knobs, as they now are. */
static void list_knobs(Shrinker *shrinker) {
    shrinker->knobs.count = 0;
    for (size_t move = 0; move < shrinker->best.moves.count; move++) {
        vec_push(&shrinker->knobs, knob_of_timing(&shrinker->best, move, KNOB_GAP));
        vec_push(&shrinker->knobs, knob_of_sender(&shrinker->best, move));
        knobs_of_arguments(&shrinker->best, move, &shrinker->knobs);
    }
}

static bool offer_at(Shrinker *shrinker, size_t knob, Word value, bool everywhere) {
    bool taken = offer_value(shrinker, &shrinker->knobs.items[knob], value, everywhere);
    if (taken) {
        list_knobs(shrinker);
    }
    return taken;
}

/* Toward zero: the smallest few, and then by halving the distance. */
static void lessen(Shrinker *shrinker, size_t knob, bool everywhere) {
    Word value = shrinker->knobs.items[knob].value;
    bool negative = shrinker->knobs.items[knob].type->kind == TYPE_INT && word_is_negative(value);
    Word high = negative ? word_minus(word_of(0), value) : value;
    Word low = word_of(0);
    for (unsigned step = 0; word_compare(low, high, false) < 0; step++) {
        Word middle = step < 4 ? low : word_plus(low, word_shift_right(word_minus(high, low), 1));
        if (step == 4) {
            middle = word_minus(high, word_of(1));
        }
        if (offer_at(shrinker, knob, negative ? word_minus(word_of(0), middle) : middle,
                     everywhere)) {
            high = middle;
        } else if (step != 4) {
            low = word_plus(middle, word_of(1));
        } else if (!offer_at(shrinker, knob,
                             negative ? word_minus(word_of(0), word_shift_right(high, 1))
                                      : word_shift_right(high, 1),
                             everywhere)) {
            return;
        } else {
            high = word_shift_right(high, 1);
        }
    }
}

static void simplify_address(Shrinker *shrinker, size_t knob, bool everywhere) {
    const Words *senders = &shrinker->rig->setting->senders;
    for (size_t i = 0; i < senders->count; i++) {
        if (word_equal(senders->items[i], shrinker->knobs.items[knob].value) ||
            offer_at(shrinker, knob, senders->items[i], everywhere)) {
            return;
        }
    }
}

static void drop_elements(Shrinker *shrinker, size_t knob) {
    for (size_t index = shrinker->knobs.items[knob].value.limb[0]; index-- > 0;) {
        knob_drop_element(shrinker->arena, begin_trial(shrinker), &shrinker->knobs.items[knob],
                          index);
        if (offer(shrinker, true)) {
            list_knobs(shrinker);
        }
    }
}

static void simplify_knob(Shrinker *shrinker, size_t place, bool everywhere) {
    Knob knob = shrinker->knobs.items[place];
    if (everywhere && knob.kind != KNOB_WORD && knob.kind != KNOB_SENDER) {
        return;
    }
    if (knob.type->kind == TYPE_ADDRESS) {
        simplify_address(shrinker, place, everywhere);
    } else if (knob.type->kind == TYPE_FIXED_BYTES) {
        Word plain = knob.kind == KNOB_BYTE ? word_of_byte('a') : word_of(0);
        if (!word_equal(knob.value, plain)) {
            offer_at(shrinker, place, plain, everywhere);
        }
    } else {
        lessen(shrinker, place, everywhere);
    }
    if (knob.kind == KNOB_LENGTH) {
        drop_elements(shrinker, place);
    }
}

static void simplify_knobs(Shrinker *shrinker) {
    list_knobs(shrinker);
    for (int everywhere = 1; everywhere >= 0; everywhere--) {
        for (size_t place = 0; place < shrinker->knobs.count && !is_spent(shrinker); place++) {
            simplify_knob(shrinker, place, everywhere);
        }
    }
}

/* Where only a total matters: moves one amount into another, to drop its call or to leave it 1. */
static bool pour(Shrinker *shrinker, Knob from, Knob into) {
    if (from.kind != KNOB_WORD || into.kind != KNOB_WORD || from.move == into.move ||
        !type_is_integer(from.type) || !type_is_integer(into.type)) {
        return false;
    }
    Word total = word_plus(from.value, into.value);
    bool fits = word_fits(into.type, total) &&
                (into.type->kind == TYPE_INT || word_compare(total, into.value, false) >= 0);
    knob_set(shrinker->arena, begin_trial(shrinker), &into, fits ? total : word_max(into.type));
    sequence_remove(&shrinker->trial, from.move, 1, true);
    if (offer(shrinker, false)) {
        return true;
    }
    bool small = word_is_small(from.value) && from.value.limb[0] < 1000;
    if (from.move > into.move || small) {
        return false;
    }
    knob_set(shrinker->arena, begin_trial(shrinker), &into,
             fits ? word_minus(total, word_of(1)) : word_max(into.type));
    knob_set(shrinker->arena, &shrinker->trial, &from, word_of(1));
    return offer(shrinker, true);
}

static void pour_amounts(Shrinker *shrinker) {
    list_knobs(shrinker);
    for (size_t from = 0; from < shrinker->knobs.count; from++) {
        size_t first = from > MOST_PAIRED_KNOBS ? from - MOST_PAIRED_KNOBS : 0;
        for (size_t into = first; from < shrinker->knobs.count && into < shrinker->knobs.count &&
                                  into < from + MOST_PAIRED_KNOBS && !is_spent(shrinker);
             into++) {
            if (pour(shrinker, shrinker->knobs.items[from], shrinker->knobs.items[into])) {
                list_knobs(shrinker);
            }
        }
    }
}

/* A smaller sequence may need several changes at once. Trials that are no smaller but still break
 * the target are stepped to, so that the search leaves a corner. */
static void guess(Shrinker *shrinker) {
    Maker *maker = &shrinker->maker;
    Sequence here = {0};
    sequence_copy(&here, &shrinker->best, shrinker->best.moves.count);
    Size size = shrinker->size;
    for (int i = 0; i < GUESSES && here.moves.count && size_compare(size, shrinker->size) == 0 &&
                    !is_spent(shrinker);
         i++) {
        Sequence *trial = &shrinker->trial;
        sequence_copy(trial, &here, here.moves.count);
        maker_restyle(maker);
        size_t way = maker_below(maker, 10);
        if (way < 5) {
            sequence_remove(trial, maker_below(maker, trial->moves.count), 1, way < 3);
        } else if (way < 7 && size.liberty) {
            sequence_set_fates(trial, way == 5 ? 0 : ~(uint32_t)FATE_HOLDS, 0);
        }
        for (size_t changes = maker_below(maker, 3) + (way >= 7); changes > 0; changes--) {
            sequence_mutate_in_place(maker, trial);
        }
        if (breaks(shrinker, trial)) {
            sequence_copy(&here, trial, trial->moves.count);
            offer(shrinker, false);
        }
    }
    vec_free(&here.moves);
}

static void shrink_moves(Shrinker *shrinker) {
    for (Size size = {SIZE_MAX, 0, 0}; size_compare(shrinker->size, size) < 0;) {
        for (uint64_t accepted = UINT64_MAX; accepted != shrinker->accepted;) {
            accepted = shrinker->accepted;
            drop_moves(shrinker);
            simplify_fates(shrinker);
            pour_amounts(shrinker);
            simplify_knobs(shrinker);
        }
        size = shrinker->size;
        guess(shrinker);
    }
}

/* The lists of one block's schedule: its turns, and then each arrangement's two. Empties the one
 * with this number, or leaves out only its last entry. False if there is nothing to leave out. */
static bool trim_list(BlockSchedule *block, size_t list, bool wholly) {
    size_t *count = &block->turns.count;
    if (list > 0) {
        Arrangement *arrangement = (Arrangement *)&block->arrangements.items[(list - 1) / 2];
        count = list % 2 ? &arrangement->hold.count : &arrangement->first.count;
    }
    if (*count == 0) {
        return false;
    }
    *count = wholly ? 0 : *count - 1;
    return true;
}

/* From here on the schedule is spelt out, and each departure from the default is tried without. */
static void shrink_schedule(Shrinker *shrinker) {
    breaks(shrinker, &shrinker->best);
    Sequence *trial = begin_trial(shrinker);
    sequence_set_fates(trial, 0, 0);
    trial->turns = 0;
    trial->wishes = schedule_copy(shrinker->arena, ordering_schedule(&shrinker->rig->ordering));
    if (!offer(shrinker, true)) {
        return;
    }
    for (size_t block = shrinker->best.wishes.count; block-- > 0;) {
        size_t lists = 1 + 2 * shrinker->best.wishes.items[block].arrangements.count;
        for (size_t step = 0; step < 2 * lists && !is_spent(shrinker);) {
            trial = begin_trial(shrinker);
            trial->wishes = schedule_copy(shrinker->arena, trial->wishes);
            step += !(
                trim_list((BlockSchedule *)&trial->wishes.items[block], step / 2, step % 2 == 0) &&
                offer(shrinker, true));
        }
    }
}

static Case as_case(Shrinker *shrinker) {
    const Case *base = &shrinker->rig->setting->base;
    breaks(shrinker, &shrinker->best);
    Schedule schedule = schedule_copy(shrinker->arena, ordering_schedule(&shrinker->rig->ordering));
    Case made = sequence_as_case(shrinker->arena, base, &shrinker->best, schedule);
    if (shrinker->target == BUILT_IN_ORDER_DEPENDENCE) {
        made.other_schedule = arena_copy(shrinker->arena, &made.schedule, 1, sizeof made.schedule);
        made.schedule = base->schedule;
    }
    return made;
}

Case sequence_shrink(Arena *arena, Rig *rig, const Sequence *found, size_t target,
                     const atomic_bool *stop) {
    Shrinker shrinker = {.arena = arena, .rig = rig, .target = target, .stop = stop};
    shrinker.maker = (Maker){rig->setting, random_stream(target, 0), arena, .efforts = NULL};
    rig->patient = target == BUILT_IN_RELAYS_SETTLE;
    sequence_copy(&shrinker.best, found, found->moves.count);
    bool broken = breaks(&shrinker, &shrinker.best);
    if (!broken && !rig->patient) {
        rig->patient = true;
        broken = breaks(&shrinker, &shrinker.best);
    }
    if (broken) {
        shrinker.size = size_of(&shrinker.best, rig->ordering.liberties);
        shrink_moves(&shrinker);
        shrinker.work = shrinker.tries = 0;
        shrink_schedule(&shrinker);
    }
    Case made = as_case(&shrinker);
    maker_free(&shrinker.maker);
    vec_free(&shrinker.best.moves);
    vec_free(&shrinker.trial.moves);
    vec_free(&shrinker.plain.moves);
    vec_free(&shrinker.knobs);
    return made;
}
