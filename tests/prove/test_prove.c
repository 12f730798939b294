/* `prove` as a user meets it. claims.py tests what is proved, and what is not. */
#include "lang/base/text.h"
#include "tests/support/shell.h"

static const char SALE[] =
    "contract Sale {\n"
    "  uint sold;\n"
    "  //@ always capped: sold <= 100;\n"
    "  //@ allow order-dependence;\n"
    "  function buy(uint8 n) @address external { require(sold + n <= 100); relay@global fill(n); "
    "}\n"
    "  function fill(uint8 n) @global internal { if (sold + n <= 100) sold += n; }\n"
    "}\n";

static const char MIXED[] = "contract C {\n"
                            "  uint n; uint8 m;\n"
                            "  //@ step rising: n >= old(n);\n"
                            "  //@ always far: n < 1000000;\n"
                            "  //@ always near: m < 2;\n"
                            "  //@ reachable moved: n == 1;\n"
                            "  function up() external { n++; m++; if (m == 3) m = 0; }\n"
                            "}\n";

static Shell open_with(const char *contract) {
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl", contract);
    return shell;
}

static void install_solver(Shell *shell, const char *script) {
    Text text = {0};
    text_format(&text, "#!/bin/sh\n%s\n", script);
    shell_write(shell, "bin/z3", text_string(&text));
    assert_exit(shell, 0, "chmod +x bin/z3");
    text_free(&text);
}

START_TEST(each_status_has_its_evidence) {
    Shell shell = open_with(MIXED);
    assert_exit(&shell, 1, "xtlcheck prove c.xtl --cases 300 --json --out out");
    ck_assert_str_eq(text_at(shell.json, "proofs/0/status"), "proved");
    ck_assert_int_eq(number_at(shell.json, "proofs/0/place/line"), 3);
    ck_assert_str_eq(text_at(shell.json, "proofs/1/status"), "unknown");
    assert_contains(text_at(shell.json, "proofs/1/reason"), "a call of up may break it");
    assert_contains(text_at(shell.json, "proofs/1/reason"), "before: n = 999999");
    ck_assert_str_eq(text_at(shell.json, "proofs/2/status"), "refuted");
    ck_assert_str_eq(text_at(shell.json, "proofs/3/status"), "proved");
    assert_exit(&shell, 1, "xtlcheck run out/counterexamples/near.json");
    assert_exit(&shell, 3, "xtlcheck prove c.xtl --cases 0 --json");
    ck_assert_str_eq(text_at(shell.json, "proofs/2/status"), "unknown");
    ck_assert_str_eq(text_at(shell.json, "proofs/3/status"), "unknown");
    shell_close(&shell);
}
END_TEST

START_TEST(every_report_has_the_proofs) {
    Shell shell = open_with(MIXED);
    assert_exit(&shell, 1,
                "xtlcheck prove c.xtl --cases 300 --out out; xtlcheck report out --out r");
    assert_exit(&shell, 0,
                "for file in report.json report.md index.html junit.xml report.sarif; do "
                "grep -q rising r/$file && grep -q 'a call of up may break it' r/$file || "
                "{ echo $file; exit 1; }; done");
    shell_close(&shell);
}
END_TEST

START_TEST(the_result_is_the_same_for_any_jobs) {
    Shell shell = open_with(MIXED);
    assert_exit(
        &shell, 0,
        "for jobs in 1 3; do xtlcheck prove c.xtl --cases 300 --queries --jobs $jobs --out out; "
        "mv out $jobs; done; grep -q check-sat 1/queries/*-call-up.smt2 && diff -r 1 3");
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *members, *assumption;
} ASSUMED[] = {
    {"uint t; function f() external { t = block.number; }", "fewer than 2^64 blocks"},
    {"uint t; function f() external { t = block.timestamp; }", "block.timestamp is 1,700,000,000"},
    {"function f() external { relay@locals () {} }", "at most 2^64 engines"},
    {"function f() external { relay@locals () {} }", "no relay is more than 998 blocks late"},
    {"uint[] xs; function f() external { xs.push(1); }", "fewer than 2^64 elements"},
    {"uint n; function f() external { relay@global () { n++; } }", "fewer than 2^64 transactions"},
    {"address a; function f() external { a = msg.sender; }", "does not deploy, and calls nothing"},
    {"address a; function f() external view { require(a == msg.sender); }", "calls only f"},
    {"function f() @address external {}", "runs at its sender"},
    {"function f() external {} function g() external {}\n//@ exclude g;\n", "g is excluded"},
    {"function f() external {}\n//@ allow assertion;\n", "assertion is allowed"},
};

START_TEST(an_assumption_is_listed) {
    Shell shell = shell_open();
    Text text = {0};
    text_format(&text, "contract C { %s }\n", ASSUMED[_i].members);
    shell_write(&shell, "c.xtl", text_string(&text));
    assert_exit(&shell, 0, "xtlcheck prove c.xtl --cases 0 --json");
    assert_contains(shell.out, ASSUMED[_i].assumption);
    text_free(&text);
    shell_close(&shell);
}
END_TEST

/* Only the search can show that an ordinary sender gets `bid` to commit. */
START_TEST(zero_does_not_call_what_others_can) {
    Shell shell =
        open_with("contract C {\n"
                  "  mapping(address => uint) bids; address last = address(1);\n"
                  "  //@ always real: last != address(0);\n"
                  "  function bid(uint n) external { bids[msg.sender] += n; last = msg.sender; }\n"
                  "}\n");
    assert_exit(&shell, 0, "xtlcheck prove c.xtl --cases 100");
    assert_exit(&shell, 3, "xtlcheck prove c.xtl --cases 0");
    assert_exit(&shell, 1, "xtlcheck prove c.xtl --cases 1000 --zero-sends");
    shell_close(&shell);
}
END_TEST

static const char *const NOT_MODELLED[] = {"c.xtl --reading literal", "c.xtl --repairs multisets",
                                           "state.json"};

START_TEST(nothing_is_proved_of_what_is_not_modelled) {
    Shell shell = open_with(SALE);
    shell_write(
        &shell, "state.json",
        "{\"format\": 1, \"contract\": \"c.xtl\", \"engines\": 1, \"addresses\": {\"a\": 1},"
        " \"state\": {\"global\": {\"sold\": 101}}, \"blocks\": []}");
    assert_exit(&shell, 3, "xtlcheck prove %s --cases 0", NOT_MODELLED[_i]);
    assert_contains(shell.out, "is not modelled");
    ck_assert_ptr_null(strstr(shell.out, "proved "));
    shell_close(&shell);
}
END_TEST

START_TEST(a_missing_solver_is_named) {
    Shell shell = open_with(SALE);
    assert_exit(&shell, 2, "ln -s $(command -v xtlcheck) x; PATH=$PWD/bin ./x prove c.xtl --json");
    assert_contains(text_at(shell.json, "error/message"), "Debian's package is z3");
    shell_close(&shell);
}
END_TEST

#define ANSWERING(words)                                                                           \
    "while read -r line; do case $line in *end-of-reply*) printf '" words                          \
    "\\nend-of-reply\\n'; esac; done"

static const struct {
    const char *script, *reason;
} BROKEN_SOLVERS[] = {
    {"exit 1", "the solver died"},
    {"echo unsat; kill -SEGV $$", "the solver died"},
    {"test -e slept && exit 1; : >slept; exec sleep 60", "the solver stalled"},
    {ANSWERING("(error \"no\")\\nunsat\\n(:rlimit 1)"), "reply was not understood"},
    {ANSWERING("unknown\\n(:rlimit 1)"), "no answer within its budget"},
};

START_TEST(a_broken_solver_proves_nothing) {
    Shell shell = open_with(SALE);
    install_solver(&shell, BROKEN_SOLVERS[_i].script);
    assert_exit(&shell, 3, "PATH=$PWD/bin:$PATH xtlcheck prove c.xtl --cases 0 --json");
    ck_assert_str_eq(text_at(shell.json, "proofs/0/status"), "unknown");
    assert_contains(text_at(shell.json, "proofs/0/reason"), BROKEN_SOLVERS[_i].reason);
    shell_close(&shell);
}
END_TEST

/* A shell has its background jobs ignore SIGINT, so the signal comes from the background. */
START_TEST(no_solver_outlives_an_interrupt) {
    Shell shell = open_with(SALE);
    install_solver(&shell, "echo $$ $PPID >pipe; exec sleep 60");
    assert_exit(
        &shell, 3,
        "mkfifo pipe; (read -r solver parent <pipe; echo $solver >pid; kill -INT $parent) & "
        "PATH=$PWD/bin:$PATH xtlcheck prove c.xtl --cases 0 --json");
    ck_assert_str_eq(text_at(shell.json, "results/0/reason"), "interrupted");
    ck_assert_str_eq(text_at(shell.json, "proofs/0/status"), "unknown");
    assert_exit(&shell, 0, "test -s pid && test ! -e /proc/$(cat pid)");
    shell_close(&shell);
}
END_TEST

/* Prints the page's fenced block with this number, from 1. */
#define BLOCK                                                                                      \
    "block() { awk -v n=$1 '/^```/ { f++; next } f == 2 * n - 1' $ROOT/docs/guide/proving.md; }; "

/* Other versions of Z3 may choose other values, so those of the second example are not compared. */
START_TEST(the_manual_can_be_followed) {
    Shell shell = shell_open();
    assert_exit(&shell, 0,
                BLOCK "block 1 >coin.xtl; block 2 | sed 1d >quoted; "
                      "xtlcheck prove coin.xtl --cases 300 | diff quoted -");
    assert_exit(&shell, 3, BLOCK "block 3 >rooms.xtl; xtlcheck prove rooms.xtl --cases 300");
    assert_contains(shell.out, "unknown  own\n           a call of leave may break it\n");
    assert_contains(shell.out, ", guest[");
    assert_exit(&shell, 0, BLOCK "block 5 >>rooms.xtl; xtlcheck prove rooms.xtl --cases 300");
    shell_close(&shell);
}
END_TEST

SUITE(prove) {
    tcase_add_test(tests, each_status_has_its_evidence);
    tcase_add_test(tests, every_report_has_the_proofs);
    tcase_add_test(tests, the_result_is_the_same_for_any_jobs);
    tcase_add_loop_test(tests, an_assumption_is_listed, 0, COUNT_OF(ASSUMED));
    tcase_add_test(tests, zero_does_not_call_what_others_can);
    tcase_add_loop_test(tests, nothing_is_proved_of_what_is_not_modelled, 0,
                        COUNT_OF(NOT_MODELLED));
    tcase_add_test(tests, a_missing_solver_is_named);
    tcase_add_loop_test(tests, a_broken_solver_proves_nothing, 0, COUNT_OF(BROKEN_SOLVERS));
    tcase_add_test(tests, no_solver_outlives_an_interrupt);
    tcase_add_test(tests, the_manual_can_be_followed);
}
