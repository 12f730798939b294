/* `check` and `run`, their flags, their files and their exit codes. */
#include <stdlib.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

static Shell shell;

static void begin(void) {
    shell = shell_open();
    assert_exit(
        &shell, 0,
        "mkdir cases && cp \"$ROOT\"/corpus/bank/bank.json \"$ROOT\"/corpus/bank/bank.xtl cases");
}

static void end(void) {
    shell_close(&shell);
}

static void write_failing_assertion(void) {
    shell_write(&shell, "cases/trip.xtl",
                "contract Trip {\n function go() @address { assert(false); }\n}\n");
    shell_write(
        &shell, "cases/trip.json",
        "{\"format\": 1, \"contract\": \"trip.xtl\", \"engines\": 1, \"addresses\": {\"a\": 1},\n"
        "\"blocks\": [[{\"from\": \"a\", \"call\": \"go\"}]]}");
}

START_TEST(run_tells_the_story_and_saves_nothing) {
    assert_exit(&shell, 0, "xtlcheck run cases/bank.json && test ! -e xtlcheck-out");
    assert_contains(shell.out, "block 1\n  local phase\n    #1 engine 1: a calls pay(b, 3)\n"
                               "         a.funds: 10 -> 7\n"
                               "         relays (address, b, credit(3)) to engine 2\n");
    assert_contains(shell.out,
                    "block 2\n  global phase\n    #3 global: record(3), relayed by #1\n");
    assert_contains(shell.out, "  d.funds = 3\n");
    assert_contains(shell.out, "6 transactions checked");
    ck_assert_str_eq(shell.err, "note: the toolchain gives cases/bank.xtl:12 another meaning; to "
                                "see how, run: xtlcheck lint cases/bank.xtl\n");
}
END_TEST

START_TEST(json_has_real_counts_and_no_absolute_path) {
    assert_exit(&shell, 0, "xtlcheck run \"$PWD/cases/bank.json\" --json --out o");
    ck_assert_str_eq(text_at(shell.json, "verdict"), "pass");
    ck_assert_str_eq(text_at(shell.json, "seed"), "1");
    ck_assert_str_eq(text_at(shell.json, "state/address/b/funds"), "8");
    ck_assert_str_eq(text_at(shell.json, "results/0/name"), "cases/bank.json");
    ck_assert_int_eq(number_at(shell.json, "transactions/relayed"), 4);
    ck_assert_int_eq(number_at(shell.json, "rules/compositional/SASSIGNaa"), 4);
    ck_assert_int_eq(number_at(shell.json, "rules/original/SAaa"), 4);
    ck_assert_int_eq(number_at(shell.json, "rules/compositional/SASSIGNss"), 0);
    ck_assert_int_eq(property_figure(shell.json, "bisimulation", "checks"), 6);
    ck_assert_int_eq(property_figure(shell.json, "commutativity", "checks"), 2);
    ck_assert_ptr_null(strstr(shell.out, shell.folder));
    char *saved = shell_read(&shell, "o/result.json");
    ck_assert_str_eq(saved, shell.out);
    free(saved);
}
END_TEST

START_TEST(full_turns_on_the_code_level) {
    assert_exit(&shell, 0, "xtlcheck check cases/bank.json --full --json");
    ck_assert_int_gt(property_figure(shell.json, "code-local", "checks"), 0);
    ck_assert_int_gt(property_figure(shell.json, "code-global", "checks"), 0);
    ck_assert_int_eq(property_figure(shell.json, "bisimulation", "checks"), 6);
}
END_TEST

START_TEST(check_goes_on_past_bad_and_failing_cases) {
    shell_write(&shell, "cases/a/broken.xtl", "contract Broken {\n  int @address x\n}\n");
    assert_exit(&shell, 2,
                "sed 's/\"volume\": 5/\"volume\": 6/' cases/bank.json >cases/wrong.json; xtlcheck "
                "check cases --json");
    ck_assert_int_eq(number_at(shell.json, "cases"), 4);
    ck_assert_str_eq(text_at(shell.json, "error/file"), "cases/a/broken.xtl");
    ck_assert_str_eq(text_at(shell.json, "results/1/verdict"), "pass");
    ck_assert_str_eq(text_at(shell.json, "results/3/findings/0/message"),
                     "volume is 5, expected 6");
    ck_assert_int_eq(number_at(shell.json, "results/3/findings/0/place/line"), 14);
    assert_contains(shell.err, ": error: ");
    assert_exit(&shell, 1, "rm -r cases/a; xtlcheck check cases");
    assert_contains(shell.out, "3 cases: 2 pass, 1 fail");
}
END_TEST

START_TEST(a_wrong_outcome_fails_and_says_why) {
    shell_write(&shell, "s.json",
                "{\"format\": 1, \"source\": \"contract C { function f(uint n) returns (uint) { "
                "require(n > 0, 'zero'); return n; } }\","
                "\"engines\": 1, \"addresses\": {}, \"blocks\": [[{\"call\": \"f\", \"args\": [0], "
                "\"outcome\": \"ok\"},"
                "{\"call\": \"f\", \"args\": [2], \"returns\": [3]}]]}");
    assert_exit(&shell, 1, "xtlcheck run s.json");
    assert_contains(shell.out, "reverts at line 1: require failed: ");
    assert_contains(shell.out, "f(0) ends with revert, expected ok");
    assert_contains(shell.out, "f(2) returns 2, expected 3");
}
END_TEST

START_TEST(a_violation_is_saved_and_replays_without_being_replaced) {
    write_failing_assertion();
    assert_exit(&shell, 1, "xtlcheck check cases/trip.json --json");
    ck_assert_str_eq(text_at(shell.json, "counterexamples/0/file"),
                     "counterexamples/trip-assertion.json");
    assert_exit(&shell, 1,
                "rm -r cases; f=xtlcheck-out/counterexamples/trip-assertion.json; echo >>$f; cp $f "
                "kept; xtlcheck run $f");
    assert_contains(shell.out, "violated: assertion");
    assert_exit(&shell, 0, "cat xtlcheck-out/counterexamples/* | cmp - kept");
}
END_TEST

START_TEST(jobs_and_shards_change_nothing) {
    assert_exit(&shell, 0,
                "for j in 1 2 8; do xtlcheck check cases --jobs $j --json >$j; done; cmp 1 2 && "
                "cmp 1 8 && cat 1");
    long long user = number_at(shell.json, "transactions/user");
    for (int shard = 1; shard <= 2; shard++) {
        assert_exit(&shell, 0, "xtlcheck check cases --shard %d/2 --json", shard);
        ck_assert_int_eq(number_at(shell.json, "cases"), 1);
        user -= number_at(shell.json, "transactions/user");
    }
    ck_assert_int_eq(user, 0);
}
END_TEST

/* The second ends with a violation, which one thread has to find again. */
static const char *const large_calls[] = {"uint8.random(1, 9)", "uint8.random(0, 200)"};

START_TEST(a_large_case_on_two_threads_gives_the_same_bytes) {
    shell_write(&shell, "c.xtl",
                "contract C { uint @address n; function send(address to, uint8 x) @address { "
                "relay@to add(x); }"
                "function add(uint8 x) @address internal { n += 1000 / x; } }");
    assert_exit(&shell, 0,
                "printf 'chain.deploy c.xtl\\naddr[] = evmc::address[50]\\nC.send * 3000 "
                "@addr.random (addr.random, %s)\\nchain.run\\n' >s.xtlts;"
                "for j in 1 2; do xtlcheck check s.xtlts --engines 3 --reading %s --jobs $j --json "
                ">$j; done; cmp 1 2 && cat 2",
                large_calls[_i % 2], _i / 2 ? "literal" : "repaired");
    ck_assert_str_eq(text_at(shell.json, "verdict"), _i % 2 ? "fail" : "pass");
    ck_assert_int_gt(property_figure(shell.json, "commutativity", "checks"), 3000);
}
END_TEST

START_TEST(folders_are_searched_once_and_output_is_passed_over) {
    shell_write(&shell, "cases/xtlcheck-out/result.json", "{}");
    shell_write(&shell, "cases/.hidden/x.json", "{}");
    assert_exit(
        &shell, 0,
        "ln -s . cases/loop; mv cases 'mes cas é'; xtlcheck check mes* mes*/bank.json mes* --json");
    ck_assert_int_eq(number_at(shell.json, "cases"), 2);
}
END_TEST

START_TEST(nothing_tested_is_no_pass) {
    shell_write(&shell, "idle.xtl", "contract Idle { int @global x; }");
    assert_exit(&shell, 3, "xtlcheck check idle.xtl");
    assert_exit(&shell, 3, "xtlcheck check cases --shard 3/3");
    assert_exit(&shell, 2, "mkdir empty; xtlcheck check empty cases");
    assert_contains(shell.err, "empty:1:1: error: no cases");
}
END_TEST

START_TEST(a_script_that_runs_nothing_is_no_pass_whatever_its_properties) {
    shell_write(&shell, "c.xtl",
                "contract C { uint x; function f() { x = 1; } }\n//@ always p: x == 0;");
    shell_write(&shell, "forgot.xtlts", "chain.deploy C.xtl\nC.f ()\n");
    assert_exit(&shell, 3, "xtlcheck check forgot.xtlts");
    assert_exit(&shell, 3, "xtlcheck explore forgot.xtlts");
    assert_exit(&shell, 1, "echo chain.run >>forgot.xtlts; xtlcheck run forgot.xtlts");
    assert_contains(shell.out, "first seen after transaction #1\n");
}
END_TEST

START_TEST(a_pass_of_bare_contracts_says_what_it_leaves_out) {
    assert_exit(&shell, 0, "cp cases/bank.xtl bank.sol; xtlcheck check bank.sol");
    assert_contains(shell.out, "theorems only");
    assert_exit(&shell, 0, "xtlcheck run cases/bank.xtl");
    assert_contains(shell.out, "theorems only");
    assert_exit(&shell, 0, "xtlcheck check cases");
    ck_assert_ptr_null(strstr(shell.out, "theorems only"));
}
END_TEST

START_TEST(one_schedule_cannot_show_order_dependence) {
    write_failing_assertion();
    assert_exit(&shell, 1,
                "sed -i 's/}$/, \"expect\": {\"violates\": [\"order-dependence\"]}}/' "
                "cases/trip.json; xtlcheck check cases/trip.json");
    assert_contains(shell.out, "give an 'other_schedule', or use explore");
}
END_TEST

START_TEST(the_verdict_is_the_last_line_and_a_warning_is_shown_once) {
    shell_write(&shell, "w.xtl",
                "contract W { function f() { assert(true); } function g() { revert(); } }");
    assert_exit(&shell, 0,
                "xtlcheck fuzz w.xtl --cases 20 >all 2>&1; grep -c warning: all; tail -n 1 all");
    ck_assert_str_eq(shell.out, "1\npass\n");
}
END_TEST

static const char *const misuses[][2] = {
    {"", "no command"},
    {"chek cases", "did you mean 'check'"},
    {"check", "needs a file or a folder"},
    {"check cases --job 2", "did you mean '--jobs'"},
    {"check cases --jobs 0", "from 1 to"},
    {"check cases --jobs", "needs a value"},
    {"check cases --seed -1", "--seed takes"},
    {"check cases --seed 18446744073709551616", "--seed takes"},
    {"check cases --shard 3/2", "K from 1 to N"},
    {"check cases --reading=printed", "'repaired' or 'literal'"},
    {"check cases --reduce", "does not apply to check"},
    {"check cases --full=yes", "takes no value"},
    {"check cases --define count", "NAME=VALUE"},
    {"fuzz --time 1,5", "such as 2.5"},
    {"fuzz --corpus c", "without a file"},
    {"run cases/bank.json cases/bank.xtl", "one file"},
    {"run missing.json", "No such file"},
};

START_TEST(misuse_exits_2_with_the_cause_in_both_forms) {
    assert_exit(&shell, 2, "xtlcheck --json %s", misuses[_i][0]);
    ck_assert_str_eq(text_at(shell.json, "verdict"), "error");
    assert_contains(text_at(shell.json, "error/message"), misuses[_i][1]);
    assert_contains(shell.err, misuses[_i][1]);
}
END_TEST

START_TEST(help_version_and_a_random_seed) {
    assert_exit(&shell, 0, "xtlcheck --version");
    assert_contains(shell.out, "xtlcheck 0.");
    assert_exit(&shell, 0, "xtlcheck explore --help");
    assert_contains(shell.out, "--max-states");
    ck_assert_ptr_null(strstr(shell.out, "--corpus"));
    assert_exit(&shell, 0, "xtlcheck check cases --seed random --json");
    assert_contains(shell.err, text_at(shell.json, "seed"));
}
END_TEST

START_TEST(a_failed_write_leaves_earlier_results_whole) {
    write_failing_assertion();
    assert_exit(&shell, 0, "xtlcheck run cases/bank.json --out o && cp -r o before");
    /* Room for the counterexample, but not for the result. */
    assert_exit(&shell, 2, "ulimit -f 4; xtlcheck run cases/trip.json --out o");
    assert_contains(shell.err, "o/result.json:1:1: error: cannot write");
    assert_exit(&shell, 0, "rmdir o/counterexamples; diff -r o before");
    assert_exit(&shell, 2, "xtlcheck run cases/bank.json --out cases/bank.xtl --json");
    assert_contains(text_at(shell.json, "error/message"), "Not a directory");
}
END_TEST

START_TEST(lost_output_is_an_error_and_the_files_are_still_saved) {
    assert_exit(&shell, 2, "xtlcheck run cases/bank.json --out full >/dev/full");
    assert_contains(shell.err, "standard output");
    assert_exit(&shell, 2,
                "mkfifo p; exec 3<>p 4>p 3<&-; xtlcheck run cases/bank.json --out piped >&4");
    assert_exit(&shell, 0, "cmp full/result.json piped/result.json");
}
END_TEST

SUITE(check) {
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_test(tests, run_tells_the_story_and_saves_nothing);
    tcase_add_test(tests, json_has_real_counts_and_no_absolute_path);
    tcase_add_test(tests, full_turns_on_the_code_level);
    tcase_add_test(tests, check_goes_on_past_bad_and_failing_cases);
    tcase_add_test(tests, a_wrong_outcome_fails_and_says_why);
    tcase_add_test(tests, a_violation_is_saved_and_replays_without_being_replaced);
    tcase_add_test(tests, jobs_and_shards_change_nothing);
    tcase_add_loop_test(tests, a_large_case_on_two_threads_gives_the_same_bytes, 0, 4);
    tcase_add_test(tests, folders_are_searched_once_and_output_is_passed_over);
    tcase_add_test(tests, nothing_tested_is_no_pass);
    tcase_add_test(tests, a_script_that_runs_nothing_is_no_pass_whatever_its_properties);
    tcase_add_test(tests, a_pass_of_bare_contracts_says_what_it_leaves_out);
    tcase_add_test(tests, one_schedule_cannot_show_order_dependence);
    tcase_add_test(tests, the_verdict_is_the_last_line_and_a_warning_is_shown_once);
    tcase_add_loop_test(tests, misuse_exits_2_with_the_cause_in_both_forms, 0, COUNT_OF(misuses));
    tcase_add_test(tests, help_version_and_a_random_seed);
    tcase_add_test(tests, a_failed_write_leaves_earlier_results_whole);
    tcase_add_test(tests, lost_output_is_an_error_and_the_files_are_still_saved);
}
