/* docs/guide/tutorial.md works as it says. */
#include "tests/support/shell.h"

#define FOLLOW "\"$ROOT/tests/cli/follow.sh\" "
#define TUTORIAL "\"$ROOT/docs/guide/tutorial.md\""

START_TEST(the_tutorial_can_be_followed) {
    Shell shell = shell_open();
    assert_exit(&shell, 0, FOLLOW TUTORIAL);
    shell_close(&shell);
}
END_TEST

/* The page's last scenario, against its first contract. */
START_TEST(its_regression_test_catches_the_bug) {
    Shell shell = shell_open();
    assert_exit(&shell, 1,
                "first() { sed \"1,/file=$1/d\" " TUTORIAL " | sed '/^```$/,$d' >$1; }; "
                "first tickets.xtl; first oversold.json; xtlcheck check oversold.json");
    assert_contains(shell.out, "violated: not_oversold");
    shell_close(&shell);
}
END_TEST

SUITE(tutorial) {
    tcase_add_test(tests, the_tutorial_can_be_followed);
    tcase_add_test(tests, its_regression_test_catches_the_bug);
}
