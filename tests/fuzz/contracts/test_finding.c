/* The contract fuzzer finds faults of each kind, shrinks them, and accuses no sound contract. */
#include <stdio.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

static const struct {
    const char *property;
    int calls;
    const char *needs, *members;
} FAULTS[] = {
    /* Computed values. */
    {"assertion", 1, "no reordering, and no delay",
     "function f(uint64 x) public { assert(uint(x) * x != 15241578750190521); }"},
    {"assertion", 1, NULL,
     "function f(uint64 x) public { assert((uint(x) * 48271 + 11) % 2147483647 != 987654321); }"},
    {"assertion", 1, NULL,
     "function f(bytes memory d) public {"
     " assert(!(d.length == 6 && d[0] == 0x13 && d[5] == 0xef)); }"},
    /* A value that is only in state. */
    {"assertion", 2, NULL,
     "mapping(uint => bool) live; uint id = 918273645;"
     "function place() public { id = id * 77 % 2**64; live[id] = true; }"
     "function cancel(uint k) public { assert(!live[k]); }"},
    /* Ordered steps. */
    {"safe", 5, NULL,
     "uint @address s; //@ always safe: all(s < 5);\n"
     "function a(uint k) @address public { s = s == 0 && k == 11111 ? 1 : 0; }"
     "function b(int k) @address public { s = s == 1 && k == -3333 ? 2 : 0; }"
     "function c(address k) @address public { s = s == 2 && k == msg.scope ? 3 : 0; }"
     "function d(bytes4 k) @address public { s = s == 3 && k == 0xcafebabe ? 4 : 0; }"
     "function e() @address public { s = s == 4 ? 5 : 0; }"},
    /* Senders. */
    {"assertion", 2, NULL,
     "bool open; function a() public { open = msg.sender == address(0x123456); }"
     "function b() public { assert(!open || msg.sender != address(0xabcdef)); }"},
    /* Blocks, delays and orders. */
    {"assertion", 2, "no delay",
     "uint due; function lock() public { due = block.number + 300; }"
     "function take() public { assert(due == 0 || block.number != due); }"},
    {"assertion", 2, "a relay to run 1 block late",
     "uint @address at; bool @address arrived;"
     "function go() @address public { at = block.number; relay@msg.scope () { arrived = true; } }"
     "function check() @address public { assert(at == 0 || block.number == at || arrived); }"},
    {"relay-reverts", 1, "--order fifo rules that out",
     "bool open; function go() @address public {"
     " relay@global () { open = true; } relay@global () { require(open); } }"},
    {"order-dependence", 2, "--order fifo allows",
     "address last; function f() @address public {"
     " relay@global (var who = msg.scope) { last = who; } }"},
    {"relays-settle", 1, NULL,
     "function f(uint k) @address public { if (k == 77777) { relay@msg.scope f(k); } }"},
    {"whole", 2, NULL,
     "uint @address held; uint total; //@ settled whole: sum(held) == total;\n"
     "function f(uint n) @address public { held += n; relay@global (^n) { total += n; } }"},
    /* A constructor that refuses small numbers. */
    {"assertion", 2, NULL,
     "uint cap; uint total; constructor(uint c) { require(c >= 1000000); cap = c; }"
     "function f(uint n) public { require(n <= cap); total += n; assert(total <= cap); }"},
};

static void write_contract(const Shell *shell, const char *members) {
    char text[2048];
    snprintf(text, sizeof text, "contract C { %s }\n", members);
    shell_write(shell, "c.xtl", text);
}

START_TEST(faults_are_found_shrunk_and_replayed) {
    Shell shell = shell_open();
    write_contract(&shell, FAULTS[_i].members);
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 2500 --jobs 1 --json");
    ck_assert_int_gt(property_figure(shell.json, FAULTS[_i].property, "violations"), 0);
    assert_exit(&shell, 1, "xtlcheck run xtlcheck-out/counterexamples/%s.json",
                FAULTS[_i].property);
    if (FAULTS[_i].needs) {
        assert_contains(shell.out, FAULTS[_i].needs);
    }
    assert_exit(&shell, 1, "xtlcheck run xtlcheck-out/counterexamples/%s.json --json",
                FAULTS[_i].property);
    ck_assert_int_gt(property_figure(shell.json, FAULTS[_i].property, "violations"), 0);
    ck_assert_int_eq(number_at(shell.json, "transactions/user"), FAULTS[_i].calls);
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *flags, *members;
} SOUND[] = {
    {"--delay 3",
     "uint @address held; uint total; //@ settled whole: sum(held) == total;\n"
     "function f(uint32 n) @address public { held += n; relay@global (^n) { total += n; } }"},
    {"--order fifo --delay 4",
     "bool open; function go() @address public {"
     " relay@global () { open = true; } relay@global () { require(open); } }"},
    {"--delay 0",
     "uint @address at; bool @address arrived;"
     "function go() @address public { at = block.number; relay@msg.scope () { arrived = true; } }"
     "function check() @address public { assert(at == 0 || block.number == at || arrived); }"},
    /* The state depends on delays, and on no order. */
    {"",
     "uint at; function f(bool k) @address public { relay@global (^k) { at = block.number; } }"},
    /* Long, but not so long that delays may be blamed on it. */
    {"--delay 50 --cases 60",
     "function f() @address public { relay@msg.scope g(600); }"
     "function g(uint n) @address internal { if (n > 0) { relay@msg.scope g(n - 1); } }"},
};

START_TEST(sound_contracts_pass) {
    Shell shell = shell_open();
    write_contract(&shell, SOUND[_i].members);
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --jobs 1 %s %s", SOUND[_i].flags,
                strstr(SOUND[_i].flags, "--cases") ? "" : "--cases 1500");
    shell_close(&shell);
}
END_TEST

START_TEST(arguments_and_senders_end_up_simple) {
    Shell shell = shell_open();
    write_contract(&shell, "function f(uint n, int m, uint[] memory list) @address public {"
                           " assert(n <= 1000 || m > -50 || list.length < 2); }");
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 1000");
    assert_contains(shell.out, "a calls f(1001, -50, [0, 0])");
    shell_close(&shell);
}
END_TEST

SUITE(contract_faults) {
    tcase_add_loop_test(tests, faults_are_found_shrunk_and_replayed, 0, COUNT_OF(FAULTS));
    tcase_add_loop_test(tests, sound_contracts_pass, 0, COUNT_OF(SOUND));
    tcase_add_test(tests, arguments_and_senders_end_up_simple);
}
