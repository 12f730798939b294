/* A refusal names its place and its cause. */
#include "tests/support/compiling.h"

static const char *const UNSUPPORTED_FILES[][2] = {
    {"#import \"a.sol\"; contract C {}", "import"},
    {"#library L {} contract C {}", "library"},
    {"#interface I {} contract C {}", "interface"},
    {"#abstract contract C {}", "inheritance"},
    {"contract C #is B {}", "inheritance"},
    {"contract B {} contract C #is B {}", "inheritance"},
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
    {"contract C { uint[] s; function h() { abi.encode(s, #s[0]++); } }", "an earlier one"},
    {"contract C { uint[] s; function h() { abi.encode(s, #1 + s.push()); } }", "an earlier one"},
    {"contract C { uint[] s; function h(uint[] storage p) internal { abi.encode(s, #p[0] = 1); } }",
     "an earlier one"},
    {"contract C { uint[1] s; function h(uint[1] storage p) internal { abi.encode(p, #s[0]++); } }",
     "an earlier one"},
    {"contract C { error E(); bytes4 s = E.#selector; }", "bytes4(keccak256("},
    {"contract C { string s = #type(C).name; }", "as a string"},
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
    {"f#{value: 1}(a, n, data);", "external calls"},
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
    {"function f(bytes memory d) { abi.decode(d, (string #memory)); }", "always in memory"},
    {"uint x; bool #x;", "already declared"},
};

/* The text without its marks. */
static const Source *unmarked(Arena *arena, const char *marked) {
    Text text = {0};
    for (const char *at = marked; *at; at++) {
        text_append(&text, at, *at != '#');
    }
    const Source *source = source_from_text(arena, "t.xtl", text.items, text.count);
    text_free(&text);
    return source;
}

/* What to write instead follows a semicolon. */
static void must_advise(const char *text) {
    Arena arena = {0};
    Diagnostic error;
    ck_assert_ptr_null(compile(&arena, unmarked(&arena, text), &error));
    const char *words = strstr(error.message, "not supported");
    ck_assert_msg(words && strstr(words, "; "), "no advice: %s", error.message);
    arena_free(&arena);
}

/* There is an error at each mark, and nowhere else. */
static const char *const SEVERAL[] = {
    "#import {A} from \"a.sol\"; #import \"b.sol\"; #type T is uint;\n"
    "#interface I { function f() external; } #library L { function g() internal {} }\n"
    "#abstract contract B { function h() public #virtual#; modifier m() #virtual { _; } }\n"
    "contract C #is B, D(1, 2) { #using L for uint; uint public #override(B) x;\n"
    "  #receive() external payable { #gasleft(); } #fallback() external {}\n"
    "  function h() public #override m { #assembly (\"memory-safe\") { let a := mload(0) }\n"
    "    #try #this.h() { #now; } catch Error(string memory) { #msg.data; } catch { #tx.gasprice; "
    "} } }",

    /* In one statement, and in those that an error in a condition or a declaration would hide. */
    "contract C { address payable owner; event E(uint a, uint b);\n"
    "  function f(bytes calldata d) public { owner.#transfer(address(#this).balance);\n"
    "    address payable to = payable(#block.coinbase); to.#send(1);\n"
    "    if (#gasleft() > #block.gaslimit) { #selfdestruct(to); } else to.#code;\n"
    "    for (uint i = #now; i < owner.#balance; i += #block.basefee) d[i#:];\n"
    "    require(#ecrecover(#blockhash(1), 0, 0, 0) == owner); emit E(#now, #now);\n"
    "    (bool ok, ) = to.#call#{value: 1}(\"\");\n"
    "    relay@#block.coinbase (uint a = #now) { #gasleft(); } } }",

    "#import \"a.sol\"; contract C { function f() public { payable(owner()).#transfer(1);\n"
    "  abi.decode(#msg.data, (uint, #ufixed)); } }",

    /* Behind declarations that fail. What only follows from those is not reported. */
    "#import \"a.sol\"; contract C { struct S { Token t; } S s; Token public token;\n"
    "  uint constant K = #block.chainid + #now; uint start = #now; #ufixed rate;\n"
    "  #function (uint) external view returns (uint) hook; uint #transient lock; uint @#shard z;\n"
    "  function f(Token t, address a) public returns (uint) { t.mint(s.t); return a.#balance; }\n"
    "  function f(uint n) public onlyOwner(n) m(1) { f(1); token.burn(K); #gasleft(); }\n"
    "  modifier m(Token t) { #msg.sig; _; } modifier unused { #var v = 1 #years; _; } }",

    /* A mistake that is met first hides nothing, and a syntax error ends the search. */
    "contract C { function f() public { #totl = 1; alsoUnknown = 2; #now; } }",
    "#import \"a.sol\"; contract C #is B { function f() public { now; 1 + #; } using L for uint; }",
};

START_TEST(one_run_finds_all_that_is_not_supported) {
    Arena arena = {0};
    const Source *source = unmarked(&arena, SEVERAL[_i]);
    Diagnostic first;
    ck_assert_ptr_null(compile(&arena, source, &first));
    const Diagnostic *error = &first;
    size_t marks = 0;
    for (const char *at = SEVERAL[_i]; (at = strchr(at, '#')); at++, error = error->next) {
        LineColumn place = source_locate(source, (Position)((size_t)(at - SEVERAL[_i]) - marks++));
        ck_assert_msg(error && error->line == place.line && error->column == place.column,
                      "at %u:%u, not %u:%u: %s", error ? error->line : 0, error ? error->column : 0,
                      place.line, place.column, error ? error->message : "nothing");
    }
    ck_assert_msg(!error, "also %s", error ? error->message : "");
    arena_free(&arena);
}
END_TEST

START_TEST(the_search_for_more_ends) {
    static const char *const statements[] = {"now;", "assembly {}", "unknown;"};
    Arena arena = {0};
    Text body = {0};
    for (size_t i = 0; i < 30000; i++) {
        text_add(&body, statements[_i]);
    }
    const char *text = arena_format(&arena, "contract C { function f() { %s } }", body.items);
    Diagnostic first;
    ck_assert_ptr_null(compile(&arena, unmarked(&arena, text), &first));
    size_t count = 0;
    for (const Diagnostic *error = &first; error; error = error->next) {
        count++;
    }
    ck_assert_uint_eq(count, _i < 2 ? MAX_ERRORS : 1);
    text_free(&body);
    arena_free(&arena);
}
END_TEST

START_TEST(a_refusal_says_what_the_toolchain_cannot_build) {
    static const char *const unbuildable[] = {
        "contract C is B {}", "library L {} contract C {}", "interface I {} contract C {}",
        "contract B {} contract C {}", "contract C { function f() { assembly {} } }"};
    for (size_t i = 0; i < COUNT_OF(unbuildable); i++) {
        must_refuse(unbuildable[i], "toolchain cannot build it either");
    }
}
END_TEST

START_TEST(what_is_outside_the_subset_is_refused_by_name) {
    for (size_t i = 0; i < COUNT_OF(UNSUPPORTED_FILES); i++) {
        must_refuse(UNSUPPORTED_FILES[i][0], UNSUPPORTED_FILES[i][1]);
        must_advise(UNSUPPORTED_FILES[i][0]);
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
        must_advise(text);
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
    tcase_add_loop_test(tests, one_run_finds_all_that_is_not_supported, 0, COUNT_OF(SEVERAL));
    tcase_add_loop_test(tests, the_search_for_more_ends, 0, 3);
    tcase_add_test(tests, a_refusal_says_what_the_toolchain_cannot_build);
    tcase_add_test(tests, a_file_must_hold_a_contract);
}
