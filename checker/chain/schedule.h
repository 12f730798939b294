/* Two schedulers: one follows a schedule, and one draws and records it. */
#ifndef CHECKER_CHAIN_SCHEDULE_H
#define CHECKER_CHAIN_SCHEDULE_H

#include "checker/chain/chain.h"
#include "lang/base/random.h"

/* Whether a relay may run in another block than the one after it was sent. */
static inline bool freedom_varies_timing(Freedom freedom) {
    return freedom.delay > 0 || freedom.early;
}

static inline bool freedom_allows(Freedom freedom, Departure departure) {
    return departure.longest_delay <= freedom.delay && (freedom.early || !departure.early) &&
           (freedom.order == ORDER_ANY || !departure.overtook);
}

Scheduler schedule_following(const Schedule *schedule);

/* With percentages between 0 and 100, every order and delay that the freedom allows can be drawn.
 */
typedef struct {
    Random random;
    Freedom freedom;
    unsigned reorder_percent; /* of a component's due relays being shuffled */
    unsigned hold_percent;    /* of a relay that may wait doing so */
    unsigned turns_percent;   /* of a block's engines not simply taking turns */
    Arena *arena;             /* owns what `drawn` points to */
    VEC(BlockSchedule) drawn; /* the caller frees it, or empties it between runs */
} Drawing;

Scheduler schedule_drawing(Drawing *drawing);

static inline Schedule drawing_schedule(const Drawing *drawing) {
    return (Schedule){drawing->drawn.items, drawing->drawn.count};
}

#endif
