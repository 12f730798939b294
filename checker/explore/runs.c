/* Judges what no single state or step shows: order-dependence, relays-settle, and the expected
 * counts of transactions. Whatever a partial graph shows is true of the whole one. */
#include <inttypes.h>

#include "checker/explore/paths.h"
#include "checker/explore/search.h"
#include "lang/base/limits.h"

static void sight_run(const Search *search, Sighting *sighting, const Id *parents, Id end) {
    sighting->violations++;
    sighting->at_the_end = true;
    graph_path(&search->graph, parents, 0, end, &sighting->trail);
}

/* Compares the settled states that are reached without holding a relay back. */
static void compare_settled(Search *search, const Id *parents) {
    Sighting *sighting = &search->sightings[BUILT_IN_ORDER_DEPENDENCE];
    Id first = NO_ID;
    for (size_t i = 0; i < search->settled.count; i++) {
        Id state = search->settled.items[i];
        if (state != 0 && parents[state] == NO_ID) {
            continue;
        }
        sighting->checks++;
        if (first == NO_ID) {
            first = state;
        } else if (sighting->violations > 0) {
            sighting->violations++;
        } else {
            sight_run(search, sighting, parents, first);
            graph_path(&search->graph, parents, 0, state, &sighting->other);
            text_add(&sighting->message, "two orders of the same relays settle differently:\n");
            search_describe_difference(search, first, state, &sighting->message);
        }
    }
}

static void judge_order_dependence(Search *search) {
    const Graph *graph = &search->graph;
    if (search->options.freedom.delay == 0 || search->settled.count < 2) {
        compare_settled(search, graph->parents.items);
        return;
    }
    Id *parents = shortest_paths(graph, 0, true);
    if (parents) {
        compare_settled(search, parents);
    }
    states_array_free(graph, parents, sizeof *parents);
}

static void sight_cycle(Search *search, Id state) {
    const Graph *graph = &search->graph;
    Sighting *sighting = &search->sightings[BUILT_IN_RELAYS_SETTLE];
    Id *parents = shortest_paths(graph, state, false);
    if (parents) {
        sight_run(search, sighting, graph->parents.items, state);
        graph_path(graph, parents, state, graph_source(graph, parents[state]), &sighting->loop);
        vec_push(&sighting->loop, *graph_move(graph, parents[state]));
        text_add(&sighting->message, "the relays come round to an earlier state");
    }
    states_array_free(graph, parents, sizeof *parents);
}

static int64_t blocks_waited(const void *self, const Move *move, int64_t before) {
    (void)self;
    return move_waited(move, before);
}

static void judge_waits(Search *search, const Greatest *waits) {
    const Graph *graph = &search->graph;
    Sighting *sighting = &search->sightings[BUILT_IN_RELAYS_SETTLE];
    for (Id state = 0; state < graph->states.count; state++) {
        Edges edges = graph_edges(graph, state);
        for (Id edge = edges.first; edge < edges.end; edge++) {
            const Move *move = graph_move(graph, edge);
            if (move->settling && move_waited(move, waits->values[state]) > MAX_SETTLING_BLOCKS) {
                sight_run(search, sighting, waits->parents, state);
                vec_push(&sighting->trail, *move);
                text_format(&sighting->message,
                            "relays are still pending %d blocks after the last user transaction",
                            MAX_SETTLING_BLOCKS);
                return;
            }
        }
    }
}

static void judge_longest_wait(Search *search, const Ordering *ordering) {
    Greatest waits;
    Measure measure = {search->opening.blocks, blocks_waited, NULL};
    if (greatest_paths(&search->graph, ordering, measure, &waits)) {
        judge_waits(search, &waits);
    }
    greatest_free(&search->graph, &waits);
}

static void judge_settling(Search *search, const Ordering *ordering) {
    Sighting *sighting = &search->sightings[BUILT_IN_RELAYS_SETTLE];
    sighting->checks++;
    if (search->cyclic) {
        sight_cycle(search, ordering->on_cycle);
    } else if (search->tally.transactions[COUNT_RELAYED] > 0) {
        judge_longest_wait(search, ordering);
    }
    if (sighting->violations == 0 && search->pilot.unsettled) {
        sighting->violations++;
        sighting->at_the_end = sighting->by_default = true;
        text_add(&sighting->message, "relays do not settle on the default schedule");
    }
}

/* A count of transactions, negated to find the least. */
typedef struct {
    CountKind kind;
    int sign;
} Counter;

static int64_t counted(const void *self, const Move *move, int64_t before) {
    const Counter *counter = self;
    const bool counts[COUNT_KINDS] = {[COUNT_USER] = move_is_call(move),
                                      [COUNT_RELAYED] = !move_is_call(move),
                                      [COUNT_REVERTED] = move->status == STATUS_REVERT,
                                      [COUNT_STUCK] = move->status == STATUS_STUCK};
    return before + (counts[counter->kind] ? counter->sign : 0);
}

static void judge_count(Search *search, const Ordering *ordering, Counter counter) {
    const ExpectedCount *expected = &search->subject->expect.transactions[counter.kind];
    Sighting *sighting = &search->expectation;
    if (!expected->listed || sighting->violations > 0) {
        return;
    }
    Greatest counts;
    bool known = greatest_paths(&search->graph, ordering, (Measure){0, counted, &counter}, &counts);
    for (size_t i = 0; known && i < search->settled.count; i++) {
        Id state = search->settled.items[i];
        uint64_t count = (uint64_t)(counts.values[state] * counter.sign);
        if (count != expected->count) {
            sight_run(search, sighting, counts.parents, state);
            text_format(&sighting->message, "%" PRIu64 " %s transactions, expected %" PRIu64, count,
                        count_name(counter.kind), expected->count);
            break;
        }
    }
    greatest_free(&search->graph, &counts);
}

void inspect_runs(Search *search) {
    const Property *built_in = search->properties->items;
    if (!built_in[BUILT_IN_ORDER_DEPENDENCE].allowed) {
        judge_order_dependence(search);
    }
    Ordering ordering = graph_ordering(&search->graph);
    search->cyclic = ordering.on_cycle != NO_ID;
    if (!built_in[BUILT_IN_RELAYS_SETTLE].allowed) {
        judge_settling(search, &ordering);
    }
    for (CountKind kind = COUNT_USER; kind < COUNT_KINDS && !search->cyclic; kind++) {
        judge_count(search, &ordering, (Counter){kind, 1});
        judge_count(search, &ordering, (Counter){kind, -1});
    }
    states_array_free(&search->graph, ordering.order, sizeof(Id));
}
