/* Commutativity, for every pair of steps that two engines can take in one state.
 *
 * Every edge is a real run, so where the graph has both orders of a pair they only have to end in
 * one state. Where it has not, the lockstep runs them. The graph never shows rule Para, whose
 * premises speak of the two engines alone: it is run once on each two engine states that meet.
 * A reduced search takes the theorem for granted, and runs each two transactions once. */
#include "checker/explore/search.h"

static bool commute_pair(Search *search, const Footing *footing, Choice first, Choice second) {
    const Choice pair[2] = {first, second};
    /* A reduced search may not have run both steps here. */
    if (search_hold_for(search, footing, pair, 2) &&
        (search->reducing || !search_hands_over(search, pair, 2)) &&
        search_load(search, footing, pair, 2) &&
        !lockstep_commute(search->lockstep, first.component, second.component)) {
        search_refute(search, footing, pair, 2, THEOREM_COMMUTATIVITY, NULL);
    }
    return search->stop == STOP_NONE;
}

static inline unsigned engine_bit(Component engine) {
    return engine != GLOBAL && engine <= 8 ? 1U << (engine - 1) : 0;
}

void commute_note_edge(Search *search, const Move *move, Id target) {
    while (search->arrivals.count <= target && budget_room(&search->budget, &search->arrivals)) {
        search->arrivals.items[search->arrivals.count++] = 0;
    }
    if (target < search->arrivals.count && !move_begins_block(move)) {
        search->arrivals.items[target] |= (uint8_t)engine_bit(move->choice.component);
    }
}

/* Where a third engine has stepped into the state, the two met before that step. */
static bool met_on_the_way(const Search *search, const Footing *footing, Component first,
                           Component second) {
    return footing->source < search->arrivals.count && footing->passage.blocks == 0 &&
           (search->arrivals.items[footing->source] & ~(engine_bit(first) | engine_bit(second)));
}

static bool first_meeting(Search *search, const State *state, Component first, Component second) {
    Pairing pairing = {state->moment,
                       state_part(&search->space, state, GLOBAL).store,
                       {first, second},
                       {state->parts[first], state->parts[second]}};
    Id known = search->pairings.count;
    return intern(&search->pairings, &pairing, WORDS_IN(Pairing)) == known;
}

/* The choices of one component. */
typedef struct {
    const Choice *first, *end;
} Group;

static Group group_from(const Choices *choices, const Choice *first) {
    const Choice *end = first;
    while (end < choices->items + choices->count && end->component == first->component) {
        end++;
    }
    return (Group){first, end};
}

static bool commute_groups(Search *search, const Footing *footing, Group a, Group b) {
    for (const Choice *first = a.first; first < a.end; first++) {
        for (const Choice *second = b.first; second < b.end; second++) {
            if (!commute_pair(search, footing, *first, *second)) {
                return false;
            }
        }
    }
    return true;
}

void commute_choices(Search *search, const Footing *footing) {
    const Choices *choices = &search->choices;
    for (Group a = group_from(choices, choices->items); a.first != a.end;
         a = group_from(choices, a.end)) {
        for (Group b = group_from(choices, a.end); b.first != b.end;
             b = group_from(choices, b.end)) {
            Component first = a.first->component;
            Component second = b.first->component;
            bool wanted = !met_on_the_way(search, footing, first, second) &&
                          first_meeting(search, footing->state, first, second);
            if (wanted && !commute_groups(search, footing, a, b)) {
                return;
            }
        }
    }
}

static bool is_new_pair(Search *search, const State *state, Choice first, Choice second) {
    const Id pair[2] = {choice_footprint(&search->footprints, state, first),
                        choice_footprint(&search->footprints, state, second)};
    Id known = search->commuted.count;
    return intern(&search->commuted, pair, COUNT_OF(pair)) == known;
}

void commute_selection(Search *search, const Footing *footing) {
    const Choices *choices = &search->choices;
    for (size_t i = 0; i < search->selection.members.count; i++) {
        size_t own = search->selection.members.items[i];
        for (size_t other = 0; other < choices->count; other++) {
            Choice first = choices->items[own < other ? own : other];
            Choice second = choices->items[own < other ? other : own];
            if (first.component != second.component &&
                is_new_pair(search, footing->state, first, second) &&
                !commute_pair(search, footing, first, second)) {
                return;
            }
        }
    }
}

/* Where the choice of an edge leads from a state, within its block. NO_ID if the graph does not
 * say. Mostly the very same move is there. */
static inline Id follow(const Graph *graph, Id state, Id like) {
    Edges edges = graph_edges(graph, state);
    const Move *wanted = graph_move(graph, like);
    for (Id edge = edges.first; wanted->before == 0 && edge < edges.end; edge++) {
        if (graph->edges.items[edge].move == graph->edges.items[like].move) {
            return graph_target(graph, edge);
        }
    }
    for (Id edge = edges.first; edge < edges.end; edge++) {
        const Move *move = graph_move(graph, edge);
        if (move->choice.component == wanted->choice.component &&
            move->choice.place == wanted->choice.place && move->before == 0 && !move->early) {
            return graph_target(graph, edge);
        }
    }
    return NO_ID;
}

/* The footing from which a local move was taken. */
static const Footing *footing_of(Search *search, Id source, const Move *move) {
    Footing *footing = &search->footing;
    footing->source = source;
    footing->passage = (Passage){0};
    state_copy(&search->space, footing->state, graph_state(&search->graph, source));
    while (footing->passage.blocks < move->before && !search->budget.exhausted) {
        state_end_block(&search->space, footing->state, &footing->passage);
    }
    state_end_global_phase(&search->space, footing->state, &footing->passage);
    return footing;
}

static void close_diamond(Search *search, Id source, Id one, Id other) {
    const Graph *graph = &search->graph;
    Id this_way = follow(graph, graph_target(graph, one), other);
    Id that_way = follow(graph, graph_target(graph, other), one);
    if (this_way == that_way && this_way != NO_ID) {
        search->tally.checks[THEOREM_COMMUTATIVITY]++;
        search->tally.nontrivial[THEOREM_COMMUTATIVITY] +=
            graph_move(graph, one)->acts && graph_move(graph, other)->acts;
        return;
    }
    if (search->reducing && (this_way == NO_ID || that_way == NO_ID)) {
        return;
    }
    const Choice pair[2] = {graph_move(graph, one)->choice, graph_move(graph, other)->choice};
    const Footing *footing = footing_of(search, source, graph_move(graph, one));
    if (commute_pair(search, footing, pair[0], pair[1]) && this_way != NO_ID && that_way != NO_ID) {
        search_refute(search, footing, pair, 2, THEOREM_COMMUTATIVITY,
                      "two steps led to different states in their two orders, and to one state "
                      "when they were run again");
    }
}

static bool successors_are_expanded(const Graph *graph, Edges edges) {
    for (Id edge = edges.end; edge-- > edges.first;) {
        if (graph_target(graph, edge) >= graph->ends.count) {
            return false;
        }
    }
    return true;
}

static bool are_concurrent(const Move *a, const Move *b) {
    return a->choice.component != GLOBAL && a->choice.component < b->choice.component &&
           a->before == b->before && !a->early && !b->early;
}

void close_diamonds(Search *search) {
    const Graph *graph = &search->graph;
    for (; search->diamonds_closed < graph->ends.count; search->diamonds_closed++) {
        Edges edges = graph_edges(graph, search->diamonds_closed);
        if (search->stop != STOP_NONE || !successors_are_expanded(graph, edges)) {
            return;
        }
        for (Id one = edges.first; one < edges.end; one++) {
            for (Id other = one + 1; other < edges.end && search->stop == STOP_NONE; other++) {
                if (are_concurrent(graph_move(graph, one), graph_move(graph, other))) {
                    close_diamond(search, search->diamonds_closed, one, other);
                }
            }
        }
    }
}
