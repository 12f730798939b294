#include "checker/fuzz/concolic/frontier.h"

#include "checker/properties/term.h"
#include "checker/solver/solver.h"

/* In the units of Totals.work. */
enum {
    STALL = 400000, /* on the frontier, before the first try */
    PAUSE = 500000, /* between two batches */
    ALLOWANCE = 500000,
    SHARE = 20,       /* beyond that, the solver gets one part for so many of the search's... */
    REWARD = 1000000, /* ...and this for each branch or fault that it reaches */
    MOST_TIMES = 2,   /* as much as the search */
};

enum { MOST_DOUBLINGS = 30 };

struct Waiting {
    uint64_t due; /* 0 until it is on the frontier */
    uint64_t spent;
    unsigned tries, doublings;
};

Frontier frontier_for(const Properties *properties) {
    size_t count = properties->contract->branches.count + properties->terms.count + 1;
    return (Frontier){solver_installed() ? allocate(count, sizeof(struct Waiting)) : NULL,
                      .count = count};
}

void frontier_free(Frontier *frontier) {
    free(frontier->waiting);
}

static Objective objective_of_term(const Guide *guide, const Term *term) {
    if (term->kind != TERM_BINARY || !op_is_comparison(term->op)) {
        return (Objective){0};
    }
    uint32_t slot = signals_slot_of_term(term);
    bool answers[2] = {guide->champions[slot].kept != NULL,
                       guide->champions[slot + 1].kept != NULL};
    return (Objective){answers[false] != answers[true] ? OBJECTIVE_COMPARISON : OBJECTIVE_NONE,
                       .slot = slot + answers[true]};
}

static Objective objective_at(const Guide *guide, const Totals *totals, size_t place) {
    const Properties *properties = totals->of;
    size_t branches = properties->contract->branches.count;
    if (place < branches) {
        const uint64_t *taken = totals->coverage.branches[place];
        return (Objective){(taken[false] == 0) != (taken[true] == 0) ? OBJECTIVE_BRANCH
                                                                     : OBJECTIVE_NONE,
                           .branch = (unsigned)place, .wanted = taken[true] == 0};
    }
    if (place - branches < properties->terms.count) {
        return objective_of_term(guide, properties->terms.items[place - branches]);
    }
    bool counts = !properties->items[BUILT_IN_PANIC].allowed ||
                  (!properties->items[BUILT_IN_RELAY_REVERTS].allowed &&
                   totals->tally.transactions[COUNT_RELAYED] > 0);
    return (Objective){.kind = counts ? OBJECTIVE_FAULT : OBJECTIVE_NONE};
}

/* Of those that are due, the one that has had the least work. */
static Objective most_deserving(Frontier *frontier, const Guide *guide, const Totals *totals) {
    Objective best = {0};
    for (size_t place = 0; place < frontier->count; place++) {
        struct Waiting *waiting = &frontier->waiting[place];
        Objective objective = objective_at(guide, totals, place);
        if (objective.kind == OBJECTIVE_NONE) {
            continue;
        }
        waiting->due = waiting->due ? waiting->due : totals->work + STALL;
        if (waiting->due <= totals->work &&
            (best.kind == OBJECTIVE_NONE || waiting->spent < frontier->waiting[best.place].spent)) {
            best = objective;
            best.place = place;
            best.tries = waiting->tries;
        }
    }
    return best;
}

Objectives frontier_plan(Frontier *frontier, const Guide *guide, const Totals *totals) {
    uint64_t earned = totals->work / SHARE + frontier->totals.reached * REWARD;
    uint64_t allowed =
        ALLOWANCE + (earned < MOST_TIMES * totals->work ? earned : MOST_TIMES * totals->work);
    Objectives plan = {0};
    if (!frontier->waiting || totals->work < frontier->due || frontier->totals.work > allowed ||
        frontier->totals.failures) {
        return plan;
    }
    while (plan.count < MOST_OBJECTIVES) {
        Objective chosen = most_deserving(frontier, guide, totals);
        if (chosen.kind == OBJECTIVE_NONE) {
            break;
        }
        plan.items[plan.count++] = chosen;
        frontier->waiting[chosen.place].due = UINT64_MAX;
        frontier->due = totals->work + PAUSE;
    }
    return plan;
}

void frontier_count(Frontier *frontier, const Objectives *tried, const SolverTotals *batch,
                    uint64_t work) {
    for (const Objective *one = tried->items; one < tried->items + tried->count; one++) {
        struct Waiting *waiting = &frontier->waiting[one->place];
        waiting->due = work;
        waiting->spent += one->work;
        waiting->tries += one->attempt != ATTEMPT_NONE;
        if (one->attempt == ATTEMPT_DECIDED) {
            waiting->doublings += waiting->doublings < MOST_DOUBLINGS ? 2 : 0;
            waiting->due += (uint64_t)STALL << waiting->doublings;
        }
    }
    frontier->totals.queries += batch->queries;
    frontier->totals.reached += batch->reached;
    frontier->totals.failures += batch->failures;
    frontier->totals.work += batch->work;
}

const char *frontier_warning(const Frontier *frontier) {
    if (!frontier->waiting) {
        return SOLVER_MISSING ", so the search could not solve for several values at once";
    }
    return frontier->totals.failures ? "the solver Z3 failed (it died, stalled or was not "
                                       "understood), so the search went on "
                                       "without its answers, and another run may differ"
                                     : NULL;
}
