/* Each SARIF alert has a fingerprint of its own, which outlives a new seed and edits elsewhere. */
#include "tests/report/reporting.h"

static const char CONTRACT[] = "contract C {\n"
                               "  uint8 @address x; uint8 @address y;\n"
                               "  //@ always small: all(x < 2);\n"
                               "  function f(uint8 n) @address external {\n"
                               "    assert(n != 1);\n"
                               "    n /= 2;\n"
                               "    assert(n != 1);\n"
                               "  }\n"
                               "  function g(uint8 n) @address external { assert(n != 1); }\n"
                               "  function put(address to, uint8 n) @address external {\n"
                               "    relay@to (^n) { x = n; y = n; }\n"
                               "  }\n"
                               "  function idle() external { revert(); }\n"
                               "}\n";

#define CALL(from, call, args)                                                                     \
    "{\"from\": \"" from "\", \"call\": \"" call "\", \"args\": [" args "]}"

static const char SCENARIO[] =
    "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1, \"b\": 2}, \"blocks\": "
    "[[" CALL("a", "f", "1") ", " CALL("a", "f", "2") ", " CALL("a", "g", "1") ", " CALL(
        "a", "put", "\"a\", 1") ", " CALL("b", "put", "\"a\", 2") "]]}";

/* Leaves them in a file, sorted, and returns how many differ. */
static long list_fingerprints(Shell *shell, const char *results, const char *file) {
    assert_exit(
        shell, 0,
        "xtlcheck report %s --out r >log; grep -o '\"xtlcheck/v1\": *\"[^\"]*' r/report.sarif "
        "| sort >%s; test $(grep -c ruleId r/report.sarif) = $(uniq %s | wc -l) && wc -l <%s",
        results, file, file, file);
    return strtol(shell->out, NULL, 10);
}

static Shell shell_with_faults(void) {
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl", CONTRACT);
    shell_write(&shell, "s.json", SCENARIO);
    return shell;
}

START_TEST(edits_elsewhere_change_no_fingerprint) {
    Shell shell = shell_with_faults();
    assert_exit(&shell, 1, "xtlcheck explore s.json --out a");
    ck_assert_int_eq(list_fingerprints(&shell, "a", "before"), 3 + 2 + 1);
    assert_exit(&shell, 1, "grep primaryLocationLineHash r/report.sarif");
    assert_exit(&shell, 1,
                "sed -i -e '1a function e(uint8 n) internal { assert(n != 1); }' "
                "-e 's|n /= 2;|n = n / 2; /* é */|; s/n != 1/n!=1/; s/^ *//' c.xtl; "
                "xtlcheck explore s.json --out b");
    list_fingerprints(&shell, "b", "after");
    assert_exit(&shell, 0, "cmp before after");
    shell_close(&shell);
}
END_TEST

START_TEST(a_fingerprint_does_not_depend_on_what_else_was_found) {
    Shell shell = shell_with_faults();
    assert_exit(&shell, 1, "xtlcheck run s.json --out a");
    list_fingerprints(&shell, "a", "all");
    for (int kept = 1; kept <= 2; kept++) {
        assert_exit(&shell, 1,
                    "sed -i 's/\"f\", \"args\": .[0-9]/\"f\", \"args\": [%d/g' s.json; "
                    "xtlcheck run s.json --out b",
                    kept);
        ck_assert_int_eq(list_fingerprints(&shell, "b", kept == 1 ? "first" : "second"), 3);
    }
    assert_exit(&shell, 0, "sort -u first second | cmp - all");
    shell_close(&shell);
}
END_TEST

START_TEST(two_seeds_give_one_alert) {
    Shell shell = shell_with_faults();
    assert_exit(&shell, 1,
                "for s in 1 2; do xtlcheck fuzz c.xtl --cases 900 --seed $s --out s$s; done");
    ck_assert_int_ge(list_fingerprints(&shell, "s1", "one"), 4);
    assert_file_has(&shell, "r/report.sarif", "idle never committed");
    list_fingerprints(&shell, "s2", "two");
    list_fingerprints(&shell, "s1 s2", "both");
    assert_exit(&shell, 0, "cmp one two && cmp one both");
    shell_close(&shell);
}
END_TEST

SUITE(report_fingerprints) {
    tcase_add_test(tests, edits_elsewhere_change_no_fingerprint);
    tcase_add_test(tests, a_fingerprint_does_not_depend_on_what_else_was_found);
    tcase_add_test(tests, two_seeds_give_one_alert);
}
