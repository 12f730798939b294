/* The contract fuzzer solves what it cannot guess, and does no harm when Z3 is missing or fails. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

#define TOWER "$ROOT/tests/fuzz/concolic/tower.xtl"

static Shell open_with(const char *members) {
    char text[2048];
    snprintf(text, sizeof text, "contract C { %s }\n", members);
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl", text);
    return shell;
}

static const struct {
    const char *property, *story, *members;
} SOLVED[] = {
    {"assertion", "f(", /* a field of bits */
     "function f(uint x) public { assert(uint32(x >> 100) != 0xdeadbeef); }"},
    {"assertion", "f(", /* through a relay's argument */
     "function f(uint x) @address public { relay@global (var y = x ^ 0xdeadbeefcafe) {"
     " assert(y != 0x123456789abcdef); } }"},
    {"assertion", "f(-40001, 120010)",
     "function f(int64 x, int64 y) public { require(3 * x + y == 7); assert(x - y != -160011); }"},
    {"assertion", "f([70001, 140009])",
     "function f(uint32[2] memory v) public {"
     " require(v[1] == 2 * v[0] + 7); assert(v[0] + v[1] != 210010); }"},
    {"assertion", "g(370378)", /* through the state, from the constructor */
     "uint k; constructor(uint32 c) { k = 3 * uint(c) + 10; }"
     "function g(uint x) public { require(x == k); assert(x / 3 != 123459); }"},
    {"assertion", "f(", /* a wait */
     "function f(uint32 x) public {"
     " require(block.number == 5 * uint(x) + 3 && x > 0); assert(x % 77773 != 77772); }"},
    {"relay-reverts", "f(", /* a fault */
     "function f(uint32 x, uint32 y) @address public { require(y == x + 5001);"
     " relay@global (^x, ^y) { int q = 1 / (int(uint(x)) + int(uint(y)) - 805003); } }"},
    {"unlucky", "f(41152, 82311)", /* a property's comparison */
     "uint last; //@ always unlucky: last != 123463;\n"
     "function f(uint32 x, uint32 y) public { require(y == 2 * x + 7); last = x + y; }"},
    {"unlucky", "f(",
     "uint @address own; //@ always unlucky: sum(own) != 987654321;\n"
     "function f(uint32 x, uint32 y) @address public { require(y == x + 900); own = x + y + 1; }"},
};

START_TEST(values_are_solved_for) {
    Shell shell = open_with(SOLVED[_i].members);
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --fail-fast --jobs 1 --json");
    assert_exit(&shell, 1, "xtlcheck run xtlcheck-out/counterexamples/%s.json",
                SOLVED[_i].property);
    assert_contains(shell.out, SOLVED[_i].story);
    shell_close(&shell);
}
END_TEST

START_TEST(a_maze_is_solved_alike_for_any_jobs) {
    Shell shell = shell_open();
    assert_exit(&shell, 0,
                "for j in 1 3; do xtlcheck fuzz " TOWER
                " --cases 12000 --jobs $j --json >$j; done; "
                "cmp 1 3 && cat 1");
    ck_assert_int_gt(number_at(shell.json, "results/0/details/solved"), 0);
    uint64_t found = 0;
    const cJSON *finding = NULL;
    cJSON_ArrayForEach (finding, member_at(shell.json, "results/0/findings")) {
        found |= (uint64_t)1 << number_at(finding, "place/line");
    }
    assert_exit(&shell, 0, "grep -n '// fails' " TOWER);
    uint64_t marked = 0;
    for (const char *line = shell.out; *line; line = strchr(line, '\n') + 1) {
        marked |= (uint64_t)1 << strtoul(line, NULL, 10);
    }
    ck_assert_uint_eq(found, marked);
    shell_close(&shell);
}
END_TEST

/* One assert needs no solver, and the other has it asked. */
static const char EASY_AND_HARD[] =
    "function easy(uint8 x) public { assert(x != 7); }"
    "function hard(uint32 x, uint32 y) public { assert(uint(x) * 6 + uint(y) * 4 != 99999); }";

static const struct {
    const char *script, *warning;
} BROKEN_SOLVERS[] = {
    {NULL, "warning: the solver Z3 is not installed"},
    {"exit 1", "warning: the solver Z3 failed"},
    {"exec /bin/sleep 60", "warning: the solver Z3 failed"},
    {"while read -r line; do case $line in *end-of-reply*) echo what; echo end-of-reply; esac; "
     "done",
     "warning: the solver Z3 failed"},
};

static void install_solver(Shell *shell, const char *script) {
    char text[256];
    snprintf(text, sizeof text, "#!/bin/sh\n%s\n", script);
    shell_write(shell, "bin/z3", text);
    assert_exit(shell, 0, "chmod +x bin/z3");
}

START_TEST(the_search_goes_on_without_a_solver) {
    Shell shell = open_with(EASY_AND_HARD);
    if (BROKEN_SOLVERS[_i].script) {
        install_solver(&shell, BROKEN_SOLVERS[_i].script);
    }
    assert_exit(&shell, 1,
                "ln -s $(command -v xtlcheck) x; PATH=$PWD/bin ./x fuzz c.xtl --cases 4000 --jobs "
                "1 --json");
    ck_assert_int_eq(number_at(shell.json, "cases"), 4000);
    assert_contains(shell.err, BROKEN_SOLVERS[_i].warning);
    shell_close(&shell);
}
END_TEST

static const char *const SIGNALS[] = {"INT", "TERM", "KILL"};

/* A shell has its background jobs ignore SIGINT, so the signal comes from the background. */
START_TEST(no_solver_outlives_a_signal) {
    Shell shell = open_with(EASY_AND_HARD);
    install_solver(&shell, "echo $$ $PPID >pipe; exec sleep 60");
    assert_exit(
        &shell, 0,
        "mkfifo pipe; (read -r solver parent <pipe; echo $solver >pid; kill -%s $parent) & "
        "PATH=$PWD/bin:$PATH xtlcheck fuzz c.xtl --cases 100000000 --jobs 2; wait; "
        "for try in $(seq 100); do grep -qs 'State:.[RSD]' /proc/$(cat pid)/status || exit 0; "
        "sleep 0.1; done; exit 1",
        SIGNALS[_i]);
    shell_close(&shell);
}
END_TEST

SUITE(concolic) {
    tcase_add_loop_test(tests, values_are_solved_for, 0, COUNT_OF(SOLVED));
    tcase_add_test(tests, a_maze_is_solved_alike_for_any_jobs);
    tcase_add_loop_test(tests, the_search_goes_on_without_a_solver, 0, COUNT_OF(BROKEN_SOLVERS));
    tcase_add_loop_test(tests, no_solver_outlives_a_signal, 0, COUNT_OF(SIGNALS));
}
