/* --early, under `explore` and `fuzz`, and the schedules that record it. */
#include <stdbool.h>
#include <stdio.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

/* c.xtl, and s.json, in which a calls go(b). The keys start on its second line. */
static Shell open_with(const char *members, const char *keys) {
    char text[4096];
    Shell shell = shell_open();
    snprintf(text, sizeof text, "contract C { %s }\n", members);
    shell_write(&shell, "c.xtl", text);
    snprintf(text, sizeof text,
             "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1, \"b\": 2},\n"
             "%s \"blocks\": [[{\"from\": \"a\", \"call\": \"go\", \"args\": [\"b\"]}]]}",
             keys);
    shell_write(&shell, "s.json", text);
    return shell;
}

#define LATER "function later(uint sent) @address internal { assert(block.number > sent); }"
#define GLOBALLY_LATER "function later(uint sent) @global internal { assert(block.number > sent); }"
#define TWO_STEPS                                                                                  \
    "uint @address first; function go(address to) @address { relay@to one(block.number);"          \
    "relay@to two(block.number); } function one(uint sent) @address internal { first = sent; }"    \
    "function two(uint sent) @address internal { assert(block.number > sent || first >= sent); }"

static const struct {
    const char *members, *order;
    bool fails;
} CONTRACTS[] = {
    {"function go(address to) @address { relay@to later(block.number); }" LATER, "fifo", true},
    {"function go(address to) @global { relay@to later(block.number); }" LATER, "fifo", true},
    {"function go(address to) @global { relay@global later(block.number); }" GLOBALLY_LATER, "fifo",
     true},
    {"function go(address to) @address { relay@to hop(to, block.number); }"
     "function hop(address to, uint sent) @address internal { relay@to later(sent); }" LATER,
     "fifo", true},
    {TWO_STEPS, "any", true},
    {TWO_STEPS, "fifo", false},
    /* The global phase is over by then. */
    {"function go(address to) @address { relay@global later(block.number); }" GLOBALLY_LATER, "any",
     false},
};

static const char *const COMMANDS[] = {"explore s.json", "fuzz c.xtl --cases 600 --delay 0"};

START_TEST(a_relay_may_run_in_its_block_while_its_phase_lasts) {
    Shell shell = open_with(CONTRACTS[_i / 2].members, "");
    const char *command = COMMANDS[_i % 2];
    const char *order = CONTRACTS[_i / 2].order;
    shell_write(&shell, "p", "//@ allow order-dependence;\n//@ allow relay-reverts;\n");
    assert_exit(&shell, 0, "xtlcheck %s --properties p --order %s", command, order);
    assert_exit(&shell, CONTRACTS[_i / 2].fails,
                "xtlcheck %s --properties p --order %s --early --out o", command, order);
    if (CONTRACTS[_i / 2].fails) {
        assert_contains(shell.out, "It needs a relay to run in the block that sent it (--early");
        assert_exit(&shell, 1, "xtlcheck run o/counterexamples/assertion.json --full");
        assert_contains(shell.out, ", in the same block\n");
    } else {
        assert_contains(shell.out, "no delay, early relays too");
    }
    shell_close(&shell);
}
END_TEST

START_TEST(a_finding_that_needs_no_early_relay_has_none) {
    Shell shell = open_with("function go(address to) @address { relay@to fail(); }"
                            "function fail() @address internal { assert(false); }",
                            "");
    assert_exit(&shell, 1, "xtlcheck %s --early --out o", COMMANDS[_i]);
    assert_contains(shell.out, "It needs no reordering, and no delay.");
    assert_exit(&shell, 1, "grep '\"early\"' o/counterexamples/assertion.json");
    shell_close(&shell);
}
END_TEST

#define ECHO                                                                                       \
    "bool stopped; function stop() @global internal { stopped = true; }"                           \
    "function echo(address to) @address internal { if (!stopped) { relay@to echo(to); } }"

START_TEST(relays_that_go_round_within_a_block_still_settle) {
    Shell shell = open_with(
        ECHO "function go(address to) @address { relay@to echo(to); relay@global stop(); }", "");
    assert_exit(&shell, 0, "xtlcheck %s --early", COMMANDS[_i]);
    shell_close(&shell);
}
END_TEST

START_TEST(a_cycle_that_only_an_early_relay_enters_is_found) {
    Shell shell = open_with(
        ECHO "bool ready; function prepare() @global internal { ready = true; }"
             "function go(address to) @address { relay@global prepare(); relay@to start(to); }"
             "function start(address to) @address internal { if (!ready) { relay@to echo(to); } }",
        "");
    assert_exit(&shell, 0, "xtlcheck %s", COMMANDS[_i]);
    assert_exit(&shell, 1, "xtlcheck %s --early --out o", COMMANDS[_i]);
    assert_exit(&shell, 1, "xtlcheck run o/counterexamples/relays-settle.json");
    assert_contains(shell.out, "violated: relays-settle");
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *entries, *message;
} BAD[] = {
    {"3", "an early relay"},
    {"{\"after\": 1, \"from\": 1}", "the key 'relay' is missing"},
    {"{\"after\": 0, \"from\": 1, \"relay\": 0}", "'after'"},
    {"{\"after\": 1, \"from\": 3, \"relay\": 0}", "\"global\" or an engine from 1 to 2"},
    {"{\"after\": 1, \"from\": 1, \"relay\": -1}", "'relay'"},
    {"{\"after\": 1, \"from\": 1, \"relay\": 0}, {\"after\": 1, \"from\": 1, \"relay\": 1}",
     "'after' must rise"},
};

START_TEST(a_bad_entry_is_refused_at_its_line) {
    char keys[512];
    snprintf(keys, sizeof keys, "\"schedule\": [{\"block\": 1, \"early\": [%s]}],",
             BAD[_i].entries);
    Shell shell = open_with(CONTRACTS[0].members, keys);
    assert_exit(&shell, 2, "xtlcheck run s.json");
    assert_contains(shell.err, "s.json:2:");
    assert_contains(shell.err, BAD[_i].message);
    shell_close(&shell);
}
END_TEST

START_TEST(an_entry_that_names_no_relay_is_passed_over) {
    Shell shell = open_with(CONTRACTS[0].members, "\"schedule\": [{\"block\": 1, \"early\": "
                                                  "[{\"after\": 1, \"from\": 1, \"relay\": 1}]}],");
    assert_exit(&shell, 0, "xtlcheck run s.json");
    shell_close(&shell);
}
END_TEST

SUITE(early) {
    tcase_add_loop_test(tests, a_relay_may_run_in_its_block_while_its_phase_lasts, 0,
                        2 * COUNT_OF(CONTRACTS));
    tcase_add_loop_test(tests, a_finding_that_needs_no_early_relay_has_none, 0, 2);
    tcase_add_loop_test(tests, relays_that_go_round_within_a_block_still_settle, 0, 2);
    tcase_add_loop_test(tests, a_cycle_that_only_an_early_relay_enters_is_found, 0, 2);
    tcase_add_loop_test(tests, a_bad_entry_is_refused_at_its_line, 0, COUNT_OF(BAD));
    tcase_add_test(tests, an_entry_that_names_no_relay_is_passed_over);
}
