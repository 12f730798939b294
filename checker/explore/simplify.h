/* Takes out of a witness's schedules what its violation does not need. */
#ifndef CHECKER_EXPLORE_SIMPLIFY_H
#define CHECKER_EXPLORE_SIMPLIFY_H

#include "checker/chain/schedule.h"

/* What every simpler witness must still do. */
typedef struct {
    const char *property;
    uint64_t within; /* transactions */
    Freedom freedom;
} Goal;

/* `schedule` is one of the witness's two. The arena owns what it then points to. */
void simplify_schedule(Arena *arena, const Case *witness, Schedule *schedule, Goal goal);

/* Deploys the case, runs its blocks, and lets it settle. */
Departure departure_of_run(const Case *witness, const Scheduler *scheduler);

#endif
