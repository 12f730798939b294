/* From the object files: neither interpreter uses the other, Enc and Dec, or the checker. */
#include "tests/support/shell.h"

static const char *const interpreters[] = {"original", "compositional"};
static const char *const others[] = {"compositional encdec checker", "original encdec checker"};

/* Prints the symbols that one folder's objects need and the other folders' objects define.
 * out_of_memory() is lang's own hook, which each executable fills. */
static void list_uses(Shell *shell, const char *user, const char *providers) {
    assert_exit(
        shell, 0,
        "set -e; here=$PWD; cd \"$ROOT\"; cd '" BUILD_DIR "/obj'\n"
        "nm -P -u $(find %s -name '*.o') | awk 'NF > 1 {print $1}' | sort -u >$here/needed\n"
        "nm -P -g --defined-only $(find %s -name '*.o') | awk 'NF > 1 {print $1}' | sort -u "
        ">$here/offered\n"
        "test -s $here/needed; test -s $here/offered; comm -12 $here/needed $here/offered | sed "
        "/^out_of_memory$/d",
        user, providers);
}

START_TEST(an_interpreter_links_nothing_but_lang) {
    Shell shell = shell_open();
    list_uses(&shell, interpreters[_i], others[_i]);
    ck_assert_str_eq(shell.out, "");
    /* The same search does find what is used. */
    list_uses(&shell, interpreters[_i], "lang");
    assert_contains(shell.out, "journal_rollback");
    list_uses(&shell, "checker", interpreters[_i]);
    assert_contains(shell.out, "_step");
    shell_close(&shell);
}
END_TEST

START_TEST(lang_links_no_interpreter) {
    Shell shell = shell_open();
    list_uses(&shell, "lang", "original compositional encdec");
    ck_assert_str_eq(shell.out, "");
    shell_close(&shell);
}
END_TEST

/* Inline functions leave no symbol, so the compiler's lists of headers are read too. */
START_TEST(an_interpreter_includes_nothing_but_lang) {
    Shell shell = shell_open();
    assert_exit(&shell, 0,
                "cd \"$ROOT\"; cat $(find '" BUILD_DIR "/obj/%s' -name '*.d') | tr ' :' '\\n\\n' |"
                "grep '\\.h$' | sed 's|^\\./||; s|/.*||' | sort -u | grep -vx %s",
                interpreters[_i], interpreters[_i]);
    ck_assert_str_eq(shell.out, "lang\n");
    shell_close(&shell);
}
END_TEST

SUITE(independence) {
    tcase_add_loop_test(tests, an_interpreter_links_nothing_but_lang, 0, 2);
    tcase_add_test(tests, lang_links_no_interpreter);
    tcase_add_loop_test(tests, an_interpreter_includes_nothing_but_lang, 0, 2);
}
