/* The contract fuzzer sends values, waits for timestamps, encodes arguments, and gets through
 * hashes. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

#define COMMIT "bytes32 @address seal; function commit(bytes32 h) @address public { seal = h; }"

static const struct {
    bool needs_solver;
    int calls;
    const char *story, *members;
} FAULTS[] = {
    {false, 1, "1000000000000000001",
     "function f() public payable { assert(msg.value <= 1 ether); }"},
    {false, 1, "370371",
     "function f() @address public payable {"
     " relay@global (var paid = msg.value) { assert(paid / 3 != 123457); } }"},
    {false, 1, "864199",
     "uint pot; constructor() payable { require(msg.value > 0); pot = msg.value / 7; }"
     "function f() public { assert(pot != 123457); }"},
    {true, 1, "f(1003)",
     "function f(uint16 n) public payable {"
     " require(msg.value == uint(n) * 3 gwei + 5); assert(msg.value + n != 3009000001008); }"},
    {true, 0, "deploy",
     "constructor(uint32 n) payable {"
     " require(msg.value == uint(n) * 7 + 1); assert(msg.value + n != 800001); }"},
    {false, 1, "f()", "function f() public { assert(block.timestamp != 1987654321); }"},
    {false, 2, "take()",
     "uint due; function lock() public { due = block.timestamp + 30 days; }"
     "function take() public { assert(due == 0 || block.timestamp != due); }"},
    {true, 1, "f()", "function f() public { assert(block.timestamp / 1 days % 365 != 77); }"},
    {false, 1, "f(0x",
     "struct Order { address who; uint16[] lots; string note; }"
     "function f(bytes calldata d) public { (Order memory o, bool b) = abi.decode(d, (Order, "
     "bool));"
     " assert(!b || o.who != msg.sender || o.lots.length == 0 || o.lots[0] != 777); }"},
    {true, 1, "0c3500",
     "function f(bytes memory d) public { (uint32 a, uint32 b) = abi.decode(d, (uint32, uint32));"
     " require(b == 3 * uint(a) + 1); assert(uint(a) + b != 3200001); }"},
    /* Each preimage ends up simple, so its commitment has followed it. */
    {false, 2, "reveal(5, 0)",
     COMMIT "function reveal(uint bid, uint salt) @address public {"
            " require(seal == sha256(abi.encode(bid, salt, msg.sender))); assert(bid < 5); }"},
    {false, 2, "reveal(\"\")",
     COMMIT "function reveal(string memory s) @address public {"
            " assert(seal != keccak256(bytes.concat(keccak256(bytes(s))))); }"},
    {false, 2, "reveal(0)", /* a key, which no comparison shows, behind relays */
     "mapping(bytes32 => bool) known;"
     "function commit(bytes32 h) @address public { relay@global (^h) { known[h] = true; } }"
     "function reveal(uint salt) @address public { relay@global (^salt, var who = msg.sender) {"
     " assert(!known[keccak256(abi.encodePacked(who, salt))]); } }"},
    {false, 4, "reveal(0)", /* two senders */
     "uint opened; mapping(address => bytes32) seals; mapping(address => bool) done;"
     "function commit(bytes32 h) public { require(opened == 0); seals[msg.sender] = h; }"
     "function reveal(uint salt) public {"
     " require(!done[msg.sender] && seals[msg.sender] == keccak256(abi.encode(salt, msg.sender)));"
     " done[msg.sender] = true; assert(++opened < 2); }"},
    {false, 1, "open(\"sesame\")",
     "function open(string memory s) public {"
     " assert(keccak256(bytes(s)) != keccak256(\"sesame\")); }"},
    {true, 2, "reveal(41152, 0)",
     COMMIT "function reveal(uint32 bid, uint salt) @address public payable {"
            " require(seal == keccak256(abi.encodePacked(bid, salt, msg.value)));"
            " require(msg.value == 2 * uint(bid) + 7); assert(msg.value + bid != 123463); }"},
    {true, 2, "reveal(300004)", /* the contract hashes both times */
     "bytes32 seal; function commit(uint32 x) public { require(x > 100000); seal = "
     "keccak256(abi.encode(3 * uint(x) + 1)); }"
     "function reveal(uint y) public { assert(y % 1000 != 4 || seal != keccak256(abi.encode(y))); "
     "}"},
};

START_TEST(faults_behind_built_ins_are_found_and_shrunk) {
    char text[2048];
    snprintf(text, sizeof text, "contract C { //@ allow order-dependence;\n%s }\n",
             FAULTS[_i].members);
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl", text);
    assert_exit(&shell, 1,
                "ln -s $(command -v xtlcheck) x; %s ./x fuzz c.xtl --cases 20000 --fail-fast "
                "--jobs 1 --corpus kept",
                FAULTS[_i].needs_solver ? "" : "PATH=/nowhere");
    assert_contains(shell.out, FAULTS[_i].story);
    assert_exit(&shell, 1, "xtlcheck run xtlcheck-out/counterexamples/assertion.json --json");
    ck_assert_int_eq(number_at(shell.json, "transactions/user"), FAULTS[_i].calls);
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 1 --fail-fast --jobs 1 --corpus kept");
    shell_close(&shell);
}
END_TEST

SUITE(contract_built_ins) {
    tcase_add_loop_test(tests, faults_behind_built_ins_are_found_and_shrunk, 0, COUNT_OF(FAULTS));
}
