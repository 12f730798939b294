/* Judges what no single state or step shows: relays-settle, and the expected
 * counts of transactions. Whatever a partial graph shows is true of the whole one. */
#include <inttypes.h>

#include "checker/explore/paths.h"
#include "checker/explore/search.h"
#include "lang/base/limits.h"

/* NULL if the claim has a sighting already. */
static Sighting *sight_run(Search *search, Claim claim, const Id *parents, Id end) {
    Sighting *sighting = search_sight(search, claim, 0);
    if (sighting) {
        sighting->at_the_end = true;
        graph_path(&search->graph, parents, 0, end, &sighting->trail);
    }
    return sighting;
}

static Claim settling(const Search *search) {
    return claim_of(&search->properties->items[BUILT_IN_RELAYS_SETTLE], NO_SITE);
}

/* Appends a shortest path that ends with the edge. NO_ID is the shortest way back. */
static void add_path(const Graph *graph, Id from, Id edge, Trail *out) {
    Id *parents = shortest_paths(graph, from, false);
    if (parents) {
        edge = edge == NO_ID ? parents[from] : edge;
        graph_path(graph, parents, from, graph_source(graph, edge), out);
        vec_push(out, *graph_move(graph, edge));
    }
    states_array_free(graph, parents, sizeof *parents);
}

static bool passes_a_block(const Trail *trail) {
    bool passes = false;
    for (size_t i = 0; i < trail->count; i++) {
        passes |= move_begins_block(&trail->items[i]);
    }
    return passes;
}

static void sight_cycle(Search *search, const Ordering *ordering) {
    const Graph *graph = &search->graph;
    Id state = ordering->on_cycle;
    Trail loop = {0};
    add_path(graph, state, NO_ID, &loop);
    if (!passes_a_block(&loop)) {
        state = graph_target(graph, ordering->passing);
        loop.count = 0;
        add_path(graph, state, ordering->passing, &loop);
    }
    Sighting *sighting =
        loop.count ? sight_run(search, settling(search), graph->parents.items, state) : NULL;
    if (!sighting) {
        vec_free(&loop);
        return;
    }
    sighting->loop = loop;
    text_add(&sighting->message, "the relays come round to an earlier state");
}

static int64_t blocks_waited(const void *self, const Move *move, int64_t before) {
    (void)self;
    return move_waited(move, before);
}

static bool settles_too_late(const Move *move, int64_t waited) {
    return (move->settling_before && waited + move->before > MAX_SETTLING_BLOCKS) ||
           (move->settling_after && move_waited(move, waited) > MAX_SETTLING_BLOCKS);
}

static void sight_late_settling(Search *search, const Id *parents, Id state, const Move *move) {
    Sighting *sighting = sight_run(search, settling(search), parents, state);
    if (sighting) {
        vec_push(&sighting->trail, *move);
        text_format(&sighting->message,
                    "relays are still pending %d blocks after the last user transaction",
                    MAX_SETTLING_BLOCKS);
    }
}

static void judge_waits(Search *search, const Greatest *waits) {
    const Graph *graph = &search->graph;
    for (Id state = 0; state < graph->states.count; state++) {
        Edges edges = graph_edges(graph, state);
        for (Id edge = edges.first; edge < edges.end; edge++) {
            if (settles_too_late(graph_move(graph, edge), waits->values[state])) {
                sight_late_settling(search, waits->parents, state, graph_move(graph, edge));
                return;
            }
        }
    }
}

static void judge_longest_wait(Search *search, const Ordering *ordering) {
    Greatest waits;
    Measure measure = {search_opening_wait(search), blocks_waited, NULL};
    if (greatest_paths(&search->graph, ordering, measure, &waits)) {
        judge_waits(search, &waits);
    }
    greatest_free(&search->graph, &waits);
}

static void judge_settling(Search *search, const Ordering *ordering) {
    search->tallies[BUILT_IN_RELAYS_SETTLE].checks++;
    if (ordering->on_cycle != NO_ID) {
        sight_cycle(search, ordering);
    } else if (search->tally.transactions[COUNT_RELAYED] > 0) {
        judge_longest_wait(search, ordering);
    }
    bool unseen = search->pilot.unsettled && !sightings_find(&search->sightings, settling(search));
    Sighting *sighting = unseen ? sight_run(search, settling(search), NULL, 0) : NULL;
    if (sighting) {
        sighting->by_default = true;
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
    if (!expected->listed) {
        return;
    }
    Greatest counts;
    bool known = greatest_paths(&search->graph, ordering, (Measure){0, counted, &counter}, &counts);
    for (size_t i = 0; known && i < search->settled.count; i++) {
        Id state = search->settled.items[i];
        uint64_t count = (uint64_t)(counts.values[state] * counter.sign);
        Sighting *sighting =
            count == expected->count
                ? NULL
                : sight_run(search, (Claim){.name = EXPECTATION}, counts.parents, state);
        if (sighting) {
            text_format(&sighting->message, "%" PRIu64 " %s transactions, expected %" PRIu64, count,
                        count_name(counter.kind), expected->count);
            break;
        }
    }
    greatest_free(&search->graph, &counts);
}

void inspect_runs(Search *search) {
    const Property *built_in = search->properties->items;
    judge_order_in_the_rest(search);
    Ordering ordering = graph_ordering(&search->graph);
    search->cyclic = ordering.cyclic;
    if (!built_in[BUILT_IN_RELAYS_SETTLE].allowed) {
        judge_settling(search, &ordering);
    }
    for (CountKind kind = COUNT_USER; kind < COUNT_KINDS && !search->cyclic; kind++) {
        judge_count(search, &ordering, (Counter){kind, 1});
        judge_count(search, &ordering, (Counter){kind, -1});
    }
    states_array_free(&search->graph, ordering.order, sizeof(Id));
}
