/* Compares settled states: for `order-dependence`, and to say in which values two differ. */
#include "checker/explore/paths.h"
#include "checker/explore/search.h"
#include "checker/properties/exemptions.h"
#include "checker/state/print.h"

enum { MOST_LINES = 10 };

typedef struct {
    Change change;
    Component component;
} Difference;

typedef VEC(Difference) Differences;

static Differences differences_between(const Search *search, Id first, Id second) {
    const Space *space = &search->space;
    const State *one = graph_state(&search->graph, first);
    const State *other = graph_state(&search->graph, second);
    Differences differences = {0};
    Changes changes = {0};
    for (Component component = GLOBAL; component <= space->engines; component++) {
        changes.count = 0;
        snapshot_difference(&space->snapshots, state_part(space, one, component).store,
                            state_part(space, other, component).store, &changes);
        for (size_t i = 0; i < changes.count; i++) {
            vec_push(&differences, (Difference){changes.items[i], component});
        }
    }
    vec_free(&changes);
    return differences;
}

static void describe(const Search *search, const Difference *difference, Text *out) {
    const AddressBook *book = &search->subject->addresses;
    const Pool *pool = search->space.pool;
    const Change *change = &difference->change;
    const Type *type = print_cell(book, pool, change->cell, out);
    if (cell_variable(pool, change->cell)->scope.kind == SCOPE_ENGINE) {
        text_add(out, " on ");
        print_component(difference->component, out);
    }
    text_add(out, " is ");
    print_word(book, type, change->old, out);
    text_add(out, " in one and ");
    print_word(book, type, change->now, out);
    text_add(out, " in the other");
}

void search_settled_difference(const Search *search, Text *out) {
    Differences differences =
        differences_between(search, search->settled.items[0], search->settled.items[1]);
    for (size_t line = 0; line < differences.count && line < MOST_LINES; line++) {
        text_add(out, line ? "\n" : "");
        describe(search, &differences.items[line], out);
    }
    if (differences.count > MOST_LINES) {
        text_format(out, "\nand %zu more", differences.count - MOST_LINES);
    }
    vec_free(&differences);
}

/* `parents` lead to the state without a delay. A variable that differs between any two such states
 * differs between the first and one of them. */
static void compare_with_first(Search *search, const Id *parents, Id state) {
    const Property *property = &search->properties->items[BUILT_IN_ORDER_DEPENDENCE];
    search->tallies[property->index].checks++;
    if (search->first_prompt == NO_ID) {
        search->first_prompt = state;
        search->first_prompt_trail.count = 0;
        graph_path(&search->graph, parents, 0, state, &search->first_prompt_trail);
        return;
    }
    Differences differences = differences_between(search, search->first_prompt, state);
    bool violated = false;
    for (size_t i = 0; i < differences.count && !search->failed_fast; i++) {
        const Variable *variable =
            cell_variable(search->space.pool, differences.items[i].change.cell);
        if (variable_is_allowed(search->properties, variable)) {
            continue;
        }
        violated = true;
        Sighting *sighting = search_note(search, claim_of(property, variable->at));
        if (sighting) {
            sighting->at_the_end = true;
            for (size_t j = 0; j < search->first_prompt_trail.count; j++) {
                vec_push(&sighting->trail, search->first_prompt_trail.items[j]);
            }
            graph_path(&search->graph, parents, 0, state, &sighting->other);
            text_add(&sighting->message, "two orders of the same relays settle differently:\n");
            describe(search, &differences.items[i], &sighting->message);
        }
    }
    search->tallies[property->index].violations += violated;
    vec_free(&differences);
}

static bool was_found_without_delay(const Search *search, Id state) {
    const Graph *graph = &search->graph;
    for (; freedom_varies_timing(search->options.freedom) && state != 0;
         state = graph_source(graph, graph->parents.items[state])) {
        if (!move_is_prompt(graph_move(graph, graph->parents.items[state]))) {
            return false;
        }
    }
    return true;
}

static bool order_is_checked(const Search *search) {
    return !search->guide && !search->properties->items[BUILT_IN_ORDER_DEPENDENCE].allowed;
}

void judge_order_in(Search *search, Id state) {
    if (order_is_checked(search) && was_found_without_delay(search, state)) {
        compare_with_first(search, search->graph.parents.items, state);
    }
}

void judge_order_in_the_rest(Search *search) {
    if (!order_is_checked(search) || !freedom_varies_timing(search->options.freedom)) {
        return;
    }
    Id *parents = shortest_paths(&search->graph, 0, true);
    for (size_t i = 0; parents && i < search->settled.count; i++) {
        Id state = search->settled.items[i];
        if (parents[state] != NO_ID && !was_found_without_delay(search, state)) {
            compare_with_first(search, parents, state);
        }
    }
    states_array_free(&search->graph, parents, sizeof *parents);
}
