/* Looks for the value of one knob that gives a comparison its other answer. It tries the opposite
 * operand, and then treats the operands' difference as a function of the knob: by secants, by
 * halving, and by an inverse where the arithmetic is modular. */
#include "checker/fuzz/contracts/batch.h"

enum { KNOBS_TRIED = 4, MOST_STEPS = 40, RECENT_MOVES = 12 };

typedef enum {
    PROBE_FLIPPED,
    PROBE_MEASURED,
    PROBE_LOST,    /* the comparison was not reached, or the knob does not take the value */
    PROBE_STOPPED, /* no case is left */
} Probe;

/* A value of the knob, and how far the operands' difference then is from the one wanted. */
typedef struct {
    mpz_t at, miss;
} Point;

typedef struct {
    Worker *worker;
    const Sequence *original;
    Sighting sighting;
    size_t from_end, ordinal; /* which sighting it is, in any run */
    long wanted;              /* the nearest difference that flips it */
    Knob knob;
    bool everywhere;
    Point first, older, newer, far; /* `far` has the opposite sign to `newer`, if bracketed */
    mpz_t next, scratch;
} Solver;

static void measure(Solver *solver, const Sighting *sighting, mpz_t miss) {
    word_to_mpz(sighting->type, sighting->left, miss);
    word_to_mpz(sighting->type, sighting->right, solver->scratch);
    mpz_sub(miss, miss, solver->scratch);
    mpz_set_si(solver->scratch, solver->wanted);
    mpz_sub(miss, miss, solver->scratch);
}

static const Sighting *find_again(const Solver *solver, const Sequence *trial) {
    const Signals *signals = &solver->worker->rig->signals;
    size_t root =
        solver->sighting.root == NO_MOVE ? NO_MOVE : trial->moves.count - solver->from_end;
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

/* Tries `next`. If the comparison is measured, that becomes the newer point. */
static Probe probe(Solver *solver) {
    Worker *worker = solver->worker;
    Word value;
    if (!word_from_mpz(solver->knob.type, solver->next, &value) ||
        !knob_takes(&solver->knob, value) || word_equal(value, solver->knob.value)) {
        return PROBE_LOST;
    }
    sequence_copy(&worker->trial, solver->original, solver->original->moves.count);
    (solver->everywhere ? knob_set_everywhere : knob_set)(&worker->arena, &worker->trial,
                                                          &solver->knob, value);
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
    measure(solver, sighting, solver->newer.miss);
    return PROBE_MEASURED;
}

static bool is_final(Probe outcome) {
    return outcome == PROBE_FLIPPED || outcome == PROBE_STOPPED;
}

static void set_point(Point *into, const Point *from) {
    mpz_set(into->at, from->at);
    mpz_set(into->miss, from->miss);
}

/* Finds a second point at which the difference is another. */
static Probe find_slope(Solver *solver) {
    Maker *maker = &solver->worker->maker;
    bool wide = solver->knob.kind == KNOB_WORD && solver->knob.type->bits > 8;
    Probe outcome = PROBE_LOST;
    for (int attempt = 0; attempt < (wide ? 3 : 2); attempt++) {
        if (attempt == 1 && outcome == PROBE_MEASURED) {
            continue;
        }
        size_t bits = solver->knob.type->bits < 64 ? solver->knob.type->bits : 64;
        mpz_set_si(solver->next, attempt == 1 ? -1 : 1);
        mpz_mul_2exp(solver->next, solver->next,
                     attempt == 2 ? 4 + maker_below(maker, bits - 5) : 0);
        mpz_add(solver->next, solver->next, solver->first.at);
        outcome = probe(solver);
        if (is_final(outcome) ||
            (outcome == PROBE_MEASURED && mpz_cmp(solver->newer.miss, solver->first.miss) != 0)) {
            set_point(&solver->older, &solver->first);
            return outcome;
        }
    }
    return PROBE_LOST;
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
        if (outcome != PROBE_MEASURED) {
            return outcome;
        }
        bool crossed = mpz_sgn(solver->older.miss) != mpz_sgn(solver->newer.miss);
        worse += !bracketed && !crossed && mpz_cmpabs(solver->newer.miss, solver->older.miss) >= 0;
    }
    return PROBE_LOST;
}

/* With the slope of one step, in `scratch`: first - miss / slope, modulo `modulus`. */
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

/* For `x ^ k == c`: flips the bits in which the operands differ, moved to where the knob acts. */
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
    if (!is_final(outcome) &&
        (solver->knob.kind == KNOB_WORD || solver->knob.kind == KNOB_SENDER)) {
        solver->everywhere = true;
        outcome = probe(solver);
        solver->everywhere = false;
    }
    return outcome;
}

static Probe turn_knob(Solver *solver, Knob knob) {
    solver->knob = knob;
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
    if (knob->kind == KNOB_GAP || knob->kind == KNOB_REPEAT) {
        return own > 1 ? 3 : 1;
    }
    return own * (!operand ? 2 : distinctive ? 40 : 6);
}

static void list_knobs(const Solver *solver, Knobs *out) {
    const Sequence *sequence = solver->original;
    size_t count = sequence->moves.count;
    size_t root = solver->sighting.root < count ? solver->sighting.root : count;
    out->count = 0;
    for (size_t move = root > RECENT_MOVES ? root - RECENT_MOVES : 0;
         move < count && move <= root + 2; move++) {
        knobs_of_arguments(sequence, move, out);
        vec_push(out, knob_of_sender(sequence, move));
        if (move <= root) {
            vec_push(out, knob_of_timing(sequence, move, KNOB_REPEAT));
        }
        if (solver->worker->round->setting->reads_height) {
            vec_push(out, knob_of_timing(sequence, move, KNOB_GAP));
        }
    }
}

static bool take_knob(const Solver *solver, Knobs *knobs, Knob *out) {
    uint64_t total = 0;
    size_t chosen = 0;
    for (size_t i = 0; i < knobs->count; i++) {
        uint64_t weight = promise(solver, &knobs->items[i]);
        total += weight;
        chosen = maker_below(&solver->worker->maker, total) < weight ? i : chosen;
    }
    if (total) {
        *out = knobs->items[chosen];
        knobs->items[chosen] = knobs->items[--knobs->count];
    }
    return total > 0;
}

/* An answer never seen comes first. Otherwise the last comparison of a transaction, which is often
 * the one that stopped it, and the later ones. */
static const Sighting *choose_sighting(Worker *worker, uint32_t goal) {
    const Signals *signals = &worker->rig->signals;
    const Sighting *chosen = NULL;
    uint64_t total = 0;
    for (size_t i = 0; i < signals->placed; i++) {
        const Sighting *sighting = &signals->sightings.items[i];
        const Champion *other = &worker->round->guide->champions[sighting->slot ^ 1];
        const Champion *own = &worker->round->guide->champions[sighting->slot];
        bool last = i + 1 == signals->placed || sighting[1].root != sighting->root;
        uint64_t weight = (last ? 4 : 1) * (1 + 4000 / (8 + other->hits + own->picks / 8));
        if (sighting->slot == goal) {
            weight = (uint64_t)(1 + i) << 24;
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
                     .wanted = wanted_difference(sighting)};
    for (const Sighting *earlier = worker->rig->signals.sightings.items; earlier < sighting;
         earlier++) {
        solver.ordinal +=
            earlier->root == sighting->root && (earlier->slot | 1) == (sighting->slot | 1);
    }
    for_each_number(&solver, mpz_init);
    measure(&solver, sighting, solver.first.miss);
    list_knobs(&solver, &worker->knobs);
    Probe outcome = PROBE_LOST;
    Knob knob;
    for (int tried = 0;
         tried < KNOBS_TRIED && !is_final(outcome) && take_knob(&solver, &worker->knobs, &knob);
         tried++) {
        outcome = turn_knob(&solver, knob);
    }
    for_each_number(&solver, mpz_clear);
    if (outcome == PROBE_FLIPPED) {
        sequence_copy(sequence, &worker->trial, worker->trial.moves.count);
    }
    return outcome == PROBE_FLIPPED;
}
