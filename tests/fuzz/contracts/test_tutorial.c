/* docs/tutorial.md works as it says. */
#include "tests/support/shell.h"

/* Prints the page's fenced block with this number, from 1. */
#define BLOCK                                                                                      \
    "block() { awk -v n=$1 '/^```/ { f++; next } f == 2 * n - 1' $ROOT/docs/tutorial.md; }; "

START_TEST(the_tutorial_can_be_followed) {
    Shell shell = shell_open();
    assert_exit(&shell, 1, BLOCK "block 1 >tickets.xtl; xtlcheck fuzz tickets.xtl --cases 1000");
    assert_contains(shell.out, "tickets.xtl:6:3: violated: not_oversold");
    assert_exit(&shell, 1, BLOCK "block 4 | sh");
    assert_exit(&shell, 1, BLOCK "block 7 >oversold.json; block 8 | sh");
    assert_exit(&shell, 1,
                BLOCK "block 5 >tickets.xtl; xtlcheck fuzz tickets.xtl --cases 1000 --json");
    ck_assert_str_eq(text_at(shell.json, "counterexamples/0/property"), "order-dependence");
    assert_exit(&shell, 0, BLOCK "block 6 >>tickets.xtl; xtlcheck fuzz tickets.xtl --cases 1000");
    assert_exit(&shell, 0, BLOCK "block 8 | sh");
    assert_exit(&shell, 0,
                BLOCK "block 9 | sh >said && block 10 >quoted && grep -q proved quoted && "
                      "head -n $(wc -l <quoted) said | diff quoted -");
    shell_close(&shell);
}
END_TEST

SUITE(tutorial) {
    tcase_add_test(tests, the_tutorial_can_be_followed);
}
