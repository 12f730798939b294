/* What one run shows that may be worth coming back to. Each feature of a run is hashed to a slot,
 * and has a score: the lower, the better the run is as a way to reach it. No feature depends on a
 * Cell or a Tx, whose numbers differ between threads. */
#ifndef CHECKER_FUZZ_CONTRACTS_SIGNALS_H
#define CHECKER_FUZZ_CONTRACTS_SIGNALS_H

#include "checker/fuzz/contracts/totals.h"

typedef enum {
    REGION_EDGES,  /* a branch or an outcome, by the user's function that led to it */
    REGION_GOALS,  /* a comparison's answer, scored by how near it came to the other answer */
    REGION_STATES, /* small values in state, paths, repeats, and which function follows which */
    REGION_TARGETS,
} Region;

enum {
    FIRST_OUTCOME = 1 << 15, /* the branches come before, so that none shares a slot with these */
    FIRST_GOAL = FIRST_OUTCOME + (1 << 13),
    FIRST_STATE = FIRST_GOAL + (1 << 14),
    FIRST_TARGET = FIRST_STATE + (1 << 13),
    OWNER_OUTLINES = 64,
    SCORE_MOVE_BITS = 10, /* a score is a distance, and then how many moves it took */
};

static inline Region region_of(uint32_t slot) {
    return (Region)((slot >= FIRST_GOAL) + (slot >= FIRST_STATE) + (slot >= FIRST_TARGET));
}

static inline uint32_t score_moves(uint32_t score) {
    return score & ((1U << SCORE_MOVE_BITS) - 1);
}

typedef struct {
    uint32_t slot, score;
} Claim;

/* One evaluation of a comparison, in the contract or in a property. */
typedef struct {
    uint32_t slot; /* its goal; the other answer's is `slot ^ 1` */
    uint32_t root; /* the move that led to it */
    BinaryOp op;
    const Type *type;
    Word left, right;
} Sighting;

static inline bool sighting_is_equation(const Sighting *sighting) {
    return sighting->op == OP_EQUAL || sighting->op == OP_NOT_EQUAL;
}

/* The value of left - right, from -1 to 1, that is nearest and gives the other answer. */
int sighting_wanted_difference(const Sighting *sighting);

/* A value that appeared in state or as a result, after this many moves. */
typedef struct {
    Word value;
    uint32_t moves;
} Glimpse;

/* The result of a hash function. */
typedef struct {
    Word value;
    uint32_t root; /* as a Sighting's */
} Digest;

typedef VEC(Digest) Digests;

typedef struct {
    VEC(Claim) claims; /* each slot once, with its best score */
    VEC(Sighting) sightings;
    VEC(Glimpse) glimpses;
    Digests digests;     /* the run's first, in order */
    uint64_t statements; /* run since the last transaction ended */
    size_t memory;       /* the most words that it has held, if `lockstep` is set */
    const Lockstep *lockstep;

    Coverage *coverage;
    const Type *exact; /* as which a property's numbers are seen */
    uint32_t *sites;   /* by position: the number of the token, which no comment or spacing moves */
    uint64_t run, transaction; /* stamps */
    struct Stamp *stamps;      /* by slot */
    struct EdgeStamp *edges;   /* by branch and condition */
    VEC(uint32_t) taken;       /* the edges of the running transaction */
    size_t placed;             /* how many sightings know their root */
    size_t placed_digests;     /* likewise */
    VEC(Claim) unplaced;       /* the running transaction's goals, with distances for scores */
    uint64_t outlines[1 + OWNER_OUTLINES]; /* of the state that the run changed, by a hash of the
                                              owner */
    uint64_t previous;                     /* the last function that committed */
    Changes changes;
} Signals;

void signals_init(Signals *signals, Coverage *coverage, size_t targets);
void signals_free(Signals *signals);
Observer signals_observer(Signals *signals, bool watching_memory);
Watcher signals_watcher(Signals *signals);

void signals_begin(Signals *signals);

/* After each transaction and its checks. `root` is the move that led to it, `origin` that move's
 * function or NULL, and `moves` how much of the sequence it needed. */
void signals_note(Signals *signals, const Chain *chain, const Transaction *transaction,
                  uint32_t root, const Function *origin, uint32_t moves);

/* After the checks of a starting point, which belong to no transaction. */
void signals_note_start(Signals *signals);

/* Those that the moves in [first, end) showed, in state, results, hashes and comparisons, with the
 * deployment's if `first` is 0: each once, in order. The caller frees them. */
Words signals_values(const Signals *signals, uint32_t first, uint32_t end);

/* `origin` is as for signals_note(). Only in a very large contract do two share a slot. */
uint32_t signals_slot_of_branch(const Signals *signals, unsigned branch, bool condition,
                                const Function *origin);

/* The goal of a property's comparison when it is false. The next is that of true. */
uint32_t signals_slot_of_term(const Term *comparison);

void signals_claim(Signals *signals, uint32_t slot, uint32_t score);

#endif
