/* Tries the opposite operand, and then treats the operands' difference as a function of the knob:
 * by secants, by halving, and by an inverse where the arithmetic is modular. */
#include "checker/fuzz/contracts/solver.h"

#include "checker/fuzz/contracts/runaway.h"

enum { MOST_STEPS = 40, MOST_STRIDES = 3 };

void solver_measure(Solver *solver, const Sighting *sighting, mpz_t miss) {
    word_to_mpz(sighting->type, sighting->left, miss);
    word_to_mpz(sighting->type, sighting->right, solver->scratch);
    mpz_sub(miss, miss, solver->scratch);
    mpz_set_si(solver->scratch, solver->wanted);
    mpz_sub(miss, miss, solver->scratch);
}

static const Sighting *find_again(const Solver *solver, const Sequence *trial) {
    const Signals *signals = &solver->worker->rig->signals;
    size_t root =
        solver->sighting.root == DEPLOYMENT ? DEPLOYMENT : trial->moves.count - solver->from_end;
    size_t passed = 0;
    for (size_t i = 0; i < signals->sightings.count; i++) {
        const Sighting *sighting = &signals->sightings.items[i];
        if (sighting->root == root && (sighting->slot | 1) == (solver->sighting.slot | 1) &&
            passed++ == solver->ordinal) {
            return sighting;
        }
    }
    return NULL;
}

/* Of two knobs in one move the later is set first, which leaves the other in place. */
static bool make_trial(const Solver *solver, Word value) {
    Arena *arena = &solver->worker->arena;
    Sequence *trial = &solver->worker->trial;
    sequence_copy(trial, solver->original, solver->original->moves.count);
    if (solver->link == LINK_NONE || solver->link == LINK_EQUALS) {
        (solver->link == LINK_NONE ? knob_set : knob_set_everywhere)(arena, trial, &solver->knob,
                                                                     value);
        return true;
    }
    const Knob *knobs[2] = {&solver->knob, &solver->partner};
    Word values[2] = {value, (solver->link == LINK_PARALLEL ? word_plus : word_minus)(
                                 solver->partner.value, word_minus(value, solver->knob.value))};
    if (!knob_takes(knobs[1], values[1])) {
        return false;
    }
    size_t later = knobs[1]->start > knobs[0]->start;
    knob_set(arena, trial, knobs[later], values[later]);
    knob_set(arena, trial, knobs[!later], values[!later]);
    return true;
}

/* Tries `next`. If the comparison is measured, that becomes the newer point. */
static Probe probe(Solver *solver) {
    Worker *worker = solver->worker;
    Word value;
    if (!word_from_mpz(solver->knob.type, solver->next, &value) ||
        !knob_takes(&solver->knob, value) || word_equal(value, solver->knob.value) ||
        !make_trial(solver, value)) {
        return PROBE_LOST;
    }
    /* Only an answer that was never seen is worth a runaway, or a very long argument. */
    if (worker_knows(worker, solver->sighting.slot ^ 1) &&
        (runaway_is_likely(&worker->maker, &worker->trial) ||
         (solver->knob.kind == KNOB_LENGTH && value.limb[0] > LONGEST_USUAL_ARGUMENT))) {
        return PROBE_LOST;
    }
    if (!worker_try(worker, &worker->trial)) {
        return PROBE_STOPPED;
    }
    const Sighting *sighting = find_again(solver, &worker->trial);
    if (!sighting) {
        return PROBE_LOST;
    }
    if (sighting->slot != solver->sighting.slot) {
        return PROBE_FLIPPED;
    }
    mpz_swap(solver->older.at, solver->newer.at);
    mpz_swap(solver->older.miss, solver->newer.miss);
    mpz_set(solver->newer.at, solver->next);
    solver_measure(solver, sighting, solver->newer.miss);
    return PROBE_MEASURED;
}

static void set_point(Point *into, const Point *from) {
    mpz_set(into->at, from->at);
    mpz_set(into->miss, from->miss);
}

/* For a knob that is shifted or divided before it is compared. The source says by how much. */
static void choose_stride(Solver *solver) {
    Maker *maker = &solver->worker->maker;
    const Words *numbers = &maker->setting->constants.numbers;
    Word constant =
        numbers->count ? numbers->items[maker_below(maker, numbers->count)] : word_of(0);
    unsigned bits = solver->knob.type->bits;
    mpz_set_ui(solver->next, 0);
    if (word_is_zero(constant) || maker_percent(maker, 25)) {
        mpz_setbit(solver->next, 8 * maker_below(maker, bits / 8) + (bits == 8 ? 4 : 0));
    } else if (word_is_small(constant) && constant.limb[0] < bits && maker_percent(maker, 75)) {
        mpz_setbit(solver->next, constant.limb[0]);
    } else {
        word_to_mpz(type_uint(256), constant, solver->next);
    }
}

static Probe take_step(Solver *solver, long step) {
    if (step) {
        mpz_set_si(solver->next, step);
    } else {
        choose_stride(solver);
    }
    mpz_add(solver->next, solver->next, solver->first.at);
    return probe(solver);
}

static bool is_amount(const Knob *knob) {
    return knob->kind == KNOB_WORD && type_is_integer(knob->type);
}

/* Preferably another argument of the same call. */
static bool choose_partner(Solver *solver) {
    const Knobs *knobs = &solver->worker->knobs;
    uint64_t total = 0;
    for (const Knob *knob = knobs->items; knob < knobs->items + knobs->count; knob++) {
        bool beside = knob->move == solver->knob.move;
        uint64_t weight = beside ? 20 : 1;
        if (is_amount(knob) && !(beside && knob->start == solver->knob.start) &&
            maker_below(&solver->worker->maker, total += weight) < weight) {
            solver->partner = *knob;
        }
    }
    return total > 0;
}

/* One step that still reaches the comparison, with whatever link that takes. */
static Probe take_first_step(Solver *solver) {
    Probe outcome = take_step(solver, 1);
    outcome = outcome == PROBE_LOST ? take_step(solver, -1) : outcome;
    if (outcome != PROBE_LOST || !is_amount(&solver->knob)) {
        return outcome;
    }
    Link last = choose_partner(solver) ? LINK_PARALLEL : LINK_EQUALS;
    while (outcome == PROBE_LOST && solver->link < last) {
        solver->link++;
        outcome = take_step(
            solver, solver->link == LINK_OPPOSITE && word_is_zero(solver->partner.value) ? -1 : 1);
    }
    return outcome;
}

/* Finds a second point at which the difference is another. */
static Probe find_slope(Solver *solver) {
    Probe outcome = take_first_step(solver);
    bool may_stride =
        (is_amount(&solver->knob) || solver->knob.kind == KNOB_GAP) &&
        (solver->knob.move == solver->sighting.root || solver->knob.move == DEPLOYMENT);
    for (int strides = may_stride ? MOST_STRIDES : 0;
         outcome == PROBE_LOST ||
         (outcome == PROBE_MEASURED && mpz_cmp(solver->newer.miss, solver->first.miss) == 0);) {
        if (strides-- == 0) {
            return PROBE_LOST;
        }
        solver->link = LINK_NONE;
        outcome = take_step(solver, 0);
    }
    set_point(&solver->older, &solver->first);
    return outcome;
}

/* Where the line through the two points has no miss. False if it is level. */
static bool aim_by_secant(Solver *solver) {
    mpz_sub(solver->scratch, solver->older.miss, solver->newer.miss);
    if (mpz_sgn(solver->scratch) == 0) {
        return false;
    }
    mpz_sub(solver->next, solver->newer.at, solver->older.at);
    mpz_mul(solver->next, solver->next, solver->newer.miss);
    bool upward = mpz_sgn(solver->next) == mpz_sgn(solver->scratch);
    (upward ? mpz_cdiv_q : mpz_fdiv_q)(solver->next, solver->next, solver->scratch);
    mpz_add(solver->next, solver->next, solver->newer.at);
    return true;
}

/* Between `newer` and `far`: by ratio while they are far apart. False if nothing is between. */
static bool aim_by_halving(Solver *solver) {
    mpz_srcptr a = solver->newer.at;
    mpz_srcptr b = solver->far.at;
    size_t lengths[2] = {mpz_sizeinbase(a, 2), mpz_sizeinbase(b, 2)};
    if (mpz_sgn(a) >= 0 && mpz_sgn(b) >= 0 &&
        (lengths[0] > lengths[1] + 2 || lengths[1] > lengths[0] + 2)) {
        mpz_set_ui(solver->next, 1);
        mpz_mul_2exp(solver->next, solver->next, (lengths[0] + lengths[1]) / 2);
    } else {
        mpz_add(solver->next, a, b);
        mpz_fdiv_q_2exp(solver->next, solver->next, 1);
    }
    return mpz_cmp(solver->next, a) != 0 && mpz_cmp(solver->next, b) != 0;
}

static bool aims_inside(const Solver *solver) {
    int above_newer = mpz_cmp(solver->next, solver->newer.at);
    int above_far = mpz_cmp(solver->next, solver->far.at);
    return (above_newer > 0 && above_far < 0) || (above_newer < 0 && above_far > 0);
}

static Probe descend(Solver *solver) {
    bool bracketed = false;
    for (int step = 0, worse = 0; step < MOST_STEPS && worse < 2; step++) {
        if (mpz_sgn(solver->older.miss) != mpz_sgn(solver->newer.miss)) {
            set_point(&solver->far, &solver->older);
            bracketed = true;
        }
        bool aimed = aim_by_secant(solver);
        bool spread = mpz_sizeinbase(solver->newer.at, 2) > mpz_sizeinbase(solver->far.at, 2) + 2 ||
                      mpz_sizeinbase(solver->far.at, 2) > mpz_sizeinbase(solver->newer.at, 2) + 2;
        if (bracketed && (!aimed || !aims_inside(solver) || (spread && step > 0))) {
            aimed = aim_by_halving(solver);
        }
        Probe outcome = aimed ? probe(solver) : PROBE_LOST;
        for (int retreats = 0; aimed && outcome == PROBE_LOST && retreats < 2; retreats++) {
            mpz_add(solver->next, solver->next, solver->newer.at);
            mpz_fdiv_q_2exp(solver->next, solver->next, 1);
            outcome = mpz_cmp(solver->next, solver->newer.at) ? probe(solver) : PROBE_LOST;
        }
        if (outcome != PROBE_MEASURED) {
            return outcome;
        }
        bool crossed = mpz_sgn(solver->older.miss) != mpz_sgn(solver->newer.miss);
        worse += !bracketed && !crossed && mpz_cmpabs(solver->newer.miss, solver->older.miss) >= 0;
    }
    return PROBE_LOST;
}

/* With the slope of one step: first - miss / slope, modulo `modulus`. */
static Probe invert(Solver *solver, const mpz_t slope, const mpz_t modulus) {
    if (mpz_cmp_ui(modulus, 2) <= 0 || !mpz_invert(solver->next, slope, modulus)) {
        return PROBE_LOST;
    }
    mpz_mul(solver->next, solver->next, solver->first.miss);
    mpz_sub(solver->next, solver->first.at, solver->next);
    mpz_mod(solver->next, solver->next, modulus);
    return probe(solver);
}

/* The least constant above both operands is the likeliest modulus. */
static void guess_modulus(const Solver *solver, mpz_t out) {
    const Words *numbers = &solver->worker->round->setting->constants.numbers;
    mpz_set_ui(out, 0);
    for (size_t i = 0; i < numbers->count; i++) {
        if (word_compare(numbers->items[i], solver->sighting.left, false) > 0 &&
            word_compare(numbers->items[i], solver->sighting.right, false) > 0) {
            word_to_mpz(type_uint(256), numbers->items[i], out);
            if (maker_percent(&solver->worker->maker, 60)) {
                return;
            }
        }
    }
}

static Probe try_modular(Solver *solver, const mpz_t slope) {
    mpz_t modulus;
    mpz_init(modulus);
    mpz_setbit(modulus, solver->sighting.type->bits);
    Probe outcome = mpz_cmpabs_ui(slope, 1) > 0 ? invert(solver, slope, modulus) : PROBE_LOST;
    if (!is_final(outcome)) {
        guess_modulus(solver, modulus);
        outcome = invert(solver, slope, modulus);
    }
    mpz_clear(modulus);
    return outcome;
}

/* For `x ^ k == c`: flips the bits in which the operands differ. */
static Probe try_bits(Solver *solver) {
    word_to_mpz(solver->sighting.type, solver->sighting.left, solver->next);
    word_to_mpz(solver->sighting.type, solver->sighting.right, solver->scratch);
    mpz_xor(solver->next, solver->next, solver->scratch);
    mpz_xor(solver->next, solver->next, solver->first.at);
    return probe(solver);
}

static Probe try_operand(Solver *solver) {
    bool left = word_equal(solver->knob.value, solver->sighting.left);
    if (!left && !word_equal(solver->knob.value, solver->sighting.right)) {
        return PROBE_LOST;
    }
    (left ? mpz_sub : mpz_add)(solver->next, solver->first.at, solver->first.miss);
    Probe outcome = probe(solver);
    if (!is_final(outcome) && knob_is_word(&solver->knob)) {
        solver->link = LINK_EQUALS;
        outcome = probe(solver);
        solver->link = LINK_NONE;
    }
    return outcome;
}

Probe solver_turn(Solver *solver, Knob knob) {
    solver->knob = knob;
    solver->link = LINK_NONE;
    word_to_mpz(knob.type, knob.value, solver->first.at);
    set_point(&solver->newer, &solver->first);
    Probe outcome = try_operand(solver);
    if (is_final(outcome) || knob.type->kind == TYPE_ADDRESS) {
        return outcome;
    }
    outcome = find_slope(solver);
    if (outcome != PROBE_MEASURED) {
        return outcome;
    }
    mpz_t slope;
    mpz_init(slope);
    mpz_sub(slope, solver->newer.miss, solver->first.miss);
    mpz_sub(solver->scratch, solver->newer.at, solver->first.at);
    bool one_step = mpz_cmpabs_ui(solver->scratch, 1) == 0;
    mpz_mul(slope, slope, solver->scratch);
    bool equation = solver->sighting.op == OP_EQUAL || solver->sighting.op == OP_NOT_EQUAL;
    bool odd_first = equation && one_step && maker_percent(&solver->worker->maker, 40);
    outcome = odd_first ? PROBE_LOST : descend(solver);
    if (!is_final(outcome) && equation && one_step) {
        outcome = try_bits(solver);
        outcome = is_final(outcome) ? outcome : try_modular(solver, slope);
    }
    mpz_clear(slope);
    return outcome;
}
