/* `run --script`. `make toolchain` runs such scripts on the simulator. */
#include <string.h>

#include "lang/base/text.h"
#include "tests/support/shell.h"

#define MEMBERS                                                                                    \
    "uint @address x; uint total;\n"                                                               \
    "function put(uint n) @address public { x = n; relay@global (^n) { total = n; } }\n"           \
    "function low() @address public { assert(total < 5); }\n"                                      \
    "function sign(int8 n) @address public {}\n"                                                   \
    "function list(uint[] memory ns) @address public {}\n"                                         \
    "function text(string memory s) @address public { assert(bytes(s).length > 0); }\n"            \
    "function keyed() @uint32 public {}\n"                                                         \
    "function each() @local public {}\n"                                                           \
    "function guest() @address public { assert(msg.sender == msg.scope); }\n"                      \
    "function open() public { assert(msg.sender == address(0)); }\n"                               \
    "function ahead() @address public { assert(x == total); }\n"

/* s.json, with " for every ' of `keys`. */
static Shell open_with(const char *more, const char *keys) {
    Shell shell = shell_open();
    Text text = {0};
    text_format(&text, "contract C {\n%s%s}\n", MEMBERS, more);
    shell_write(&shell, "c.xtl", text.items);
    text_clear(&text);
    text_format(&text, "{'contract': 'c.xtl', 'engines': 2, 'addresses': {'a': 2, 'b': 1}, %s}",
                keys);
    for (char *quote = text.items; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    shell_write(&shell, "s.json", text.items);
    text_free(&text);
    return shell;
}

#define CALL(name, args) "{'from': 'a', 'call': '" name "', 'args': [" args "]}"
#define ONE_CALL(name, args) "'blocks': [[" CALL(name, args) "]]"

START_TEST(a_failed_assert_is_a_script_that_fails_alike) {
    Shell shell = open_with("", "'blocks': [[" CALL("put", "'0x10'") "], [" CALL("low", "") "]]");
    assert_exit(&shell, 1, "xtlcheck run s.json --script out/my-case.xtlts");
    assert_exit(&shell, 0, "cmp c.xtl out/contract_of_my_case/C.xtl && cat out/my-case.xtlts");
    assert_contains(shell.out, "It violates assertion.");
    assert_contains(shell.out, "-order:1\n");
    assert_contains(shell.out, "C.put @1 (16)\nchain.run\nC.low @1 ()\nchain.run\n");
    assert_exit(&shell, 1, "xtlcheck run out/my-case.xtlts --engines 2 --json");
    ck_assert_int_eq(property_figure(shell.json, "assertion", "violations"), 1);
    assert_exit(&shell, 0, "xtlcheck lint out/my-case.xtlts");
    shell_close(&shell);
}
END_TEST

START_TEST(a_property_is_shown_by_comparing_the_state) {
    Shell shell = open_with("//@ settled small: total < 5;\n", ONE_CALL("put", "7"));
    assert_exit(&shell, 1, "xtlcheck run s.json --script s.xtlts");
    assert_exit(&shell, 0, "xtlcheck lint s.xtlts");
    assert_exit(&shell, 1, "xtlcheck run s.xtlts --engines 2 --json");
    ck_assert_int_gt(property_figure(shell.json, "small", "violations"), 0);
    ck_assert_int_eq(number_at(shell.json, "transactions/reverted"), 1);
    assert_exit(&shell, 1, "sed -i 's/(7)/(8)/' s.xtlts; xtlcheck run s.xtlts --engines 2 --json");
    ck_assert_int_eq(number_at(shell.json, "transactions/reverted"), 0);
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *more, *keys, *reason;
} REFUSED[] = {
    {"", ONE_CALL("sign", "-1"), "no negative number"},
    {"", ONE_CALL("list", "[1]"), "an argument of type uint256[]"},
    {"", ONE_CALL("text", "''"), "no empty string, and without that the case loses its violation"},
    {"", ONE_CALL("each", ""), "an @local function"},
    {"", ONE_CALL("open", ""), "global calls all come from address zero"},
    {"", "'blocks': [[{'key': 5, 'call': 'keyed'}]]", "at a key"},
    {"", "'blocks': [[{'from': 'a', 'at': 'b', 'call': 'guest'}]]", "only at its sender's address"},
    {"", "'state': {'global': {'total': 5}}, " ONE_CALL("low", ""), "cannot set the state"},
    {"function two() @address public { relay@global () { total = 1; } "
     "relay@global () { total = 2; } }\n",
     ONE_CALL("two", "") ", 'schedule': [{'block': 2, 'relays': {'global': {'first': [1]}}}]",
     "cannot order, delay or hasten relays"},
    {"function either() @address public { assert(total == 0); assert(total != 0); }\n",
     "'state': {'global': {'total': 5}}, " ONE_CALL("either", ""), "loses its violation"},
    {"function own() public { require(msg.sender != address(0)); }\n", ONE_CALL("own", ""),
     "address zero, and without that the case ends otherwise"},
    {"constructor() @global {}\n", ONE_CALL("low", ""), "cannot deploy this contract"},
    {"function buy() @address payable public { assert(msg.value == 0); }\n",
     "'blocks': [[{'from': 'a', 'call': 'buy', 'value': 1}]]", "calls have no value"},
    {"uint constant K = 1;\n", ONE_CALL("low", ""), "cannot build this contract"},
    {"constructor() { total = 5; }\n", ONE_CALL("low", ""), "drops constructors"},
};

START_TEST(what_no_script_can_say_is_refused_with_the_reason) {
    Shell shell = open_with(REFUSED[_i].more, REFUSED[_i].keys);
    assert_exit(&shell, 2, "xtlcheck run s.json --script s.xtlts");
    assert_contains(shell.err, "error: no script is written, because ");
    assert_contains(shell.err, REFUSED[_i].reason);
    assert_exit(&shell, 0, "test ! -e s.xtlts && test ! -e contract_of_s");
    shell_close(&shell);
}
END_TEST

START_TEST(what_the_violation_does_not_need_is_left_out) {
    Shell shell = open_with("", "'state': {'address': {'b': {'x': 5}}}, "
                                "'blocks': [[" CALL("put", "1") ", " CALL("ahead", "") "]]");
    assert_exit(&shell, 1, "xtlcheck run s.json --script s.xtlts");
    assert_exit(&shell, 1, "xtlcheck run s.xtlts --engines 2");
    shell_close(&shell);
}
END_TEST

START_TEST(a_name_like_an_extension_is_set_apart) {
    Shell shell = open_with("function solve() @address public {}\n", ONE_CALL("solve", ""));
    assert_exit(&shell, 0, "xtlcheck run s.json --script s.xtlts && xtlcheck lint s.xtlts");
    assert_exit(&shell, 0, "grep -F 'C. solve @1 ()' s.xtlts");
    shell_close(&shell);
}
END_TEST

START_TEST(no_input_is_replaced) {
    Shell shell = open_with("", ONE_CALL("put", "1"));
    assert_exit(&shell, 2, "xtlcheck run s.json --script s.json");
    assert_contains(shell.err, "ends in .xtlts");
    assert_exit(&shell, 0, "xtlcheck run s.json --script s.xtlts && cp s.xtlts before");
    assert_exit(&shell, 2, "xtlcheck run s.xtlts --script ./s.xtlts");
    assert_contains(shell.err, "this is an input");
    assert_exit(&shell, 0, "cmp s.xtlts before");
    shell_close(&shell);
}
END_TEST

SUITE(lint_export) {
    tcase_add_test(tests, a_failed_assert_is_a_script_that_fails_alike);
    tcase_add_test(tests, a_property_is_shown_by_comparing_the_state);
    tcase_add_loop_test(tests, what_no_script_can_say_is_refused_with_the_reason, 0,
                        COUNT_OF(REFUSED));
    tcase_add_test(tests, what_the_violation_does_not_need_is_left_out);
    tcase_add_test(tests, a_name_like_an_extension_is_set_apart);
    tcase_add_test(tests, no_input_is_replaced);
}
