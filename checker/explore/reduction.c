/* The candidates are all the steps of an engine, the relays that conflict with one that must run,
 * and a relay that conflicts with nothing still to come. The smallest that serves is taken. */
#include "checker/explore/reduction.h"

#include "lang/base/limits.h"

Reduction reduction_for(const Space *space, Footprints *footprints) {
    /* An earlier relay would see another height, or absorb other relays. */
    bool delays_matter = space->keeps_height || reading_merges(space->subject->reading);
    return (Reduction){.space = space, .footprints = footprints, .delays_matter = delays_matter};
}

void reduction_free(Reduction *reduction) {
    vec_free(&reduction->due);
    vec_free(&reduction->future);
    vec_free(&reduction->leaders);
    vec_free(&reduction->candidate);
    vec_free(&reduction->joined);
    vec_free(&reduction->foreseen);
}

/* Delays alone can take a long chain of relays past the bound of `relays-settle`. */
void reduction_review(Reduction *reduction) {
    size_t blocks_each = (size_t)reduction->space->freedom.delay + 1;
    reduction->delays_matter =
        reduction->delays_matter || blocks_each == 1 ||
        footprints_have_chain(reduction->footprints, MAX_SETTLING_BLOCKS / blocks_each);
}

Id choice_footprint(Footprints *footprints, const State *state, Choice choice) {
    return footprint_id(footprints, state_choice_tx(footprints->space, state, choice),
                        choice.component);
}

/* One call of reduction_select(), as it goes through the components. */
typedef struct {
    Reduction *reduction;
    const State *state;
    const Choices *choices;
    Selection *best;
    size_t hindered; /* the size of the candidate that `best->obstacle` ruled out */
    bool knows_future;
    Component component;
    uint32_t first, end; /* the component's choices */
} Chooser;

static const Footprint *footprint_at(const Chooser *chooser, uint32_t choice) {
    Footprints *footprints = chooser->reduction->footprints;
    Id id = choice_footprint(footprints, chooser->state, chooser->choices->items[choice]);
    return &footprints->items.items[id];
}

/* Whether a run without the component's steps can reach a state with no relay pending. */
static bool may_settle_without(const Chooser *chooser) {
    return chooser->state->mempools == NO_RELAYS &&
           state_part(chooser->reduction->space, chooser->state, chooser->component).due ==
               NO_RELAYS;
}

/* The property for which the candidate fails condition 3 or 4, or NULL. */
static const Property *obstacle_to_candidate(const Chooser *chooser) {
    const Reduction *reduction = chooser->reduction;
    const Property *sees_all = NULL;
    bool one_is_invisible = false;
    for (size_t i = 0; i < reduction->candidate.count; i++) {
        Exposure exposure = footprint_at(chooser, reduction->candidate.items[i])->exposure;
        if (exposure.judge && reduction->footprints->affects_steps) {
            return exposure.judge;
        }
        const Property *sees =
            exposure.always || !may_settle_without(chooser) ? exposure.always : exposure.settled;
        one_is_invisible |= !sees;
        sees_all = sees_all ? sees_all : sees;
    }
    return one_is_invisible ? NULL : sees_all;
}

static int by_place(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a;
    uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

/* One that is no smaller than the best is still worth taking if it ends the waiting. */
static bool would_improve(const Chooser *chooser, size_t size) {
    return size < chooser->best->members.count + !chooser->best->ends_waiting;
}

/* The candidate meets conditions 1 and 2. */
static void propose(Chooser *chooser) {
    const Reduction *reduction = chooser->reduction;
    Selection *best = chooser->best;
    size_t size = reduction->candidate.count;
    if (!would_improve(chooser, size)) {
        return;
    }
    const Property *obstacle = obstacle_to_candidate(chooser);
    if (!obstacle) {
        memcpy(best->members.items, reduction->candidate.items, size * sizeof(uint32_t));
        qsort(best->members.items, size, sizeof(uint32_t), by_place);
        best->members.count = size;
        best->ends_waiting = true;
    } else if (size < chooser->hindered) {
        chooser->hindered = size;
        best->obstacle = obstacle;
    }
}

/* Engines never conflict. */
static void propose_engine(Chooser *chooser) {
    Reduction *reduction = chooser->reduction;
    if (state_must_move(reduction->space, chooser->state, chooser->component)) {
        reduction->candidate.count = 0;
        for (uint32_t choice = chooser->first; choice < chooser->end; choice++) {
            vec_push(&reduction->candidate, choice);
        }
        propose(chooser);
    }
}

static Queue due_relays(const Chooser *chooser) {
    const Space *space = chooser->reduction->space;
    return space_queue(space, state_part(space, chooser->state, chooser->component).due);
}

/* A due relay that is no choice runs only after the choice before it, which is its leader. */
static void list_due(const Chooser *chooser, Queue due) {
    Reduction *reduction = chooser->reduction;
    reduction->due.count = reduction->leaders.count = 0;
    uint32_t leader = chooser->first;
    for (uint32_t place = 0; place < due.count; place++) {
        leader += leader + 1 < chooser->end && chooser->choices->items[leader + 1].place == place;
        vec_push(&reduction->leaders, leader);
        vec_push(&reduction->due,
                 footprint_id(reduction->footprints, due.items[place].tx, chooser->component));
    }
}

/* The key must run before any call does, so only due relays can precede the set. */
static void propose_conflicts_of(Chooser *chooser, uint32_t key) {
    Reduction *reduction = chooser->reduction;
    bool *joined = reduction->joined.items;
    reduction->candidate.count = 0;
    vec_push(&reduction->candidate, key);
    joined[key] = true;
    for (size_t i = 0;
         i < reduction->candidate.count && would_improve(chooser, reduction->candidate.count);
         i++) {
        uint32_t own = chooser->choices->items[reduction->candidate.items[i]].place;
        for (size_t place = 0; place < reduction->due.count; place++) {
            uint32_t leader = reduction->leaders.items[place];
            if (!joined[leader] &&
                footprints_conflict(reduction->footprints, reduction->due.items[own],
                                    reduction->due.items[place])) {
                joined[leader] = true;
                vec_push(&reduction->candidate, leader);
            }
        }
    }
    for (size_t i = 0; i < reduction->candidate.count; i++) {
        joined[reduction->candidate.items[i]] = false;
    }
    propose(chooser);
}

static void foresee_queue(Reduction *reduction, Id id, Component component) {
    Queue queue = space_queue(reduction->space, id);
    for (size_t i = 0; i < queue.count; i++) {
        vec_push(&reduction->future,
                 footprint_id(reduction->footprints, queue.items[i].tx, component));
    }
}

static void foresee_calls(Reduction *reduction, const State *state, Component component) {
    const Space *space = reduction->space;
    size_t next = state_part(space, state, component).calls_run;
    for (size_t phase = state_moment(space, state).phase; phase < space->plan.phases.count;
         phase++, next = 0) {
        const Share *share = &space->plan.phases.items[phase].shares[component];
        for (; next < share->calls.count; next++) {
            uint32_t tx = program_at(&share->program, next)->id;
            vec_push(&reduction->future, footprint_id(reduction->footprints, tx, component));
        }
    }
}

/* Lists each relay pending, each call still to run, and then once all that these may lead to. */
static void foresee(Reduction *reduction, const State *state) {
    const Space *space = reduction->space;
    reduction->future.count = 0;
    for (Component component = GLOBAL; component <= space->engines; component++) {
        foresee_queue(reduction, state_part(space, state, component).due, component);
        foresee_queue(reduction, state_mempool(space, state, component), component);
        foresee_calls(reduction, state, component);
    }
    while (reduction->foreseen.count < reduction->footprints->items.count) {
        vec_push(&reduction->foreseen, false);
    }
    for (size_t i = 0; i < reduction->future.count; i++) {
        const Footprint *sender = &reduction->footprints->items.items[reduction->future.items[i]];
        for (size_t j = 0; j < sender->sends.count; j++) {
            Id sent = (Id)sender->sends.items[j];
            if (!reduction->foreseen.items[sent]) {
                reduction->foreseen.items[sent] = true;
                vec_push(&reduction->future, sent);
            }
        }
    }
    for (size_t i = 0; i < reduction->future.count; i++) {
        reduction->foreseen.items[reduction->future.items[i]] = false;
    }
}

/* A relay that may wait is as good as one that must run, if it can move to the front from any later
 * block. It must send nothing, or what it sent would fall due sooner. */
static void propose_without_delay(Chooser *chooser, uint32_t choice) {
    Reduction *reduction = chooser->reduction;
    Id own = reduction->due.items[chooser->choices->items[choice].place];
    if (reduction->delays_matter || reduction->footprints->items.items[own].sends.count > 0) {
        return;
    }
    if (!chooser->knows_future) {
        foresee(reduction, chooser->state);
        chooser->knows_future = true;
    }
    bool met_itself = false;
    for (size_t i = 0; i < reduction->future.count; i++) {
        Id other = reduction->future.items[i];
        if (other == own && !met_itself) {
            met_itself = true;
        } else if (footprints_conflict(reduction->footprints, own, other)) {
            return;
        }
    }
    reduction->candidate.count = 0;
    vec_push(&reduction->candidate, choice);
    propose(chooser);
}

static void propose_relays(Chooser *chooser) {
    Queue due = due_relays(chooser);
    list_due(chooser, due);
    for (uint32_t choice = chooser->first; choice < chooser->end && would_improve(chooser, 1);
         choice++) {
        uint32_t place = chooser->choices->items[choice].place;
        if (place != NEXT_CALL && due.items[place].slack == 0) {
            propose_conflicts_of(chooser, choice);
        } else if (place != NEXT_CALL) {
            propose_without_delay(chooser, choice);
        }
    }
}

void reduction_select(Reduction *reduction, const State *state, const Choices *choices,
                      Selection *out) {
    out->members.count = 0;
    out->ends_waiting = false;
    out->obstacle = NULL;
    for (uint32_t choice = 0; choice < choices->count; choice++) {
        vec_push(&out->members, choice);
    }
    while (reduction->joined.count < choices->count) {
        vec_push(&reduction->joined, false);
    }
    Chooser chooser = {reduction, state, choices, out, .hindered = SIZE_MAX};
    for (; chooser.first < choices->count && would_improve(&chooser, 1);
         chooser.first = chooser.end) {
        chooser.component = choices->items[chooser.first].component;
        while (chooser.end < choices->count &&
               choices->items[chooser.end].component == chooser.component) {
            chooser.end++;
        }
        propose_engine(&chooser);
        propose_relays(&chooser);
    }
    out->obstacle = chooser.hindered < out->members.count ? out->obstacle : NULL;
}
