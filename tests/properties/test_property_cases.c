/* Properties under `check` and `run`. */
#include <stdio.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

static const char CONTRACT[] = "contract C {\n"
                               "  uint @global last;\n"
                               "  //@ always small: last < 10;\n"
                               "  function put(uint n) @address external { relay@global (^n) { "
                               "require(n != 4); last = n; } }\n"
                               "  function test(bool ok) @address external { assert(ok); }\n"
                               "  function echo() @address external { relay@msg.scope echo(); }\n"
                               "}\n";

#define PUT(from, n) "{\"from\": \"" from "\", \"call\": \"put\", \"args\": [" #n "]}"
#define ASSERT_FALSE "{\"from\": \"a\", \"call\": \"test\", \"args\": [false]}"
#define ECHO "{\"from\": \"a\", \"call\": \"echo\"}"
#define SWAPPED ", \"other_schedule\": [{\"block\": 2, \"relays\": {\"global\": {\"first\": [1]}}}]"
#define VIOLATES(name) ", \"expect\": {\"violates\": [\"" name "\"]}"

static const struct {
    const char *calls, *more, *lines;
    int code;
    const char *violated;
} CASES[] = {
    {PUT("a", 1), "", "", 0, NULL},
    {PUT("a", 10) "," PUT("a", 1), "", "", 1, "small"},
    {PUT("a", 4), "", "", 1, "relay-reverts"},
    {ASSERT_FALSE, "", "", 1, "assertion"},
    {ECHO, "", "", 1, "relays-settle"},
    {PUT("a", 1) "," PUT("b", 2), "", "", 0, NULL},
    {PUT("a", 1) "," PUT("b", 2), SWAPPED, "", 1, "order-dependence"},
    {PUT("a", 1) "," PUT("b", 1), SWAPPED, "", 0, NULL},
    {PUT("a", 1) "," PUT("b", 2), SWAPPED, "//@ allow order-dependence;", 0, NULL},
    {PUT("a", 4) "," ECHO, "", "//@ allow relay-reverts, relays-settle;", 0, NULL},
    {ECHO, ", \"expect\": {\"global\": {\"last\": 5}}", "//@ allow relays-settle;", 3, NULL},
    {PUT("a", 1), "", "//@ settled zero: last == 0;", 1, "zero"},
    {PUT("a", 10), VIOLATES("small"), "", 0, "small"},
    {ECHO, VIOLATES("relays-settle"), "", 0, "relays-settle"},
    {PUT("a", 1), VIOLATES("small"), "", 1, NULL},
    {PUT("a", 10) "," PUT("a", 4), VIOLATES("small"), "", 1, "relay-reverts"},
    {PUT("a", 10), VIOLATES("smal"), "", 2, NULL},
    {PUT("a", 1), "", "//@ always ratio: 1 / (1 - last) > 0;", 2, NULL},
};

START_TEST(scenarios_are_held_to_properties) {
    Shell shell = shell_open();
    char scenario[1024];
    snprintf(scenario, sizeof scenario,
             "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1, \"b\": 2}, "
             "\"blocks\": [[%s]]%s}",
             CASES[_i].calls, CASES[_i].more);
    shell_write(&shell, "c.xtl", CONTRACT);
    shell_write(&shell, "s.json", scenario);
    shell_write(&shell, "more.txt", CASES[_i].lines);
    assert_exit(&shell, CASES[_i].code, "xtlcheck check s.json --properties more.txt --json");
    if (CASES[_i].violated) {
        ck_assert_int_gt(property_figure(shell.json, CASES[_i].violated, "violations"), 0);
    }
    if (CASES[_i].violated && CASES[_i].code == 1) {
        assert_exit(&shell, 1, "xtlcheck run xtlcheck-out/counterexamples/s-%s.json --json",
                    CASES[_i].violated);
        ck_assert_int_gt(property_figure(shell.json, CASES[_i].violated, "violations"), 0);
    }
    shell_close(&shell);
}
END_TEST

START_TEST(a_bare_contract_is_held_to_the_theorems_only) {
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl", CONTRACT);
    assert_exit(&shell, 0, "xtlcheck check c.xtl --json");
    ck_assert_int_eq(property_figure(shell.json, "small", "checks"), -1);
    shell_write(&shell, "d.xtl", "contract D { function f() public {}\n // @ always p: true;\n}");
    assert_exit(&shell, 2, "xtlcheck check d.xtl");
    assert_contains(shell.err, "d.xtl:2:2: error");
    shell_close(&shell);
}
END_TEST

SUITE(property_cases) {
    tcase_add_loop_test(tests, scenarios_are_held_to_properties, 0, COUNT_OF(CASES));
    tcase_add_test(tests, a_bare_contract_is_held_to_the_theorems_only);
}
