/* Chooses a comparison to solve, and the knobs to try for it. */
#include "checker/fuzz/contracts/solver.h"

enum { KNOBS_TRIED = 4, RECENT_MOVES = 12 };

static bool is_operand(const Solver *solver, const Knob *knob) {
    return (knob->type->kind == TYPE_ADDRESS) == (solver->sighting.type->kind == TYPE_ADDRESS) &&
           (word_equal(knob->value, solver->sighting.left) ||
            word_equal(knob->value, solver->sighting.right));
}

/* Likeliest are a knob that holds an operand, and one of the comparison's own move. */
static uint64_t promise(const Solver *solver, const Knob *knob) {
    bool operand = is_operand(solver, knob);
    if (!operand &&
        (knob->type->kind == TYPE_ADDRESS || solver->sighting.type->kind == TYPE_ADDRESS)) {
        return 0;
    }
    bool distinctive =
        knob->type->kind == TYPE_ADDRESS || !word_is_small(knob->value) || knob->value.limb[0] > 3;
    uint64_t own = knob->move == solver->sighting.root ? 8 : 1;
    if (knob->kind == KNOB_GAP) {
        return own * (solver->is_about_height ? 40 : 1);
    }
    if (knob->kind == KNOB_REPEAT) {
        return own > 1 ? 3 : 1;
    }
    return own * (!operand ? 2 : distinctive ? 40 : 6);
}

static void list_knobs(const Solver *solver, Knobs *out) {
    const Sequence *sequence = solver->original;
    size_t count = sequence->moves.count;
    size_t root = solver->sighting.root < count ? solver->sighting.root : count;
    const Setting *setting = solver->worker->round->setting;
    out->count = 0;
    if (sequence->deployment.call.function &&
        (maker_affords_deployment(&solver->worker->maker) ||
         (!worker_knows(solver->worker, solver->sighting.slot ^ 1) &&
          maker_percent(&solver->worker->maker, 10)))) {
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
static bool take_knob(const Solver *solver, Knobs *knobs, size_t tried, Knob *out) {
    uint64_t total = 0;
    size_t chosen = 0;
    for (size_t i = tried; i < knobs->count; i++) {
        uint64_t weight = promise(solver, &knobs->items[i]);
        total += weight;
        chosen = maker_below(&solver->worker->maker, total) < weight ? i : chosen;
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
    bool equation = (sighting->op == OP_EQUAL || sighting->op == OP_NOT_EQUAL) &&
                    !word_equal(sighting->left, sighting->right);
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

static long wanted_difference(const Sighting *sighting) {
    bool answer = sighting->slot & 1;
    if (order_satisfies(sighting->op, 0) != answer) {
        return 0;
    }
    return order_satisfies(sighting->op, 1) != answer ? 1 : -1;
}

/* Whether an operand is the height at which the move, or one of its first relays, ran. */
static bool is_about_height(const Rig *rig, const Sighting *sighting) {
    const uint64_t relay_blocks = 4;
    const Word *operands[] = {&sighting->left, &sighting->right};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(operands) && sighting->root != DEPLOYMENT; i++) {
        found |= word_is_small(*operands[i]) &&
                 operands[i]->limb[0] - rig->heights[sighting->root] < relay_blocks;
    }
    return found;
}

static void for_each_number(Solver *solver, void (*act)(mpz_ptr)) {
    Point *points[] = {&solver->first, &solver->older, &solver->newer, &solver->far};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        act(points[i]->at);
        act(points[i]->miss);
    }
    act(solver->next);
    act(solver->scratch);
}

bool worker_solve(Worker *worker, Sequence *sequence, uint32_t goal) {
    const Sighting *sighting = choose_sighting(worker, goal);
    if (!sighting) {
        return false;
    }
    Solver solver = {.worker = worker,
                     .original = sequence,
                     .sighting = *sighting,
                     .from_end = sequence->moves.count - sighting->root,
                     .is_about_height = is_about_height(worker->rig, sighting),
                     .wanted = wanted_difference(sighting)};
    for (const Sighting *earlier = worker->rig->signals.sightings.items; earlier < sighting;
         earlier++) {
        solver.ordinal +=
            earlier->root == sighting->root && (earlier->slot | 1) == (sighting->slot | 1);
    }
    for_each_number(&solver, mpz_init);
    solver_measure(&solver, sighting, solver.first.miss);
    list_knobs(&solver, &worker->knobs);
    Probe outcome = PROBE_LOST;
    Knob knob;
    for (size_t tried = 0; tried < KNOBS_TRIED && !is_final(outcome) &&
                           take_knob(&solver, &worker->knobs, tried, &knob);
         tried++) {
        outcome = solver_turn(&solver, knob);
    }
    for_each_number(&solver, mpz_clear);
    if (outcome == PROBE_FLIPPED) {
        sequence_copy(sequence, &worker->trial, worker->trial.moves.count);
    }
    return outcome == PROBE_FLIPPED;
}
