/* Steps, quantifiers and the other forms: one verdict under every command, and what is said. */
#include "lang/base/arena.h"
#include "lang/base/vec.h"
#include "tests/support/shell.h"

static const char CONTRACT[] =
    "contract C {\n"
    "  struct Lot { uint n; mapping(address => bool) fans; }\n"
    "  address constant DEAD = address(0xdead);\n"
    "  address admin; uint fee; uint[] bids; Lot[2] lots;\n"
    "  mapping(address => uint) public held; mapping(address => uint) owed;\n"
    "  uint @address funds; bool @address busy; uint[] @address log; uint @engine load;\n"
    "  uint @uint8 stock;\n"
    "  constructor() { admin = msg.sender; }\n"
    "  function setFee(uint8 n) external { fee = n; }\n"
    "  function bid(uint8 n) external returns (uint at) { at = bids.length; bids.push(n); }\n"
    "  function hold(uint8 n) external { held[msg.sender] = n; n = 0; }\n"
    "  function hold(bool all) external { owed[msg.sender] = all ? 1 : 0; }\n"
    "  function like(uint8 i) external { lots[i % 2].fans[msg.sender] = true; lots[i % 2].n++; }\n"
    "  function mint(uint8 n) @address external returns (uint) {\n"
    "    funds += n; load += n; log.push(n); return funds; }\n"
    "  function pay(address to, uint8 n) @address external {\n"
    "    funds -= n; busy = true; relay@to credit(msg.scope, n); }\n"
    "  function credit(address from, uint8 n) @address internal {\n"
    "    funds += n; relay@from () { busy = false; relay@global noted(); } }\n"
    "  function noted() @global internal {}\n"
    "  function order(uint8 k) @address external { relay@k () { stock++; } }\n"
    "  function wealth() @address public view returns (uint) { return funds + held[msg.scope]; }\n"
    "  function least(uint x, uint y) internal pure returns (uint) { return x < y ? x : y; }\n"
    "  function fails() external { fee = 99; require(bids.length > 0); }\n"
    "}\n";

/* a deploys. */
static const char SCENARIO[] =
    "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1, \"b\": 2}, "
    "\"deployment\": {\"from\": \"a\"}, \"blocks\": [["
    "{\"from\": \"b\", \"call\": \"setFee\", \"args\": [3]}, "
    "{\"from\": \"a\", \"call\": \"fails\"}, "
    "{\"from\": \"a\", \"call\": \"bid\", \"args\": [4]}, "
    "{\"from\": \"b\", \"call\": \"bid\", \"args\": [9]}, "
    "{\"from\": \"a\", \"call\": \"fails\"}, "
    "{\"from\": \"b\", \"call\": \"hold(uint8)\", \"args\": [6]}, "
    "{\"from\": \"b\", \"call\": \"hold(uint8)\", \"args\": [0]}, "
    "{\"from\": \"a\", \"call\": \"hold(bool)\", \"args\": [true]}, "
    "{\"from\": \"a\", \"call\": \"like\", \"args\": [1]}, "
    "{\"from\": \"a\", \"call\": \"like\", \"args\": [1]}, "
    "{\"from\": \"a\", \"call\": \"mint\", \"args\": [5]}, "
    "{\"from\": \"b\", \"call\": \"order\", \"args\": [7]}, "
    "{\"from\": \"a\", \"call\": \"pay\", \"args\": [\"b\", 5]}]]}";

static Shell open_with(const char *lines) {
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl", CONTRACT);
    shell_write(&shell, "s.json", SCENARIO);
    shell_write(&shell, "p.txt", lines);
    return shell;
}

static const char *const COMMANDS[] = {"check s.json", "run s.json", "explore s.json",
                                       "explore s.json --reduce", "fuzz c.xtl --cases 400"};

/* These hold whatever is called, and no premise is idle. */
static const char TRUTHS[] =
    "allow order-dependence in busy;\n"
    "after fails committed: fee == 99;\n"
    "step conserved: sum(funds) + pending(credit, n) >= old(sum(funds) + pending(credit, n));\n"
    "step own_funds: all(funds < old(funds) ==> msg.scope == initiator);\n"
    "step own_entry: all(k in held: held[k] != old(held[k]) ==> k == msg.sender);\n"
    "step appended: all(i in old(bids): bids[i] == old(bids[i]));\n"
    "after credit follows: initiator == from && msg.sender == msg.scope\n"
    "  && funds == old(funds) + n;\n"
    "after \"credit#1\" comes_back: initiator == msg.scope && !busy;\n"
    "after noted twice_relayed: msg.sender == address(0) && initiator != address(0);\n"
    "after mint returns: result == funds && load == old(load) + n && wealth() == old(wealth()) + "
    "n;\n"
    "after bid named: bids[at] == n && result == at && at == old(bids.length);\n"
    "after hold(uint8) passed: held[msg.sender] == n && held(msg.sender) == n;\n"
    "after hold both: sum(held) == old(sum(held)) || sum(owed) == old(sum(owed));\n"
    "after \"order#1\" keyed: stock == old(stock) + 1 && at(msg.scope, stock) == stock;\n"
    "always nested: all(i in lots: count(k in lots[i].fans: true) <= lots[i].n);\n"
    "always each_log: sum(sum(log)) == sum(load) && sum(log) == at(1, load) + at(2, load);\n"
    "always right: false ==> false ==> false;\n"
    "always loosest: !(true ? true : true ==> false);\n"
    "always calls: least(fee, 2) <= 2 && all(wealth() >= funds);\n"
    "reachable paid: any(busy);\n";

START_TEST(truths_hold_under_every_command) {
    Shell shell = open_with(TRUTHS);
    assert_exit(&shell, 0, "xtlcheck %s --properties p.txt --jobs 1 --json --strict", COMMANDS[_i]);
    ck_assert_int_gt(property_figure(shell.json, "comes_back", "checks"), 0);
    ck_assert_int_eq(property_figure(shell.json, "paid", "checks") > 0, _i > 1);
    shell_close(&shell);
}
END_TEST

/* What `run` says of each. */
static const struct {
    const char *line, *said;
} VIOLATIONS[] = {
    {"step p: fee != old(fee) ==> msg.sender == admin",
     "over the call setFee(3) from b\n  fee = 3\n  old(fee) = 0\n  msg.sender = b\n  admin = a"},
    {"step p: all(funds >= old(funds))", "address a: funds = 0, old(funds) = 5"},
    {"step p: all(k in held: held[k] >= old(held[k]))", "k = b: held[k] = 0, old(held[k]) = 6"},
    {"step p: sum(held) >= old(sum(held))", "= 0\n    key b: 6 -> 0\n  old(sum(held)) = 6"},
    {"step p: sum(funds) <= old(sum(funds))", "address a: 0 -> 5"},
    {"step p: all(stock == old(stock))", "key 7: stock = 1, old(stock) = 0"},
    {"step p: all(funds > old(funds) ==> msg.scope == initiator)", "initiator = a"},
    {"after noted p: msg.sender == admin", "that is 'initiator'"},
    {"after noted p: initiator != admin", "over the relay noted()\n  initiator = a"},
    {"after mint p: result > 0 && funds == old(funds) && n > 0",
     "the part that is false: funds == old(funds)\n  funds = 5\n  old(funds) = 0"},
    {"after bid p: bids[result] < 9", "bids[result] = 9\n  result = 1"},
    {"after hold p: sum(owed) == 0", "over the call hold(true)"},
    {"always p: all(i in bids: bids[i] > 0 && bids[i] < 9)", "i = 1: bids[i] < 9 is false"},
    {"always p: all(k in held: held[k] >= owed[k])", "k = a: held[k] = 0, owed[k] = 1"},
    {"always p: all(i in lots: lots[i].n == count(k in lots[i].fans: true))",
     "i = 1: lots[i].n = 2"},
    {"always p: all(i in log: log[i] != 5)", "address a\n      i = 0: log[i] = 5"},
    {"always p: at(admin, load < 300 && funds < 5)", "the part that is false: funds < 5"},
    {"always p: at(7, stock) == 0", "at(7, stock) = 1"},
    {"always p: all(wealth() < 6)", "address b: wealth() = 6"},
    {"settled p: all(funds == 0 || log.length > 0)", "address b: funds = 5, log.length = 0"},
};

START_TEST(violations_are_found_by_every_command) {
    Arena arena = {0};
    Shell shell =
        open_with(arena_format(&arena, "%s;\nallow order-dependence;", VIOLATIONS[_i].line));
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        assert_exit(&shell, 1, "xtlcheck %s --properties p.txt --jobs 1 --json --fail-fast",
                    COMMANDS[i]);
        ck_assert_str_eq(text_at(shell.json, "counterexamples/0/property"), "p");
        if (i == 1) {
            assert_contains(text_at(shell.json, "results/0/findings/0/message"),
                            VIOLATIONS[_i].said);
        } else if (i > 1) {
            assert_exit(&shell, 1,
                        "xtlcheck run xtlcheck-out/counterexamples/*p.json --json --out o");
            ck_assert_int_gt(property_figure(shell.json, "p", "violations"), 0);
        }
        shell_run(&shell, "rm -r xtlcheck-out");
    }
    shell_close(&shell);
    arena_free(&arena);
}
END_TEST

START_TEST(what_is_never_reached_is_judged_only_by_a_search) {
    static const int codes[] = {0, 0, 1, 1, 3};
    Shell shell = open_with("reachable p: fee > 255; \nallow order-dependence;");
    assert_exit(&shell, codes[_i], "xtlcheck %s --properties p.txt --jobs 1", COMMANDS[_i]);
    shell_close(&shell);
}
END_TEST

START_TEST(a_premise_counts_only_where_its_property_is_judged) {
    Shell shell = open_with("settled p: all(busy ==> funds > 1000000); \nallow order-dependence;");
    assert_exit(&shell, 0, "xtlcheck %s --properties p.txt --jobs 1 --json", COMMANDS[_i]);
    assert_contains(text_at(shell.json, "results/0/warnings/0/message"),
                    "the premise 'busy' of 'p' was never true");
    shell_close(&shell);
}
END_TEST

START_TEST(a_settled_property_that_is_never_due_is_inconclusive) {
    Shell shell = open_with("settled p: x == 0;\nallow relays-settle;");
    shell_write(&shell, "c.xtl",
                "contract C { uint x; constructor() { relay@global spin(); }\n"
                "  function spin() @global external { relay@global spin(); } }");
    shell_write(&shell, "s.json", "{\"contract\": \"c.xtl\", \"engines\": 1, \"blocks\": []}");
    assert_exit(&shell, 3, "xtlcheck %s --properties p.txt --jobs 1",
                _i < 4 ? COMMANDS[_i] : "fuzz c.xtl --cases 2");
    assert_contains(shell.out, "no case settled, so 'p' was not really tested");
    shell_close(&shell);
}
END_TEST

/* No value that the fuzzer draws or reads in the contract meets these. */
static const char *const NEEDLES[] = {
    "step p: x != old(x) + 918273645;",
    "after set p: n * 1 != 918273645;",
    "always p: all(k in m: m[k] != 918273645 + 1);",
    "always p: !hit();",
    "reachable r: x == 918273645 + 1;\nalways p: x != 918273645 + 1;",
};

START_TEST(comparisons_guide_the_fuzzer) {
    Shell shell = open_with(NEEDLES[_i]);
    shell_write(&shell, "c.xtl",
                "contract C { uint x; uint y = 918273; mapping(address => uint) m;\n"
                "  function set(uint n) external { x = n; m[msg.sender] = n; }\n"
                "  function hit() internal view returns (bool) { return x == y * 1001; } }");
    assert_exit(&shell, 1,
                "xtlcheck fuzz c.xtl --properties p.txt --jobs 1 --cases 2000 --fail-fast");
    shell_close(&shell);
}
END_TEST

START_TEST(every_report_has_a_step_and_a_reachable) {
    Shell shell = open_with("step rising: all(funds >= old(funds));\nreachable paid: any(busy);\n"
                            "exclude setFee, DEAD;\nallow order-dependence in busy;");
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --properties p.txt --jobs 1 --cases 300 --out o");
    assert_exit(&shell, 1, "xtlcheck report o/result.json --out o");
    assert_exit(&shell, 0,
                "for f in report.json report.md index.html junit.xml report.sarif; do "
                "grep -q 'old(funds) = ' o/$f || echo $f rising; done; "
                "for f in report.json report.md index.html junit.xml; do "
                "grep -q paid o/$f || echo $f paid; done");
    ck_assert_str_eq(shell.out, "");
    shell_close(&shell);
}
END_TEST

SUITE(property_forms) {
    tcase_add_loop_test(tests, truths_hold_under_every_command, 0, COUNT_OF(COMMANDS));
    tcase_add_loop_test(tests, violations_are_found_by_every_command, 0, COUNT_OF(VIOLATIONS));
    tcase_add_loop_test(tests, what_is_never_reached_is_judged_only_by_a_search, 0,
                        COUNT_OF(COMMANDS));
    tcase_add_loop_test(tests, a_premise_counts_only_where_its_property_is_judged, 0,
                        COUNT_OF(COMMANDS));
    tcase_add_loop_test(tests, a_settled_property_that_is_never_due_is_inconclusive, 0,
                        COUNT_OF(COMMANDS));
    tcase_add_loop_test(tests, comparisons_guide_the_fuzzer, 0, COUNT_OF(NEEDLES));
    tcase_add_test(tests, every_report_has_a_step_and_a_reachable);
}
