/* Shrinks calls, then the schedule, the blocks, the senders and the arguments. */
#include "checker/fuzz/contracts/digests.h"
#include "checker/fuzz/contracts/shrinker.h"

enum {
    WORK_ALLOWED = 12000000,
    FULL_SHARES = 4, /* more culprits than this divide as many among them */
    STOPPED_SHARE = 24,
    FEWEST_TRIES = 60, /* unless they take this many times the work allowed */
    MOST_OVERRUN = 4,
    GUESSES = 1200,
    MOST_PAIRED_MOVES = 40,
    MOST_DIGESTS_UPDATED = 4,
};

bool shrinking_is_spent(const Shrinker *shrinker) {
    bool stopped = shrinker->stop && *shrinker->stop;
    uint64_t allowed = shrinker->allowed;
    return (stopped && shrinker->work > allowed / STOPPED_SHARE) ||
           shrinker->work > (shrinker->tries > FEWEST_TRIES ? allowed : MOST_OVERRUN * allowed);
}

static bool is_about(const Shrinker *shrinker, BuiltIn built_in) {
    return target_is_built_in(&shrinker->rig->setting->targets, shrinker->target, built_in);
}

static void run(Shrinker *shrinker, Sequence *sequence) {
    Rig *rig = shrinker->rig;
    rig_run(rig, sequence, !target_property(&rig->setting->targets, shrinker->target));
    shrinker->work += rig->work;
}

/* Afterwards the rig's last run is this sequence's. */
static bool breaks(Shrinker *shrinker, Sequence *sequence) {
    Rig *rig = shrinker->rig;
    shrinker->tries++;
    rig_refresh(rig);
    run(shrinker, sequence);
    if (!is_about(shrinker, BUILT_IN_ORDER_DEPENDENCE)) {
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
    Size size = {.moves = sequence->moves.count, .liberty = liberties_rank(taken)};
    for (size_t i = 0; i < sequence->moves.count; i++) {
        const Move *move = &sequence->moves.items[i];
        const Move *first = sequence->moves.items;
        while (first->call.function != move->call.function) {
            first++;
        }
        size.functions += first == move;
        size.blocks += move->gap;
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
    if (a.functions != b.functions) {
        return a.functions < b.functions ? -1 : 1;
    }
    return (a.blocks > b.blocks) - (a.blocks < b.blocks);
}

Sequence *shrinking_trial(Shrinker *shrinker) {
    sequence_copy(&shrinker->trial, &shrinker->best, shrinker->best.moves.count);
    return &shrinker->trial;
}

static void keep_digests(Shrinker *shrinker) {
    const Digests *computed = &shrinker->rig->signals.digests;
    shrinker->digests.count = 0;
    for (size_t i = 0; i < computed->count; i++) {
        vec_push(&shrinker->digests, computed->items[i]);
    }
}

/* A simpler preimage needs another commitment. */
static bool trial_breaks(Shrinker *shrinker) {
    for (int updates = 0; !breaks(shrinker, &shrinker->trial); updates++) {
        if (updates == MOST_DIGESTS_UPDATED ||
            !digests_update(shrinker->arena, &shrinker->digests, &shrinker->rig->signals.digests,
                            &shrinker->trial)) {
            return false;
        }
    }
    return true;
}

bool shrinking_offer(Shrinker *shrinker, bool simpler) {
    if (shrinking_is_spent(shrinker) || !trial_breaks(shrinker)) {
        return false;
    }
    Size size = size_of(&shrinker->trial, shrinker->rig->ordering.liberties);
    if (size_compare(size, shrinker->size) >= (simpler ? 1 : 0)) {
        return false;
    }
    sequence_copy(&shrinker->best, &shrinker->trial, shrinker->trial.moves.count);
    shrinker->size = size;
    shrinker->accepted++;
    keep_digests(shrinker);
    return true;
}

static bool drop(Shrinker *shrinker, size_t first, size_t count) {
    for (int way = 0; way < (shrinker->size.liberty > 1 ? 3 : 2); way++) {
        sequence_remove(shrinking_trial(shrinker), first, count, way != 1);
        if (way == 2) {
            sequence_set_fates(&shrinker->trial, ~(uint32_t)FATE_ORDERS, FATE_REVERSE);
        }
        if (shrinking_offer(shrinker, false)) {
            return true;
        }
    }
    return false;
}

static void drop_moves(Shrinker *shrinker) {
    for (size_t count = shrinker->best.moves.count; count > 0;
         count = count > 4 ? count / 2 : count - 1) {
        for (size_t end = shrinker->best.moves.count;
             end >= count && !shrinking_is_spent(shrinker);) {
            end -= drop(shrinker, end - count, count) || count > 4 ? count : 1;
        }
    }
}

/* Two calls that undo each other can only go together. */
static void drop_pairs(Shrinker *shrinker) {
    for (size_t later = shrinker->best.moves.count; later-- > 2 && later < MOST_PAIRED_MOVES;) {
        for (size_t earlier = 0; earlier + 1 < later && later < shrinker->best.moves.count;
             earlier++) {
            sequence_remove(shrinking_trial(shrinker), later, 1, true);
            sequence_remove(&shrinker->trial, earlier, 1, true);
            shrinking_offer(shrinker, false);
        }
    }
}

/* A race of one function with itself is the plainer story. */
static void unify_functions(Shrinker *shrinker) {
    size_t count = shrinker->best.moves.count;
    for (size_t pair = 0; count < MOST_PAIRED_MOVES && pair < count * count; pair++) {
        Move *moves = shrinking_trial(shrinker)->moves.items;
        Call *call = &moves[pair / count].call;
        const Call *model = &moves[pair % count].call;
        if (call->function != model->function &&
            scope_equal(call->function->scope, model->function->scope)) {
            call->function = model->function;
            call->arguments = model->arguments;
            call->value = model->value;
            shrinking_offer(shrinker, false);
        }
    }
}

static void clear_fate(Shrinker *shrinker, size_t move, uint32_t flags) {
    Sequence *trial = shrinking_trial(shrinker);
    uint32_t *fate =
        move < trial->moves.count ? &trial->moves.items[move].fate : &trial->deployment.fate;
    if (*fate & flags) {
        *fate = *fate & FATE_FLAGS & ~flags ? *fate & ~flags : 0;
        shrinking_offer(shrinker, true);
    }
}

static void simplify_fates(Shrinker *shrinker) {
    static const uint32_t KINDS[] = {FATE_FLAGS, FATE_EARLY, FATE_HOLDS, FATE_ORDERS};
    if (shrinker->best.turns) {
        shrinking_trial(shrinker)->turns = 0;
        shrinking_offer(shrinker, true);
    }
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
        sequence_set_fates(shrinking_trial(shrinker), ~KINDS[kind], 0);
        shrinking_offer(shrinker, false);
        for (size_t move = 0; move <= shrinker->best.moves.count; move++) {
            clear_fate(shrinker, move, KINDS[kind]);
        }
    }
}

/* With a call gone, an argument may have to follow a value that the contract computes. The last run
 * was the trial's, and shows some. */
static bool repair(Shrinker *shrinker, Sequence *trial) {
    Maker *maker = &shrinker->maker;
    const Signals *signals = &shrinker->rig->signals;
    Words seen = signals_values(signals, 0, (uint32_t)trial->moves.count);
    Word value = seen.count ? seen.items[maker_below(maker, seen.count)] : word_of(0);
    vec_free(&seen);
    shrinker->knobs.count = 0;
    if (sequence_call_count(trial)) {
        knobs_of_arguments(
            trial, sequence_call_number(trial, maker_below(maker, sequence_call_count(trial))),
            &shrinker->knobs);
    }
    if (shrinker->knobs.count == 0) {
        return false;
    }
    const Knob *knob = &shrinker->knobs.items[maker_below(maker, shrinker->knobs.count)];
    knob_set_everywhere(shrinker->arena, trial, knob, value);
    return true;
}

/* A smaller sequence may need several changes at once. Trials that are no smaller but still break
 * the target are stepped to, so that the search leaves a corner. */
static void guess(Shrinker *shrinker) {
    Maker *maker = &shrinker->maker;
    Sequence here = {0};
    sequence_copy(&here, &shrinker->best, shrinker->best.moves.count);
    Size size = shrinker->size;
    for (int i = 0; i < GUESSES && here.moves.count && size_compare(size, shrinker->size) == 0 &&
                    !shrinking_is_spent(shrinker);
         i++) {
        Sequence *trial = &shrinker->trial;
        sequence_copy(trial, &here, here.moves.count);
        maker_restyle(maker);
        size_t way = maker_below(maker, 10);
        if (way < 5) {
            sequence_remove(trial, maker_below(maker, trial->moves.count), 1, way < 3);
        } else if (way < 7 && size.liberty) {
            sequence_set_fates(trial, way == 5 ? 0 : ~(uint32_t)FATE_TIMINGS, 0);
        }
        for (size_t changes = maker_below(maker, 3) + (way >= 7); changes > 0; changes--) {
            sequence_mutate_in_place(maker, trial);
        }
        if (breaks(shrinker, trial) ||
            (way < 5 && repair(shrinker, trial) && breaks(shrinker, trial))) {
            sequence_copy(&here, trial, trial->moves.count);
            shrinking_offer(shrinker, false);
        }
    }
    vec_free(&here.moves);
}

static void shrink_moves(Shrinker *shrinker) {
    for (Size size = {.moves = SIZE_MAX}; size_compare(shrinker->size, size) < 0;) {
        for (uint64_t accepted = UINT64_MAX; accepted != shrinker->accepted;) {
            accepted = shrinker->accepted;
            drop_moves(shrinker);
            drop_pairs(shrinker);
            unify_functions(shrinker);
            simplify_fates(shrinker);
            shrink_amounts(shrinker);
            shrink_knobs(shrinker);
        }
        size = shrinker->size;
        guess(shrinker);
    }
}

/* The lists of one block's schedule: its early relays, its turns, and then each arrangement's two.
 * Empties the one with this number, or leaves out only its last entry. False if there is nothing to
 * leave out. */
static bool trim_list(BlockSchedule *block, size_t list, bool wholly) {
    size_t *count = list == 0 ? &block->early.count : &block->turns.count;
    if (list > 1) {
        Arrangement *arrangement = (Arrangement *)&block->arrangements.items[list / 2 - 1];
        count = list % 2 ? &arrangement->first.count : &arrangement->hold.count;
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
    Sequence *trial = shrinking_trial(shrinker);
    sequence_set_fates(trial, 0, 0);
    trial->turns = 0;
    trial->wishes = schedule_copy(shrinker->arena, ordering_schedule(&shrinker->rig->ordering));
    if (!shrinking_offer(shrinker, true)) {
        return;
    }
    for (size_t block = shrinker->best.wishes.count; block-- > 0;) {
        size_t lists = 2 + 2 * shrinker->best.wishes.items[block].arrangements.count;
        for (size_t step = 0; step < 2 * lists && !shrinking_is_spent(shrinker);) {
            trial = shrinking_trial(shrinker);
            trial->wishes = schedule_copy(shrinker->arena, trial->wishes);
            step += !(
                trim_list((BlockSchedule *)&trial->wishes.items[block], step / 2, step % 2 == 0) &&
                shrinking_offer(shrinker, true));
        }
    }
}

static Case as_case(Shrinker *shrinker) {
    const Case *base = &shrinker->rig->setting->base;
    breaks(shrinker, &shrinker->best);
    Schedule schedule = schedule_copy(shrinker->arena, ordering_schedule(&shrinker->rig->ordering));
    Case made = sequence_as_case(shrinker->arena, base, &shrinker->best, schedule);
    if (is_about(shrinker, BUILT_IN_ORDER_DEPENDENCE)) {
        made.other_schedule = arena_copy(shrinker->arena, &made.schedule, 1, sizeof made.schedule);
        made.schedule = base->schedule;
    }
    return made;
}

Case sequence_shrink(Arena *arena, Rig *rig, const Sequence *found, size_t target, size_t culprits,
                     const atomic_bool *stop) {
    Shrinker shrinker = {.arena = arena, .rig = rig, .target = target, .stop = stop};
    shrinker.allowed =
        culprits > FULL_SHARES ? (uint64_t)WORK_ALLOWED * FULL_SHARES / culprits : WORK_ALLOWED;
    shrinker.maker = (Maker){rig->setting, random_stream(0, 0), arena, .stand_ins = rig->stand_ins};
    rig->patient = target == BUILT_IN_RELAYS_SETTLE;
    sequence_copy(&shrinker.best, found, found->moves.count);
    bool broken = breaks(&shrinker, &shrinker.best);
    if (!broken && !rig->patient) {
        rig->patient = true;
        broken = breaks(&shrinker, &shrinker.best);
    }
    if (broken) {
        shrinker.size = size_of(&shrinker.best, rig->ordering.liberties);
        keep_digests(&shrinker);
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
    vec_free(&shrinker.digests);
    return made;
}
