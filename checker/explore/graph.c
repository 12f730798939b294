/* Keeps the graph as arrays: eight bytes for a transition, and eight beside each state's row. */
#include "checker/explore/graph.h"

Graph graph_for(Budget *budget, const Space *space, const State *start) {
    Graph graph = {.budget = budget,
                   .states = interner_for(budget, space->width),
                   .moves = interner_for(budget, WORDS_IN(Move))};
    intern(&graph.states, start, space->width);
    if (budget_room(budget, &graph.parents) && budget_room(budget, &graph.ends)) {
        graph.parents.items[graph.parents.count++] = NO_ID;
    }
    return graph;
}

void graph_free(Graph *graph) {
    interner_free(&graph->states);
    interner_free(&graph->moves);
    vec_free(&graph->edges);
    vec_free(&graph->ends);
    vec_free(&graph->parents);
}

void graph_clear(Graph *graph) {
    interner_keep_first(&graph->states);
    graph->edges.count = graph->ends.count = 0;
    graph->parents.count = 1;
    graph->goes_back = false;
}

bool graph_add(Graph *graph, const Move *move, uint32_t hash, const State *target) {
    Budget *budget = graph->budget;
    budget->exhausted |= graph->edges.count == NO_ID - 1;
    Edge edge = {.move = intern(&graph->moves, move, WORDS_IN(Move))};
    if (budget->exhausted || !budget_room(budget, &graph->edges) ||
        !budget_room(budget, &graph->parents) ||
        !budget_reserve(budget, &graph->ends, graph->parents.count + 1)) {
        return false;
    }
    edge.target = interner_find(&graph->states, hash, target, graph->states.width);
    if (edge.target == NO_ID) {
        edge.target = interner_append(&graph->states, hash, target, graph->states.width);
    }
    if (budget->exhausted) {
        return false;
    }
    if (edge.target == graph->parents.count) {
        graph->parents.items[graph->parents.count++] = (Id)graph->edges.count;
    }
    graph->goes_back |= edge.target <= graph->ends.count;
    graph->edges.items[graph->edges.count++] = edge;
    return true;
}

void graph_end_state(Graph *graph) {
    graph->ends.items[graph->ends.count++] = (Id)graph->edges.count;
}

Id graph_source(const Graph *graph, Id edge) {
    size_t low = 0;
    size_t high = graph->ends.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (graph->ends.items[middle] <= edge) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return (Id)low;
}

void graph_path(const Graph *graph, const Id *parents, Id from, Id to, Trail *out) {
    size_t first = out->count;
    for (Id state = to; state != from; state = graph_source(graph, parents[state])) {
        vec_push(out, *graph_move(graph, parents[state]));
    }
    for (size_t last = out->count; first + 1 < last; first++, last--) {
        Move move = out->items[first];
        out->items[first] = out->items[last - 1];
        out->items[last - 1] = move;
    }
}
