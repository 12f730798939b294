/* A contract campaign's budget, summary, corpus and starting point. */
#include <stdlib.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

static const char SHOP[] =
    "contract Shop {\n"
    "  mapping(uint => uint) @address stock;\n"
    "  uint sold;\n"
    "  //@ always few: sold < 5000;\n"
    "  function add(uint k, uint n) @address public { stock[k] += n; stock[n] = k; }\n"
    "  function sell(uint k) @address public {\n"
    "    require(stock[k] > 0);\n"
    "    relay@global (var n = stock[k]) { sold = sold / 2 + n; }\n"
    "  }\n"
    "  function never(uint8 k) public {\n"
    "    require(k > 255);\n"
    "    sold = 0;\n"
    "  }\n"
    "}\n";

static Shell open_with(const char *contract) {
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl", contract);
    return shell;
}

START_TEST(jobs_change_no_byte) {
    Shell shell = open_with(SHOP);
    assert_exit(&shell, 0,
                "for j in 1 3; do xtlcheck fuzz c.xtl --cases 2000 --jobs $j --out o --corpus o/c "
                ">text; mv text o; mv o o$j; done; diff -r o1 o3 && ls o1/counterexamples");
    assert_contains(shell.out, "few.json\norder-dependence.json\nrelay-reverts.json");
    shell_close(&shell);
}
END_TEST

START_TEST(the_summary_counts_what_ran) {
    Shell shell = open_with(SHOP);
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 501 --json --out o");
    ck_assert_int_eq(number_at(shell.json, "cases"), 501);
    long long calls = 0;
    long long reverts = 0;
    const cJSON *function = NULL;
    cJSON_ArrayForEach (function, member_at(shell.json, "results/0/details/functions")) {
        calls += number_at(function, "calls");
        reverts += number_at(function, "reverts");
        if (strcmp(text_at(function, "name"), "never") == 0) {
            ck_assert_int_eq(number_at(function, "commonest_revert/line"), 11);
        }
    }
    ck_assert_int_eq(calls, number_at(shell.json, "transactions/user"));
    ck_assert_int_eq(reverts, number_at(shell.json, "transactions/reverted"));
    assert_contains(shell.err, "warning: never never committed");
    assert_exit(&shell, 0, "cat o/lcov.info");
    assert_contains(shell.out, "SF:c.xtl\n");
    assert_contains(shell.out, "BRF:4\nBRH:3\n");
    assert_contains(shell.out, "DA:12,0\nLF:7\nLH:6\nend_of_record\n");
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *contract, *reason;
} UNTESTED[] = {
    {"contract C { uint public n; function f(uint k) public { require(k < n); }"
     " function g() public view returns (uint) { return n; } }",
     "no call committed"},
    {"contract C { function f() internal {} }", "no function"},
    {"contract C { constructor(uint8 n) {} }", "no function"},
    {"contract C { function f(bool b) public { if (b) { new uint[](2**40); } } }", "limit"},
    {"contract C { constructor(uint8 n) { require(n > 255); } function f() public {} }",
     "deployed"},
    {"contract C { //@ allow relays-settle;\n //@ settled p: true;\n"
     " function f() public { relay@global f(); } }",
     "no case settled"},
};

START_TEST(what_tested_nothing_is_no_pass) {
    Shell shell = open_with(UNTESTED[_i].contract);
    assert_exit(&shell, 3, "xtlcheck fuzz c.xtl --cases 40");
    assert_contains(shell.out, UNTESTED[_i].reason);
    shell_close(&shell);
}
END_TEST

START_TEST(a_property_without_a_value_is_an_error) {
    Shell shell = open_with("contract C { uint n = 1; function f(uint k) public { n = k; }\n"
                            "//@ always p: 1 / n < 2;\n}");
    assert_exit(&shell, 2, "xtlcheck fuzz c.xtl --cases 200");
    assert_contains(shell.err, "c.xtl:2:17: error: property 'p' cannot be evaluated");
    assert_exit(&shell, 2, "xtlcheck run xtlcheck-out/counterexamples/cannot-evaluate.json");
    assert_contains(shell.out, "f(0)");
    shell_close(&shell);
}
END_TEST

START_TEST(a_timed_run_can_be_repeated) {
    Shell shell = open_with(SHOP);
    shell_run(&shell, "xtlcheck fuzz c.xtl --time 0.3 --json >timed");
    const char *flag = strstr(shell.err, "--cases ");
    ck_assert_ptr_nonnull(flag);
    unsigned long long cases = strtoull(flag + strlen("--cases "), NULL, 10);
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases %llu --json | cmp - timed", cases);
    shell_close(&shell);
}
END_TEST

START_TEST(shards_divide_the_cases) {
    Shell shell = open_with("contract C { uint n; function f(uint k) public { n = k; } }");
    long long calls[2];
    for (int k = 0; k < 2; k++) {
        assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 600 --shard %d/2 --json", k + 1);
        ck_assert_int_eq(number_at(shell.json, "cases"), 300);
        calls[k] = number_at(shell.json, "transactions/user");
    }
    ck_assert_int_ne(calls[0], calls[1]);
    shell_close(&shell);
}
END_TEST

START_TEST(a_corpus_carries_over) {
    Shell shell = open_with(SHOP);
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 2000 --corpus kept");
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 1 --seed 2 --corpus kept --json");
    ck_assert_int_gt(property_figure(shell.json, "few", "violations"), 0);
    ck_assert_int_gt(property_figure(shell.json, "order-dependence", "violations"), 0);
    shell_write(&shell, "kept/0.json", "{");
    shell_write(&shell, "d.xtl", "contract D { function add(uint k, uint n) @address public {} }");
    assert_exit(&shell, 0, "xtlcheck fuzz d.xtl --cases 10 --corpus kept");
    assert_contains(shell.err, "this corpus entry is skipped");
    assert_exit(&shell, 2, "xtlcheck fuzz d.xtl --cases 10 --corpus c.xtl");
    shell_close(&shell);
}
END_TEST

START_TEST(a_corpus_cannot_widen_the_freedom) {
    Shell shell =
        open_with("contract C { bool open; function go() @address public {"
                  " relay@global () { open = true; } relay@global () { assert(open); } } }");
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 300 --corpus kept");
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 300 --corpus kept --order fifo");
    shell_close(&shell);
}
END_TEST

START_TEST(a_scenario_is_the_starting_point) {
    Shell shell =
        open_with("contract C { uint @address funds; bool open;\n"
                  "//@ settled kept: sum(funds) == initial(sum(funds));\n"
                  "function start(uint k) public { relay@global (^k) { open = k == 3; } }\n"
                  "function lose(uint n) @address public { require(open); funds -= n; } }");
    shell_write(&shell, "s.json",
                "{\"contract\": \"c.xtl\", \"engines\": 3, \"addresses\": {\"x\": 1, \"rich\": 3},"
                " \"state\": {\"address\": {\"rich\": {\"funds\": 9}}},"
                " \"blocks\": [[{\"call\": \"start\", \"args\": [3]}]]}");
    assert_exit(&shell, 1, "xtlcheck fuzz s.json --cases 500");
    assert_contains(shell.out, "rich calls lose(1)");
    assert_exit(&shell, 1, "xtlcheck run xtlcheck-out/counterexamples/kept.json --json");
    ck_assert_int_eq(number_at(shell.json, "transactions/user"), 2);
    shell_close(&shell);
}
END_TEST

START_TEST(an_interrupted_run_is_inconclusive) {
    Shell shell = open_with("contract C { uint n; function f(uint k) public { n = k; } }");
    assert_exit(&shell, 3, "timeout --preserve-status -s INT 0.5 xtlcheck fuzz c.xtl --time 20");
    assert_contains(shell.out, "interrupted");
    shell_close(&shell);
}
END_TEST

START_TEST(a_loop_bound_is_learnt_and_hides_no_fault) {
    Shell shell = open_with("contract C { uint total; bool odd;\n"
                            "//@ always modest: total < 2**200;\n//@ always even: !odd;\n"
                            "function f(uint n, uint amount) public {\n"
                            "  if (n == 987654321987) { odd = true; return; }\n"
                            "  for (uint i = 0; i < n; i++) {}\n"
                            "  total = amount; } }");
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 6000 --json");
    ck_assert_int_gt(property_figure(shell.json, "modest", "violations"), 0);
    ck_assert_int_gt(property_figure(shell.json, "even", "violations"), 0);
    ck_assert_int_le(number_at(shell.json, "transactions/reverted"), 10);
    shell_close(&shell);
}
END_TEST

START_TEST(a_middling_cause_of_runaways_is_learnt) {
    Shell shell = open_with("contract C { uint last; function f(uint8 n) public { last = n;\n"
                            "  if (n >= 20) { for (uint i = 0; i < 30000; i++) {} revert(); } } }");
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 3000 --json");
    ck_assert_int_gt(number_at(shell.json, "transactions/reverted"), 0);
    ck_assert_int_le(number_at(shell.json, "transactions/reverted"), 32);
    shell_close(&shell);
}
END_TEST

SUITE(contract_campaign) {
    tcase_add_test(tests, jobs_change_no_byte);
    tcase_add_test(tests, the_summary_counts_what_ran);
    tcase_add_loop_test(tests, what_tested_nothing_is_no_pass, 0, COUNT_OF(UNTESTED));
    tcase_add_test(tests, a_property_without_a_value_is_an_error);
    tcase_add_test(tests, a_timed_run_can_be_repeated);
    tcase_add_test(tests, shards_divide_the_cases);
    tcase_add_test(tests, a_corpus_carries_over);
    tcase_add_test(tests, a_corpus_cannot_widen_the_freedom);
    tcase_add_test(tests, a_scenario_is_the_starting_point);
    tcase_add_test(tests, a_loop_bound_is_learnt_and_hides_no_fault);
    tcase_add_test(tests, a_middling_cause_of_runaways_is_learnt);
    tcase_add_test(tests, an_interrupted_run_is_inconclusive);
}
