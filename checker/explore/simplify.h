/* Takes out of a witness's schedules what its violation does not need. */
#ifndef CHECKER_EXPLORE_SIMPLIFY_H
#define CHECKER_EXPLORE_SIMPLIFY_H

#include "checker/chain/schedule.h"

/* What every simpler witness must still do. */
typedef struct {
    const char *property;
    Position site;   /* NO_SITE is any */
    uint64_t within; /* transactions */
    Freedom freedom;
} Goal;

/* `schedule` is one of the witness's two. The arena owns what it then points to. */
void simplify_schedule(Arena *arena, const Case *witness, Schedule *schedule, Goal goal);

/* Takes the chain through its case's blocks and waits, and lets it settle. */
bool play_scheduled(Chain *chain, const Scheduler *scheduler);

/* The same, from deployment. */
Departure departure_of_run(const Case *witness, const Scheduler *scheduler);

#endif
