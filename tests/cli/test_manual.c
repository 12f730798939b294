/* The manual quotes what the program prints, and its links lead somewhere. */
#include "tests/support/shell.h"

/* `block PAGE N` prints the page's N-th fenced block. */
#define BLOCK "block() { awk -v n=$2 '/^```/ { f++; next } f == 2 * n - 1' \"$ROOT/$1\"; }; "

/* A smaller budget than the manual's finds the same first counterexample. */
#define BEGINS_AS_QUOTED " --cases 1000 | head -n $(wc -l <quoted) | diff quoted -"

START_TEST(the_quoted_output_is_real) {
    Shell shell = shell_open();
    assert_exit(
        &shell, 0,
        BLOCK
        "block README.md 3 | sed '1d;$d' >quoted; grep -q violated quoted && "
        "ln -s \"$ROOT/corpus\" . && xtlcheck fuzz corpus/faulty/last_ticket.xtl" BEGINS_AS_QUOTED);
    assert_exit(&shell, 0,
                BLOCK "block docs/tutorial.md 1 >tickets.xtl; block docs/tutorial.md 3 >quoted; "
                      "grep -q violated quoted && xtlcheck fuzz tickets.xtl" BEGINS_AS_QUOTED);
    shell_close(&shell);
}
END_TEST

START_TEST(every_link_has_a_target) {
    Shell shell = shell_open();
    assert_exit(
        &shell, 0,
        "for page in \"$ROOT\"/README.md \"$ROOT\"/docs/*.md; do "
        "  grep -o '[]][(][^():, ]*[.#][^():, ]*[)]' \"$page\" | tr -d ']()' | while IFS='#' read "
        "-r file part; do "
        "    target=${file:+${page%%/*}/$file}; target=${target:-$page}; echo >>links; "
        "    test -f \"$target\" && { test -z \"$part\" || sed -n 's/^##* //p' \"$target\" | "
        "      tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9\\n-' | grep -qx -e \"$part\"; } || echo \"$page: "
        "$file#$part\"; "
        "  done; "
        "done; test $(wc -l <links) -gt 50");
    ck_assert_str_eq(shell.out, "");
    shell_close(&shell);
}
END_TEST

SUITE(manual) {
    tcase_add_test(tests, the_quoted_output_is_real);
    tcase_add_test(tests, every_link_has_a_target);
}
