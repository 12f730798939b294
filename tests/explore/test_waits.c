/* Waits, and calls that run at another address than their sender's. */
#include "tests/explore/explored.h"

#define LONGEST "{'wait': '9223372036854775808'}"
#define SEND(digit) "[" CALL("a", "send", "'c', " digit) "]"

static uint64_t states_of(Explored *explored) {
    uint64_t states = explored->figures.states;
    assert_verdict(explored, VERDICT_PASS);
    return states;
}

START_TEST(a_wait_adds_no_state_once_nothing_is_pending) {
    const char *members = THREE "'blocks': [" LONGEST "," SEND("1") ", {'wait': 99}," SEND("2") "]";
    ck_assert_uint_eq(states_of(explore_text(DIGITS, members, ANY)), 5);
    ck_assert_uint_eq(states_of(explore_text(DIGITS, members, OPTIONS(ORDER_ANY, 3))), 5);
}
END_TEST

START_TEST(a_wait_is_as_many_empty_blocks) {
    const char *waits[] = {"{'wait': 0},", "{'wait': 1},", "{'wait': 2},", "{'wait': 3},"};
    const char *blocks[] = {"", "[],", "[], [],", "[], [], [],"};
    const char *form = THREE "'blocks': [" SEND("1") ", %s [" CALL("c", "write", "2") "]]";
    for (size_t i = 0; i < COUNT_OF(waits); i++) {
        Arena arena = {0};
        ExploreOptions options = OPTIONS(ORDER_ANY, 3);
        const char *contract = "//@ always first: all(log != 21);\n" DIGITS;
        Explored *waited = explore_text(contract, arena_format(&arena, form, waits[i]), options);
        Explored *listed = explore_text(contract, arena_format(&arena, form, blocks[i]), options);
        ck_assert_uint_eq(waited->figures.states, listed->figures.states);
        ck_assert_uint_eq(waited->figures.transitions, listed->figures.transitions);
        explored_free(listed);
        if (i < 3) {
            assert_fails_after(waited, "first", 3);
        } else {
            assert_verdict(waited, VERDICT_PASS);
        }
        arena_free(&arena);
    }
}
END_TEST

START_TEST(relays_run_in_every_order_during_a_wait) {
    Explored *explored =
        explore_text(DIGITS, THREE "'blocks': [[" RACE_CALLS "]," LONGEST "]", ANY);
    ck_assert_uint_eq(explored->figures.settled_states, 6);
    assert_fails_with(explored, "order-dependence", "c.log");
}
END_TEST

START_TEST(the_height_is_exact_and_the_counterexample_keeps_the_wait) {
    const char *contract = "contract Late { function go() @address { relay@msg.scope check(); }\n"
                           "function check() @address { assert(block.number != 2**63 + 3); } }";
    const char *members = THREE "'blocks': [" LONGEST ", [" CALL("a", "go", "") "], {'wait': 7}]";
    assert_verdict(explore_text(contract, members, ANY), VERDICT_PASS);
    Explored *explored = explore_text(contract, members, OPTIONS(ORDER_ANY, 1));
    assert_contains(finding_of(&explored->result, "assertion")->scenario, "9223372036854775808");
    assert_fails_after(explored, "assertion", 2);
}
END_TEST

#define TIMER(bottom)                                                                              \
    "contract Timer { function go(uint n) @address {\n"                                            \
    "if (n > 0) { relay @ msg.scope go(n - 1); } else { " bottom "; } } }"
#define TICKS(after) THREE "'blocks': [[" CALL("a", "go", "1200") "], " after "]"

START_TEST(relays_may_outlast_the_bound_on_settling_inside_a_wait) {
    assert_verdict(explore_text(TIMER("skip"), TICKS("{'wait': 1200}"), ANY), VERDICT_PASS);
    assert_fails_with(explore_text(TIMER("skip"), TICKS("{'wait': 1199}"), ANY), "relays-settle",
                      "1000");
    assert_fails_after(explore_text(TIMER("assert(false)"), TICKS(LONGEST), ANY), "assertion",
                       1201);
}
END_TEST

START_TEST(a_wait_after_a_settling_does_not_count_against_it) {
    const char *members = THREE "'blocks': [" SEND("1") ", 'settle', " LONGEST "," SEND("2") "]";
    assert_verdict(explore_text(DIGITS, members, OPTIONS(ORDER_ANY, 2)), VERDICT_PASS);
}
END_TEST

START_TEST(two_orders_replay_though_they_settle_at_different_heights) {
    const char *contract =
        "contract Detour { int @global log;\n"
        "function go() @address { relay@global write(1); relay@global write(2); }\n"
        "function write(int digit) @global { log = log * 10 + digit;\n"
        "  if (log == 21) { relay@global write(3); } }\n"
        "function last() @global { log = log == 12 ? int(0) : log == 213 ? int(1) : int(0); } }";
    const char *members =
        THREE "'blocks': [[" CALL("a", "go", "") "], 'settle', [" CALL("a", "last", "") "]]";
    assert_fails_with(explore_text(contract, members, ANY), "order-dependence", "log is ");
}
END_TEST

START_TEST(a_call_runs_on_the_engine_of_its_address) {
    const char *contract =
        "contract Guard { int @address level; function add(int by) @address { level += by; }\n"
        "function take() @address { assert(msg.sender == msg.scope || level != 5); } }";
    const char *members = THREE "'blocks': [[" CALL(
        "b", "add", "5") ", {'from': 'a', 'at': 'b', 'call': 'take'}, " CALL("a", "take", "") "]]";
    Explored *explored = explore_text(contract, members, ANY);
    assert_contains(finding_of(&explored->result, "assertion")->scenario, "\"at\": \"b\"");
    assert_fails_after(explored, "assertion", 2);
}
END_TEST

SUITE(explore_waits) {
    const TTest *all[] = {a_wait_adds_no_state_once_nothing_is_pending,
                          a_wait_is_as_many_empty_blocks,
                          relays_run_in_every_order_during_a_wait,
                          the_height_is_exact_and_the_counterexample_keeps_the_wait,
                          relays_may_outlast_the_bound_on_settling_inside_a_wait,
                          a_wait_after_a_settling_does_not_count_against_it,
                          two_orders_replay_though_they_settle_at_different_heights,
                          a_call_runs_on_the_engine_of_its_address};
    add_with_and_without_reduction(tests, all, COUNT_OF(all));
}
