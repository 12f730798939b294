/* Checks that would check nothing say so, and lines that leave something out leave out no more. */
#include "lang/base/arena.h"
#include "lang/base/vec.h"
#include "tests/support/shell.h"

static Shell open_with(const char *members) {
    Arena arena = {0};
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl", arena_format(&arena, "contract C {\n%s\n}\n", members));
    arena_free(&arena);
    return shell;
}

#define STATE                                                                                      \
    "uint x; uint[] xs; uint @address own; uint @engine load;\n"                                   \
    "function f(uint8 n) @address external { own = n; load += n; relay@global g(n); }\n"           \
    "function g(uint n) @global internal { x += n; xs.push(1); }\n"                                \
    "function h() external { revert(); }\n"                                                        \
    "//@ exclude h;\n"

/* The lines begin at line 7. */
static const struct {
    const char *lines, *warning; /* NULL for none */
} WARNINGS[] = {
    {"// always p: x >= 0;", ":7:1: warning: this comment reads as a property line"},
    {"/// settled p: sum(own) >= 0;", "reads as a property line"},
    {"/* step p: x >=\n * old(x); */", "reads as a property line"},
    {"// after f p: own == n", "reads as a property line"},
    {"// always p: renamed >= 0;", "reads as a property line"},
    {"// allow order-dependence in x;", "reads as a property line"},
    {"// //@ always p: x == 0;", NULL},
    {"// always check the balance: it may be zero;", NULL},
    {"// step two: fetch > store;", NULL},
    {"// after this call, exclude the owner;", NULL},
    {"//@ always p: pending(f, n) == 0;", ":7:15: warning: 'f' is never relayed"},
    {"//@ always p: pending(g, n) >= 0;", NULL},
    {"//@ always p: all(own < 256 && load < 2**200);",
     ":7:32: warning: the engine variable 'load'"},
    {"//@ always p: sum(own + load) >= 0;", "the engine variable 'load'"},
    {"//@ always p: all(own <= load);", NULL},
    {"//@ always p: all(own < 256) && all(load < 2**200);", NULL},
    {"//@ always p: all(own < 256 && at(msg.scope, load) < 2**200);", NULL},
    {"//@ always p: all(n in xs: n < 1000);", ":7:28: warning: 'n' is an index"},
    {"//@ always p: all(i in xs: i > 0 ==> xs[i - 1] == 1);", NULL},
    {"//@ step p: x < old(x) ==> false;", ":7:13: warning: the premise 'x < old(x)' of 'p'"},
    {"//@ step p: all(own > old(own) ==> own > 255 ==> false);", "the premise 'own > 255'"},
    {"//@ step p: all(own > old(own) ==> own > 0);", NULL},
    {"//@ after h p: false;", "'p' was never judged, since no call of or relay to h committed"},
};

START_TEST(an_empty_check_gets_a_warning) {
    Arena arena = {0};
    Shell shell = open_with(arena_format(&arena, STATE "%s", WARNINGS[_i].lines));
    assert_exit(&shell, WARNINGS[_i].warning ? 3 : 0,
                "xtlcheck fuzz c.xtl --cases 40 --jobs 1 --strict");
    if (WARNINGS[_i].warning) {
        assert_contains(shell.err, WARNINGS[_i].warning);
    }
    shell_close(&shell);
    arena_free(&arena);
}
END_TEST

START_TEST(a_contract_with_nothing_to_check_gets_a_warning) {
    static const char *const bodies[] = {"}", "assert(x > 0); }", "} //@ forbid panic;",
                                         "} //@ step p: x > 0;", "relay@global () {} }"};
    Arena arena = {0};
    Shell shell =
        open_with(arena_format(&arena, "uint x; function f() external { x = 1; %s", bodies[_i]));
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 10 --jobs 1");
    ck_assert_int_eq(strstr(shell.err, "c.xtl:1:10: warning: C has nothing to check") != NULL, !_i);
    shell_close(&shell);
    arena_free(&arena);
}
END_TEST

/* An owner that holds nothing stays in range through the mapping, however that is reached. */
static const char *const DRAINED[] = {
    "all(own >= owed[msg.scope])",
    "sum(owed[msg.scope] - own) <= 0",
    "!any(owed[msg.scope] > own)",
    "count(own < books[0].owed[msg.scope]) == 0",
    "all(own >= local[msg.scope])",
    "all(own >= byKey[uint160(msg.scope)])",
    "all(i in books: all(own >= books[i].owed[msg.scope]))",
    "all(all(i in books: own >= books[i].owed[msg.scope]))",
    "all(own >= debt(msg.scope))",
    "all(covered())",
    "all(own >= numbered(msg.scope))",
};

START_TEST(an_aggregate_keeps_an_owner_that_a_mapping_names) {
    Arena arena = {0};
    Shell shell = open_with(arena_format(
        &arena,
        "struct Book { mapping(address => uint) owed; } Book[1] books; uint @address own;\n"
        "mapping(address => uint) owed; mapping(uint => uint) byKey;\n"
        "mapping(address => uint) @engine local;\n"
        "function fill() @address external { own = local[msg.scope] = 10;\n"
        "  relay@global (var a = msg.scope) { owed[a] = books[0].owed[a] = byKey[uint160(a)] = 10; "
        "} }\n"
        "function drain() @address external { own = 0; }\n"
        "function debt(address a) internal view returns (uint) { return owed[a]; }\n"
        "function numbered(address a) internal view returns (uint) { return byKey[uint160(a)]; }\n"
        "function covered() @address internal view returns (bool) { return own >= debt(msg.scope); "
        "}\n"
        "//@ always p: %s;",
        DRAINED[_i]));
    shell_write(&shell, "s.json",
                "{\"contract\": \"c.xtl\", \"engines\": 2, \"blocks\": [[{\"from\": \"0x77\", "
                "\"call\": \"fill\"}], [], [{\"from\": \"0x77\", \"call\": \"drain\"}]]}");
    assert_exit(&shell, 1, "xtlcheck check s.json --json");
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/0/transaction"), 3);
    assert_exit(&shell, 1, "xtlcheck explore s.json --reduce --jobs 1");
    shell_close(&shell);
    arena_free(&arena);
}
END_TEST

/* Each finding's last line is added in turn, and takes away that finding alone. */
START_TEST(a_finding_ends_with_the_line_that_allows_it) {
    Shell shell = open_with("uint x; uint y;\n"
                            "function f(uint8 n) @address external { relay@global (^n) {\n"
                            "  require(n != 1); x = y = n; } }\n"
                            "function g(uint8 n) @address external { relay@global h(n); }\n"
                            "function h(uint8 n) @global internal { check(n); }\n"
                            "function check(bool ok) internal {}\n"
                            "function check(uint8 n) internal { require(n != 2); }");
    shell_write(&shell, "p.txt", "");
    for (int left = 4; left > 0; left--) {
        assert_exit(&shell, 1,
                    "xtlcheck fuzz c.xtl --cases 300 --jobs 1 --properties p.txt --json");
        ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "results/0/findings")), left);
        const char *line = strstr(text_at(shell.json, "results/0/findings/0/message"), "//@ allow");
        ck_assert(line && !strchr(line, '\n') && strstr(line, " in "));
        shell_write(&shell, "line", line);
        assert_exit(&shell, 0, "(cat line; echo) >>p.txt");
    }
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 300 --jobs 1 --properties p.txt");
    shell_close(&shell);
}
END_TEST

/* These lines were valid before the property language had the words. */
START_TEST(a_contract_keeps_its_own_names) {
    Shell shell = open_with(
        "uint old = 1; uint[2] at = [uint(2), 3]; uint result = 4; address initiator = "
        "address(5);\n"
        "uint step = 6; uint reachable; uint exclude;\n"
        "function f() external returns (uint) { old++; return 9; }\n"
        "//@ always panic: old >= 1 && at[1] == 3 && result == 4 && initiator == address(5);\n"
        "//@ always step: step\n//@ == 6 + reachable + exclude;\n"
        "//@ after f both: old == old(old) + 1 && result == 4 && initiator == address(5);");
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 20 --jobs 1 --strict --json");
    ck_assert_int_gt(property_figure(shell.json, "both", "checks"), 0);
    shell_close(&shell);
}
END_TEST

SUITE(property_warnings) {
    tcase_add_loop_test(tests, an_empty_check_gets_a_warning, 0, COUNT_OF(WARNINGS));
    tcase_add_loop_test(tests, a_contract_with_nothing_to_check_gets_a_warning, 0, 5);
    tcase_add_loop_test(tests, an_aggregate_keeps_an_owner_that_a_mapping_names, 0,
                        COUNT_OF(DRAINED));
    tcase_add_test(tests, a_finding_ends_with_the_line_that_allows_it);
    tcase_add_test(tests, a_contract_keeps_its_own_names);
}
