/* The manual quotes what the program prints, and what it names exists. */
#include "lang/base/vec.h"
#include "tests/support/shell.h"

#define FOLLOW "\"$ROOT/tests/cli/follow.sh\" "
#define EACH_PAGE "for page in \"$ROOT\"/README.md \"$ROOT\"/docs/*.md \"$ROOT\"/docs/*/*.md; do "

static Shell shell;

static void open_shell(void) {
    shell = shell_open();
}

static void close_shell(void) {
    shell_close(&shell);
}

static const char *const FOLLOWED[] = {
    "README.md",
    "docs/guide/fuzzing-contracts.md",
    "docs/guide/exploring.md",
    "docs/paper/semantics.md",
    "docs/reference/commands.md",
    "docs/reference/schedules.md",
};

START_TEST(a_page_can_be_followed) {
    assert_exit(&shell, 0, FOLLOW "\"$ROOT/%s\"", FOLLOWED[_i]);
}
END_TEST

static const struct {
    const char *page, *complaint;
} WRONG[] = {
    {"```sh\nxtlcheck run missing.json\n```\n", "exit code 2, not 0"},
    {"```sh\nmake nothing\n```\n", "exit code 1, not 0"},
    {"```console\n$ echo fail\nfail\n```\n", "exit code 0, not 1"},
    {"```console\n$ seq 3\n1\n2\n```\n", "not as quoted"},
    {"```console\n$ seq 3\n2\n...\n```\n", "not as quoted"},
    {"```console\n$ seq 3\n...\n2\n...\n1\n...\n```\n", "not as quoted"},
    {"```\n$ false\n```\n", "names no language"},
    {"No block.\n", "shows no command"},
};

START_TEST(a_wrong_page_cannot) {
    shell_write(&shell, "page.md", WRONG[_i].page);
    assert_exit(&shell, 1, FOLLOW "page.md");
    assert_contains(shell.err, WRONG[_i].complaint);
}
END_TEST

START_TEST(every_link_has_a_target) {
    assert_exit(
        &shell, 0,
        EACH_PAGE
        "  grep -o '[]][(][^():, ]*[.#][^():, ]*[)]' \"$page\" | tr -d ']()' | while IFS='#' read "
        "-r file part; do "
        "    target=${file:+${page%%/*}/$file}; target=${target:-$page}; echo >>links; "
        "    test -f \"$target\" && { test -z \"$part\" || sed -n 's/^##* //p' \"$target\" | "
        "      tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9\\n-' | grep -qx -e \"$part\"; } || echo \"$page: "
        "$file#$part\"; "
        "  done; "
        "done; test $(wc -l <links) -gt 50");
    ck_assert_str_eq(shell.out, "");
}
END_TEST

START_TEST(every_source_path_exists) {
    assert_exit(&shell, 0,
                EACH_PAGE
                "  grep -oE '`(lang|original|compositional|encdec|checker|tests|corpus|mk|"
                "packaging)/[a-z0-9_./-]*`' \"$page\" | tr -d '`'; "
                "done | sort -u >paths; "
                "while read -r path; do test -e \"$ROOT/$path\" || echo \"$path\"; done <paths; "
                "test $(wc -l <paths) -gt 50");
    ck_assert_str_eq(shell.out, "");
}
END_TEST

START_TEST(the_readme_lists_every_page) {
    assert_exit(&shell, 0,
                "cd \"$ROOT\" && for page in docs/*.md docs/*/*.md; do "
                "  sed -n '/^## Documentation/,$p' README.md | grep -qF \"($page)\" || echo $page; "
                "done");
    ck_assert_str_eq(shell.out, "");
}
END_TEST

START_TEST(make_help_lists_every_target) {
    assert_exit(&shell, 0,
                "MAKEFLAGS= make -s -C \"$ROOT\" help | "
                "  sed -nE 's/^make ([a-z-]+).*/\\1/p' | sort -u >listed; "
                "sed -n 's/^.PHONY://p' \"$ROOT/Makefile\" \"$ROOT\"/mk/*.mk | xargs -n 1 | "
                "  sort -u | comm -3 - listed | xargs");
    /* The default, and those that only other targets use. */
    ck_assert_str_eq(shell.out,
                     "all packages-present parser-fuzzer proofs-tools report-campaigns tidy\n");
}
END_TEST

SUITE(manual) {
    tcase_add_checked_fixture(tests, open_shell, close_shell);
    tcase_add_loop_test(tests, a_page_can_be_followed, 0, COUNT_OF(FOLLOWED));
    tcase_add_loop_test(tests, a_wrong_page_cannot, 0, COUNT_OF(WRONG));
    tcase_add_test(tests, every_link_has_a_target);
    tcase_add_test(tests, every_source_path_exists);
    tcase_add_test(tests, the_readme_lists_every_page);
    tcase_add_test(tests, make_help_lists_every_target);
}
