/* Values, the time, hashes and events, from scenario to story; and all of a file's refusals. */
#include <stdio.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

static const char TILL[] =
    "contract Till {\n"
    "  uint @global first = msg.value; uint @address paid; uint @address relayed;\n"
    "  bytes32 @address digest; string @address note;\n"
    "  event Paid(address indexed who, uint amount); event Paid(string note);\n"
    "  constructor() payable {}\n"
    "  function pay() @address public payable {\n"
    "    paid += msg.value; emit Paid(msg.sender, msg.value); emit Paid(note);\n"
    "    require(msg.value != 13); relay@(msg.scope) again(); }\n"
    "  function again() @address public payable { relayed += msg.value + 1; }\n"
    "  function seal(string memory text, uint8 n) @address public {\n"
    "    note = text; digest = keccak256(abi.encodePacked(text, n)); }\n"
    "  function tell() @global public { emit Paid(\"all\"); }\n"
    "}\n";

static Shell shell;

static void open_shell(void) {
    shell = shell_open();
    shell_write(&shell, "c.xtl", TILL);
}

static void close_shell(void) {
    shell_close(&shell);
}

/* The members are written with ' for ". */
static void write_scenario(const char *members) {
    char text[1024];
    snprintf(text, sizeof text,
             "{'contract': 'c.xtl', 'engines': 3, 'addresses': {'a': 1, 'b': 2}, %s}", members);
    for (char *quote = text; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    shell_write(&shell, "s.json", text);
}

START_TEST(a_story_shows_values_and_events) {
    write_scenario(
        "'deployment': {'value': 4}, 'blocks': [[{'call': 'tell'},"
        "{'from': 'a', 'call': 'pay', 'value': 5},"
        "{'from': 'b', 'call': 'pay', 'value': '0xd', 'outcome': 'revert'},"
        "{'from': 'b', 'call': 'seal', 'args': ['', 0], 'value': 1, 'outcome': 'revert'}]],"
        "'expect': {'global': {'first': 4}, 'address': {'a': {'paid': 5, 'relayed': 1}}}");
    assert_exit(&shell, 0, "xtlcheck run s.json --full");
    assert_contains(shell.out, "calls tell()\n         emits Paid(\"all\")\n  local phase");
    assert_contains(shell.out, "a calls pay() with value 5\n");
    assert_contains(shell.out, "emits Paid(a, 5)\n         emits Paid(\"\")\n");
    assert_contains(shell.out, "b calls pay() with value 13\n         reverts at line 8");
    assert_contains(shell.out, "line 10: a value was sent to a function that is not payable");
}
END_TEST

/* Calls that differ only in these are different transactions. */
START_TEST(a_value_is_not_taken_for_a_sender) {
    write_scenario("'blocks': [[{'from': 'b', 'at': 'a', 'call': 'pay'},"
                   "{'from': 'a', 'call': 'pay', 'value': 2}, {'from': 'a', 'call': 'pay'},"
                   "{'from': 'b', 'at': 'a', 'call': 'pay', 'value': 1}]],"
                   "'expect': {'address': {'a': {'paid': 3}}}");
    assert_exit(&shell, 0, "xtlcheck %s s.json --jobs 2", _i ? "explore" : "run");
    if (_i == 0) {
        assert_contains(shell.out, "emits Paid(b, 0)");
        assert_contains(shell.out, "emits Paid(a, 2)");
        assert_contains(shell.out, "emits Paid(b, 1)");
    }
}
END_TEST

static const char *const BAD_VALUES[][2] = {
    {"-1", "uint256"},
    {"1.5", "whole"},
    {"true", "uint256"},
    {"'1 ether'", "1 ether"},
    {"'0x10000000000000000000000000000000000000000000000000000000000000000'", "uint256"},
};

START_TEST(a_bad_value_is_refused) {
    char members[256];
    snprintf(members, sizeof members, "'blocks': [[{'from': 'a', 'call': 'pay', 'value': %s}]]",
             BAD_VALUES[_i][0]);
    write_scenario(members);
    assert_exit(&shell, 2, "xtlcheck run s.json --json");
    assert_contains(text_at(shell.json, "error/message"), BAD_VALUES[_i][1]);
}
END_TEST

START_TEST(only_a_payable_constructor_takes_a_value) {
    shell_write(&shell, "c.xtl", _i ? "contract C { constructor() {} }" : "contract C {}");
    write_scenario("'deployment': {'value': 1}, 'blocks': []");
    assert_exit(&shell, 2, "xtlcheck run s.json");
    assert_contains(shell.err, "only if the constructor is payable");
}
END_TEST

START_TEST(a_counterexample_keeps_its_values_and_events) {
    shell_write(&shell, "p", "//@ always small: all(paid < first);\n");
    write_scenario(
        "'deployment': {'value': 4}, 'blocks': [[{'from': 'a', 'call': 'pay', 'value': 4}]]");
    assert_exit(&shell, 1, "xtlcheck check s.json --properties p --out found");
    assert_exit(&shell, 1, "xtlcheck run found/counterexamples/s-small.json");
    assert_contains(shell.out, "a calls pay() with value 4\n");
    assert_contains(shell.out, "first = 4\n");
    assert_exit(&shell, 1,
                "xtlcheck report found/result.json --out r; s=$?; cat r/*.html; exit $s");
    assert_contains(shell.out, "emits Paid(a, 4)");
    assert_contains(shell.out, "value 4");
}
END_TEST

START_TEST(a_bare_contract_is_sent_values) {
    shell_write(&shell, "p", "//@ always unpaid: all(paid == 0);\n");
    assert_exit(&shell, 1, "xtlcheck check c.xtl --properties p");
}
END_TEST

static const struct {
    const char *property;
    int code;
    const char *message;
} PROPERTIES[] = {
    {"after pay p: paid == old(paid) + msg.value", 0},
    {"after again p: msg.value == 0", 0},
    {"step p: msg.value < 5", 1, "msg.value = 5"},
    {"always p: block.timestamp == 1700000000 + block.number", 0},
    {"always p: block.timestamp - initial(block.timestamp) < 2", 1, "block.timestamp = 1700000002"},
    {"after seal p: digest == keccak256(abi.encodePacked(text, n))", 0},
    {"after seal p: digest == keccak256(abi.encode(text, n))", 1, "n = 99"},
    {"after seal p: digest == sha256(abi.encodePacked(text, n))", 1},
    {"always p: all(digest == 0 || digest == keccak256(abi.encodePacked(note, uint8(99))))", 0},
    {"always p: all(digest != keccak256(\"abc\"))", 1},
    {"always p: all(keccak256(bytes(note)) != keccak256(\"ab\"))", 1},
    {"always p: keccak256(abi.encode(2**255, -1)) == keccak256(abi.encode(-2**255, 2**256 - 1))",
     0},
    {"always p: keccak256(abi.encode(2**256 + first)) != 0", 2, "too wide"},
    {"always p: msg.value == 0", 2, "write 'step"},
    {"after seal p: keccak256(abi.encodePacked(n + 1)) != 0", 2, "has no width"},
    {"always p: keccak256(abi.encodePacked(1)) != 0", 2, "has no width"},
    {"always p: keccak256(first) != 0", 2, "takes one argument"},
    {"always p: abi.encode(first).length > 0", 2, "only inside keccak256"},
};

START_TEST(properties_read_them) {
    char line[256];
    snprintf(line, sizeof line, "//@ %s;\n", PROPERTIES[_i].property);
    shell_write(&shell, "p", line);
    write_scenario("'blocks': [[{'from': 'a', 'call': 'pay', 'value': 5},"
                   "{'from': 'b', 'call': 'seal', 'args': ['ab', 99]}]]");
    assert_exit(&shell, PROPERTIES[_i].code, "xtlcheck run s.json --properties p 2>&1");
    if (PROPERTIES[_i].message) {
        assert_contains(shell.out, PROPERTIES[_i].message);
    }
}
END_TEST

START_TEST(every_refusal_is_listed) {
    shell_write(&shell, "c.xtl", "contract C is B {\n function f() { now; }\n using L for uint; }");
    shell_write(&shell, "s.json",
                "{\"engines\": 1, \"blocks\": [],\n\"source\": \"contract C is B {\\n function f() "
                "{ now; }\\n using L for uint; }\"}");
    assert_exit(&shell, 2, "xtlcheck check %s --json --out o", _i ? "s.json" : "c.xtl");
    ck_assert(cJSON_Compare(member_at(shell.json, "error"), member_at(shell.json, "errors/0"), 1));
    ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "results/0/errors")), 3);
    ck_assert_int_eq(number_at(shell.json, "errors/2/line"), _i ? 2 : 3);
    assert_contains(text_at(shell.json, "errors/1/message"), "write block.timestamp");
    assert_exit(&shell, 2, "xtlcheck check %s", _i ? "s.json" : "c.xtl");
    assert_contains(shell.err, "error: 'using ... for'");
    assert_exit(&shell, 0, "xtlcheck report o/result.json --out r >&2; cat r/report.sarif");
    assert_contains(text_at(shell.json, "runs/0/results/2/message/text"), "using ... for");
}
END_TEST

SUITE(builtins) {
    tcase_add_checked_fixture(tests, open_shell, close_shell);
    tcase_add_test(tests, a_story_shows_values_and_events);
    tcase_add_loop_test(tests, a_value_is_not_taken_for_a_sender, 0, 2);
    tcase_add_loop_test(tests, a_bad_value_is_refused, 0, COUNT_OF(BAD_VALUES));
    tcase_add_loop_test(tests, only_a_payable_constructor_takes_a_value, 0, 2);
    tcase_add_test(tests, a_counterexample_keeps_its_values_and_events);
    tcase_add_test(tests, a_bare_contract_is_sent_values);
    tcase_add_loop_test(tests, properties_read_them, 0, COUNT_OF(PROPERTIES));
    tcase_add_loop_test(tests, every_refusal_is_listed, 0, 2);
}
