/* One run on the default schedule, before the search. Relays that multiply or never settle make the
 * graph too wide to search long before it gets deep enough to show it. */
#ifndef CHECKER_EXPLORE_PILOT_H
#define CHECKER_EXPLORE_PILOT_H

#include <stdatomic.h>

#include "checker/input/case.h"

typedef struct {
    bool unsettled;
    const char *obstacle; /* why no search can be complete, or NULL; the arena owns it */
} Pilot;

Pilot pilot_run(Arena *arena, const Case *subject, const atomic_bool *stop);

#endif
