/* From a path in the graph to the schedule under which the chain takes it. */
#ifndef CHECKER_EXPLORE_ITINERARY_H
#define CHECKER_EXPLORE_ITINERARY_H

#include "checker/explore/search.h"

typedef struct {
    Move move;
    uint64_t height; /* of its block */
} Placed;

typedef VEC(Placed) Itinerary;

/* The trail, and then the loop, which may be empty, for as long as any replay can last. */
Itinerary itinerary_of(const Search *search, const Trail *trail, const Trail *loop);

/* The order of the engines matters only to a run that is judged in the middle of a block, or to
 * early relays, so only then does a block get turns. */
Schedule itinerary_schedule(Arena *arena, const Space *space, const Case *witness,
                            const Itinerary *itinerary, bool in_mid_block);

#endif
