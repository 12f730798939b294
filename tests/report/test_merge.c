/* `report` on whole results: what it adds up, what it refuses, and what it leaves alone. */
#include "lang/base/vec.h"
#include "tests/report/reporting.h"

#define BARE(verdict, violations, more)                                                            \
    "{\"format\": 1, \"command\": \"run\", \"verdict\": \"" verdict "\", \"seed\": \"1\", "        \
    "\"cases\": 1,\n\"transactions\": {\"user\": 1, \"relayed\": 1},\n\"properties\": "            \
    "[{\"name\": \"locality\", \"checks\": 2, \"violations\": " #violations "}]" more "}"

START_TEST(counts_are_added_and_order_does_not_matter) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 0, "xtlcheck check in/one.json in/two.json --out a");
    assert_exit(&shell, 1, "xtlcheck run in/bad.json --json >b.json");
    assert_exit(&shell, 0, "xtlcheck explore in/one.json --out c");
    assert_exit(&shell, 1, "xtlcheck report a b.json --out r --json");
    ck_assert_str_eq(text_at(shell.json, "command"), "report");
    ck_assert_str_eq(text_at(shell.json, "verdict"), "fail");
    ck_assert_int_eq(number_at(shell.json, "cases"), 3);
    ck_assert_int_eq(number_at(shell.json, "transactions/user"), 3);
    ck_assert_int_eq(number_at(shell.json, "transactions/relayed"), 3);
    ck_assert_int_eq(number_at(shell.json, "rules/compositional/SASSIGNaa"), 3);
    ck_assert_int_eq(property_figure(shell.json, "bisimulation", "checks"), 6);
    ck_assert_int_eq(property_figure(shell.json, "small", "violations"), 1);
    assert_file_has(&shell, "r/report.md", "| `in/purse.xtl` | 2 of 2 | 0 of 0 |");

    assert_exit(&shell, 1, "xtlcheck report a b.json c --out first");
    assert_exit(&shell, 1, "mv c elsewhere; xtlcheck report elsewhere/ b.json a --out second");
    assert_exit(&shell, 1, "xtlcheck report first/report.json --out again");
    assert_exit(&shell, 0, "diff -r first second && diff -r first again");
    shell_close(&shell);
}
END_TEST

START_TEST(no_run_counts_twice) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 0, "xtlcheck run in/one.json --out a; xtlcheck run in/two.json --out b");
    assert_exit(&shell, 0, "cp -r a copy; xtlcheck report a copy a/result.json b --out r --json");
    ck_assert_int_eq(number_at(shell.json, "cases"), 2);
    assert_contains(shell.err, "copy:1:1: warning: this is the same result as a");
    assert_exit(&shell, 2, "xtlcheck report r b --out s");
    assert_contains(shell.err, "a run is repeated");
    shell_close(&shell);
}
END_TEST

START_TEST(counterexamples_replay_from_the_report) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 1, "xtlcheck fuzz in/purse.xtl --cases 50 --out a");
    assert_exit(
        &shell, 1,
        "sed -i 's/<= 5/<= 300/' in/purse.xtl; xtlcheck fuzz in/purse.xtl --cases 500 --out b");
    assert_exit(&shell, 1, "cp -r a kept; rm -r in b/counterexamples; xtlcheck report a b --out a");
    assert_exit(&shell, 0,
                "cmp a/result.json kept/result.json && cmp a/counterexamples/small.json "
                "kept/counterexamples/small.json");
    assert_exit(&shell, 0,
                "for f in a/counterexamples/small-*; do xtlcheck run $f >/dev/null; echo $?; done");
    ck_assert_str_eq(shell.out, "1\n1\n");
    shell_close(&shell);
}
END_TEST

START_TEST(a_counterexample_stays_in_its_folder) {
    Shell shell = shell_open();
    shell_write(&shell, "r.json",
                BARE("fail", 1,
                     ", \"results\": [{\"name\": \"x\", \"verdict\": \"fail\", \"findings\": [{"
                     "\"property\": \"p\", \"message\": \"m\", \"file\": \"../away.sh\", "
                     "\"scenario\": \"{}\"}]}]"));
    assert_exit(&shell, 1, "xtlcheck report r.json --out r");
    assert_exit(&shell, 0, "find . -name 'away*'");
    ck_assert_str_eq(shell.out, "./r/counterexamples/away.json\n");
    shell_close(&shell);
}
END_TEST

#define ENTRY(verdict, more)                                                                       \
    ", \"results\": [{\"name\": \"x\", \"verdict\": \"" verdict "\"" more "}]"

static const struct {
    const char *result;
    int code;
} verdicts[] = {
    {BARE("pass", 0, ""), 0},
    {BARE("pass", 0, ", \"later\": [1, {\"member\": null}]"), 0},
    {BARE("pass", 0, ", \"counterexamples\": [{\"property\": \"p\", \"file\": \"p.json\"}]"), 0},
    {BARE("fail", 0, ""), 1},
    {BARE("error", 0, ""), 2},
    {BARE("inconclusive", 0, ", \"results\": []"), 3},
    {BARE("pass", 1, ""), 1},
    {BARE("pass", 1, ENTRY("pass", "")), 1},
    {BARE("fail", 0, ENTRY("pass", "")), 1},
    {BARE("pass", 0, ENTRY("inconclusive", "")), 3},
    {BARE("pass", 0, ENTRY("pass", ", \"findings\": [{\"property\": \"p\", \"message\": \"\"}]")),
     1},
    {BARE("pass", 0, ENTRY("pass", ", \"error\": {\"message\": \"m\"}")), 2},
};

START_TEST(the_verdict_is_the_worst_that_anything_says) {
    Shell shell = shell_open();
    int code = verdicts[_i].code;
    shell_write(&shell, "r.json", verdicts[_i].result);
    shell_write(&shell, "fine.json", BARE("pass", 0, ", \"states\": 1"));
    assert_exit(&shell, code, "xtlcheck report fine.json r.json");
    assert_exit(&shell, code, "xtlcheck report xtlcheck-out/report.json --out again");
    assert_exit(&shell, code ? 0 : 1, "grep -E '<(failure|error) ' xtlcheck-out/junit.xml");
    assert_exit(&shell, code ? 0 : 1, "grep ruleId xtlcheck-out/report.sarif");
    shell_close(&shell);
}
END_TEST

START_TEST(large_counts_keep_their_digits) {
    Shell shell = shell_open();
    shell_write(&shell, "a.json", BARE("fail", 9007199254740993, ""));
    shell_write(&shell, "b.json", BARE("fail", 2, ""));
    shell_write(&shell, "c.json", BARE("fail", 18446744073709551615, ""));
    assert_exit(&shell, 1, "xtlcheck report a.json b.json --out r; xtlcheck report r --out s");
    assert_file_has(&shell, "s/report.json", "\"violations\":9007199254740995");
    assert_exit(&shell, 1, "xtlcheck report b.json c.json --out r");
    assert_file_has(&shell, "r/report.md", "| 18,446,744,073,709,551,615 |");
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *result, *error;
} refusals[] = {
    {"", "r.json:1:1: error: "},
    {"[1]", "r.json:1:1: error: this is not a result"},
    {GIVING(1, ""), "r.json:1:1: error: this is not a result"},
    {"{\"verdict\": \"pass\", \"format\": 2}", "r.json:1:31: error: format 2 is newer"},
    {"{\"format\": 1, \"verdict\": \"pass\"}", "the key 'command' is missing"},
    {BARE("fine", 0, ""), "r.json:1:44: error: 'verdict' cannot be 'fine'"},
    {BARE("pass", -1, ""), "r.json:3:64: error: 'violations' must be from 0 to"},
    {BARE("pass", 0.5, ""), "r.json:3:64: error: 0.5"},
    {BARE("pass", 0, ", \"results\": [7]"), "an item of 'results' must be an object, not a number"},
    {BARE("pass", 0, ENTRY("pass", ", \"contract\": null")), "'contract' must be an object"},
    {BARE("pass", 0, ", \"shard\": {\"index\": 3, \"count\": 2, \"campaign\": \"\"}"),
     "'index' must be from 1 to 2"},
};

START_TEST(a_malformed_result_is_refused_with_its_place) {
    Shell shell = shell_open();
    shell_write(&shell, "r.json", refusals[_i].result);
    assert_exit(&shell, 2, "xtlcheck report r.json --json");
    assert_contains(shell.err, refusals[_i].error);
    ck_assert_str_eq(text_at(shell.json, "error/file"), "r.json");
    ck_assert_ptr_null(shell_read(&shell, "xtlcheck-out/index.html"));
    shell_close(&shell);
}
END_TEST

START_TEST(a_report_that_cannot_be_saved_leaves_the_old_one) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 0, "xtlcheck run in/one.json --out a && xtlcheck report a --out r");
    assert_exit(&shell, 1, "cp -r r before; xtlcheck run in/bad.json --out b");
    assert_exit(&shell, 2, "ulimit -f 32; xtlcheck report b --out r");
    assert_contains(shell.err, "cannot write this file");
    assert_exit(&shell, 0, "diff -r r before");
    assert_exit(&shell, 2, "xtlcheck report in");
    assert_contains(shell.err, "in/result.json:1:1: error: ");
    shell_close(&shell);
}
END_TEST

SUITE(report_merge) {
    tcase_add_test(tests, counts_are_added_and_order_does_not_matter);
    tcase_add_test(tests, no_run_counts_twice);
    tcase_add_test(tests, counterexamples_replay_from_the_report);
    tcase_add_test(tests, a_counterexample_stays_in_its_folder);
    tcase_add_loop_test(tests, the_verdict_is_the_worst_that_anything_says, 0, COUNT_OF(verdicts));
    tcase_add_test(tests, large_counts_keep_their_digits);
    tcase_add_loop_test(tests, a_malformed_result_is_refused_with_its_place, 0, COUNT_OF(refusals));
    tcase_add_test(tests, a_report_that_cannot_be_saved_leaves_the_old_one);
}
