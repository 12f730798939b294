/* Questions about paths in the graph. Each takes its memory from the graph's budget, and answers
 * as if it had found nothing when that runs out. */
#ifndef CHECKER_EXPLORE_PATHS_H
#define CHECKER_EXPLORE_PATHS_H

#include "checker/explore/graph.h"

/* An array with an entry for each state, or NULL. */
void *states_array(const Graph *graph, size_t size);
void states_array_free(const Graph *graph, void *array, size_t size);

/* For each state, the edge that ends a shortest path from `from`, or NO_ID. `from` has one only if
 * it is on a cycle. NULL, or an array for states_array_free(). */
Id *shortest_paths(const Graph *graph, Id from, bool prompt_only);

/* Early relays can go round within one block. That alone keeps no system from settling, since the
 * block may end at any time. */
typedef struct {
    bool cyclic;
    Id on_cycle; /* the least state on a cycle in which blocks pass, or NO_ID */
    Id passing;  /* an edge that begins a block, on a cycle through that state */
    Id *order;   /* the states, each before its successors but for cycles; NULL is by number */
} Ordering;

Ordering graph_ordering(const Graph *graph);

/* How a path's value follows from its last move and the value before. It keeps their order. */
typedef struct {
    int64_t start;
    int64_t (*after)(const void *self, const Move *move, int64_t before);
    const void *self;
} Measure;

/* For each state, the greatest value of a path to it, and that path's last edge. */
typedef struct {
    int64_t *values;
    Id *parents;
} Greatest;

/* No cycle may add to the measure. False if memory runs out. Free the result either way. */
bool greatest_paths(const Graph *graph, const Ordering *ordering, Measure measure, Greatest *out);
void greatest_free(const Graph *graph, Greatest *greatest);

#endif
