/* Chooses a comparison to solve, and the knobs to try for it. */
#include "checker/fuzz/contracts/line_search.h"

enum { KNOBS_TRIED = 4, RECENT_MOVES = 12 };

static bool is_operand(const LineSearch *search, const Knob *knob) {
    return (knob->type->kind == TYPE_ADDRESS) == (search->sighting.type->kind == TYPE_ADDRESS) &&
           (word_equal(knob->value, search->sighting.left) ||
            word_equal(knob->value, search->sighting.right));
}

/* Likeliest are a knob that holds an operand, and one of the comparison's own move. */
static uint64_t promise(const LineSearch *search, const Knob *knob) {
    bool operand = is_operand(search, knob);
    if (!operand &&
        (knob->type->kind == TYPE_ADDRESS || search->sighting.type->kind == TYPE_ADDRESS)) {
        return 0;
    }
    bool distinctive =
        knob->type->kind == TYPE_ADDRESS || !word_is_small(knob->value) || knob->value.limb[0] > 3;
    uint64_t own = knob->move == search->sighting.root ? 8 : 1;
    if (knob->kind == KNOB_GAP) {
        return own * (search->is_about_height ? 40 : 1);
    }
    if (knob->kind == KNOB_REPEAT) {
        return own > 1 ? 3 : 1;
    }
    return own * (!operand ? 2 : distinctive ? 40 : 6);
}

static void list_knobs(const LineSearch *search, Knobs *out) {
    const Sequence *sequence = search->original;
    size_t count = sequence->moves.count;
    size_t root = search->sighting.root < count ? search->sighting.root : count;
    const Setting *setting = search->worker->round->setting;
    out->count = 0;
    if (sequence->deployment.call.function &&
        (maker_affords_deployment(&search->worker->maker) ||
         (!worker_knows(search->worker, search->sighting.slot ^ 1) &&
          maker_percent(&search->worker->maker, 10)))) {
        knobs_of_arguments(sequence, DEPLOYMENT, out);
        vec_push(out, knob_of_sender(sequence, DEPLOYMENT));
    }
    for (size_t move = root > RECENT_MOVES ? root - RECENT_MOVES : 0;
         move < count && move <= root + 2; move++) {
        knobs_of_arguments(sequence, move, out);
        vec_push(out, knob_of_sender(sequence, move));
        if (setting->senders.runs_elsewhere[sequence->moves.items[move].call.function->index]) {
            vec_push(out, knob_of_scope(sequence, move));
        }
        if (move <= root) {
            vec_push(out, knob_of_timing(sequence, move, KNOB_REPEAT));
        }
        if (setting->reads_height) {
            vec_push(out, knob_of_timing(sequence, move, KNOB_GAP));
        }
    }
}

/* Those already tried are at the front. */
static bool take_knob(const LineSearch *search, Knobs *knobs, size_t tried, Knob *out) {
    uint64_t total = 0;
    size_t chosen = 0;
    for (size_t i = tried; i < knobs->count; i++) {
        uint64_t weight = promise(search, &knobs->items[i]);
        total += weight;
        chosen = maker_below(&search->worker->maker, total) < weight ? i : chosen;
    }
    if (total) {
        *out = knobs->items[chosen];
        knobs->items[chosen] = knobs->items[tried];
        knobs->items[tried] = *out;
    }
    return total > 0;
}

/* Whatever has been seen before, the first new call is stopped by something in this state: most
 * likely by its last comparison, or by an equation. */
static uint64_t weight_by_place(const Worker *worker, const Sighting *sighting, bool last) {
    bool equation = sighting_is_equation(sighting) && !word_equal(sighting->left, sighting->right);
    uint64_t place = sighting->root == worker->inherited  ? 24
                     : sighting->root > worker->inherited ? 3
                                                          : 1;
    return place * (last ? 3 : 1) * (equation ? 4 : 1);
}

static uint64_t weight_by_rarity(const Worker *worker, const Sighting *sighting, bool last) {
    const Champion *champions = worker->round->guide->champions;
    uint64_t worn = champions[sighting->slot ^ 1].hits + champions[sighting->slot].picks / 8;
    return (last ? 4 : 1) * (1 + 4000 / (8 + worn));
}

static const Sighting *choose_sighting(Worker *worker, uint32_t goal) {
    const Signals *signals = &worker->rig->signals;
    bool by_place = maker_percent(&worker->maker, 60);
    const Sighting *chosen = NULL;
    uint64_t total = 0;
    for (size_t i = 0; i < signals->placed; i++) {
        const Sighting *sighting = &signals->sightings.items[i];
        bool last = i + 1 == signals->placed || sighting[1].root != sighting->root;
        uint64_t weight = (by_place ? weight_by_place : weight_by_rarity)(worker, sighting, last);
        if (sighting->slot == goal) {
            weight = (uint64_t)(1 + i) * (1 + i) << 24;
        }
        total += weight;
        chosen = maker_below(&worker->maker, total) < weight ? sighting : chosen;
    }
    return chosen;
}

/* Whether an operand is the height or the time at which the move, or one of its first relays, ran.
 */
static bool is_about_height(const Rig *rig, const Sighting *sighting) {
    const uint64_t relay_blocks = 4;
    const Word *operands[] = {&sighting->left, &sighting->right};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(operands) && sighting->root != DEPLOYMENT; i++) {
        uint64_t ahead = operands[i]->limb[0] - rig->heights[sighting->root];
        found |= word_is_small(*operands[i]) &&
                 (ahead < relay_blocks || ahead - GENESIS_TIMESTAMP < relay_blocks);
    }
    return found;
}

static void for_each_number(LineSearch *search, void (*act)(mpz_ptr)) {
    Point *points[] = {&search->first, &search->older, &search->newer, &search->far};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        act(points[i]->at);
        act(points[i]->miss);
    }
    act(search->next);
    act(search->scratch);
}

bool worker_solve(Worker *worker, Sequence *sequence, uint32_t goal) {
    const Sighting *sighting = choose_sighting(worker, goal);
    if (!sighting) {
        return false;
    }
    LineSearch search = {.worker = worker,
                         .original = sequence,
                         .sighting = *sighting,
                         .from_end = sequence->moves.count - sighting->root,
                         .is_about_height = is_about_height(worker->rig, sighting),
                         .wanted = sighting_wanted_difference(sighting)};
    for (const Sighting *earlier = worker->rig->signals.sightings.items; earlier < sighting;
         earlier++) {
        search.ordinal +=
            earlier->root == sighting->root && (earlier->slot | 1) == (sighting->slot | 1);
    }
    for_each_number(&search, mpz_init);
    line_search_measure(&search, sighting, search.first.miss);
    list_knobs(&search, &worker->knobs);
    Probe outcome = PROBE_LOST;
    Knob knob;
    for (size_t tried = 0; tried < KNOBS_TRIED && !is_final(outcome) &&
                           take_knob(&search, &worker->knobs, tried, &knob);
         tried++) {
        outcome = line_search_turn(&search, knob);
    }
    for_each_number(&search, mpz_clear);
    if (outcome == PROBE_FLIPPED) {
        sequence_copy(sequence, &worker->trial, worker->trial.moves.count);
    }
    return outcome == PROBE_FLIPPED;
}
