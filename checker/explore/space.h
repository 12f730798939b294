/* States in canonical form, and what the protocol does to them between transactions.
 *
 * A state is a short row of numbers, each naming an interned piece. It leaves open in which order a
 * block's due relays run and which of them wait, so n relays that commute make 2^n states. It
 * records a relay's sender and initiator, and the height, only where they can matter. */
#ifndef CHECKER_EXPLORE_SPACE_H
#define CHECKER_EXPLORE_SPACE_H

#include <string.h>

#include "checker/chain/schedule.h"
#include "checker/explore/plan.h"
#include "checker/explore/snapshot.h"

typedef struct {
    Id moment;
    Id mempools; /* a queue for each Component */
    Id parts[];  /* by Component */
} State;

typedef struct {
    uint64_t height;
    uint32_t phase;   /* in the plan; past its end once the system has settled for good */
    uint32_t elapsed; /* the blocks of a wait before this one */
} Moment;

/* One component in the running block. */
typedef struct {
    Snapshot store;
    Id due; /* a queue: the relays that it has yet to run or hold back */
    uint32_t calls_run;
    uint32_t lingers; /* the global phase is not over, as a relay that it sent may run early */
} Part;

typedef struct {
    uint32_t tx; /* its Tx.id */
    Component sender;
    Id initiator;   /* in Space.initiators */
    uint32_t slack; /* how many more times it may be held back */
} Waiting;

/* Under fifo, by sender and then as sent. Otherwise by `tx`, `initiator` and `slack`. */
typedef LIST(const Waiting) Queue;

enum { NO_RELAYS = 0 }; /* the empty queue, and also the empty mempools */

/* What a component may run next. */
typedef struct {
    Component component;
    uint32_t place; /* of a relay in its due queue, or NEXT_CALL */
} Choice;

#define NEXT_CALL UINT32_MAX

typedef VEC(Choice) Choices;

/* What the protocol did meanwhile. */
typedef struct {
    uint64_t blocks; /* begun */
    bool settling;   /* the last of them only to run relays */
    bool held;       /* some relay was held back */
    bool early;      /* a relay was admitted to the block that sent it */
} Passage;

/* What the contract or a property reads, of all that a configuration leaves out. */
typedef struct {
    bool height, initiators;
} Observed;

typedef struct {
    const Case *subject;
    Freedom freedom;
    Pool *pool;
    PoolCounts deployed; /* before the plan */
    unsigned engines;
    bool keeps_height, keeps_initiators, keeps_senders;
    size_t width; /* of a State, in words */
    Plan plan;
    Snapshots snapshots;
    Interner moments, mempools, parts, queues;
    Interner initiators; /* addresses; 0 is address zero */
    VEC(Waiting) queue_draft;
    Id *mempools_draft;
    bool crowded;     /* a queue would have been longer than MAX_EXPLORED_RELAYS */
    bool merged_late; /* a relay was held back after an equal one was sent, under `literal` */
} Space;

Space space_for(Budget *budget, const Case *subject, Freedom freedom, Observed observed,
                Pool *pool);
void space_free(Space *space);

static inline State *state_create(const Space *space) { /* the caller frees it */
    return allocate(space->width, sizeof(uint32_t));
}

static inline void state_copy(const Space *space, State *to, const State *from) {
    memcpy(to, from, space->width * sizeof(uint32_t));
}

static inline Moment state_moment(const Space *space, const State *state) {
    return *(const Moment *)interned(&space->moments, state->moment);
}

static inline Part state_part(const Space *space, const State *state, Component component) {
    return *(const Part *)interned(&space->parts, state->parts[component]);
}

static inline Id state_mempool(const Space *space, const State *state, Component component) {
    return ((const Id *)interned(&space->mempools, state->mempools))[component];
}

/* Valid until a state is next changed. */
static inline Queue space_queue(const Space *space, Id queue) {
    return (Queue){interned(&space->queues, queue),
                   interned_length(&space->queues, queue) / WORDS_IN(Waiting)};
}

static inline bool state_is_final(const Space *space, const State *state) {
    return state_moment(space, state).phase == space->plan.phases.count;
}

static inline const Phase *state_phase(const Space *space, const State *state) {
    size_t last = space->plan.phases.count - 1;
    size_t phase = state_moment(space, state).phase;
    return &space->plan.phases.items[phase < last ? phase : last];
}

/* A component's user transactions in the state's block, those already run included. */
static inline const Share *state_share(const Space *space, const State *state,
                                       Component component) {
    return &state_phase(space, state)->shares[component];
}

/* The Tx.id of what a choice runs. */
uint32_t state_choice_tx(const Space *space, const State *state, Choice choice);

Word space_initiator(const Space *space, Id initiator); /* zero, unless they are kept */

/* The state in which the first transaction runs, from a chain that has just been deployed. */
void state_start(Space *space, const Chain *chain, State *out, Passage *passage);

bool state_has_work(const Space *space, const State *state, Component component);

/* Whether the block cannot end before the component has run something. */
bool state_must_move(const Space *space, const State *state, Component component);

/* Appends its choices, one for each relay that differs from the others in what may follow. */
void state_choices(const Space *space, const State *state, Component component, Choices *out);

/* Whether no engine may step yet. */
bool state_is_in_global_phase(const Space *space, const State *state);

/* Appends the relays that may run early, by their places in the mempools. */
void state_early_choices(const Space *space, const State *state, Choices *out);

/* Makes such a relay due, and returns the choice that runs it. */
Choice state_admit(Space *space, State *state, Choice early, Passage *passage);

/* Moves the component's due relays, which all have slack, back into its mempool. */
void state_hold(Space *space, State *state, Component component, Passage *passage);

/* When the global component need not move. */
void state_end_global_phase(Space *space, State *state, Passage *passage);

/* When no component must move: goes on to the next block that has something to run, if any. */
void state_end_block(Space *space, State *state, Passage *passage);

/* Where all that is due may wait, holds it back and ends the global phase, or else the
 * block. False, with nothing changed, if something must run first. */
bool state_postpone(Space *space, State *state, Passage *passage);

/* Records the choice that the lockstep has just run. Before a call, the component's due relays must
 * have been held.
 */
void state_step(Space *space, State *state, Choice choice, const Lockstep *lockstep,
                Passage *passage);

#endif
