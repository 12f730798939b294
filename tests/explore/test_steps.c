/* Properties of transactions and of the whole graph, and the lines that exempt a finding. */
#include "tests/explore/explored.h"

#define WRITE_TWICE                                                                                \
    THREE "'blocks': [[" CALL("a", "send", "'c', 1") "," CALL("b", "send", "'c', 1") "]]"

START_TEST(a_step_is_judged_on_every_transition) {
    const char *members = THREE "'blocks': [[" CALL("a", "add", "1") "," CALL("b", "add", "2") "]]";
    /* Both orders end in one state, which is first found by the other. */
    assert_fails_after(
        explore_text("//@ step ordered: old(sum(level)) != 2;\n" COUNTERS, members, ANY), "ordered",
        2);
    assert_verdict(
        explore_text("//@ step rising: all(level >= old(level));\n" COUNTERS, members, ANY),
        VERDICT_PASS);
}
END_TEST

START_TEST(a_step_sees_the_owners_that_it_leaves_alone) {
    const char *members = THREE "'blocks': [[" CALL("a", "add", "1") "," CALL("b", "add", "2") "]]";
    assert_fails_after(
        explore_text("//@ step shy: all(level != 2 || msg.scope == msg.sender);\n" COUNTERS,
                     members, ANY),
        "shy", 2);
}
END_TEST

START_TEST(an_after_is_judged_on_relays_in_every_order) {
    const char *contract = ALLOW "//@ after write sorted: old(log) % 10 < digit;\n" DIGITS;
    const char *members =
        THREE "'blocks': [[" CALL("a", "send", "'c', 1") "," CALL("a", "send", "'c', 2") "]]";
    assert_fails_after(explore_text(contract, members, ANY), "sorted", 4);
    assert_verdict(explore_text(contract, members, OPTIONS(ORDER_FIFO, 1)), VERDICT_PASS);
}
END_TEST

START_TEST(equal_relays_are_told_apart_only_for_a_property_that_reads_the_initiator) {
    ExploreOptions full = {0};
    Explored *plain = explore_text("//@ after write some: digit > 0;\n" DIGITS, WRITE_TWICE, full);
    Explored *told =
        explore_text("//@ after write some: initiator != address(0);\n" DIGITS, WRITE_TWICE, full);
    ck_assert_uint_eq(plain->figures.states, 6);
    ck_assert_uint_eq(told->figures.states, 7);
    assert_verdict(plain, VERDICT_PASS);
    assert_verdict(told, VERDICT_PASS);
    const char *contract =
        "//@ after write first: old(log) != 0 || initiator == address(3);\n" DIGITS;
    assert_fails_after(explore_text(contract, WRITE_TWICE, ANY), "first", 3);
}
END_TEST

START_TEST(the_initiator_follows_a_chain_and_survives_a_merge) {
    const char *contract = "//@ after last own: initiator == address(3);\n"
                           "contract Hops { constructor() { relay@global next(); }\n"
                           "function go() @address { relay@global next(); }\n"
                           "function next() @global { relay@engines last(); }\n"
                           "function last() @engine {} }";
    const char *form = THREE "'deployment': {'from': '%s'}, 'blocks': [[" CALL("%s", "go", "") "]]";
    Arena arena = {0};
    assert_verdict(explore_text(contract, arena_format(&arena, form, "a", "a"), ANY), VERDICT_PASS);
    assert_fails_with(explore_text(contract, arena_format(&arena, form, "b", "a"), ANY), "own",
                      "initiator");
    assert_fails_with(explore_text(contract, arena_format(&arena, form, "a", "b"), ANY), "own",
                      "initiator");
    arena_free(&arena);
    assert_verdict(explore_text("//@ after write own: initiator == address(3);\n" DIGITS,
                                "'reading': 'literal', " WRITE_TWICE, ANY),
                   VERDICT_PASS);
}
END_TEST

START_TEST(a_reachable_state_may_need_one_order) {
    const char *contract = ALLOW "//@ reachable swapped: any(log == 213);\n" DIGITS;
    assert_verdict(explore_text(contract, RACE, ANY), VERDICT_PASS);
    Explored *never = explore_text(contract, RACE, OPTIONS(ORDER_FIFO, 1));
    assert_contains(finding_of(&never->result, "swapped")->message, "no schedule");
    assert_verdict(never, VERDICT_FAIL);
    ExploreOptions few = {.reduce = _i, .freedom.order = ORDER_FIFO, .max_states = 5};
    assert_verdict(explore_text(contract, RACE, few), VERDICT_INCONCLUSIVE);
    assert_verdict(explore_text(contract, RACE ", 'expect': {'violates': ['swapped']}",
                                OPTIONS(ORDER_FIFO, 0)),
                   VERDICT_PASS);
}
END_TEST

START_TEST(a_reachable_state_may_need_one_interleaving) {
    const char *members = THREE "'blocks': [[" CALL("a", "add", "1") "," CALL("b", "add", "2") "]]";
    assert_verdict(explore_text("//@ reachable b_first: sum(level) == 2;\n" COUNTERS, members, ANY),
                   VERDICT_PASS);
}
END_TEST

#define SHARES                                                                                     \
    "contract Shares { uint @address parts; uint @address each;\n"                                 \
    "function go() @address { relay@msg.scope split(); }\n"                                        \
    "function split() @address { parts = 2; }\n"                                                   \
    "function share() @address { each = 6 / parts; } }"

START_TEST(a_panic_is_a_finding_only_where_it_is_forbidden) {
    const char *members =
        THREE "'blocks': [[" CALL("a", "go", "") "], [" CALL("a", "share", "") "]]";
    assert_verdict(explore_text(SHARES, members, OPTIONS(ORDER_ANY, 1)), VERDICT_PASS);
    assert_verdict(explore_text("//@ forbid panic;\n" SHARES, members, ANY), VERDICT_PASS);
    assert_fails_after(explore_text("//@ forbid panic;\n" SHARES, members, OPTIONS(ORDER_ANY, 1)),
                       "panic", 2);
    assert_verdict(explore_text("//@ forbid panic;\n//@ allow panic in share;\n" SHARES, members,
                                OPTIONS(ORDER_ANY, 1)),
                   VERDICT_PASS);
}
END_TEST

#define RIVALS                                                                                     \
    "contract Rivals { int @global first; int @global last;\n"                                     \
    "function go() @address { relay@global put(1); relay@global put(2); relay@global one();\n"     \
    "  relay@global two(); }\n"                                                                    \
    "function put(int n) @global { if (first == 0) { first = n; } last = n; }\n"                   \
    "function one() @global { require(last != 1); }\n"                                             \
    "function two() @global { require(last != 2); } }"

START_TEST(the_allow_line_of_a_finding_accepts_just_that) {
    Text contract = {0};
    text_add(&contract, RIVALS);
    for (size_t left = 4; left > 0; left--) {
        Explored *explored = explore_text(text_string(&contract), GO, ANY);
        ck_assert_uint_eq(explored->result.findings.count, left);
        const char *last_line = strrchr(explored->result.findings.items[0].message, '\n');
        assert_contains(last_line, "//@ allow ");
        text_format(&contract, "\n%s", strstr(last_line, "//@"));
        explored_free(explored);
    }
    assert_verdict(explore_text(text_string(&contract), GO, ANY), VERDICT_PASS);
    text_free(&contract);
}
END_TEST

START_TEST(an_excluded_call_that_is_listed_still_runs) {
    assert_fails_with(explore_text("//@ exclude send;\n" DIGITS, RACE, ANY), "order-dependence",
                      "log");
}
END_TEST

START_TEST(a_premise_is_warned_of_only_if_no_schedule_makes_it_true) {
    const char *contract = ALLOW "//@ always late: all(log == 213 ==> log > 0);\n" DIGITS;
    Explored *seen = explore_text(contract, RACE, ANY);
    Explored *unseen = explore_text(contract, RACE, OPTIONS(ORDER_FIFO, 0));
    ck_assert_uint_eq(seen->result.warnings.count, 0);
    ck_assert_uint_eq(unseen->result.warnings.count, 1);
    assert_contains(unseen->result.warnings.items[0].message, "never");
    assert_verdict(seen, VERDICT_PASS);
    assert_verdict(unseen, VERDICT_PASS);
}
END_TEST

SUITE(explore_steps) {
    const TTest *all[] = {a_step_is_judged_on_every_transition,
                          a_step_sees_the_owners_that_it_leaves_alone,
                          an_after_is_judged_on_relays_in_every_order,
                          equal_relays_are_told_apart_only_for_a_property_that_reads_the_initiator,
                          the_initiator_follows_a_chain_and_survives_a_merge,
                          a_reachable_state_may_need_one_order,
                          a_reachable_state_may_need_one_interleaving,
                          a_panic_is_a_finding_only_where_it_is_forbidden,
                          the_allow_line_of_a_finding_accepts_just_that,
                          an_excluded_call_that_is_listed_still_runs,
                          a_premise_is_warned_of_only_if_no_schedule_makes_it_true};
    add_with_and_without_reduction(tests, all, COUNT_OF(all));
}
