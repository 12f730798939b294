/* Breadth-first paths, strongly connected components, and longest paths. */
#include "checker/explore/paths.h"

void *states_array(const Graph *graph, size_t size) {
    return budget_allocate(graph->budget, graph->states.count, size);
}

void states_array_free(const Graph *graph, void *array, size_t size) {
    budget_release(graph->budget, array, graph->states.count, size);
}

static Id *array_of_none(const Graph *graph) {
    Id *ids = states_array(graph, sizeof *ids);
    for (Id state = 0; ids && state < graph->states.count; state++) {
        ids[state] = NO_ID;
    }
    return ids;
}

Id *shortest_paths(const Graph *graph, Id from, bool prompt_only) {
    Id *queue = states_array(graph, sizeof *queue);
    Id *parents = queue ? array_of_none(graph) : NULL;
    size_t queued = 0;
    if (parents) {
        queue[queued++] = from;
    }
    for (size_t next = 0; next < queued; next++) {
        Edges edges = graph_edges(graph, queue[next]);
        for (Id edge = edges.first; edge < edges.end; edge++) {
            Id target = graph_target(graph, edge);
            if (parents[target] == NO_ID && !(prompt_only && graph_move(graph, edge)->held)) {
                parents[target] = edge;
                if (target != from) {
                    queue[queued++] = target;
                }
            }
        }
    }
    states_array_free(graph, queue, sizeof *queue);
    return parents;
}

/* Tarjan's algorithm, with its recursion in `caller` and `edge`. */

typedef struct {
    Id number, low; /* the number is 0 before the visit, and NO_ID once the component is known */
    Id caller, edge;
} Visit;

typedef struct {
    const Graph *graph;
    Visit *visits;
    Id *states; /* the open ones from the front, and the finished ones from the back */
    Id open, finished, numbered;
    Id on_cycle;
} Walk;

static Id least(Id a, Id b) {
    return a < b ? a : b;
}

static void enter(Walk *walk, Id state, Id caller) {
    walk->numbered++;
    walk->visits[state] =
        (Visit){walk->numbered, walk->numbered, caller, graph_edges(walk->graph, state).first};
    walk->states[walk->open++] = state;
}

static void close_component(Walk *walk, Id root) {
    bool several = walk->states[walk->open - 1] != root;
    for (Id state = NO_ID; state != root;) {
        state = walk->states[--walk->open];
        walk->visits[state].number = NO_ID;
        walk->states[walk->graph->states.count - ++walk->finished] = state;
        walk->on_cycle = several ? least(walk->on_cycle, state) : walk->on_cycle;
    }
}

/* Follows the state's next edge, or leaves it. Returns the state to go on with. */
static Id advance(Walk *walk, Id state) {
    Visit *visit = &walk->visits[state];
    if (visit->edge < graph_edges(walk->graph, state).end) {
        Id target = graph_target(walk->graph, visit->edge++);
        if (walk->visits[target].number == 0) {
            enter(walk, target, state);
            return target;
        }
        walk->on_cycle = target == state ? least(walk->on_cycle, state) : walk->on_cycle;
        visit->low = least(visit->low, walk->visits[target].number);
        return state;
    }
    if (visit->low == visit->number) {
        close_component(walk, state);
    } else {
        walk->visits[visit->caller].low = least(walk->visits[visit->caller].low, visit->low);
    }
    return visit->caller;
}

Ordering graph_ordering(const Graph *graph) {
    if (!graph->goes_back) {
        return (Ordering){NO_ID, NULL};
    }
    Walk walk = {.graph = graph, .visits = states_array(graph, sizeof(Visit)), .on_cycle = NO_ID};
    walk.states = walk.visits ? states_array(graph, sizeof(Id)) : NULL;
    if (walk.states) {
        enter(&walk, 0, NO_ID);
        for (Id state = 0; state != NO_ID;) {
            state = advance(&walk, state);
        }
    }
    states_array_free(graph, walk.visits, sizeof(Visit));
    return (Ordering){walk.on_cycle, walk.states};
}

bool greatest_paths(const Graph *graph, const Ordering *ordering, Measure measure, Greatest *out) {
    *out = (Greatest){states_array(graph, sizeof(int64_t)), array_of_none(graph)};
    if (!out->values || !out->parents || (graph->goes_back && !ordering->order)) {
        return false;
    }
    out->values[0] = measure.start;
    for (Id i = 0; i < graph->states.count; i++) {
        Id state = ordering->order ? ordering->order[i] : i;
        Edges edges = graph_edges(graph, state);
        for (Id edge = edges.first; edge < edges.end; edge++) {
            Id target = graph_target(graph, edge);
            int64_t value =
                measure.after(measure.self, graph_move(graph, edge), out->values[state]);
            if (out->parents[target] == NO_ID || value > out->values[target]) {
                out->values[target] = value;
                out->parents[target] = edge;
            }
        }
    }
    return true;
}

void greatest_free(const Graph *graph, Greatest *greatest) {
    states_array_free(graph, greatest->values, sizeof(int64_t));
    states_array_free(graph, greatest->parents, sizeof(Id));
}
