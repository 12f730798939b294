/* `lint` as a command, and the note with which the others point to it. */
#include <stdbool.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

static Shell shell;

static void open_shell(void) {
    shell = shell_open();
}

static void close_shell(void) {
    shell_close(&shell);
}

static const char FLAWED[] = "contract C {\n"
                             "    uint cap = 5;\n"
                             "    function f(uint n) public { if (n > 0) cap = n; }\n"
                             "    function g() public { cap = block.number; }\n"
                             "}\n";

static const char PORTABLE[] =
    "contract C {\n"
    "    uint @address funds;\n"
    "    function pay(address to, uint n) @address public { relay@to credit(n); funds -= n; }\n"
    "    function credit(uint n) @address internal { funds += n; }\n"
    "}\n";

START_TEST(each_place_is_a_finding) {
    shell_write(&shell, "C.xtl", FLAWED);
    assert_exit(&shell, 1, "xtlcheck lint C.xtl");
    assert_contains(shell.out, "C.xtl:2:10: toolchain-changes: the initial value of 'cap'");
    assert_contains(shell.out, "C.xtl:3:44: toolchain-rejects: the toolchain needs braces");
    assert_contains(shell.out,
                    "1 file: 1 toolchain-rejects, 2 toolchain-changes, 0 warnings\nfail");
    assert_exit(&shell, 1, "xtlcheck lint C.xtl --json");
    ck_assert_int_eq(property_figure(shell.json, "toolchain-changes", "violations"), 2);
    ck_assert_str_eq(text_at(shell.json, "results/0/findings/0/variable"), "cap");
    ck_assert_str_eq(text_at(shell.json, "results/0/findings/1/property"), "toolchain-rejects");
    ck_assert_str_eq(text_at(shell.json, "results/0/findings/2/function"), "g");
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/2/place/line"), 4);
}
END_TEST

/* constructs.txt cannot hold this one, since no script sends a value. */
START_TEST(a_value_is_a_change) {
    shell_write(&shell, "C.xtl", "contract C { function f() public payable { msg.value; } }");
    assert_exit(&shell, 1, "xtlcheck lint C.xtl");
    assert_contains(shell.out, "C.xtl:1:44: toolchain-changes: msg.value is always 0");
}
END_TEST

START_TEST(what_holds_of_most_contracts_is_a_warning) {
    shell_write(&shell, "C.xtl", PORTABLE);
    assert_exit(&shell, 0, "xtlcheck lint C.xtl");
    assert_contains(shell.err, "C.xtl:4:14: warning: the toolchain makes 'credit' public");
    assert_contains(shell.err, "warning: 'pay' can revert here after a write or a relay");
    assert_contains(shell.err, "give --early");
    assert_exit(&shell, 3, "xtlcheck lint C.xtl --strict");
    shell_write(&shell, "p", "allow toolchain-changes;\n");
    assert_exit(&shell, 0, "xtlcheck lint C.xtl --strict --properties p");
}
END_TEST

static const struct {
    const char *body;
    bool warns;
} REVERTS[] = {
    {"require(n > 0); x = n;", false},
    {"x = n; require(n > 0);", true},
    {"if (n > 0) { x = n; return; } require(x > 0);", false},
    {"if (n > 0) { x = n; } require(x > 0);", true},
    {"while (n > 0) { require(x < 9); x = n; }", true},
    {"x = n; n = n / 2;", false},
    {"x = n; n = 2 / n;", true},
    {"set(); guard(n);", true},
    {"guard(n); set();", false},
};

START_TEST(a_revert_after_a_write_is_found_on_any_path) {
    assert_exit(&shell, 0,
                "echo 'contract C { uint x; function set() internal { x = 1; } "
                "function guard(uint n) internal { require(n > 0); } "
                "function f(uint n) public { %s } }' >C.xtl; xtlcheck lint C.xtl",
                REVERTS[_i].body);
    ck_assert_int_eq(strstr(shell.err, "'f' can revert here") != NULL, REVERTS[_i].warns);
}
END_TEST

static const struct {
    const char *line;
    int rejects, changes;
} ALLOWED[] = {
    {"toolchain-rejects", 0, 2},
    {"toolchain-changes", 1, 0},
    {"toolchain-changes in cap", 1, 1},
    {"toolchain-changes in g", 1, 1},
    {"toolchain-rejects in g", 1, 2},
    {"toolchain-rejects in f", 0, 2},
    {"toolchain-rejects, toolchain-changes", 0, 0},
};

START_TEST(allow_accepts_only_what_it_names) {
    shell_write(&shell, "C.xtl", FLAWED);
    assert_exit(&shell, ALLOWED[_i].rejects || ALLOWED[_i].changes,
                "echo '//@ allow %s;' >>C.xtl; xtlcheck lint C.xtl --json", ALLOWED[_i].line);
    ck_assert_int_eq(property_figure(shell.json, "toolchain-rejects", "violations"),
                     ALLOWED[_i].rejects);
    ck_assert_int_eq(property_figure(shell.json, "toolchain-changes", "violations"),
                     ALLOWED[_i].changes);
}
END_TEST

START_TEST(every_report_has_the_findings) {
    shell_write(&shell, "C.xtl", FLAWED);
    assert_exit(&shell, 1, "xtlcheck lint C.xtl --out found; xtlcheck report found --out made");
    assert_exit(&shell, 0,
                "cd made; for file in report.json report.md index.html junit.xml report.sarif; do "
                "grep -q 'needs braces' $file && grep -q 'is always 0' $file || exit 1; done; "
                "cat report.sarif");
    ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "runs/0/results")), 3);
}
END_TEST

START_TEST(a_contract_is_linted_once_and_a_bad_file_stops_nothing) {
    shell_write(&shell, "all/C.xtl", FLAWED);
    shell_write(&shell, "all/A.xtl", "contract A {\n");
    shell_write(&shell, "all/a.json", "{\"contract\": \"C.xtl\", \"engines\": 1, \"blocks\": []}");
    shell_write(
        &shell, "all/a.xtlts",
        "chain.init\nchain.deploy C.xtl\nusers[] = evmc::address[1]\nC.f (0xff)\nchain.run\n");
    assert_exit(&shell, 2, "xtlcheck lint all");
    assert_contains(shell.err, "all/A.xtl:");
    assert_contains(shell.out, "all/a.xtlts:4:6: toolchain-changes:");
    assert_contains(shell.out, "1 toolchain-rejects, 3 toolchain-changes");
    assert_exit(&shell, 1, "xtlcheck lint all/a.json");
    assert_contains(shell.out, "1 toolchain-rejects, 2 toolchain-changes");
}
END_TEST

static const char *const OTHERS[] = {"check C.xtl s.json", "run s.json", "fuzz C.xtl --cases 20",
                                     "explore s.json"};

START_TEST(other_commands_print_one_note) {
    shell_write(&shell, "C.xtl", FLAWED);
    shell_write(&shell, "s.json",
                "{\"contract\": \"C.xtl\", \"engines\": 1, \"blocks\": [[{\"call\": \"g\"}]]}");
    assert_exit(&shell, 0, "xtlcheck %s 2>&1 | grep toolchain", OTHERS[_i]);
    ck_assert_str_eq(shell.out, "note: the toolchain gives C.xtl:2 another meaning; to see how, "
                                "run: xtlcheck lint C.xtl\n");
    assert_exit(
        &shell, 1,
        "echo '//@ allow toolchain-changes;' >>C.xtl; xtlcheck %s 2>&1 | grep note:", OTHERS[_i]);
}
END_TEST

START_TEST(the_manual_quotes_real_output) {
    assert_exit(
        &shell, 0,
        "block() { awk -v n=$1 '/^```/ { f++; next } f == 2 * n - 1' "
        "\"$ROOT/docs/guide/toolchain.md\"; }; block 1 >Capped.xtl; block 2 | sed 1d >quoted; "
        "grep -q toolchain-rejects quoted && xtlcheck lint Capped.xtl | diff quoted -");
}
END_TEST

SUITE(lint_command) {
    tcase_add_checked_fixture(tests, open_shell, close_shell);
    tcase_add_test(tests, each_place_is_a_finding);
    tcase_add_test(tests, a_value_is_a_change);
    tcase_add_test(tests, what_holds_of_most_contracts_is_a_warning);
    tcase_add_loop_test(tests, a_revert_after_a_write_is_found_on_any_path, 0, COUNT_OF(REVERTS));
    tcase_add_loop_test(tests, allow_accepts_only_what_it_names, 0, COUNT_OF(ALLOWED));
    tcase_add_test(tests, every_report_has_the_findings);
    tcase_add_test(tests, a_contract_is_linted_once_and_a_bad_file_stops_nothing);
    tcase_add_loop_test(tests, other_commands_print_one_note, 0, COUNT_OF(OTHERS));
    tcase_add_test(tests, the_manual_quotes_real_output);
}
