/* The repairs one at a time: each mends its own fault and no other, and a file remembers them. */
#include <string.h>

#include "lang/reading.h"
#include "tests/support/shell.h"

static Shell shell;

static void open_shell(void) {
    shell = shell_open();
}

static void close_shell(void) {
    shell_close(&shell);
}

/* The value of --repairs for a set, which has a bit for each Repair and is not empty. */
static const char *list_of(unsigned set, Text *list) {
    text_clear(list);
    for (Repair repair = 0; repair < REPAIR_COUNT; repair++) {
        if (set >> repair & 1) {
            text_format(list, "%s%s", list->count ? "," : "", REPAIR_NAMES[repair]);
        }
    }
    return text_string(list);
}

enum { ALL = (1 << REPAIR_COUNT) - 1 };

static const struct {
    const char *name;
    Repair repair;
    unsigned also; /* another that would do, as a set */
} WITNESSES[] = {
    {"equal_transfers", REPAIR_MULTISETS},
    {"equal_senders", REPAIR_MULTISETS},
    {"copied_frame", REPAIR_EMPTY_FRAMES},
    {"nested_call", REPAIR_EMPTY_FRAMES, 1 << REPAIR_CALLER_ARGUMENTS},
    {"callee_scope", REPAIR_CALLER_ARGUMENTS},
    {"loop_declaration", REPAIR_BLOCK_SCOPE},
    {"global_relay", REPAIR_GLOBAL_RELAY},
    {"relay_effect", REPAIR_OPERAND_EFFECTS},
    {"dropped_result", REPAIR_DISCARD},
    {"shadowing", REPAIR_SHADOWING},
};

static void assert_witness(int code, int witness, const char *expecting, unsigned set) {
    Text list = {0};
    assert_exit(&shell, code,
                "xtlcheck check \"$ROOT/corpus/findings/%s_%s.json\" --full --repairs %s",
                WITNESSES[witness].name, expecting, list_of(set, &list));
    text_free(&list);
}

/* Its own repair alone gives the repaired result. The others together give the literal one. */
START_TEST(a_witness_turns_on_its_own_repair) {
    unsigned own = 1U << WITNESSES[_i].repair;
    unsigned others = ALL & ~own & ~WITNESSES[_i].also;
    assert_witness(0, _i, "repaired", own);
    if (WITNESSES[_i].also) {
        assert_witness(0, _i, "repaired", WITNESSES[_i].also);
    }
    if (WITNESSES[_i].repair == REPAIR_SHADOWING) {
        assert_witness(2, _i, "repaired", others);
        assert_contains(shell.err, "two rules apply");
    } else {
        assert_witness(0, _i, "literal", others);
        assert_witness(1, _i, "repaired", others);
        assert_witness(1, _i, "literal", own);
    }
}
END_TEST

/* A scenario that expects to be stuck without some repair fails both times. */
START_TEST(all_eight_are_the_repaired_reading) {
    Text list = {0};
    assert_exit(&shell, 0,
                "set -e; set -- check \"$ROOT/corpus/scopes\" \"$ROOT/corpus/calls\" --json\n"
                "xtlcheck \"$@\" --repairs %s >all || test $? = 1\n"
                "xtlcheck \"$@\" --reading repaired >named || test $? = 1\ncmp named all",
                list_of(ALL, &list));
    text_free(&list);
}
END_TEST

enum {
    E = 1 << REPAIR_EMPTY_FRAMES,
    A = 1 << REPAIR_CALLER_ARGUMENTS,
    B = 1 << REPAIR_BLOCK_SCOPE,
    STUCK = -1,
};

/* What `go` leaves in `out` if the reading has all that it needs, and otherwise. */
static const struct {
    const char *members;
    unsigned needs;
    int with, without;
} FRAMES[] = {
    {"function f(int n) returns (int) { return n < 2 ? n : n * f(n - 1); }"
     "function go() @address { out = f(4); }",
     E, 24, STUCK},
    /* No argument is captured by a parameter of its name. */
    {"function f(int a, int b) returns (int) { return a - b; }"
     "function go() @address { int a = 1; int b = 5; out = f(b, a); }",
     E, 4, STUCK},
    {"function f(int n) {} function go() @address { int x = 1; f(x = 7); out = x; }", A, 7, 1},
    {"function go() @address { int x = 1; { int x = x + 1; out = x * 10; } out += x; }", B, 21,
     STUCK},
    {"function go() @address { for (int i; i < 3; i++) { int x = i; if (x == 1) continue;"
     " out += x; } for (int i; ; i++) { int x; break; } int x = 5; out += x; }",
     B, 7, STUCK},
    /* The function's x, under the modifier's. */
    {"modifier m() { int x = 9; _; } function f(int x) m returns (int) { return x; }"
     "function go() @address { out = f(3); }",
     B, 3, STUCK},
    /* A block does not hide a name that came with the copy. */
    {"function f() returns (int) { { int x = 2; return x; } }"
     "function go() @address { int x; out = f(); }",
     E, 2, STUCK},
    {"function f(int x) @engine returns (int) { return x; }"
     "function go() @address { out = 4; { int x; } int x = 1; out = f(out + x); }",
     E | A | B, 5, STUCK},
};

START_TEST(the_repairs_of_the_frame_combine) {
    Text text = {0};
    text_format(&text, "contract C { int @address out; %s }", FRAMES[_i].members);
    shell_write(&shell, "c.xtl", text_string(&text));
    shell_write(&shell, "s.json",
                "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1},"
                "\"blocks\": [[{\"from\": \"a\", \"call\": \"go\"}]]}");
    static const unsigned sets[] = {0, E, A, B, E | A, E | B, A | B, E | A | B};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        assert_exit(&shell, 0, "xtlcheck run s.json --json --full --repairs %s",
                    list_of(sets[i] | 1 << REPAIR_MULTISETS, &text));
        int due = FRAMES[_i].needs & ~sets[i] ? FRAMES[_i].without : FRAMES[_i].with;
        long long found = number_at(shell.json, "transactions/stuck")
                              ? STUCK
                              : strtoll(text_at(shell.json, "state/address/a/out"), NULL, 10);
        ck_assert_msg(found == due, "%lld, not %d, with %s", found, due, text_string(&text));
    }
    text_free(&text);
}
END_TEST

/* It fails only if the dropped call runs and the two relays merge. */
static const char MIXED[] = "contract Mixed {\n"
                            "  int @address sent;\n"
                            "  int @global got;\n"
                            "  //@ settled kept: sum(sent) == got;\n"
                            "  function count() @address returns (int) { sent += 2; return 0; }\n"
                            "  function add() @global { got += 1; }\n"
                            "  function go() @address { count(); relay @ global add(); relay @ "
                            "global add(); }\n"
                            "  //@ exclude count, add;\n"
                            "}\n";

START_TEST(a_counterexample_keeps_its_repairs) {
    shell_write(&shell, "mixed.xtl", MIXED);
    assert_exit(&shell, 0, "xtlcheck fuzz mixed.xtl --cases 50 --repairs discard,multisets");
    assert_exit(&shell, 1, "xtlcheck fuzz mixed.xtl --cases 50 --json --repairs shadowing,discard");
    ck_assert_str_eq(text_at(shell.json, "results/0/reading"), "literal");
    ck_assert_str_eq(text_at(shell.json, "results/0/repairs/0"), "discard");
    ck_assert_str_eq(text_at(shell.json, "results/0/repairs/1"), "shadowing");
    const char *saved = "xtlcheck-out/counterexamples/kept.json --out again";
    assert_exit(&shell, 1, "xtlcheck run %s --json", saved);
    ck_assert_str_eq(text_at(shell.json, "results/0/repairs/0"), "discard");
    assert_exit(&shell, 1, "xtlcheck explore %s", saved);
    assert_exit(&shell, 0, "xtlcheck explore %s --repairs multisets --repairs discard", saved);
    assert_exit(&shell, 0, "xtlcheck run %s --json --reading literal", saved);
    ck_assert_ptr_null(member_at(shell.json, "results/0/repairs"));
    ck_assert_int_gt(number_at(shell.json, "transactions/stuck"), 0);
    assert_exit(&shell, 1, "xtlcheck report xtlcheck-out --out report");
    assert_exit(&shell, 0, "grep -F 'literal with discard, shadowing' report/index.html");
}
END_TEST

static const struct {
    const char *members, *flags, *message;
} REFUSED[] = {
    {"", "--repairs multiset", "operand-effects, discard or shadowing, not 'multiset'"},
    {"", "--repairs discard,", "not 'discard,'"},
    {"", "--repairs=", "not ''"},
    {"", "--repairs discard --reading repaired", "give one or the other"},
    {"", "--reading repaired --repairs discard", "give one or the other"},
    {"\"repairs\": [\"discrad\"],", "", "did you mean 'discard'?"},
    {"\"repairs\": \"discard\",", "", "s.json:1:13: error: 'repairs'"},
    {"\"repairs\": [\"discard\"], \"reading\": \"repaired\",", "", "s.json:1:2: error: 'repairs'"},
};

START_TEST(a_bad_list_is_refused) {
    Text scenario = {0};
    text_format(&scenario, "{%s \"source\": \"contract C {}\", \"engines\": 1, \"blocks\": []}",
                REFUSED[_i].members);
    shell_write(&shell, "s.json", text_string(&scenario));
    assert_exit(&shell, 2, "xtlcheck run s.json %s", REFUSED[_i].flags);
    assert_contains(shell.err, REFUSED[_i].message);
    text_free(&scenario);
}
END_TEST

SUITE(repairs) {
    tcase_add_checked_fixture(tests, open_shell, close_shell);
    tcase_add_loop_test(tests, a_witness_turns_on_its_own_repair, 0, COUNT_OF(WITNESSES));
    tcase_add_test(tests, all_eight_are_the_repaired_reading);
    tcase_add_loop_test(tests, the_repairs_of_the_frame_combine, 0, COUNT_OF(FRAMES));
    tcase_add_test(tests, a_counterexample_keeps_its_repairs);
    tcase_add_loop_test(tests, a_bad_list_is_refused, 0, COUNT_OF(REFUSED));
}
