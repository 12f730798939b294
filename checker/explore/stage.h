/* Puts the lockstep into a canonical state, writing only what differs from the one it is in. */
#ifndef CHECKER_EXPLORE_STAGE_H
#define CHECKER_EXPLORE_STAGE_H

#include "checker/explore/space.h"

typedef struct {
    const Space *space;
    Lockstep *lockstep;
    State *shown;
    bool begun;        /* the lockstep's mempools and programs are those of `shown` */
    Choice heads[2];   /* the relays that are shown out of their queue's order */
    Program *programs; /* by Component */
    Components changed;
    Arena arenas[2];                     /* for programs; the second holds the older ones */
    struct StoreDifference *differences; /* a cache */
    Changes changes;
    Txs txs;
} Stage;

/* The lockstep's stores hold those of `start`. */
Stage stage_for(const Space *space, Lockstep *lockstep, const State *start);
void stage_free(Stage *stage);

/* Each program becomes its component's due relays and then its calls, except that up to two chosen
 * relays go first. No checkpoint may be held. False if the two semantics then enable different
 * steps. */
bool stage_show(Stage *stage, const State *state, const Choice *choices, size_t count);

#endif
