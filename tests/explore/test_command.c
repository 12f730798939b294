/* `xtlcheck explore` as a user runs it. */
#include <stdlib.h>
#include <string.h>

#include "tests/explore/explored.h"
#include "tests/support/shell.h"

/* Writes the scenario as s.json. */
static Shell shell_with(const char *contract, const char *members) {
    Shell shell = shell_open();
    Arena arena = {0};
    shell_write(&shell, "s.json", scenario_of(&arena, contract, members)->source->text);
    arena_free(&arena);
    return shell;
}

START_TEST(the_result_has_the_counts_and_a_counterexample_that_replays) {
    Shell shell = shell_with(DIGITS, RACE);
    assert_exit(&shell, 1, "xtlcheck explore s.json --json --jobs 1");
    ck_assert_int_eq(number_at(shell.json, "states"), 21);
    ck_assert_int_eq(number_at(shell.json, "transitions"), 22);
    ck_assert_int_eq(number_at(shell.json, "settled_states"), 6);
    char *alone = duplicate(shell.out);
    assert_exit(&shell, 1, "xtlcheck explore s.json --json --jobs 4");
    ck_assert(strcmp(shell.out, alone) == 0);
    free(alone);
    assert_exit(&shell, 1, "xtlcheck run xtlcheck-out/counterexamples/order-dependence.json");
    assert_contains(shell.out, "order-dependence");
    assert_exit(&shell, 1, "xtlcheck explore s.json --json --order fifo --reduce");
    ck_assert_int_eq(number_at(shell.json, "settled_states"), 3);
    shell_close(&shell);
}
END_TEST

START_TEST(an_allowed_difference_is_shown_and_nothing_is_saved) {
    Shell shell = shell_with("//@ allow order-dependence;\n" DIGITS, RACE);
    assert_exit(&shell, 0, "xtlcheck explore s.json && test ! -e xtlcheck-out");
    assert_contains(shell.out, "6 settled states");
    assert_contains(shell.out, "c.log is ");
    shell_close(&shell);
}
END_TEST

START_TEST(graphs_are_written_or_refused_with_a_reason) {
    Shell shell = shell_with(COUNTERS, RACE);
    assert_exit(&shell, 0,
                "xtlcheck explore s.json --aut --dot --out o --json && test -s o/graph.dot && "
                "cmp o/original.aut o/compositional.aut");
    ck_assert_str_eq(text_at(shell.json, "verdict"), "pass");
    assert_exit(&shell, 2, "xtlcheck explore s.json --aut --out s.json/o");
    assert_contains(shell.err, "s.json/o");
    assert_exit(&shell, 3, "xtlcheck explore s.json --aut --max-states 3 --out o");
    assert_contains(shell.out, "only the part");
    shell_close(&shell);
}
END_TEST

START_TEST(a_contract_alone_is_refused_with_a_scenario_that_runs) {
    Shell shell = shell_open();
    shell_write(&shell, "digits.xtl", DIGITS);
    assert_exit(&shell, 2, "xtlcheck explore digits.xtl");
    assert_contains(shell.err, "needs a scenario");
    shell_write(&shell, "first.json", strstr(shell.err, "\n{\n"));
    assert_exit(&shell, 0, "xtlcheck explore first.json --order fifo --json | grep '\"states\"'");
    shell_close(&shell);
}
END_TEST

START_TEST(a_finding_is_announced_and_comes_before_the_theorems) {
    Shell shell = shell_with(DIGITS, RACE);
    assert_exit(&shell, 1, "xtlcheck explore s.json");
    assert_contains(shell.err, "found: order-dependence at s.json#source:2:");
    const char *theorems = strstr(shell.out, "theorems hold");
    ck_assert(theorems && !strstr(shell.out, "bisimulation") && !strstr(theorems, "violations"));
    shell_close(&shell);
}
END_TEST

START_TEST(a_pass_ends_with_what_it_held_fixed) {
    Shell shell = shell_with(ALLOW DIGITS, RACE);
    assert_exit(&shell, 0, "xtlcheck explore s.json --order fifo --delay 2 | tail -n 2");
    assert_contains(shell.out, "held fixed: 3 engines, fifo relay order, delay up to 2 blocks");
    assert_contains(shell.out, "order-dependence");
    shell_close(&shell);
}
END_TEST

START_TEST(a_reduced_search_says_what_it_left_out_and_what_prevented_more) {
    Shell shell = shell_with("//@ always few: sum(level) < 9;\n" COUNTERS, RACE);
    assert_exit(&shell, 0, "xtlcheck explore s.json --reduce");
    assert_contains(shell.out, "--reduce left out 2 of the ");
    shell_close(&shell);
    shell = shell_with("//@ always few: sum(level) < 9;\n" COUNTERS,
                       THREE "'blocks': [[" CALL("a", "add", "1") "," CALL("b", "add", "1") "]]");
    assert_exit(&shell, 0, "xtlcheck explore s.json --reduce");
    assert_contains(shell.out, "left out 0 of the 4 steps");
    assert_contains(shell.out, "'few' kept steps interleaved in 1 state\n");
    shell_close(&shell);
}
END_TEST

START_TEST(the_example_of_reduction_is_as_the_manual_says) {
    Shell shell = shell_open();
    assert_exit(&shell, 0,
                "xtlcheck explore \"$ROOT\"/corpus/explore/large/payments.json --reduce --delay 1");
    assert_contains(shell.out, "49 states, 48 transitions, 1 settled state");
    assert_contains(shell.out, "left out 312 of the 360 steps");
    shell_close(&shell);
}
END_TEST

SUITE(explore_command) {
    tcase_add_test(tests, the_example_of_reduction_is_as_the_manual_says);
    tcase_add_test(tests, a_finding_is_announced_and_comes_before_the_theorems);
    tcase_add_test(tests, a_pass_ends_with_what_it_held_fixed);
    tcase_add_test(tests, a_reduced_search_says_what_it_left_out_and_what_prevented_more);
    tcase_add_test(tests, the_result_has_the_counts_and_a_counterexample_that_replays);
    tcase_add_test(tests, an_allowed_difference_is_shown_and_nothing_is_saved);
    tcase_add_test(tests, graphs_are_written_or_refused_with_a_reason);
    tcase_add_test(tests, a_contract_alone_is_refused_with_a_scenario_that_runs);
}
