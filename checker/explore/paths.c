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
            if (parents[target] == NO_ID &&
                (!prompt_only || move_is_prompt(graph_move(graph, edge)))) {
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
    Ordering found;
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

/* The open states from `first` on are one component. An edge from one of them to an open state
 * stays within it, and so is on a cycle. */
static void note_cycles(Walk *walk, Id first) {
    Id lowest = NO_ID;
    Id passing = NO_ID;
    for (Id i = first; i < walk->open; i++) {
        lowest = least(lowest, walk->states[i]);
        Edges edges = graph_edges(walk->graph, walk->states[i]);
        for (Id edge = edges.first; edge < edges.end; edge++) {
            if (walk->visits[graph_target(walk->graph, edge)].number != NO_ID) {
                walk->found.cyclic = true;
                passing = move_begins_block(graph_move(walk->graph, edge)) ? least(passing, edge)
                                                                           : passing;
            }
        }
    }
    if (passing != NO_ID && lowest < walk->found.on_cycle) {
        walk->found.on_cycle = lowest;
        walk->found.passing = passing;
    }
}

static void close_component(Walk *walk, Id root) {
    Id first = walk->open - 1;
    while (walk->states[first] != root) {
        first--;
    }
    note_cycles(walk, first);
    while (walk->open > first) {
        Id state = walk->states[--walk->open];
        walk->visits[state].number = NO_ID;
        walk->states[walk->graph->states.count - ++walk->finished] = state;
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
        return (Ordering){.on_cycle = NO_ID};
    }
    Walk walk = {
        .graph = graph, .visits = states_array(graph, sizeof(Visit)), .found.on_cycle = NO_ID};
    walk.states = walk.visits ? states_array(graph, sizeof(Id)) : NULL;
    if (walk.states) {
        enter(&walk, 0, NO_ID);
        for (Id state = 0; state != NO_ID;) {
            state = advance(&walk, state);
        }
    }
    states_array_free(graph, walk.visits, sizeof(Visit));
    walk.found.order = walk.states;
    return walk.found;
}

/* Whether any value rose. */
static bool extend_paths(const Graph *graph, Id state, Measure measure, Greatest *out) {
    bool rose = false;
    Edges edges = graph_edges(graph, state);
    for (Id edge = edges.first; edge < edges.end; edge++) {
        Id target = graph_target(graph, edge);
        int64_t value = measure.after(measure.self, graph_move(graph, edge), out->values[state]);
        if (target != 0 && (out->parents[target] == NO_ID || value > out->values[target])) {
            out->values[target] = value;
            out->parents[target] = edge;
            rose = true;
        }
    }
    return rose;
}

bool greatest_paths(const Graph *graph, const Ordering *ordering, Measure measure, Greatest *out) {
    *out = (Greatest){states_array(graph, sizeof(int64_t)), array_of_none(graph)};
    if (!out->values || !out->parents || (graph->goes_back && !ordering->order)) {
        return false;
    }
    out->values[0] = measure.start;
    bool rose = false;
    do {
        rose = false;
        for (Id i = 0; i < graph->states.count; i++) {
            Id state = ordering->order ? ordering->order[i] : i;
            if (state == 0 || out->parents[state] != NO_ID) {
                rose |= extend_paths(graph, state, measure, out);
            }
        }
    } while (rose && ordering->cyclic);
    return true;
}

void greatest_free(const Graph *graph, Greatest *greatest) {
    states_array_free(graph, greatest->values, sizeof(int64_t));
    states_array_free(graph, greatest->parents, sizeof(Id));
}
