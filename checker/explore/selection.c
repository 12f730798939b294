/* Runs the steps that the reduction selects, and checks afterwards that each selection stands. */
#include "checker/explore/search.h"

static bool has_run(const Search *search, uint32_t choice) {
    return search->successor_of.items[choice] != NO_ID;
}

static void run_watched(Search *search, const Footing *footing, uint32_t choice) {
    if (search->stop == STOP_NONE && !has_run(search, choice)) {
        search->successor_of.items[choice] = (Id)search->successors.count;
        search_run_choice(search, footing, search->choices.items[choice]);
    }
}

/* A transaction that has never run has no footprint to go by. */
static void run_new_transactions(Search *search, const Footing *footing) {
    for (uint32_t i = 0; i < search->choices.count; i++) {
        Id id = choice_footprint(&search->footprints, footing->state, search->choices.items[i]);
        if (!search->footprints.items.items[id].has_run) {
            run_watched(search, footing, i);
        }
    }
}

void search_run_selection(Search *search, const Footing *footing) {
    Selection *selection = &search->selection;
    uint64_t at_first = search->footprints.version;
    search->successor_of.count = 0;
    for (size_t i = 0; i < search->choices.count; i++) {
        vec_push(&search->successor_of, NO_ID);
    }
    visibility_measure(&search->visibility, search->evaluator,
                       search_outstanding(search, footing->state));
    run_new_transactions(search, footing);
    for (bool grew = true; grew;) {
        uint64_t version = search->footprints.version;
        reduction_select(&search->reduction, footing->state, &search->choices, selection);
        for (size_t i = 0; i < selection->members.count; i++) {
            run_watched(search, footing, selection->members.items[i]);
        }
        grew = search->footprints.version != version;
    }
    if (search->footprints.version != at_first) {
        search->doubtful_before = footing->source + 1;
    }
    search->skipped += search->choices.count - selection->members.count;
    if (selection->obstacle) {
        search->obstacles[selection->obstacle->index]++;
    }
}

/* As list_choices() in steps.c, but without the lockstep. */
static void select_again(Search *search, const State *state) {
    const Space *space = &search->space;
    Component last = state_has_work(space, state, GLOBAL) ? GLOBAL : space->engines;
    search->choices.count = 0;
    for (Component component = GLOBAL; component <= last; component++) {
        state_choices(space, state, component, &search->choices);
    }
    reduction_select(&search->reduction, state, &search->choices, &search->selection);
}

/* A state's edges are in the order of its choices, so each search goes on from the last. */
static bool find_edge(const Graph *graph, Edges *edges, Choice choice, uint64_t blocks) {
    for (; edges->first < edges->end; edges->first++) {
        const Move *move = graph_move(graph, edges->first);
        if (move->before == blocks && move->choice.component == choice.component &&
            move->choice.place == choice.place) {
            return true;
        }
    }
    return false;
}

static bool selections_stand_in(Search *search, Id id) {
    Edges edges = graph_edges(&search->graph, id);
    if (edges.first == edges.end) {
        return true;
    }
    State *state = search->footing.state;
    Passage passage = {0};
    state_copy(&search->space, state, graph_state(&search->graph, id));
    do {
        select_again(search, state);
        for (size_t i = 0; i < search->selection.members.count; i++) {
            Choice choice = search->choices.items[search->selection.members.items[i]];
            if (!find_edge(&search->graph, &edges, choice, passage.blocks)) {
                return false;
            }
        }
    } while (!search->selection.ends_waiting && state_postpone(&search->space, state, &passage));
    return true;
}

bool search_selections_stand(Search *search) {
    bool delays_mattered = search->reduction.delays_matter;
    reduction_review(&search->reduction);
    if (search->reduction.delays_matter != delays_mattered) {
        search->doubtful_before = search->graph.states.count;
    }
    for (Id id = 0; id < search->doubtful_before && !search->budget.exhausted; id++) {
        if (!selections_stand_in(search, id)) {
            return false;
        }
    }
    return true;
}
