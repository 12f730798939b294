/* A refusal names its place and its cause. */
#include "tests/support/compiling.h"

static const char *const UNSUPPORTED_FILES[][2] = {
    {"#import \"a.sol\"; contract C {}", "import"},
    {"#library L {} contract C {}", "library"},
    {"#interface I {} contract C {}", "interface"},
    {"#abstract contract C {}", "inheritance"},
    {"contract C #is B {}", "inheritance"},
    {"contract B {} #contract C is B {}", "inheritance"},
    {"contract B {} #contract C {}", "several contracts"},
    {"#type T is uint; contract C {}", "user-defined value types"},
    {"#pragma solidity ^0.7.6; contract C {}", "version"},
    {"contract C { #using L for uint; }", "library"},
    {"contract C { function f() public #virtual {} }", "inheritance"},
    {"pragma abicoder v1; contract C { uint n = #abi.decode(\"\", (uint)); }", "abicoder"},
    {"contract C { #receive() external {} }", "receive"},
    {"contract C { #fallback() external {} }", "fallback"},
    {"contract C { function f() external#; }", "without a body"},
    {"contract C { #function (uint) internal g; }", "function types"},
    {"contract C { function f(#function () internal g) internal {} }", "function types"},
    {"contract C { #ufixed128x18 rate; }", "fixed-point"},
    {"contract C { uint #transient lock; }", "transient"},
    {"contract C { string s; function h() returns (string memory) { string.concat(s, #h()); } }",
     "after a part in storage"},
    {"contract C { #C other; }", "external calls"},
    {"contract C { uint @#shard x; }", "@shard"},
    {"contract C { #constructor() @address {} }", "constructor"},
    {"contract C { string @address name = #\"x\"; }", "initial value"},
    {"contract C { address @address owner = #msg.sender; }", "initial value"},
    {"contract C { uint8 constant A = 200; uint8 constant B = #A + A; }", "overflows"},
};

static const char *const UNSUPPORTED_STATEMENTS[][2] = {
    {"#assembly { let x := 1 }", "assembly"},
    {"#try this.f() {} catch {}", "try"},
    {"#this.f();", "external calls"},
    {"#super.f();", "inheritance"},
    {"#ripemd160(\"a\");", "ripemd160"},
    {"#abi.encodeWithSignature(\"f()\");", "abi.encodeWithSignature"},
    {"data = #msg.data;", "msg.data"},
    {"n = #block.chainid;", "block.chainid"},
    {"n = a.#balance;", "ether"},
    {"a.#transfer(1);", "transfer"},
    {"a.call#{value: 1}(\"\");", "external calls"},
    {"#selfdestruct(a);", "selfdestruct"},
    {"new #C();", "external calls"},
    {"data[1#:2];", "slices"},
    {"#f;", "function types"},
    {"#var x = 1;", "var"},
    {"#type(uint).name;", "type(uint256).name"},
    {"n > 0 ? #require(true) : f(a, n, data);", "inside an expression"},
    {"two({y: n++, #x: n});", "named arguments"},
};

static const char *const MISTAKES[][2] = {
    {"uint total; function f() { #totl = 1; }", "did you mean 'total'?"},
    {"function f(uint amount) { #ammount; }", "did you mean 'amount'?"},
    {"struct S { uint weight; } S s; function f() { s.#wieght; }", "did you mean 'weight'?"},
    {"enum E { Open } function f() { E.#open; }", "did you mean 'Open'?"},
    {"uint[] a; function f() { a.#lenght; }", "did you mean 'length'?"},
    {"function f(uint count) { f({#cuont: 1}); }", "did you mean 'count'?"},
    {"function f() { #msg.sendr; }", "did you mean 'sender'?"},
    {"function f() { #requier(true); }", "did you mean 'require'?"},
    {"function f() { relay@#local f(); }", "did you mean 'locals'?"},
    {"#unit256 x;", "did you mean 'uint256'?"},
    {"uint @#globl x;", "did you mean 'global'?"},
    {"#fuction f() {}", "did you mean 'function'?"},
    {"string s = #“a”;", "curly quote"},
    {"string s = \"#é\";", "unicode"},
    {"string s = unicode\"#"
     "\xef"
     "\xbf"
     "\xbd"
     "\";",
     "not UTF-8"},
    {"int x = 1 #– 2;", "dash"},
    {"uint x#；", "full-width"},
    {"uint w#"
     "\xe2"
     "\x80"
     "\x8b"
     "x;",
     "invisible"},
    {"uint x = 1#,5 ether;", "decimal comma"},
    {"uint x = #010;", "leading zero"},
    {"string s = #\"open;", "not closed"},
    {"#/* open", "never closed"},
    {"function f(uint x) { x = 1#\n x = 2; }", "expected ';'"},
    {"function f() { if (true) { \n #function g() {}", "'}' missing"},
    {"function f(uint x, int y) { x #+ y; }", "uint256 and int256"},
    {"function f(uint x) { uint8 y = #x; }", "explicit conversion"},
    {"function f() { uint8 y = #256; }", "the number 256"},
    {"function f(#string s) {}", "data location"},
    {"uint x; function f() view { #x = 1; }", "declared view"},
    {"uint constant A = B; uint constant B = #A;", "in terms of itself"},
    {"function f(uint x) { relay@global () { #x; } }", "add ^x"},
    {"uint[] a; function f() { uint[] storage p; g((p = a).length); #p.pop(); } function g(uint n) "
     "{}",
     "before it is assigned"},
    {"uint x; bool #x;", "already declared"},
};

START_TEST(what_is_outside_the_subset_is_refused_by_name) {
    for (size_t i = 0; i < COUNT_OF(UNSUPPORTED_FILES); i++) {
        must_refuse(UNSUPPORTED_FILES[i][0], UNSUPPORTED_FILES[i][1]);
        must_refuse(UNSUPPORTED_FILES[i][0], "not supported");
    }
}
END_TEST

START_TEST(so_are_statements_outside_it) {
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(UNSUPPORTED_STATEMENTS); i++) {
        const char *text = arena_format(&arena,
                                        "contract C { function two(uint x, uint y) {} function "
                                        "f(address a, uint n, bytes calldata data) { %s } }",
                                        UNSUPPORTED_STATEMENTS[i][0]);
        must_refuse(text, UNSUPPORTED_STATEMENTS[i][1]);
        must_refuse(text, "not supported");
    }
    arena_free(&arena);
}
END_TEST

START_TEST(a_mistake_gets_its_cause_or_a_suggestion) {
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(MISTAKES); i++) {
        must_refuse(in_contract(&arena, MISTAKES[i][0]), MISTAKES[i][1]);
    }
    arena_free(&arena);
}
END_TEST

START_TEST(a_file_must_hold_a_contract) {
    must_refuse("#", "no contract");
    must_refuse("#// nothing\n", "no contract");
    must_refuse("contract C {#", "the text ends");
}
END_TEST

SUITE(lang_refusals) {
    tcase_add_test(tests, what_is_outside_the_subset_is_refused_by_name);
    tcase_add_test(tests, so_are_statements_outside_it);
    tcase_add_test(tests, a_mistake_gets_its_cause_or_a_suggestion);
    tcase_add_test(tests, a_file_must_hold_a_contract);
}
