/* A search on several threads gives what a search on one does. */
#include <time.h>

#include "checker/explore/search.h"
#include "tests/explore/drawn.h"

/* Gives the other threads time to start, however few cores there are. */
static void give_way(void *self, Figures figures) {
    (void)self;
    if (figures.handed_over == 0) {
        nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
    }
}

static void assert_same_text(const char *one, const char *other) {
    ck_assert_str_eq(one ? one : "", other ? other : "");
}

/* Returns how many checks other threads made. */
static uint64_t assert_alike(const char *contract, const char *members, ExploreOptions options) {
    Explored *alone = explore_text(contract, members, options);
    options.jobs = 3;
    options.progress = give_way;
    Explored *shared = explore_text(contract, members, options);
    ck_assert_int_eq(shared->result.verdict, alone->result.verdict);
    assert_same_text(shared->result.reason, alone->result.reason);
    ck_assert_mem_eq(&shared->result.tally, &alone->result.tally, sizeof(Tally));
    ck_assert(cJSON_Compare(shared->result.contract, alone->result.contract, true));
    const Graph *graph = &alone->search->graph;
    ck_assert_uint_eq(shared->figures.transitions, graph->edges.count);
    ck_assert(graph->edges.count == 0 ||
              memcmp(shared->search->graph.edges.items, graph->edges.items,
                     graph->edges.count * sizeof(Edge)) == 0);
    ck_assert_uint_eq(shared->result.findings.count, alone->result.findings.count);
    for (size_t i = 0; i < alone->result.findings.count; i++) {
        assert_same_text(shared->result.findings.items[i].scenario,
                         alone->result.findings.items[i].scenario);
    }
    uint64_t handed_over = shared->figures.handed_over;
    explored_free(alone);
    explored_free(shared);
    return handed_over;
}

START_TEST(random_searches_are_the_same) {
    unsigned shared = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        Drawn drawn = draw_scenario(seed);
        ExploreOptions options = {
            .freedom = drawn.freedom, .reduce = seed % 4 == 0, .max_states = 1500};
        shared +=
            assert_alike(text_string(&drawn.contract), text_string(&drawn.members), options) > 0;
        text_free(&drawn.contract);
        text_free(&drawn.members);
    }
    ck_assert_uint_ge(shared, 10);
}
END_TEST

/* Every order names cells, texts and relays of its own, so the pool grows all the time. A verifier
 * that fell out of step would end the threads, and nothing would count as handed over. */
START_TEST(verifiers_keep_up_with_new_names) {
    const char *contract =
        ALLOW "contract Names { uint @global log; bytes @global text;\n"
              "mapping(uint => uint) @global seen; mapping(bytes => bool) @global said;\n"
              "uint @address got;\n"
              "function go(uint n) @address { relay@global write(n); }\n"
              "function write(uint n) @global { log = log * 10 + n; seen[log << 200] = n;\n"
              "  text.push(bytes1(uint8(n))); said[text] = true;\n"
              "  if (log > 10000) { relay@address(uint160(log)) note(log); } }\n"
              "function note(uint n) @address { got = n; } }";
    const char *members =
        THREE "'blocks': [[" CALL("a", "go", "1") "," CALL("b", "go", "2") "," CALL(
            "c", "go",
            "3") "," CALL("a", "go",
                          "4") "," CALL("b", "go",
                                        "5") "," CALL("c", "go",
                                                      "6") "], "
                                                           "[], [{'from': 'a', 'at': 'b', 'call': "
                                                           "'note', 'args': [1]}]]";
    ck_assert_uint_gt(assert_alike(contract, members, (ExploreOptions){.reduce = _i}), 0);
}
END_TEST

SUITE(explore_threads) {
    tcase_add_test(tests, random_searches_are_the_same);
    tcase_add_loop_test(tests, verifiers_keep_up_with_new_names, 0, 2);
}
