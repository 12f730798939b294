/* The scope rules, and what a relay may be sent to. */
#include <string.h>

#include "tests/support/compiling.h"

static const char DECLARATIONS[] =
    "struct S { uint n; uint[] list; } S @global world; S @engine shard; S @address own; S @uint32 "
    "plot; function onGlobal() @global {} function onEngine() @engine {} function onAddress(uint "
    "n) @address {} function onKey() @uint32 {} function bump(S storage s) internal { s.n++; } "
    "function peek(S storage s) internal view returns (uint) { return s.n; } ";

static const char *const ALLOWED[] = {
    "function f() @address { onAddress(msg.scope, 1); onAddress(1); }",
    "function f(address a) @engine { relay@a onAddress(1); relay@locals onEngine(); relay @ "
    "engines onEngine(); relay@global onGlobal(); }",
    "function f(uint32 k) @global { relay@k onKey(); relay@7 onKey(); relay@k () { plot.n = "
    "msg.scope; } }",
    "function f() @global { relay@global onGlobal(); relay@global h(); } function h() internal { "
    "world.n++; }",
    "function h() internal { shard.n++; } function f() @address { h(); } function g() @uint32 { "
    "h(); }",
    "function h() internal view returns (address) { return msg.scope; } function f() @address { "
    "h(); }",
    "function f() @address { bump(own); bump(shard); peek(world); } function g() @global { "
    "bump(world); }",
    "function f() @address { S storage p = world; own = p; S memory copy = p; copy.n = 1; }",
    "function e(S storage s) @engine internal { s.n++; } function f() @address { e(shard); }",
    "modifier counted() { own.n++; _; } function f() @address counted {}",
    "modifier keyed() { uint32 k = msg.scope; _; } function f() @uint32 keyed {}",
    "function never() internal { own.n = world.n++; }",
    "function f() @address { relay@global (var copy = own, uint[] list = own.list) { world = copy; "
    "world.list = list; } }",
};

static const char *const FORBIDDEN[][2] = {
    {"function f() @address { #world.list.push(1); }", "write the @global variable 'world'"},
    {"function f() @engine { #world.list.pop(); }", "write the @global variable 'world'"},
    {"function f() @address { delete #world; }", "write the @global variable 'world'"},
    {"function f() @address { (own.n, #world.n) = (1, 2); }", "write the @global variable 'world'"},
    {"function f(bool b) @address { (b ? own : #world).n++; }",
     "write the @global variable 'world'"},
    {"function f() @engine { #msg.scope; }", "no msg.scope"},
    {"function f() { #own.n; }", "read the @address variable 'own'"},
    {"function f() @address { #onAddress(msg.sender, 1); }", "must be msg.scope"},
    {"function h() internal { #world.n = 1; } function g() internal { h(); } function f() @address "
     "{ g(); }",
     "called from 'f'"},
    {"function h() internal { #onAddress(1); } function f() @address { h(); } function g() @engine "
     "{ h(); }",
     "called from 'g'"},
    {"function h() internal view { #msg.scope; } function f() @uint32 { h(); }", "msg.scope"},
    {"function h() internal { #shard.n; } function f() @address { h(); relay@global h(); }",
     "'shard'"},
    {"modifier counted() { #world.n++; _; } function f() @global counted {} function g() @address "
     "counted {}",
     "'g'"},
    {"function f() @address { relay@global () { #own.n; } }", "'own'"},
    {"function f(uint16 k) @address { relay@k () { #plot.n; } }", "@uint16"},
    {"uint @global x = #shard.n;", "'shard'"},
    {"function f() @address { S storage p = world; #p.n = 1; }", "'world'"},
    {"function f() @address { uint[] storage p = own.list; uint[] storage q = p; p = world.list; "
     "#q.pop(); }",
     "'world'"},
    {"function f() @engine { bump(world); }", "'bump'"},
    {"function at() internal view returns (uint, S storage) { return (1, world); } function f() "
     "@address { (, S storage p) = at(); delete #p.n; }",
     "'world'"},
    {"function e(S storage s) @engine internal {} function f() @address { e(#own); }", "'own'"},
    {"function f(address a) { relay@a #onEngine(); }", "'onEngine'"},
    {"function f(uint64 k) { relay@k #onKey(); }", "@uint64"},
    {"function f() { relay@engines #onGlobal(); }", "'onGlobal'"},
    {"function f(address a) { relay@a #f(a); }", "has no scope"},
    {"function f(int k) { relay@#k () {} }", "int256"},
    {"function f() { relay@#5 () {} }", "give it a type"},
    {"function f() { relay@global #bump(world); }", "storage parameter"},
    {"function f() view { #relay@global onGlobal(); }", "view"},
    {"mapping(uint => uint) m; function f() { relay@global (^#m) {} }", "mapping"},
    {"modifier m() { relay@global () { #_; } _; }", "relay"},
    {"function f() { while (true) { relay@global () { #break; } } }", "loop"},
};

static const char *declared(Arena *arena, const char *members) {
    return arena_format(arena, "contract C { %s %s }", DECLARATIONS, members);
}

static void judge(Arena *arena, const char *scope, const char *statement, char allowed) {
    const char *text =
        declared(arena, arena_format(arena, "function f() @%s { %s }", scope, statement));
    if (allowed == '+') {
        must_compile(arena, text);
    } else {
        must_refuse(text, "cannot");
    }
}

START_TEST(each_scope_reads_writes_and_calls_what_the_table_says) {
    static const char *const variables[] = {"world", "shard", "own", "plot"};
    static const char *const calls[] = {"onGlobal();", "onEngine();", "onAddress(1);", "onKey();"};
    static const struct {
        const char *scope, *reads, *changes;
    } rows[] = {
        {"global", "+---", "+---"},  {"engine", "++--", "-+--"}, {"local", "++--", "-+--"},
        {"address", "+++-", "-++-"}, {"uint32", "++-+", "-+-+"}, {"uint64", "++--", "-+--"},
    };
    Arena arena = {0};
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        for (size_t i = 0; i < COUNT_OF(variables); i++) {
            const char *scope = rows[row].scope;
            judge(&arena, scope, arena_format(&arena, "%s.n;", variables[i]), rows[row].reads[i]);
            judge(&arena, scope, arena_format(&arena, "%s.n = 1;", variables[i]),
                  rows[row].changes[i]);
            judge(&arena, scope, calls[i], rows[row].changes[i]);
        }
    }
    arena_free(&arena);
}
END_TEST

START_TEST(code_within_the_rules_is_accepted) {
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(ALLOWED); i++) {
        must_compile(&arena, declared(&arena, ALLOWED[i]));
    }
    arena_free(&arena);
}
END_TEST

START_TEST(no_helper_modifier_or_pointer_gets_round_them) {
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(FORBIDDEN); i++) {
        must_refuse(declared(&arena, FORBIDDEN[i][0]), FORBIDDEN[i][1]);
    }
    arena_free(&arena);
}
END_TEST

START_TEST(users_cannot_send_a_helper_that_needs_a_local_scope) {
    Arena arena = {0};
    const Contract *contract = must_compile(
        &arena,
        declared(&arena, "function outer() { inner(); } function inner() { own.n++; } function "
                         "reader() { world.n; } function f() @address { outer(); reader(); }"));
    assert_contains(function_named(contract, "inner")->not_for_users, "no scope");
    assert_contains(function_named(contract, "outer")->not_for_users, "no scope");
    ck_assert_ptr_null(function_named(contract, "reader")->not_for_users);
    arena_free(&arena);
}
END_TEST

START_TEST(relayed_code_that_reads_the_sender_gets_one_warning_a_place) {
    Arena arena = {0};
    const Contract *contract = must_compile(
        &arena, "contract C {\n"
                "modifier known() { msg.sender; _; }\n"
                "function who() internal view { tx.origin; }\n"
                "function a() @global known { who(); } function b() @global known {}\n"
                "function f() @address { msg.sender; relay@global a(); relay@global b(); } }");
    ck_assert_uint_eq(contract->warnings.count, 2);
    ck_assert_uint_eq(contract->warnings.items[0].line, 3);
    ck_assert_uint_eq(contract->warnings.items[1].line, 2);
    assert_contains(contract->warnings.items[0].message, "msg.sender");
    arena_free(&arena);
}
END_TEST

SUITE(lang_scopes) {
    tcase_add_test(tests, each_scope_reads_writes_and_calls_what_the_table_says);
    tcase_add_test(tests, code_within_the_rules_is_accepted);
    tcase_add_test(tests, no_helper_modifier_or_pointer_gets_round_them);
    tcase_add_test(tests, users_cannot_send_a_helper_that_needs_a_local_scope);
    tcase_add_test(tests, relayed_code_that_reads_the_sender_gets_one_warning_a_place);
}
