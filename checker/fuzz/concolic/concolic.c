#include "checker/fuzz/concolic/concolic.h"

#include "checker/fuzz/concolic/negation.h"
#include "checker/fuzz/concolic/wanted_writes.h"
#include "checker/fuzz/contracts/runaway.h"

enum {
    /* For one objective. */
    MOST_SEQUENCES = 4,
    MOST_NEGATIONS = 32,
    MOST_DETOURS = 3, /* from one sequence */
    MOST_FAULTS = 4,
    PLACES_TRIED = 2, /* for one branch or fault, in a run that meets it often */
    FIRST_BUDGET = 20000,
    TRIES_PER_DOUBLING = 3,
    MOST_DOUBLINGS = 2,

    /* In the units of Totals.work. */
    WORK_OF_PROCESS = 200000,
    WORK_OF_QUERY = 4000,
    WORK_OF_SOLVER_UNIT = 4,
    WORK_OF_TERM = 5,
    MOST_WORK = 3000000, /* of a batch */

    /* No budget takes so long. */
    MOST_IDLE_SECONDS = 3,
    MOST_BUSY_SECONDS = 10,
};

/* One way in which a decision can go. */
typedef struct {
    DecisionKind kind;
    unsigned place; /* a branch, or a fault's position */
    bool taken;
} Direction;

typedef VEC(Direction) Directions;

typedef struct {
    Worker *worker;
    Negator negator;
    uint64_t terms;

    Objective objective;
    Directions seen, asked;
    size_t detours, faults;
} Concolic;

static uint64_t work_so_far(const Concolic *search) {
    uint64_t queries = search->negator.queries;
    return (queries ? WORK_OF_PROCESS : 0) + queries * WORK_OF_QUERY +
           search->terms * WORK_OF_TERM +
           solver_spent(search->negator.solver) * WORK_OF_SOLVER_UNIT;
}

static bool may_go_on(const Concolic *search) {
    return worker_may_go_on(search->worker) && work_so_far(search) < MOST_WORK &&
           !solver_has_failed(search->negator.solver);
}

static Direction direction_of(const Decision *decision, bool taken) {
    return (Direction){decision->kind,
                       decision->kind == DECIDES_BRANCH ? decision->branch : decision->at, taken};
}

static size_t count_among(const Directions *directions, Direction wanted) {
    size_t found = 0;
    for (size_t i = 0; i < directions->count; i++) {
        const Direction *one = &directions->items[i];
        found +=
            one->kind == wanted.kind && one->place == wanted.place && one->taken == wanted.taken;
    }
    return found;
}

/* Runs it, and follows the run symbolically. False if no case is left. */
static bool follow(Concolic *search, Sequence *sequence, PathCondition *out) {
    Rig *rig = search->worker->rig;
    Recording recording = {0};
    rig->recording = &recording;
    bool ran = worker_try(search->worker, sequence);
    rig->recording = NULL;
    if (ran) {
        if (!rig->setting->draws_deployments) {
            chain_rewind(rig->chain);
        }
        *out = path_condition_of(&recording, &rig->chain->lockstep->view, rig->setting, sequence);
        search->terms += out->size;
        for (size_t i = 0; i < out->decisions.count; i++) {
            Direction went = direction_of(&out->decisions.items[i], out->decisions.items[i].taken);
            if (count_among(&search->seen, went) == 0) {
                vec_push(&search->seen, went);
            }
        }
    }
    recording_free(&recording);
    return ran;
}

static bool would_be_new_finding(const Worker *worker, const Decision *decision) {
    const Setting *setting = worker->round->setting;
    const Property *property =
        &setting->properties->items[decision->relayed ? BUILT_IN_RELAY_REVERTS : BUILT_IN_PANIC];
    return !decision->taken && !property->allowed &&
           !worker_knows(worker, (uint32_t)(FIRST_TARGET +
                                            target_at(&setting->targets, property, decision->at)));
}

static bool is_about_objective(const Objective *objective, const Decision *decision) {
    return objective->kind == OBJECTIVE_BRANCH && decision->kind == DECIDES_BRANCH &&
           decision->branch == objective->branch;
}

/* The rest of the frontier is for other objectives, so a branch is wanted only if it is this one or
 * this batch has uncovered it. */
static bool is_wanted(const Concolic *search, const Decision *decision) {
    Direction other = direction_of(decision, !decision->taken);
    if (decision->kind == DECIDES_VALUE || count_among(&search->seen, other) > 0 ||
        count_among(&search->asked, other) >= PLACES_TRIED) {
        return false;
    }
    if (decision->kind == DECIDES_FAULT) {
        return search->objective.kind == OBJECTIVE_FAULT && search->faults < MOST_FAULTS &&
               would_be_new_finding(search->worker, decision);
    }
    const uint64_t *taken = search->worker->round->totals->coverage.branches[decision->branch];
    return taken[false] + taken[true] == 0 || (is_about_objective(&search->objective, decision) &&
                                               decision->taken != search->objective.wanted);
}

/* The objective's condition may be a constant on this path, as `a && b` is where `a` is false. The
 * branch just before it is then the likeliest cause, though it has gone both ways. */
static bool find_detour(const Concolic *search, const PathCondition *path, size_t *place) {
    const Objective *objective = &search->objective;
    if (objective->kind != OBJECTIVE_BRANCH || search->detours == MOST_DETOURS ||
        count_among(&search->asked,
                    (Direction){DECIDES_BRANCH, objective->branch, objective->wanted})) {
        return false;
    }
    for (*place = path->before_constant[objective->branch]; (*place)-- > 0;) {
        const Decision *decision = &path->decisions.items[*place];
        if (decision->kind == DECIDES_BRANCH) {
            return count_among(&search->asked, direction_of(decision, false)) == 0 &&
                   count_among(&search->asked, direction_of(decision, true)) == 0;
        }
    }
    return false;
}

static void negate_each(Concolic *search, const Sequence *sequence, const PathCondition *path);

/* Runs a solution, if there is one, and goes on from there. */
static void try_goal(Concolic *search, const Sequence *sequence, const PathCondition *path,
                     PathGoal goal) {
    const SmtTerm *values = negator_solve(&search->negator, path, goal);
    if (!values) {
        return;
    }
    Sequence solved = {0};
    PathCondition next;
    sequence_copy(&solved, sequence, sequence->moves.count);
    path_assign(path, values, &search->worker->arena, &solved);
    if (follow(search, &solved, &next)) {
        negate_each(search, &solved, &next);
        path_condition_free(&next);
    }
    vec_free(&solved.moves);
}

/* Whether the other direction was reached. */
static bool negate(Concolic *search, const Sequence *sequence, const PathCondition *path,
                   size_t place) {
    const Decision *decision = &path->decisions.items[place];
    Direction other = direction_of(decision, !decision->taken);
    vec_push(&search->asked, other);
    try_goal(search, sequence, path, (PathGoal){smt_not(path->smt, decision->holds), place});
    return count_among(&search->seen, other) > 0;
}

/* Of a property. The last run was this sequence's. */
static void flip_comparison(Concolic *search, const Sequence *sequence, const PathCondition *path) {
    Worker *worker = search->worker;
    const Signals *signals = &worker->rig->signals;
    uint32_t slot = search->objective.slot;
    size_t end = signals->sightings.count;
    while (end > 0 && signals->sightings.items[end - 1].slot != slot) {
        end--;
    }
    if (end == 0 || worker_knows(worker, slot ^ 1)) {
        return;
    }
    PathGoals goals = wanted_writes(path, &signals->sightings.items[end - 1]);
    for (size_t i = 0; i < goals.count && may_go_on(search) && !worker_knows(worker, slot ^ 1);
         i++) {
        try_goal(search, sequence, path, goals.items[i]);
    }
    worker->batch->solver.reached += worker_knows(worker, slot ^ 1);
    vec_free(&goals);
}

/* Depth first, from the latest decision back. */
static void negate_each(Concolic *search, const Sequence *sequence, const PathCondition *path) {
    const Decision *decisions = path->decisions.items;
    for (size_t i = path->decisions.count;
         i-- > 0 && may_go_on(search) && search->asked.count < MOST_NEGATIONS;) {
        if (is_wanted(search, &decisions[i])) {
            search->faults += decisions[i].kind == DECIDES_FAULT;
            search->worker->batch->solver.reached += negate(search, sequence, path, i);
        }
    }
    size_t place = 0;
    if (may_go_on(search) && find_detour(search, path, &place)) {
        search->detours++;
        negate(search, sequence, path, place);
    }
}

/* A slot whose champion takes the branch the known way. Each user's function may have one. */
static bool pick_champion(const Concolic *search, uint32_t *slot) {
    Worker *worker = search->worker;
    const Setting *setting = worker->round->setting;
    const Objective *objective = &search->objective;
    size_t found = 0;
    for (size_t i = 0; i <= setting->functions.count; i++) {
        uint32_t candidate = signals_slot_of_branch(
            &worker->rig->signals, objective->branch, !objective->wanted,
            i < setting->functions.count ? setting->functions.items[i] : NULL);
        if (worker->round->guide->champions[candidate].kept &&
            maker_below(&worker->maker, ++found) == 0) {
            *slot = candidate;
        }
    }
    return found > 0;
}

static void start_from_champion(Worker *worker, uint32_t slot) {
    const Guide *guide = worker->round->guide;
    worker_start_from(worker, guide->champions[slot].kept, score_moves(guide->scores[slot]));
}

/* The shortest way to a branch may have no call that sets what its condition reads. So with
 * `varied`, its last call follows some new ones, or another kept sequence. */
static bool choose_sequence(const Concolic *search, bool varied) {
    Sequence *out = &search->worker->sequence;
    Maker *maker = &search->worker->maker;
    const Guide *guide = search->worker->round->guide;
    uint32_t slot = search->objective.slot;
    if ((search->objective.kind == OBJECTIVE_BRANCH && !pick_champion(search, &slot)) ||
        (search->objective.kind == OBJECTIVE_FAULT && !guide_pick(guide, &maker->random, &slot))) {
        return false;
    }
    start_from_champion(search->worker, slot);
    if (varied && out->moves.count) {
        Move last = out->moves.items[--out->moves.count];
        if (maker_percent(maker, 35) && guide_pick(guide, &maker->random, &slot)) {
            start_from_champion(search->worker, slot);
        } else {
            maker_restyle(maker);
            append_moves(maker, out, 2 + maker_below(maker, 8));
            runaway_avoid(maker, out);
        }
        last.gap = GAP_SETTLE;
        sequence_insert(out, out->moves.count, last);
    }
    return true;
}

/* What one sequence rules out, another may allow. */
static Attempt pursue(Concolic *search, Objective objective) {
    unsigned doublings = objective.tries / TRIES_PER_DOUBLING;
    search->negator.budget = (uint64_t)FIRST_BUDGET
                             << (doublings < MOST_DOUBLINGS ? doublings : MOST_DOUBLINGS);
    search->negator.is_retry = objective.tries > 0;
    search->objective = objective;
    search->seen.count = search->faults = 0;
    uint64_t undecided = search->negator.undecided;
    const SolverTotals *totals = &search->worker->batch->solver;
    uint64_t reached = totals->reached;
    Sequence *sequence = &search->worker->sequence;
    PathCondition path;
    for (unsigned i = 0; i < MOST_SEQUENCES && totals->reached == reached &&
                         search->negator.undecided == undecided && may_go_on(search) &&
                         choose_sequence(search, i > 0 || objective.tries % 2 == 1) &&
                         follow(search, sequence, &path);
         i++) {
        search->asked.count = search->detours = 0;
        (objective.kind == OBJECTIVE_COMPARISON ? flip_comparison : negate_each)(search, sequence,
                                                                                 &path);
        path_condition_free(&path);
    }
    return search->negator.undecided > undecided ? ATTEMPT_UNDECIDED : ATTEMPT_DECIDED;
}

/* A new process for each batch, so that nothing of another batch can change an answer. */
void concolic_search(Worker *worker) {
    Batch *batch = worker->batch;
    if (batch->objectives.count == 0) {
        return;
    }
    Solver *solver = solver_create(&(SolverOptions){
        .stop = worker->round->stop, .patience = {MOST_IDLE_SECONDS, MOST_BUSY_SECONDS}});
    Concolic search = {worker, .negator = {.solver = solver, .random = &worker->maker.random}};
    for (size_t i = 0; i < batch->objectives.count && may_go_on(&search); i++) {
        Objective *objective = &batch->objectives.items[i];
        uint64_t before = work_so_far(&search);
        objective->attempt = pursue(&search, *objective);
        objective->work = work_so_far(&search) - before;
    }
    batch->solver.queries = search.negator.queries;
    batch->solver.work = work_so_far(&search);
    batch->solver.failures = solver_has_failed(solver);
    solver_destroy(solver);
    vec_free(&search.seen);
    vec_free(&search.asked);
}
