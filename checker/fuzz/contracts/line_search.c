/* Tries the opposite operand, and then treats the operands' difference as a function of the knob:
 * by secants, by halving, and by an inverse where the arithmetic is modular, which Z3 is poor at.
 * What this cannot solve is left to checker/fuzz/concolic. */
#include "checker/fuzz/contracts/line_search.h"

#include "checker/fuzz/contracts/runaway.h"

enum { MOST_STEPS = 40 };

void line_search_measure(LineSearch *search, const Sighting *sighting, mpz_t miss) {
    word_to_mpz(sighting->type, sighting->left, miss);
    word_to_mpz(sighting->type, sighting->right, search->scratch);
    mpz_sub(miss, miss, search->scratch);
    mpz_set_si(search->scratch, search->wanted);
    mpz_sub(miss, miss, search->scratch);
}

static const Sighting *find_again(const LineSearch *search, const Sequence *trial) {
    const Signals *signals = &search->worker->rig->signals;
    size_t root =
        search->sighting.root == DEPLOYMENT ? DEPLOYMENT : trial->moves.count - search->from_end;
    size_t passed = 0;
    for (size_t i = 0; i < signals->sightings.count; i++) {
        const Sighting *sighting = &signals->sightings.items[i];
        if (sighting->root == root && (sighting->slot | 1) == (search->sighting.slot | 1) &&
            passed++ == search->ordinal) {
            return sighting;
        }
    }
    return NULL;
}

/* Tries `next`. If the comparison is measured, that becomes the newer point. */
static Probe probe(LineSearch *search) {
    Worker *worker = search->worker;
    Word value;
    if (!word_from_mpz(search->knob.type, search->next, &value) ||
        !knob_takes(&search->knob, value) || word_equal(value, search->knob.value)) {
        return PROBE_LOST;
    }
    sequence_copy(&worker->trial, search->original, search->original->moves.count);
    (search->everywhere ? knob_set_everywhere : knob_set)(&worker->arena, &worker->trial,
                                                          &search->knob, value);
    /* Only an answer that was never seen is worth a runaway, or a very long argument. */
    if (worker_knows(worker, search->sighting.slot ^ 1) &&
        (runaway_is_likely(&worker->maker, &worker->trial) ||
         (search->knob.kind == KNOB_LENGTH && value.limb[0] > LONGEST_USUAL_ARGUMENT))) {
        return PROBE_LOST;
    }
    if (!worker_try(worker, &worker->trial)) {
        return PROBE_STOPPED;
    }
    const Sighting *sighting = find_again(search, &worker->trial);
    if (!sighting) {
        return PROBE_LOST;
    }
    if (sighting->slot != search->sighting.slot) {
        return PROBE_FLIPPED;
    }
    mpz_swap(search->older.at, search->newer.at);
    mpz_swap(search->older.miss, search->newer.miss);
    mpz_set(search->newer.at, search->next);
    line_search_measure(search, sighting, search->newer.miss);
    return PROBE_MEASURED;
}

static void set_point(Point *into, const Point *from) {
    mpz_set(into->at, from->at);
    mpz_set(into->miss, from->miss);
}

static Probe take_step(LineSearch *search, long step) {
    mpz_set_si(search->next, step);
    mpz_add(search->next, search->next, search->first.at);
    return probe(search);
}

/* Finds a second point, at which the comparison is still reached and the difference is another. */
static Probe find_slope(LineSearch *search) {
    Probe outcome = take_step(search, 1);
    outcome = outcome == PROBE_LOST ? take_step(search, -1) : outcome;
    if (outcome == PROBE_LOST && knob_is_word(&search->knob)) {
        search->everywhere = true;
        outcome = take_step(search, 1);
    }
    set_point(&search->older, &search->first);
    return outcome == PROBE_MEASURED && mpz_cmp(search->newer.miss, search->first.miss) == 0
               ? PROBE_LOST
               : outcome;
}

/* Where the line through the two points has no miss. False if it is level. */
static bool aim_by_secant(LineSearch *search) {
    mpz_sub(search->scratch, search->older.miss, search->newer.miss);
    if (mpz_sgn(search->scratch) == 0) {
        return false;
    }
    mpz_sub(search->next, search->newer.at, search->older.at);
    mpz_mul(search->next, search->next, search->newer.miss);
    bool upward = mpz_sgn(search->next) == mpz_sgn(search->scratch);
    (upward ? mpz_cdiv_q : mpz_fdiv_q)(search->next, search->next, search->scratch);
    mpz_add(search->next, search->next, search->newer.at);
    return true;
}

/* Between `newer` and `far`: by ratio while they are far apart. False if nothing is between. */
static bool aim_by_halving(LineSearch *search) {
    mpz_srcptr a = search->newer.at;
    mpz_srcptr b = search->far.at;
    size_t lengths[2] = {mpz_sizeinbase(a, 2), mpz_sizeinbase(b, 2)};
    if (mpz_sgn(a) >= 0 && mpz_sgn(b) >= 0 &&
        (lengths[0] > lengths[1] + 2 || lengths[1] > lengths[0] + 2)) {
        mpz_set_ui(search->next, 1);
        mpz_mul_2exp(search->next, search->next, (lengths[0] + lengths[1]) / 2);
    } else {
        mpz_add(search->next, a, b);
        mpz_fdiv_q_2exp(search->next, search->next, 1);
    }
    return mpz_cmp(search->next, a) != 0 && mpz_cmp(search->next, b) != 0;
}

static bool aims_inside(const LineSearch *search) {
    int above_newer = mpz_cmp(search->next, search->newer.at);
    int above_far = mpz_cmp(search->next, search->far.at);
    return (above_newer > 0 && above_far < 0) || (above_newer < 0 && above_far > 0);
}

static Probe descend(LineSearch *search) {
    bool bracketed = false;
    for (int step = 0, worse = 0; step < MOST_STEPS && worse < 2; step++) {
        if (mpz_sgn(search->older.miss) != mpz_sgn(search->newer.miss)) {
            set_point(&search->far, &search->older);
            bracketed = true;
        }
        bool aimed = aim_by_secant(search);
        bool spread = mpz_sizeinbase(search->newer.at, 2) > mpz_sizeinbase(search->far.at, 2) + 2 ||
                      mpz_sizeinbase(search->far.at, 2) > mpz_sizeinbase(search->newer.at, 2) + 2;
        if (bracketed && (!aimed || !aims_inside(search) || (spread && step > 0))) {
            aimed = aim_by_halving(search);
        }
        Probe outcome = aimed ? probe(search) : PROBE_LOST;
        for (int retreats = 0; aimed && outcome == PROBE_LOST && retreats < 2; retreats++) {
            mpz_add(search->next, search->next, search->newer.at);
            mpz_fdiv_q_2exp(search->next, search->next, 1);
            outcome = mpz_cmp(search->next, search->newer.at) ? probe(search) : PROBE_LOST;
        }
        if (outcome != PROBE_MEASURED) {
            return outcome;
        }
        bool crossed = mpz_sgn(search->older.miss) != mpz_sgn(search->newer.miss);
        worse += !bracketed && !crossed && mpz_cmpabs(search->newer.miss, search->older.miss) >= 0;
    }
    return PROBE_LOST;
}

/* With the slope of one step: first - miss / slope, modulo `modulus`. */
static Probe invert(LineSearch *search, const mpz_t slope, const mpz_t modulus) {
    if (mpz_cmp_ui(modulus, 2) <= 0 || !mpz_invert(search->next, slope, modulus)) {
        return PROBE_LOST;
    }
    mpz_mul(search->next, search->next, search->first.miss);
    mpz_sub(search->next, search->first.at, search->next);
    mpz_mod(search->next, search->next, modulus);
    return probe(search);
}

/* The least constant above both operands is the likeliest modulus. */
static void guess_modulus(const LineSearch *search, mpz_t out) {
    const Words *numbers = &search->worker->round->setting->constants.numbers;
    mpz_set_ui(out, 0);
    for (size_t i = 0; i < numbers->count; i++) {
        if (word_compare(numbers->items[i], search->sighting.left, false) > 0 &&
            word_compare(numbers->items[i], search->sighting.right, false) > 0) {
            word_to_mpz(type_uint(256), numbers->items[i], out);
            if (maker_percent(&search->worker->maker, 60)) {
                return;
            }
        }
    }
}

static Probe try_modular(LineSearch *search, const mpz_t slope) {
    mpz_t modulus;
    mpz_init(modulus);
    mpz_setbit(modulus, search->sighting.type->bits);
    Probe outcome = mpz_cmpabs_ui(slope, 1) > 0 ? invert(search, slope, modulus) : PROBE_LOST;
    if (!is_final(outcome)) {
        guess_modulus(search, modulus);
        outcome = invert(search, slope, modulus);
    }
    mpz_clear(modulus);
    return outcome;
}

static Probe try_operand(LineSearch *search) {
    bool left = word_equal(search->knob.value, search->sighting.left);
    if (!left && !word_equal(search->knob.value, search->sighting.right)) {
        return PROBE_LOST;
    }
    (left ? mpz_sub : mpz_add)(search->next, search->first.at, search->first.miss);
    Probe outcome = probe(search);
    if (!is_final(outcome) && knob_is_word(&search->knob)) {
        search->everywhere = true;
        outcome = probe(search);
        search->everywhere = false;
    }
    return outcome;
}

Probe line_search_turn(LineSearch *search, Knob knob) {
    search->knob = knob;
    search->everywhere = false;
    word_to_mpz(knob.type, knob.value, search->first.at);
    set_point(&search->newer, &search->first);
    Probe outcome = try_operand(search);
    if (is_final(outcome) || knob.type->kind == TYPE_ADDRESS) {
        return outcome;
    }
    outcome = find_slope(search);
    if (outcome != PROBE_MEASURED) {
        return outcome;
    }
    mpz_t slope;
    mpz_init(slope);
    mpz_sub(slope, search->newer.miss, search->first.miss);
    mpz_sub(search->scratch, search->newer.at, search->first.at);
    mpz_mul(slope, slope, search->scratch);
    bool equation = sighting_is_equation(&search->sighting);
    outcome = equation && maker_percent(&search->worker->maker, 40) ? PROBE_LOST : descend(search);
    if (!is_final(outcome) && equation) {
        outcome = try_modular(search, slope);
    }
    mpz_clear(slope);
    return outcome;
}
