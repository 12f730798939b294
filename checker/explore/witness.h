/* Turns a sighting into a case that `run` replays. */
#ifndef CHECKER_EXPLORE_WITNESS_H
#define CHECKER_EXPLORE_WITNESS_H

#include "checker/explore/search.h"

/* The calls of the sighting's trail, and a schedule that departs from the default only where the
 * violation needs it. The arena owns what is new in it. */
Case witness_of(Arena *arena, const Search *search, const Sighting *sighting);

#endif
