/* Makes moves, and changes sequences. */
#include "checker/fuzz/contracts/maker.h"
#include "lang/base/limits.h"

enum {
    USUAL_WORK = 300, /* a function that costs more for one call is chosen less often */
    FIRST_DEPLOYMENTS_WORK = 1000000,
    APPENDED_WORK = 20000,
    LONGEST_SPLICE = 16,
};

void maker_free(Maker *maker) {
    vec_free(&maker->packer);
    vec_free(&maker->knobs);
    vec_free(&maker->others);
}

static unsigned one_of(Maker *maker, unsigned a, unsigned b, unsigned c, unsigned d) {
    return (unsigned[]){a, b, c, d}[maker_below(maker, 4)];
}

void maker_restyle(Maker *maker) {
    const Setting *setting = maker->setting;
    Style *style = &maker->style;
    style->senders = one_of(maker, 1, 2, 3, (unsigned)setting->senders.usual);
    style->functions = maker_percent(maker, 50) ? UINT64_MAX : random_next(&maker->random);
    style->wild_percent = one_of(maker, 0, 2, 10, 35);
    style->same_block_percent = one_of(maker, 20, 50, 75, 90);
    style->reorder_percent = one_of(maker, 0, 0, 30, 100);
    style->hold_percent = freedom_varies_timing(setting->freedom) ? one_of(maker, 0, 0, 15, 50) : 0;
}

bool maker_affords_deployment(const Maker *maker) {
    const Setting *setting = maker->setting;
    const Effort *own =
        maker->efforts ? &maker->efforts[setting->base.contract->constructor->index] : NULL;
    if (!own || own->work <= USUAL_WORK * own->calls) {
        return true;
    }
    uint64_t allowed = FIRST_DEPLOYMENTS_WORK;
    for (size_t i = 0; i < setting->functions.count; i++) {
        allowed += maker->efforts[setting->functions.items[i]->index].work;
    }
    return own->work <= allowed;
}

static bool is_welcome(Maker *maker, size_t place) {
    const Function *function = maker->setting->functions.items[place];
    const Effort *effort = maker->efforts ? &maker->efforts[function->index] : NULL;
    return (maker->style.functions >> place % 64 & 1) &&
           (!function->read_only || maker_percent(maker, 30)) &&
           (!effort || effort->work <= USUAL_WORK * effort->calls ||
            maker_below(maker, effort->work) <= USUAL_WORK * effort->calls);
}

static const Function *choose_function(Maker *maker) {
    size_t place = 0;
    for (int attempt = 0; attempt < 64; attempt++) {
        place = maker_below(maker, maker->setting->functions.count);
        if (is_welcome(maker, place)) {
            break;
        }
        if (attempt == 8) {
            maker->style.functions = UINT64_MAX;
        }
    }
    return maker->setting->functions.items[place];
}

/* A number that the contract knows, such as the length of a lock, or one more; or else what
 * outgrows a narrow type that holds a height. */
static uint64_t make_long_gap(Maker *maker) {
    if (maker_percent(maker, 10)) {
        size_t bytes = 1 + maker_below(maker, sizeof(uint64_t));
        return bytes < sizeof(uint64_t) ? (uint64_t)1 << 8 * bytes : MAX_WAIT;
    }
    uint64_t blocks = make_number(maker, type_uint(64)).limb[0];
    return blocks < MAX_WAIT ? blocks + maker_below(maker, 2) : MAX_WAIT;
}

static uint64_t make_gap(Maker *maker) {
    if (maker_percent(maker, maker->style.same_block_percent)) {
        return 0;
    }
    size_t choice = maker_below(maker, 100);
    if (choice < 10 && maker->setting->reads_height) {
        return make_long_gap(maker);
    }
    return choice < 55 ? 1 : choice < 75 ? 2 + maker_below(maker, 1 + choice % 4) : GAP_SETTLE;
}

static bool may_run_elsewhere(const Maker *maker, const Move *move) {
    return maker->setting->senders.runs_elsewhere[move->call.function->index];
}

uint32_t make_fate(Maker *maker, bool reordering, bool holding) {
    if (!reordering && !holding) {
        return 0;
    }
    uint32_t fate = (uint32_t)random_next(&maker->random) & ~(uint32_t)FATE_FLAGS;
    if (reordering) {
        fate |= maker_percent(maker, 75) ? FATE_SHUFFLE : FATE_REVERSE;
    }
    Freedom freedom = maker->setting->freedom;
    if (holding && freedom.early && (!freedom.delay || maker_percent(maker, 50))) {
        fate |= FATE_EARLY;
    }
    if (holding && freedom.delay && (!(fate & FATE_EARLY) || maker_percent(maker, 20))) {
        fate |= maker_percent(maker, 65) ? FATE_HOLD_SOME : FATE_HOLD_ALL;
    }
    return fate & FATE_FLAGS ? fate : 0;
}

Move make_move_of(Maker *maker, const Function *function) {
    Move move = {.call.function = function};
    maker_mind_cost(maker, move.call.function);
    move.call.from = make_sender(maker, move.call.function);
    if (may_run_elsewhere(maker, &move) && maker_percent(maker, 50)) {
        move.elsewhere = true;
        move.scope = make_word(maker, type_address());
    }
    draw_inputs(maker, &move.call);
    move.gap = make_gap(maker);
    bool reordering = maker_percent(maker, maker->style.reorder_percent);
    move.fate = make_fate(maker, reordering, maker_percent(maker, maker->style.hold_percent));
    return move;
}

static Move make_move(Maker *maker) {
    return make_move_of(maker, choose_function(maker));
}

/* A function that has not run yet may be dear. */
static uint64_t likely_work(const Maker *maker, const Function *function) {
    const Effort *effort = maker->efforts ? &maker->efforts[function->index] : NULL;
    return effort && effort->calls ? effort->work / effort->calls : APPENDED_WORK / 2;
}

void append_moves(Maker *maker, Sequence *sequence, size_t count) {
    maker->sequence = sequence;
    uint64_t work = 0;
    for (size_t i = 0; i < count && work < APPENDED_WORK && maker->setting->functions.count; i++) {
        Move move = make_move(maker);
        work += likely_work(maker, move.call.function);
        sequence_insert(sequence, sequence->moves.count, move);
    }
}

/* Later moves are likelier: the earlier ones made the sequence worth keeping. */
static size_t choose_move(Maker *maker, const Sequence *sequence) {
    size_t count = sequence->moves.count;
    return count - 1 -
           maker_below(maker, maker_percent(maker, 50) ? count : 1 + maker_below(maker, count));
}

static Word nudged(Maker *maker, const Knob *knob) {
    Word step = word_of(1 + maker_below(maker, maker_percent(maker, 50) ? 2 : 16));
    switch (maker_below(maker, 5)) {
    case 0:
        return word_plus(knob->value, step);
    case 1:
        return word_minus(knob->value, step);
    case 2:
        return word_shift_left(knob->value, 1);
    case 3:
        return word_shift_right(knob->value, 1);
    default: {
        size_t bit = maker_below(maker, knob->type->bits);
        bit = knob->type->kind == TYPE_FIXED_BYTES ? 255 - bit : maker_below(maker, bit + 1);
        Word flipped = knob->value;
        flipped.limb[bit / 64] ^= (uint64_t)1 << bit % 64;
        return flipped;
    }
    }
}

static void change_argument(Maker *maker, Sequence *sequence, size_t move) {
    Call *call = &sequence_move(sequence, move)->call;
    maker->knobs.count = 0;
    knobs_of_arguments(sequence, move, &maker->knobs);
    if (maker->knobs.count == 0 || maker_percent(maker, 12)) {
        draw_inputs(maker, call);
        return;
    }
    Knob knob = maker->knobs.items[maker_below(maker, maker->knobs.count)];
    bool numeric = type_is_integer(knob.type) || knob.type->kind == TYPE_FIXED_BYTES;
    Word value = numeric && !maker->tame && maker_percent(maker, 35) ? nudged(maker, &knob)
                                                                     : make_word(maker, knob.type);
    if (knob.kind == KNOB_LENGTH) {
        bool usual = word_is_small(value) && value.limb[0] <= LONGEST_USUAL_ARGUMENT;
        value = usual && maker_percent(maker, 5)
                    ? value
                    : word_of(make_length(maker, knob.value.limb[0] + 2));
    }
    if (knob_takes(&knob, value)) {
        bool everywhere = knob_is_word(&knob) && maker_percent(maker, 15);
        (everywhere ? knob_set_everywhere : knob_set)(maker->arena, sequence, &knob, value);
    }
}

static void change_sender(Maker *maker, Sequence *sequence, size_t move) {
    const Move *changed = sequence_move(sequence, move);
    if (may_run_elsewhere(maker, changed) && maker_percent(maker, 50)) {
        Knob scope = knob_of_scope(sequence, move);
        knob_set(maker->arena, sequence, &scope,
                 maker_percent(maker, 25) ? changed->call.from : make_word(maker, type_address()));
        return;
    }
    Knob knob = knob_of_sender(sequence, move);
    Word sender = make_sender(maker, changed->call.function);
    (maker_percent(maker, 20) ? knob_set_everywhere : knob_set)(maker->arena, sequence, &knob,
                                                                sender);
}

void change_deployment(Maker *maker, Sequence *sequence) {
    Call *call = &sequence->deployment.call;
    maker->sequence = sequence;
    maker_mind_cost(maker, call->function);
    size_t choice = maker_below(maker, 100);
    if (choice < 5) {
        change_sender(maker, sequence, DEPLOYMENT);
    } else if (choice < 30) {
        draw_inputs(maker, call);
    } else {
        change_argument(maker, sequence, DEPLOYMENT);
    }
}

static void change_schedule(Maker *maker, Sequence *sequence, size_t move) {
    size_t choice = maker_below(maker, 10);
    bool reordering = maker_percent(maker, 50);
    uint32_t fate = make_fate(maker, reordering, maker_percent(maker, reordering ? 30 : 80));
    if (choice == 0) {
        sequence_set_fates(sequence, reordering ? ~(uint32_t)FATE_TIMINGS : 0, 0);
    } else if (choice == 1 && maker->setting->properties->count > BUILT_IN_COUNT) {
        sequence->turns = reordering ? (uint32_t)random_next(&maker->random) : 0;
    } else if (choice == 2) {
        sequence->deployment.fate = fate;
    } else {
        sequence->moves.items[move].fate = fate;
    }
}

static void swap_calls(Move *a, Move *b) {
    Move first = *a;
    Move second = *b;
    *a = second;
    *b = first;
    a->gap = first.gap;
    b->gap = second.gap;
}

void sequence_mutate_in_place(Maker *maker, Sequence *sequence) {
    const Function *constructor = sequence->deployment.call.function;
    if (constructor && maker_percent(maker, sequence->moves.count ? 12 : 70) &&
        maker_affords_deployment(maker)) {
        change_deployment(maker, sequence);
        return;
    }
    if (sequence->moves.count == 0) {
        sequence->deployment.fate = make_fate(maker, true, maker_percent(maker, 50));
        return;
    }
    maker->sequence = sequence;
    size_t place = choose_move(maker, sequence);
    Move *move = &sequence->moves.items[place];
    maker_mind_cost(maker, move->call.function);
    size_t choice = maker_below(maker, 100);
    if (choice < 36) {
        change_argument(maker, sequence, place);
    } else if (choice < 48) {
        change_sender(maker, sequence, place);
    } else if (choice < 64) {
        move->gap = move->gap && move->gap != GAP_SETTLE && maker_percent(maker, 40)
                        ? move->gap - 1
                        : make_gap(maker);
    } else if (choice < 80) {
        change_schedule(maker, sequence, place);
    } else if (choice < 88) {
        swap_calls(move, &sequence->moves.items[choose_move(maker, sequence)]);
    } else if (choice < 92) {
        *move = make_move(maker);
    } else {
        sequence_remove(sequence, place, 1, maker_percent(maker, 50));
    }
}

/* A copy of some moves, of this sequence or another. Each may come from a different sender. */
static void splice(Maker *maker, Sequence *sequence, const Sequence *donor) {
    size_t first = maker_percent(maker, 40) ? 0 : maker_below(maker, donor->moves.count);
    size_t count = donor->moves.count - first;
    count = maker_percent(maker, 50) ? count : 1 + maker_below(maker, count);
    count = count < LONGEST_SPLICE ? count : LONGEST_SPLICE;
    Move copies[LONGEST_SPLICE] = {0};
    bool disguised = maker_percent(maker, 30);
    Word disguise = make_word(maker, type_address());
    for (size_t i = 0; i < count; i++) {
        copies[i] = donor->moves.items[first + i];
        if (disguised && copies[i].call.function->scope.kind != SCOPE_KEY &&
            word_equal(copies[i].call.from, donor->moves.items[first].call.from)) {
            copies[i].call.from = disguise;
        }
    }
    copies[0].gap = maker_percent(maker, 50) ? copies[0].gap : make_gap(maker);
    size_t place = maker_percent(maker, 50) ? sequence->moves.count
                                            : maker_below(maker, sequence->moves.count + 1);
    for (size_t i = 0; i < count; i++) {
        sequence_insert(sequence, place + i, copies[i]);
    }
}

/* The same call again: at once, or many times, from one sender or from each in turn. */
static void repeat_move(Maker *maker, Sequence *sequence) {
    size_t place = choose_move(maker, sequence);
    Move copy = sequence->moves.items[place];
    maker_mind_cost(maker, copy.call.function);
    size_t choice = maker_below(maker, 200);
    size_t times = choice < 130 || maker->tame ? 1
                   : choice < 190              ? 2 + maker_below(maker, 6)
                   : choice < 199              ? 8 + maker_below(maker, 32)
                                               : 260;
    bool in_turn = copy.call.function->scope.kind != SCOPE_KEY && maker_percent(maker, 30);
    size_t first_sender = maker_below(maker, maker->setting->senders.usual);
    copy.gap = make_gap(maker);
    copy.gap = times > 1 && copy.gap > 4 ? GAP_SETTLE : copy.gap;
    for (size_t i = 0; i < times; i++) {
        size_t sender = first_sender + i;
        if (in_turn) {
            copy.call.from = sender < maker->setting->senders.usual
                                 ? maker->setting->senders.known.items[sender]
                                 : word_of(sender + 1);
        }
        sequence_insert(sequence, place + 1 + i, copy);
    }
}

void sequence_mutate(Maker *maker, Sequence *sequence, const Sequence *donor) {
    size_t choice = maker_below(maker, 100);
    maker->sequence = sequence;
    if (maker->setting->functions.count == 0) {
        change_deployment(maker, sequence);
    } else if (choice < 15 || sequence->moves.count == 0) {
        size_t place = maker_below(maker, sequence->moves.count + 1);
        sequence_insert(sequence, place, make_move(maker));
    } else if (choice < 25) {
        repeat_move(maker, sequence);
    } else if (choice < 40) {
        splice(maker, sequence, donor && donor->moves.count && choice < 35 ? donor : sequence);
    } else {
        sequence_mutate_in_place(maker, sequence);
    }
}
