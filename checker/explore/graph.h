/* The states and transitions found so far. States are numbered breadth first, from 0. */
#ifndef CHECKER_EXPLORE_GRAPH_H
#define CHECKER_EXPLORE_GRAPH_H

#include "checker/explore/space.h"

/* A transaction, with what the protocol did around it. Assembling a block is no transition of its
 * own: it belongs to the one before it, or to the one after it if relays were held back for it. */
typedef struct {
    Choice choice;
    uint64_t after;   /* blocks begun after it */
    uint32_t before;  /* blocks begun before it, by holding back all that was due */
    uint32_t tx;      /* its Tx.id */
    Component sender; /* of a relay, as in Waiting */
    Id initiator;     /* likewise */
    uint16_t status;  /* a Status */
    uint16_t acts;    /* whether it wrote or sent anything */
    bool settling_before, settling_after; /* the last of those blocks only runs relays */
    bool held;                            /* some relay was held back for it */
    bool early;                           /* it runs in the block that sent it */
} Move;                                   /* It has no padding, as all its bytes are compared. */

/* Whether it keeps every relay in the block after the one that sent it. */
static inline bool move_is_prompt(const Move *move) {
    return !move->held && !move->early;
}

static inline bool move_begins_block(const Move *move) {
    return move->before > 0 || move->after > 0;
}

static inline bool move_is_call(const Move *move) {
    return move->choice.place == NEXT_CALL;
}

/* How many blocks have begun since the last user transaction, given how many had before the move.
 * The count stops at INT32_MAX. */
static inline int64_t move_waited(const Move *move, int64_t earlier) {
    int64_t waited = (int64_t)(move->after < INT32_MAX ? move->after : INT32_MAX) +
                     (move_is_call(move) ? 0 : earlier + move->before);
    return waited < INT32_MAX ? waited : INT32_MAX;
}

/* A path from state 0. */
typedef VEC(Move) Trail;

typedef struct {
    Id target;
    Id move;
} Edge;

/* The numbers of one state's edges. */
typedef struct {
    Id first, end;
} Edges;

typedef struct {
    Budget *budget;
    Interner states, moves;
    VEC(Edge) edges; /* by source */
    VEC(Id) ends;    /* of each expanded state's edges */
    VEC(Id) parents; /* by state: the edge that found it, which ends a shortest path */
    bool goes_back;  /* some edge does not lead to a later state, so there may be a cycle */
} Graph;

Graph graph_for(Budget *budget, const Space *space, const State *start);
void graph_free(Graph *graph);

/* Forgets all but state 0. */
void graph_clear(Graph *graph);

/* Adds an edge to the state being expanded, and its target, with that hash, if it is new. False,
 * with nothing added, if there is no memory for it. */
bool graph_add(Graph *graph, const Move *move, uint32_t hash, const State *target);
void graph_end_state(Graph *graph);

/* Valid until the next graph_add(). */
static inline const State *graph_state(const Graph *graph, Id state) {
    return interned(&graph->states, state);
}

static inline const Move *graph_move(const Graph *graph, Id edge) {
    return interned(&graph->moves, graph->edges.items[edge].move);
}

static inline Id graph_target(const Graph *graph, Id edge) {
    return graph->edges.items[edge].target;
}

/* None, if the state has not been expanded. */
static inline Edges graph_edges(const Graph *graph, Id state) {
    if (state >= graph->ends.count) {
        return (Edges){0, 0};
    }
    return (Edges){state ? graph->ends.items[state - 1] : 0, graph->ends.items[state]};
}

Id graph_source(const Graph *graph, Id edge);

/* Appends the path from one state to another, where `parents` gives the edge into each. */
void graph_path(const Graph *graph, const Id *parents, Id from, Id to, Trail *out);

#endif
