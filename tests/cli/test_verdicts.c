/* What `check` and `run` make of waits, callers, sites and warnings, and how they tell it. */
#include <stdio.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

/* c.xtl, and s.json with addresses a and b. Its keys start on the second line. */
static Shell open_with(const char *members, const char *keys) {
    char text[4096];
    Shell shell = shell_open();
    snprintf(text, sizeof text, "contract C { %s }\n", members);
    shell_write(&shell, "c.xtl", text);
    snprintf(text, sizeof text,
             "{'contract': 'c.xtl', 'engines': 2, 'addresses': {'a': 1, 'b': 2},\n%s}", keys);
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    shell_write(&shell, "s.json", text);
    return shell;
}

static const char CLOCK[] =
    "uint sent; uint landed; uint last; address @address caller; uint @uint32 keyed;"
    "function go() public { sent = block.number; relay@global hop(2); }"
    "function hop(uint n) internal { if (n > 0) { relay@global hop(n - 1); } landed = "
    "block.number; }"
    "function mark() public { last = block.number; }"
    "function visit() @address public { caller = msg.sender; relay@msg.scope () { "
    "assert(msg.sender == msg.scope); } }"
    "function local() @engine public {} function key() @uint32 public {}";

START_TEST(a_wait_is_so_many_empty_blocks) {
    Shell shell = open_with(CLOCK, "'blocks': [[{'call': 'go'}], {'wait': 2}, {'wait': 0}, "
                                   "[{'call': 'mark'}], {'wait': 3}, [{'call': 'go'}]]");
    assert_exit(&shell, 0,
                "xtlcheck run s.json >waited; sed 's/{\"wait\": 2}/[], []/; s/{\"wait\": 0},//; "
                "s/{\"wait\": 3}/[], [], []/' s.json >e.json; "
                "! grep -q wait e.json && xtlcheck run e.json | diff - waited && cat waited");
    assert_contains(shell.out, "sent = 8\n  landed = 11\n  last = 4\n");
    shell_close(&shell);
}
END_TEST

START_TEST(the_longest_wait_keeps_its_digits) {
    Shell shell = open_with(
        CLOCK,
        "'blocks': [[{'call': 'go'}], {'wait': 9223372036854775808}, [{'call': 'go'}]],"
        "'schedule': [{'block': '9223372036854775811', 'relays': {'global': {'hold': [0]}}}]");
    assert_exit(&shell, 0, "xtlcheck run s.json");
    assert_contains(shell.out, "block 9223372036854775810\n");
    assert_contains(shell.out, "hop(2), relayed by #5, 1 block late");
    assert_contains(shell.out, "landed = 9223372036854775814\n");
    shell_close(&shell);
}
END_TEST

START_TEST(a_call_runs_at_another_address) {
    Shell shell =
        open_with(CLOCK, "'blocks': [[{'from': 'a', 'at': 'b', 'call': 'visit'}, {'from': 'b', "
                         "'at': 'b', 'call': 'visit'}, {'from': 'b', 'at': 'a', 'call': 'visit'}]],"
                         "'expect': {'address': {'a': {'caller': 'b'}, 'b': {'caller': 'b'}}}");
    assert_exit(&shell, 0, "xtlcheck run s.json --full");
    assert_contains(shell.out, "engine 2: a calls visit() at b\n         b.caller: "
                               "0x0 -> a\n");
    assert_contains(shell.out, "engine 2: b calls visit()\n         b.caller: a -> b\n");
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *blocks, *message;
} BAD[] = {
    {"{'wait': -1}", "'wait' must be from 0 to 9223372036854775808"},
    {"{'wait': '9223372036854775809'}", "'wait' must be from 0"},
    {"{'wait': 1.5}", "whole"},
    {"{'wait': true}", "'wait'"},
    {"{'wait': 'soon'}", "soon"},
    {"{'wait': 1, 'log': 'x'}", "unknown key 'log'"},
    {"{'wiat': 1}", "'wait'"},
    {"[{'wait': 1}]", "between blocks"},
    {"{'wait': '0x8000000000000000'}, {'wait': '0x8000000000000000'}", "add up to more"},
    {"[{'from': 'a', 'at': 'nobody', 'call': 'visit'}]", "nobody"},
    {"[{'from': 'a', 'at': [], 'call': 'visit'}]", "address"},
    {"[{'at': 'a', 'call': 'visit'}]", "'from' is missing"},
    {"[{'at': 'a', 'call': 'mark'}]", "'mark' is global"},
    {"[{'from': 'a', 'at': 'b', 'call': 'local'}]", "its sender's engine"},
    {"[{'key': 1, 'at': 'b', 'call': 'key'}]", "its 'key'"},
};

START_TEST(a_bad_wait_or_at_is_refused_at_its_line) {
    char keys[256];
    snprintf(keys, sizeof keys, "'blocks': [[],\n%s\n]", BAD[_i].blocks);
    Shell shell = open_with(CLOCK, keys);
    assert_exit(&shell, 2, "xtlcheck check s.json --json");
    ck_assert_int_eq(number_at(shell.json, "error/line"), 3);
    assert_contains(text_at(shell.json, "error/message"), BAD[_i].message);
    shell_close(&shell);
}
END_TEST

static const char SITES[] =
    "uint x; uint y; uint sum;\n"
    "function f(uint k) public { assert(k != 1);\n assert(k != 2); }\n"
    "function put(uint k) @address public { relay@global (^k) { x = k; y = k; sum += k; } }";

static const char AT_SITES[] =
    "'blocks': [[{'call': 'f', 'args': [1]}, {'call': 'f', 'args': [1]}, {'call': 'f', 'args': "
    "[2]},"
    " {'from': 'a', 'call': 'put', 'args': [1]}, {'from': 'b', 'call': 'put', 'args': [2]}]],"
    "'other_schedule': [{'block': 2, 'relays': {'global': {'first': [1]}}}]";

START_TEST(each_site_has_one_finding) {
    Shell shell = open_with(SITES, AT_SITES);
    assert_exit(&shell, 1, "xtlcheck check s.json --json");
    const cJSON *findings = member_at(shell.json, "results/0/findings");
    ck_assert_int_eq(cJSON_GetArraySize(findings), 4);
    ck_assert_int_eq(number_at(findings, "0/place/line"), 2);
    ck_assert_int_eq(number_at(findings, "1/place/line"), 3);
    ck_assert_str_eq(text_at(findings, "1/file"), "counterexamples/s-assertion-2.json");
    ck_assert_str_eq(text_at(findings, "2/variable"), "x");
    ck_assert_str_eq(text_at(findings, "3/variable"), "y");
    shell_close(&shell);
}
END_TEST

START_TEST(fail_fast_ends_with_the_first_failing_case) {
    Shell shell = open_with(SITES, AT_SITES);
    assert_exit(
        &shell, 1,
        "for n in 1 2 3 4 5 6; do cp s.json t$n.json; done; "
        "xtlcheck check . --fail-fast --json --jobs 1 --out o >/dev/null; mv o/result.json one; "
        "xtlcheck check . --fail-fast --json --jobs 4 --out o >/dev/null; cmp -s one o/result.json "
        "&& xtlcheck check . --fail-fast --json --out o");
    ck_assert_int_eq(number_at(shell.json, "cases"), 2);
    ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "results/1/findings")), 1);
    ck_assert_int_eq(number_at(shell.json, "results/1/transactions/user"), 1);
    shell_close(&shell);
}
END_TEST

START_TEST(an_assert_in_a_constructor_is_an_assertion) {
    const char *contract =
        "constructor(uint n) { require(n > 0); assert(n > 1); } function f() public {}";
    Shell shell = open_with(contract, "'deployment': {'args': [1]}, 'blocks': [[{'call': 'f'}]]");
    assert_exit(&shell, 1, "xtlcheck check s.json --json");
    ck_assert_int_eq(property_figure(shell.json, "assertion", "violations"), 1);
    assert_exit(&shell, 1, "xtlcheck fuzz s.json --json");
    ck_assert_str_eq(text_at(shell.json, "results/0/findings/0/function"), "constructor");
    assert_exit(&shell, 2, "sed -i 's/\\[1\\]/[0]/' s.json; xtlcheck check s.json");
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *members, *told;
} STORIES[] = {
    {"uint n = 3; function f() public { uint k = 4; assert(k == 1 || n + k < 2 * n); }",
     "assert failed: k == 1 || n + k < 2 * n, where k is 4 and n + k is 7 and 2 * n is 6\n"},
    {"int n = -3; function f() public { assert(n > 0 && n < 9); }",
     "n > 0 && n < 9, where n is -3\n"},
    {"function f() public { assert(!(msg.sender != address(0))); }", "where msg.sender is a\n"},
    {"function g(uint d) internal returns (bool) { assert(d > 2 ? g(d - 1) && false : d < 9); "
     "return true; }"
     "function f() public { g(3); }",
     "where d is 3\n"},
    {"error Poor(address who, uint has, string note); function f() public { revert Poor({has: 2 + "
     "3, note: \"x\", who: msg.sender}); }",
     "revert: Poor(a, 5, \"x\")\n"},
    {"function f() public { string memory why = \"too late\"; require(false, string.concat(why, "
     "\"!\")); }",
     "require failed: \"too late!\"\n"},
    {"function f() public { require(false, \"closed\"); }", "require failed: closed\n"},
    {"function f() public {}", "global: a calls f()\n"},
    {"string name = \"Ann\"; mapping(string => bytes) data; function f() public { name = "
     "\"Annette\"; data[name] = hex\"00ff\"; }",
     "a calls f()\n         name: \"Ann\" -> \"Annette\"\n         data[\"Annette\"]: 0x -> "
     "0x00ff\n"},
    {"string name = \"Ann\"; function f() public { bytes(name)[0] = \"E\"; }",
     "f()\n         name: \"Ann\" -> \"Enn\"\n"},
};

START_TEST(a_story_shows_the_values) {
    Shell shell = open_with(STORIES[_i].members, "'blocks': [[{'from': 'a', 'call': 'f'}]]");
    shell_run(&shell, "xtlcheck run s.json");
    assert_contains(shell.out, STORIES[_i].told);
    shell_close(&shell);
}
END_TEST

START_TEST(a_global_call_from_nobody_names_address_zero) {
    Shell shell = open_with("function f() public {}", "'blocks': [[{'call': 'f'}]]");
    assert_exit(&shell, 0, "xtlcheck run s.json");
    assert_contains(shell.out, "global: 0x0 calls f()");
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *members, *flags, *warning;
} WARNED[] = {
    {"function f() @address public { if (msg.sender == address(2)) { while (true) {} } }", "",
     "met the bound"},
    {"function f() @address public { relay@global g(); } function g() @global internal { "
     "relay@global h(); }"
     "function h() @global internal {}",
     "--reading literal", "a relay to g is stuck"},
};

START_TEST(a_warning_is_given_once_and_strict_heeds_it) {
    static const char *const commands[] = {"check s.json", "run s.json", "fuzz c.xtl --cases 20"};
    Shell shell = open_with(WARNED[_i].members,
                            "'blocks': [[{'from': 'a', 'call': 'f'}, {'from': 'a', 'call': 'f'}]]");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        assert_exit(&shell, 3, "xtlcheck %s %s --json --strict", commands[i], WARNED[_i].flags);
        assert_contains(text_at(shell.json, "results/0/reason"), "--strict");
        int count = 0;
        const cJSON *warning = NULL;
        cJSON_ArrayForEach (warning, member_at(shell.json, "results/0/warnings")) {
            count += strstr(text_at(warning, "message"), WARNED[_i].warning) != NULL;
        }
        ck_assert_int_eq(count, 1);
    }
    assert_exit(&shell, 0, "xtlcheck check s.json %s", WARNED[_i].flags);
    shell_close(&shell);
}
END_TEST

static const char SMALL[] =
    "uint n; address constant DEAD = address(0xdead);\n//@ always small: n < 3;\n"
    "//@ exclude wipe, DEAD;\n//@ allow order-dependence;\n"
    "function up() public { n = (n + 1) % 3; assert(msg.sender != DEAD && msg.sender != "
    "address(0)); }"
    "function wipe() public { n = 9; }";

START_TEST(a_pass_puts_properties_first_and_ends_with_what_it_held_fixed) {
    Shell shell = open_with(SMALL, "'blocks': [[{'from': 'a', 'call': 'up'}]]");
    assert_exit(&shell, 0,
                "xtlcheck fuzz c.xtl --cases 200 --engines 3 --order fifo --delay 2 --strict");
    ck_assert_ptr_null(strstr(shell.out, "bisimulation"));
    assert_contains(strstr(shell.out, "\nsmall "), "\nassertion ");
    assert_contains(strstr(shell.out, "\nassertion "), "13 theorems hold");
    assert_contains(
        shell.out,
        "held fixed: 3 engines, fifo relay order, delay up to 2 blocks, no call from address zero; "
        "excluded: wipe, DEAD; allowed: order-dependence\npass\n");
    assert_exit(&shell, 0, "xtlcheck check s.json --json");
    ck_assert_str_eq(text_at(shell.json, "results/0/held_fixed/summary"),
                     "2 engines, the default relay order, no delay; allowed: order-dependence");
    shell_close(&shell);
}
END_TEST

START_TEST(properties_on_a_bare_contract_are_checked_with_lawful_calls) {
    Shell shell = open_with(SMALL, "'blocks': []");
    shell_write(&shell, "true.properties", "always p: n < 5;");
    shell_write(&shell, "false.properties", "always p: n < 2;");
    assert_exit(&shell, 0, "xtlcheck check c.xtl --properties true.properties --json");
    ck_assert_int_gt(property_figure(shell.json, "small", "checks"), 8);
    assert_exit(&shell, 1, "xtlcheck check c.xtl --properties false.properties");
    shell_close(&shell);
}
END_TEST

START_TEST(a_replay_notices_a_repaired_contract) {
    Shell shell = open_with("function f(uint k) public { assert(k != 7); }", "'blocks': []");
    assert_exit(&shell, 1,
                "xtlcheck fuzz c.xtl --cases 200; cp xtlcheck-out/counterexamples/assertion.json "
                "kept.json; xtlcheck run kept.json");
    ck_assert_ptr_null(strstr(shell.err, "has changed"));
    assert_exit(&shell, 1, "sed -i s/assert/require/ c.xtl; xtlcheck run kept.json");
    assert_contains(shell.err, "c.xtl has changed since this case was saved");
    assert_exit(&shell, 1,
                "mkdir away; cd away; xtlcheck run ../xtlcheck-out/counterexamples/assertion.json");
    assert_contains(shell.err, "has changed");
    assert_exit(&shell, 0, "xtlcheck run kept.json --contract c.xtl");
    assert_exit(&shell, 2, "xtlcheck run kept.json --contract d.xtl");
    assert_exit(&shell, 2, "xtlcheck run c.xtl --contract c.xtl");
    shell_close(&shell);
}
END_TEST

START_TEST(the_default_folder_holds_the_last_result) {
    Shell shell = open_with("function f(uint k) public { require(k != 7); }", "'blocks': []");
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 200 && test ! -e xtlcheck-out");
    assert_exit(&shell, 1, "sed s/require/assert/ c.xtl >d.xtl; xtlcheck fuzz d.xtl --cases 200");
    assert_exit(&shell, 0,
                "xtlcheck fuzz c.xtl --cases 200 --json >last; cmp last xtlcheck-out/result.json");
    shell_close(&shell);
}
END_TEST

SUITE(verdicts) {
    tcase_add_test(tests, a_wait_is_so_many_empty_blocks);
    tcase_add_test(tests, the_longest_wait_keeps_its_digits);
    tcase_add_test(tests, a_call_runs_at_another_address);
    tcase_add_loop_test(tests, a_bad_wait_or_at_is_refused_at_its_line, 0, COUNT_OF(BAD));
    tcase_add_test(tests, each_site_has_one_finding);
    tcase_add_test(tests, fail_fast_ends_with_the_first_failing_case);
    tcase_add_test(tests, an_assert_in_a_constructor_is_an_assertion);
    tcase_add_loop_test(tests, a_story_shows_the_values, 0, COUNT_OF(STORIES));
    tcase_add_test(tests, a_global_call_from_nobody_names_address_zero);
    tcase_add_loop_test(tests, a_warning_is_given_once_and_strict_heeds_it, 0, COUNT_OF(WARNED));
    tcase_add_test(tests, a_pass_puts_properties_first_and_ends_with_what_it_held_fixed);
    tcase_add_test(tests, properties_on_a_bare_contract_are_checked_with_lawful_calls);
    tcase_add_test(tests, a_replay_notices_a_repaired_contract);
    tcase_add_test(tests, the_default_folder_holds_the_last_result);
}
