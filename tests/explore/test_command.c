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

START_TEST(a_contract_alone_is_refused) {
    Shell shell = shell_open();
    shell_write(&shell, "digits.xtl", DIGITS);
    assert_exit(&shell, 2, "xtlcheck explore digits.xtl");
    assert_contains(shell.err, "scenario");
    shell_close(&shell);
}
END_TEST

SUITE(explore_command) {
    tcase_add_test(tests, the_result_has_the_counts_and_a_counterexample_that_replays);
    tcase_add_test(tests, an_allowed_difference_is_shown_and_nothing_is_saved);
    tcase_add_test(tests, graphs_are_written_or_refused_with_a_reason);
    tcase_add_test(tests, a_contract_alone_is_refused);
}
