/* What the contract fuzzer tries: calls over blocks, and how their relays are to be scheduled. */
#ifndef CHECKER_FUZZ_CONTRACTS_SEQUENCE_H
#define CHECKER_FUZZ_CONTRACTS_SEQUENCE_H

#include "checker/input/case.h"

enum {
    MAX_MOVES = 600,
    DEPLOYMENT = MAX_MOVES, /* in place of a move's number */
};

/* As a gap: until no relay is pending. A run replaces it by what that took. */
#define GAP_SETTLE UINT64_MAX

/* A fate decides the order and delay of all the relays that descend from one call, so it keeps its
 * meaning when other calls come and go. Zero is the default. The higher bits are a seed. */
enum {
    FATE_SHUFFLE = 1,
    FATE_REVERSE = 2,
    FATE_HOLD_SOME = 4,
    FATE_HOLD_ALL = 8,
    FATE_EARLY = 16,
    FATE_ORDERS = FATE_SHUFFLE | FATE_REVERSE,
    FATE_HOLDS = FATE_HOLD_SOME | FATE_HOLD_ALL,
    FATE_TIMINGS = FATE_HOLDS | FATE_EARLY,
    FATE_FLAGS = FATE_ORDERS | FATE_TIMINGS,
};

typedef struct Move {
    Call call;    /* its `runs_at` is not used */
    uint64_t gap; /* how many blocks after the previous call's, or after the first block */
    uint32_t fate;
    bool elsewhere; /* it runs at `scope`, and not at its sender */
    Word scope;
} Move;

/* It owns only `moves`. A zeroed Sequence is empty. */
typedef struct Sequence {
    VEC(Move) moves;
    /* Its fate is that of the constructor's relays. Unless the campaign draws deployments, it has
     * no function, and the starting point's deployment stands. */
    Move deployment;
    uint32_t turns;  /* the seed of the engines' turns, or zero for the default */
    Schedule wishes; /* followed where no fate says otherwise, as far as the freedom allows */
} Sequence;

/* By its number, or DEPLOYMENT. Like strchr(), it is as constant as its argument. */
static inline Move *sequence_move(const Sequence *sequence, size_t move) {
    return move == DEPLOYMENT ? (Move *)&sequence->deployment : &sequence->moves.items[move];
}

/* The numbers of all that has arguments: each move, and then a drawn deployment. */
static inline size_t sequence_call_count(const Sequence *sequence) {
    return sequence->moves.count + (sequence->deployment.call.function != NULL);
}

static inline size_t sequence_call_number(const Sequence *sequence, size_t place) {
    return place < sequence->moves.count ? place : DEPLOYMENT;
}

/* Whether its arguments are so long that a campaign can afford only a few such calls. */
static inline bool move_is_long(const Move *move) {
    const size_t longest_usual = 8192; /* bytes */
    return move->call.arguments.size > longest_usual;
}

/* The arena owns it. */
static inline void call_set_value(Arena *arena, Call *call, Word value) {
    call->value = word_is_zero(value) ? NULL : arena_copy(arena, &value, 1, sizeof value);
}

/* It points into the move. */
static inline Call move_call(const Move *move) {
    Call call = move->call;
    call.runs_at = move->elsewhere ? &move->scope : NULL;
    return call;
}

/* Takes the first `count` moves, and shares their arguments and values. */
void sequence_copy(Sequence *into, const Sequence *from, size_t count);
void sequence_insert(Sequence *sequence, size_t place, Move move); /* unless it is full */

/* With `keep_timing`, the later calls stay in their blocks. */
void sequence_remove(Sequence *sequence, size_t first, size_t count, bool keep_timing);

/* Sets every fate to `(fate & keep) | add`, and drops the wishes. */
void sequence_set_fates(Sequence *sequence, uint32_t keep, uint32_t add);

/* `base`, then the sequence's blocks, under base's schedule and then `schedule`. No gap is
 * GAP_SETTLE. The arena owns what is new. */
Case sequence_as_case(Arena *arena, const Case *base, const Sequence *sequence, Schedule schedule);

/* False if the case has more calls than a sequence can. */
bool sequence_from_case(const Case *subject, Sequence *out);

Schedule schedule_copy(Arena *arena, Schedule schedule);

#endif
