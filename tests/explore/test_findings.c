/* Each kind of violation is found with and without reduction, by a shortest trail that replays. */
#include "tests/explore/explored.h"

#define UP_AND_DOWN(who) CALL(who, "add", "1") "," CALL(who, "add", "-1")
#define STEPS(who) CALL(who, "add", "0") "," CALL(who, "add", "0")
#define WAVES                                                                                      \
    THREE "'blocks': [[" UP_AND_DOWN("a") "," STEPS("b") "," UP_AND_DOWN("b") "," STEPS("c") "]]"

START_TEST(a_property_across_engines_fails_in_one_interleaving) {
    Explored *explored = explore_text("//@ always one: sum(level) < 2;\n" COUNTERS, WAVES, ANY);
    ck_assert(_i || explored->figures.states == (uint64_t)3 * 5 * 3);
    assert_contains(finding_of(&explored->result, "one")->scenario, "turns");
    assert_fails_after(explored, "one", 4);
    assert_fails_after(explore_text("//@ settled one: sum(level) < 2;\n" COUNTERS, WAVES, ANY),
                       "one", 4);
}
END_TEST

START_TEST(a_property_of_one_engine_needs_no_step_of_another) {
    const char *members = THREE "'blocks': [[" STEPS("a") "," STEPS("b") "," UP_AND_DOWN("c") "]]";
    assert_fails_after(explore_text("//@ always flat: all(level == 0);\n" COUNTERS, members, ANY),
                       "flat", 1);
    assert_fails_after(explore_text("//@ always high: all(level > 0);\n" COUNTERS, members, ANY),
                       "high", 0);
}
END_TEST

START_TEST(a_relay_in_flight_hides_no_settled_state) {
    const char *members =
        THREE "'blocks': [[" CALL("a", "send", "'c', 0") "," UP_AND_DOWN("b") "]]";
    assert_fails_after(explore_text("//@ settled flat: all(level == 0);\n" COUNTERS, members, ANY),
                       "flat", 1);
}
END_TEST

START_TEST(pending_counts_due_relays_and_new_ones) {
    const char *members =
        THREE "'blocks': [[" CALL("a", "send", "'a', 2") "], [" CALL("b", "send", "'c', 3") "]]";
    assert_fails_after(
        explore_text("//@ always few: pending(receive_, by) < 5;\n" COUNTERS, members, ANY), "few",
        2);
}
END_TEST

#define DOOR(check)                                                                                \
    ALLOW "contract Door { bool @global open;\n"                                                   \
          "function go() @address { relay@global unlock(); relay@global enter(); }\n"              \
          "function unlock() @global { open = true; }\n"                                           \
          "function enter() @global { " check "(open); } }"

START_TEST(a_relay_that_overtakes_fails_only_in_any_order) {
    assert_fails_after(explore_text(DOOR("assert"), GO, ANY), "assertion", 2);
    assert_fails_after(explore_text(DOOR("require"), GO, ANY), "relay-reverts", 2);
    assert_verdict(explore_text(DOOR("require"), GO, OPTIONS(ORDER_FIFO, 2)), VERDICT_PASS);
    assert_verdict(explore_text("//@ allow relay-reverts;\n" DOOR("require"), GO, ANY),
                   VERDICT_PASS);
}
END_TEST

START_TEST(a_late_relay_needs_enough_delay) {
    const char *contract = "//@ always first: all(log != 21);\n" DIGITS;
    const char *members =
        THREE "'blocks': [[" CALL("a", "send", "'c', 1") "], [], [" CALL("c", "write", "2") "]]";
    assert_verdict(explore_text(contract, members, OPTIONS(ORDER_ANY, 1)), VERDICT_PASS);
    Explored *explored = explore_text(contract, members, OPTIONS(ORDER_FIFO, 2));
    ck_assert_uint_eq(explored->figures.settled_states, 2);
    ck_assert_ptr_null(finding_of(&explored->result, "order-dependence"));
    assert_contains(finding_of(&explored->result, "first")->scenario, "hold");
    assert_fails_after(explored, "first", 3);
}
END_TEST

START_TEST(order_dependence_holds_both_schedules) {
    assert_fails_with(explore_text(DIGITS, RACE, ANY), "order-dependence", "c.log");
    assert_fails_with(explore_text(DIGITS, RACE, OPTIONS(ORDER_FIFO, 1)), "order-dependence",
                      "c.log");
    assert_verdict(explore_text(ALLOW DIGITS, RACE, ANY), VERDICT_PASS);
}
END_TEST

/* Only if `second` overtakes `first` does the relay go on for ever. */
#define SPINNER(turn)                                                                              \
    ALLOW "contract Spinner { bool @global safe; uint @global turns;\n"                            \
          "function go() @address { relay@global first(); relay@global second(); }\n"              \
          "function first() @global { safe = true; }\n"                                            \
          "function second() @global { if (!safe) { relay@global spin(); } }\n"                    \
          "function spin() @global { " turn "; relay@global spin(); } }"

START_TEST(relays_that_never_settle_fail) {
    assert_fails_with(explore_text(SPINNER("turns = (turns + 1) % 3"), GO, ANY), "relays-settle",
                      "spin");
    assert_fails_with(explore_text(SPINNER("turns++"), GO, ANY), "relays-settle", "1000");
    assert_verdict(explore_text(SPINNER("turns++"), GO, OPTIONS(ORDER_FIFO, 0)), VERDICT_PASS);
    assert_verdict(explore_text("//@ allow relays-settle;\n" SPINNER("turns++"), GO, ANY),
                   VERDICT_INCONCLUSIVE);
}
END_TEST

START_TEST(a_search_cut_short_still_sees_what_one_run_would) {
    const char *contract = "contract Clock { uint @address ticks;\n"
                           "function go() @address { ticks++; relay @ msg.scope go(); } }";
    assert_fails_with(explore_text(contract, GO, (ExploreOptions){.reduce = _i, .max_states = 5}),
                      "relays-settle", "1000");
}
END_TEST

START_TEST(a_cycle_may_need_its_order_in_every_block) {
    const char *contract =
        ALLOW "contract Chase { bool @global caught;\n"
              "function go() @address { relay@global chase(); relay@global flee(); }\n"
              "function chase() @global { caught = !caught; }\n"
              "function flee() @global { if (!caught) { caught = true;\n"
              "  relay@global chase(); relay@global flee(); } } }";
    assert_fails_with(explore_text(contract, GO, ANY), "relays-settle", "");
}
END_TEST

#define COUNTDOWN                                                                                  \
    "contract Countdown { function go(uint n) @address {\n"                                        \
    "if (n > 0) { relay @ msg.scope go(n - 1); } } }"
#define COUNT_FROM(n) THREE "'blocks': [[" CALL("a", "go", n) "]]"

START_TEST(the_bound_on_settling_is_that_of_a_run) {
    assert_verdict(explore_text(COUNTDOWN, COUNT_FROM("1000"), ANY), VERDICT_PASS);
    assert_fails_with(explore_text(COUNTDOWN, COUNT_FROM("1001"), ANY), "relays-settle", "1000");
    assert_verdict(explore_text(COUNTDOWN, COUNT_FROM("500"), OPTIONS(ORDER_ANY, 1)), VERDICT_PASS);
    assert_fails_with(explore_text(COUNTDOWN, COUNT_FROM("501"), OPTIONS(ORDER_ANY, 1)),
                      "relays-settle", "1000");
}
END_TEST

START_TEST(expectations_hold_for_every_schedule) {
    assert_fails_with(
        explore_text(ALLOW DIGITS, RACE ", 'expect': {'address': {'c': {'log': 123}}}", ANY),
        EXPECTATION, "expected 123");
    assert_verdict(explore_text(COUNTERS,
                                RACE ", 'expect': {'address': {'c': {'level': 6}},"
                                     "'transactions': {'user': 3, 'relayed': 3, 'stuck': 0}}",
                                ANY),
                   VERDICT_PASS);
    const char *door = "//@ allow relay-reverts;\n" DOOR("require");
    assert_fails_with(explore_text(door, GO ", 'expect': {'transactions': {'reverted': 0}}", ANY),
                      EXPECTATION, "reverted");
    assert_fails_with(explore_text(door, GO ", 'expect': {'transactions': {'reverted': 1}}", ANY),
                      EXPECTATION, "reverted");
}
END_TEST

START_TEST(a_call_ends_as_listed_in_every_schedule) {
    const char *members = THREE "'blocks': [[" CALL(
        "a", "send", "'b', 2") "], "
                               "[{'from': 'b', 'call': 'add', 'args': [1], 'returns': [3]}]]";
    assert_verdict(explore_text(COUNTERS, members, ANY), VERDICT_PASS);
    assert_fails_after(explore_text(COUNTERS, members, OPTIONS(ORDER_ANY, 1)), EXPECTATION, 2);
}
END_TEST

START_TEST(an_expected_violation_must_happen_in_some_schedule) {
    const char *members = GO ", 'expect': {'violates': ['relay-reverts']}";
    Explored *explored = explore_text(DOOR("require"), members, ANY);
    ck_assert(finding_of(&explored->result, "relay-reverts")->expected);
    ck_assert_uint_eq(replay(&explored->result, "relay-reverts"), 2);
    assert_verdict(explored, VERDICT_PASS);
    assert_verdict(explore_text(DOOR("require"), members, OPTIONS(ORDER_FIFO, 0)), VERDICT_FAIL);
    assert_verdict(explore_text(DOOR("assert"), members, ANY), VERDICT_FAIL);
    assert_verdict(explore_text(DOOR("require"), GO ", 'expect': {'violates': ['typo']}", ANY),
                   VERDICT_ERROR);
}
END_TEST

START_TEST(relays_of_the_constructor_are_scheduled_too) {
    const char *contract = "contract Early { int @global log;\n"
                           "constructor() { relay@global write(1); relay@global write(2); }\n"
                           "function write(int digit) @global { log = log * 10 + digit; } }";
    assert_fails_with(explore_text(contract, THREE "'blocks': []", ANY), "order-dependence", "21");
}
END_TEST

START_TEST(what_cannot_be_judged_is_an_error) {
    assert_verdict(
        explore_text("//@ always odd: 1 / (2 - sum(level)) >= 0;\n" COUNTERS, WAVES, ANY),
        VERDICT_ERROR);
    assert_verdict(explore_text("contract Stillborn { constructor() { revert(); } }",
                                THREE "'blocks': []", ANY),
                   VERDICT_ERROR);
}
END_TEST

SUITE(explore_findings) {
    const TTest *all[] = {a_property_across_engines_fails_in_one_interleaving,
                          a_property_of_one_engine_needs_no_step_of_another,
                          a_relay_in_flight_hides_no_settled_state,
                          pending_counts_due_relays_and_new_ones,
                          a_relay_that_overtakes_fails_only_in_any_order,
                          a_late_relay_needs_enough_delay,
                          order_dependence_holds_both_schedules,
                          relays_that_never_settle_fail,
                          a_search_cut_short_still_sees_what_one_run_would,
                          a_cycle_may_need_its_order_in_every_block,
                          the_bound_on_settling_is_that_of_a_run,
                          expectations_hold_for_every_schedule,
                          a_call_ends_as_listed_in_every_schedule,
                          an_expected_violation_must_happen_in_some_schedule,
                          relays_of_the_constructor_are_scheduled_too,
                          what_cannot_be_judged_is_an_error};
    add_with_and_without_reduction(tests, all, COUNT_OF(all));
}
