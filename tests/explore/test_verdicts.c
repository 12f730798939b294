/* No finding hides another, and a search that checked nothing says so. */
#include "tests/explore/explored.h"

#define FAULTS                                                                                     \
    "contract Faults {\n"                                                                          \
    "  int @global log;\n"                                                                         \
    "  int @global last;\n"                                                                        \
    "  int @global sum;\n"                                                                         \
    "  function go() @address { relay@global put(1); relay@global put(2); relay@global look();\n"  \
    "    relay@global need(); }\n"                                                                 \
    "  function put(int n) @global { log = log * 10 + n; last = n; sum += n; }\n"                  \
    "  function look() @global { assert(log != 2);\n"                                              \
    "    assert(log != 21); }\n"                                                                   \
    "  function need() @global {\n"                                                                \
    "    require(log != 1); }\n"                                                                   \
    "}\n"

/* As "assertion 8, ...", with each finding's line. All of them replay. */
static void assert_findings(Explored *explored, const char *expected) {
    Text list = {0};
    for (size_t i = 0; i < explored->result.findings.count; i++) {
        const Finding *finding = &explored->result.findings.items[i];
        replay_finding(finding);
        text_format(&list, "%s%s %u", i ? ", " : "", finding->property, finding->place.line);
    }
    ck_assert_str_eq(text_string(&list), expected);
    text_free(&list);
    assert_verdict(explored, *expected ? VERDICT_FAIL : VERDICT_PASS);
}

START_TEST(each_site_has_its_own_shortest_counterexample) {
    Explored *explored = explore_text(FAULTS, GO, ANY);
    const Finding *findings = explored->result.findings.items;
    ck_assert_uint_eq(replay_finding(&findings[0]), 3);
    ck_assert_uint_eq(replay_finding(&findings[1]), 4);
    ck_assert_str_eq(findings[4].function, "need");
    ck_assert_str_eq(findings[6].variable, "last");
    assert_findings(explored, "assertion 8, assertion 9, relay-reverts 8, relay-reverts 9, "
                              "relay-reverts 11, order-dependence 2, order-dependence 3");
}
END_TEST

START_TEST(variables_that_no_two_orders_show_together_are_both_found) {
    const char *contract = "contract Three { int @global log;\nbool @global x;\nbool @global y;\n"
                           "function go() @address { relay@global put(1); relay@global put(2); "
                           "relay@global put(3); }\n"
                           "function put(int n) @global { log = log * 10 + n;\n"
                           "  if (log > 100) { x = log == 213; y = log == 321; log = 0; } } }";
    assert_findings(explore_text(contract, GO, ANY), "order-dependence 2, order-dependence 3");
    assert_findings(explore_text(contract, GO, OPTIONS(ORDER_ANY, 1)),
                    "order-dependence 2, order-dependence 3");
}
END_TEST

START_TEST(fail_fast_stops_at_the_first_finding) {
    ExploreOptions options = {.reduce = _i, .fail_fast = true};
    Explored *explored = explore_text(FAULTS, GO, options);
    ck_assert(!search_is_complete(explored->search) && !explored->result.reason);
    assert_findings(explored, "relay-reverts 11");
    assert_findings(explore_text(DIGITS, RACE, options), "order-dependence 2");
    explored = explore_text(FAULTS, GO ", 'expect': {'violates': ['relay-reverts']}", options);
    ck_assert(finding_of(&explored->result, "assertion"));
    assert_verdict(explored, VERDICT_FAIL);
}
END_TEST

typedef struct {
    uint64_t states;  /* at the last progress */
    uint64_t when[2]; /* those at the first finding of each property */
    unsigned count;
} Heard;

static void hear_progress(void *self, Figures figures) {
    ((Heard *)self)->states = figures.states;
}

static void hear_finding(void *self, const char *property, Place place) {
    Heard *heard = self;
    ck_assert_uint_eq(place.line, strcmp(property, "early") == 0 ? 1 : 2);
    heard->when[heard->count++] = heard->states;
}

#define THRICE(calls) calls "," calls "," calls
#define ADDS(who) THRICE(THRICE(CALL(who, "add", "1")))

START_TEST(a_finding_is_announced_once_and_at_once) {
    Heard heard = {0};
    ExploreOptions options = {
        .reduce = _i, .self = &heard, .progress = hear_progress, .found = hear_finding};
    assert_verdict(
        explore_text(
            "//@ always early: sum(level) < 1;\n//@ always late: sum(level) < 25;\n" COUNTERS,
            THREE "'blocks': [[" ADDS("a") "," ADDS("b") "," ADDS("c") "]]", options),
        VERDICT_FAIL);
    ck_assert_uint_eq(heard.count, 2);
    ck_assert(heard.when[0] < 20 && heard.when[1] > 900);
}
END_TEST

START_TEST(an_assert_in_a_constructor_is_a_finding) {
    const char *contract = "contract Early {\nconstructor(uint n) { assert(n > 1); } }";
    const char *members = THREE "'deployment': {'args': [1]}, 'blocks': []";
    assert_findings(explore_text(contract, members, ANY), "assertion 2");
}
END_TEST

START_TEST(a_settled_property_that_was_never_evaluated_is_inconclusive) {
    Explored *explored = explore_text("//@ settled never: false;\n//@ allow relays-settle;\n"
                                      "contract Restless { constructor() { relay@global go(); }\n"
                                      "function go() @global { relay@global go(); } }",
                                      GO, ANY);
    assert_contains(explored->result.reason, "'never'");
    assert_verdict(explored, VERDICT_INCONCLUSIVE);
}
END_TEST

static void assert_warns_once(Explored *explored, const char *words) {
    ck_assert_uint_eq(explored->result.warnings.count, 1);
    assert_contains(explored->result.warnings.items[0].message, words);
    assert_verdict(explored, VERDICT_PASS);
}

START_TEST(a_loop_that_meets_the_bound_and_a_stuck_relay_are_warned_of) {
    const char *twice =
        THREE "'reading': 'literal', 'blocks': [[" CALL("a", "go", "") "," CALL("b", "go", "") "]]";
    assert_warns_once(
        explore_text(
            "contract Endless { function go() @address { while (true) { assert(true); } } }", GO,
            ANY),
        "loop");
    assert_warns_once(
        explore_text("contract Stuck { function go() @address { relay@msg.scope twice(); }\n"
                     "function twice() @address { for (uint i = 0; i < 2; i++) { uint x; } } }",
                     twice, ANY),
        "stuck");
}
END_TEST

SUITE(explore_verdicts) {
    const TTest *all[] = {each_site_has_its_own_shortest_counterexample,
                          variables_that_no_two_orders_show_together_are_both_found,
                          fail_fast_stops_at_the_first_finding,
                          a_finding_is_announced_once_and_at_once,
                          an_assert_in_a_constructor_is_a_finding,
                          a_settled_property_that_was_never_evaluated_is_inconclusive,
                          a_loop_that_meets_the_bound_and_a_stuck_relay_are_warned_of};
    add_with_and_without_reduction(tests, all, COUNT_OF(all));
}
