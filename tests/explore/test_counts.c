/* The size of state spaces that can be counted on paper, and the ways a search is cut short. */
#include "checker/explore/search.h"
#include "tests/explore/explored.h"

static const ExploreOptions plain = {0};
static const ExploreOptions reduced = {.reduce = true};

/* Each of the engines runs `calls` transactions that send nothing. */
static Explored *explore_grid(const char *properties, unsigned engines, unsigned calls,
                              ExploreOptions options) {
    Text contract = {0};
    Text members = {0};
    text_format(&contract, "%s\n%s", properties, COUNTERS);
    text_format(&members, "'engines': %u, 'addresses': {", engines);
    for (unsigned i = 1; i <= engines; i++) {
        text_format(&members, "%s'u%u': %u", i > 1 ? "," : "", i, i);
    }
    text_add(&members, "}, 'blocks': [[");
    for (unsigned i = 0; i < engines * calls; i++) {
        text_format(&members, "%s" CALL("u%u", "add", "3"), i ? "," : "", i / calls + 1);
    }
    text_add(&members, "]]");
    Explored *explored = explore_text(text_string(&contract), text_string(&members), options);
    text_free(&contract);
    text_free(&members);
    return explored;
}

static void assert_figures(Explored *explored, Verdict verdict, uint64_t states,
                           uint64_t transitions, uint64_t settled) {
    ck_assert_int_eq(explored->result.verdict, verdict);
    ck_assert_uint_eq(explored->figures.states, states);
    ck_assert_uint_eq(explored->figures.transitions, transitions);
    ck_assert_uint_eq(explored->figures.settled_states, settled);
    explored_free(explored);
}

START_TEST(a_grid_has_a_state_for_each_point) {
    assert_figures(explore_grid("", 3, 3, plain), VERDICT_PASS, 64, 144, 1);
    assert_figures(explore_grid("", 4, 7, plain), VERDICT_PASS, 4096, 14336, 1);
    assert_figures(explore_grid("", 1, 5, plain), VERDICT_PASS, 6, 5, 1);
}
END_TEST

START_TEST(every_transition_and_every_pair_is_checked) {
    Explored *grid = explore_grid("", 3, 3, plain);
    const Tally *tally = &grid->result.tally;
    ck_assert_uint_eq(tally->transactions[COUNT_USER], 144);
    ck_assert_uint_eq(tally->checks[THEOREM_BISIMULATION], 144);
    ck_assert_uint_eq(tally->checks[THEOREM_LOCALITY], 144);
    /* Each of 3 pairs of engines: 3 * 3 * 4 diamonds in the graph, and Para on 3 * 3 meetings. */
    ck_assert_uint_eq(tally->checks[THEOREM_COMMUTATIVITY], 108 + 27);
    explored_free(grid);
}
END_TEST

START_TEST(reduction_walks_one_path_through_a_grid) {
    assert_figures(explore_grid("", 4, 31, reduced), VERDICT_PASS, 125, 124, 1);
    assert_figures(explore_grid("//@ always up: all(level >= 0);", 4, 31, reduced), VERDICT_PASS,
                   125, 124, 1);
    assert_figures(explore_grid("//@ always up: sum(level) >= 0;", 3, 3, reduced), VERDICT_PASS, 64,
                   144, 1);
}
END_TEST

START_TEST(a_race_settles_once_for_each_order) {
    for (int reduce = 0; reduce <= 1; reduce++) {
        Explored *any = explore_text(DIGITS, RACE, (ExploreOptions){.reduce = reduce});
        Explored *fifo = explore_text(
            DIGITS, RACE, (ExploreOptions){.freedom.order = ORDER_FIFO, .reduce = reduce});
        ck_assert_uint_eq(any->figures.settled_states, 6);
        ck_assert_uint_eq(fifo->figures.settled_states, 3);
        explored_free(any);
        explored_free(fifo);
    }
}
END_TEST

static Explored *explore_sends(unsigned sends, bool equal, ExploreOptions options) {
    Text members = {0};
    text_add(&members, THREE "'blocks': [[");
    for (unsigned i = 0; i < sends; i++) {
        text_format(&members, "%s" CALL("a", "send", "'b', %u"), i ? "," : "", equal ? 1 : i + 1);
    }
    text_add(&members, "]]");
    Explored *explored = explore_text(COUNTERS, text_string(&members), options);
    text_free(&members);
    return explored;
}

START_TEST(relays_that_commute_cost_subsets_not_orders) {
    assert_figures(explore_sends(10, false, plain), VERDICT_PASS, 10 + 1024, 10 + 5120, 1);
    assert_figures(explore_sends(10, true, plain), VERDICT_PASS, 21, 20, 1);
    assert_figures(explore_sends(10, false, (ExploreOptions){.freedom.order = ORDER_FIFO}),
                   VERDICT_PASS, 21, 20, 1);
    Explored *delayed = explore_sends(8, false, (ExploreOptions){.freedom.delay = 2});
    ck_assert_int_eq(delayed->result.verdict, VERDICT_PASS);
    ck_assert_uint_le(delayed->figures.states, 8 + 3 * 256);
    explored_free(delayed);
}
END_TEST

START_TEST(equal_relays_merge_under_the_literal_reading) {
    const char *members =
        THREE "'reading': 'literal', 'blocks': [[" CALL("a", "send", "'c', 1") "," CALL(
            "b", "send", "'c', 1") "]], "
                                   "'expect': {'address': {'c': {'log': 1}}}";
    assert_figures(explore_text(DIGITS, members, plain), VERDICT_PASS, 5, 5, 1);
    assert_figures(explore_text(DIGITS, members, (ExploreOptions){.freedom.order = ORDER_FIFO}),
                   VERDICT_PASS, 5, 5, 1);
}
END_TEST

START_TEST(the_height_is_kept_for_a_contract_that_reads_it) {
    const char *contract = "contract Stamp { uint @address at;\n"
                           "function go() @address { relay @ msg.scope stamp(); }\n"
                           "function stamp() @address { at = block.number; } }";
    const char *members = THREE "'blocks': [[], [" CALL("a", "go", "") "]]";
    Explored *delayed = explore_text(contract, members, (ExploreOptions){.freedom.delay = 2});
    Text difference = {0};
    search_settled_difference(delayed->search, &difference);
    ck_assert_str_eq(text_string(&difference), "a.at is 3 in one and 4 in the other");
    text_free(&difference);
    assert_figures(delayed, VERDICT_PASS, 5, 4, 3);
}
END_TEST

static void assert_cut_short(Explored *explored, const char *reason) {
    ck_assert_int_eq(explored->result.verdict, VERDICT_INCONCLUSIVE);
    ck_assert(!search_is_complete(explored->search));
    assert_contains(explored->result.reason, reason);
    assert_contains(explored->result.reason, "found");
    explored_free(explored);
}

START_TEST(max_states_is_exact) {
    assert_figures(explore_grid("", 3, 3, (ExploreOptions){.max_states = 64}), VERDICT_PASS, 64,
                   144, 1);
    for (uint64_t most = 1; most < 64; most += 31) {
        Explored *grid = explore_grid("", 3, 3, (ExploreOptions){.max_states = most});
        ck_assert_uint_eq(grid->figures.states, most);
        assert_cut_short(grid, "--max-states");
    }
}
END_TEST

START_TEST(running_out_of_memory_anywhere_is_inconclusive) {
    for (size_t bytes = 1; bytes < 400000; bytes += 39000) {
        ExploreOptions options = {.max_bytes = bytes, .labels = bytes % 3};
        assert_cut_short(explore_grid("", 4, 15, options), "memory");
        assert_cut_short(explore_sends(16, false, options), "memory");
    }
}
END_TEST

static void interrupt(void *self, Figures figures) {
    *(atomic_bool *)self = figures.states > 300;
}

START_TEST(an_interruption_is_inconclusive) {
    atomic_bool stop = false;
    ExploreOptions options = {.stop = &stop, .self = &stop, .progress = interrupt};
    assert_cut_short(explore_grid("", 4, 15, options), "interrupted");
}
END_TEST

START_TEST(limits_of_the_checker_are_inconclusive) {
    const char *members = THREE "'blocks': [[" CALL("a", "go", "") "]]";
    assert_cut_short(explore_text("contract Twice { function go() @address {\n"
                                  "relay @ msg.scope go(); relay @ msg.scope go(); } }",
                                  members, plain),
                     "relays");
    assert_cut_short(explore_text("contract Huge { function go() @address {\n"
                                  "uint[] memory all = new uint[](2**40); } }",
                                  members, plain),
                     "limit");
}
END_TEST

START_TEST(relays_that_multiply_on_every_engine_end_the_search_early) {
    Explored *explored = explore_text("contract Spread { function go() @address { spread(); }\n"
                                      "function spread() @engine { relay @ engines spread(); } }",
                                      THREE "'blocks': [[" CALL("a", "go", "") "]]", plain);
    ck_assert_uint_eq(explored->figures.states, 50000);
    assert_cut_short(explored, "more than 4096 relays");
}
END_TEST

START_TEST(nothing_to_run_is_no_pass) {
    assert_figures(explore_text(DIGITS, THREE "'blocks': []", plain), VERDICT_INCONCLUSIVE, 1, 0,
                   1);
}
END_TEST

/* The relay ran last, from state 1. It is gone in state 2, and a target that kept it is refused. */
START_TEST(a_relay_that_runs_and_stays_violates_block_assembly) {
    Explored *explored = explore_text(
        "contract C { function send(int n) @address { relay @ global take(n); }"
        " function take(int n) @global {} }",
        "'engines': 1, 'addresses': {'a': 1}, 'blocks': [[" CALL("a", "send", "3") "]]", plain);
    Search *search = explored->search;
    Footing footing = {.source = 1, .state = search->footing.state};
    state_copy(&search->space, footing.state, graph_state(&search->graph, 1));
    Choice relay = {GLOBAL, 0};
    ck_assert(relays_are_conserved(search, &footing, relay, graph_state(&search->graph, 2)));
    ck_assert(!relays_are_conserved(search, &footing, relay, footing.state));
    ck_assert_uint_eq(search->tally.violations[THEOREM_ASSEMBLY], 1);
    assert_figures(explored, VERDICT_PASS, 3, 2, 1);
}
END_TEST

SUITE(explore_counts) {
    tcase_add_test(tests, a_grid_has_a_state_for_each_point);
    tcase_add_test(tests, every_transition_and_every_pair_is_checked);
    tcase_add_test(tests, reduction_walks_one_path_through_a_grid);
    tcase_add_test(tests, a_race_settles_once_for_each_order);
    tcase_add_test(tests, relays_that_commute_cost_subsets_not_orders);
    tcase_add_test(tests, equal_relays_merge_under_the_literal_reading);
    tcase_add_test(tests, the_height_is_kept_for_a_contract_that_reads_it);
    tcase_add_test(tests, a_relay_that_runs_and_stays_violates_block_assembly);
    tcase_add_test(tests, max_states_is_exact);
    tcase_add_test(tests, running_out_of_memory_anywhere_is_inconclusive);
    tcase_add_test(tests, an_interruption_is_inconclusive);
    tcase_add_test(tests, limits_of_the_checker_are_inconclusive);
    tcase_add_test(tests, relays_that_multiply_on_every_engine_end_the_search_early);
    tcase_add_test(tests, nothing_to_run_is_no_pass);
}
