/* The contract fuzzer varies the deployment, the time, lengths and senders, and keeps its findings
 * apart. */
#include <stdio.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

static Shell open_with(const char *members) {
    char text[4096];
    Shell shell = shell_open();
    snprintf(text, sizeof text, "contract C { %s }\n", members);
    shell_write(&shell, "c.xtl", text);
    return shell;
}

/* Each breaks one property, and its story, shrunk, has these words. */
static const struct {
    const char *flags, *story, *members;
} FAULTS[] = {
    /* Deployment. */
    {"", "a calls constructor(7777777)\n",
     "constructor(uint k) { assert(k * 3 != 23333331); } function f() public {}"},
    {"", "a calls constructor(1001)\n",
     "uint cap; //@ always low: cap <= 1000;\n constructor(uint c) { cap = c; } function f() "
     "public {}"},
    {"", "constructor(86400, 86401)",
     "uint span; constructor(uint start, uint end) { require(start >= 1 days && end > start); span "
     "= end - start; }"
     "function f() public { assert(span > 1); }"},
    {"", "constructor([a, a])",
     "mapping(address => uint) votes; uint most;"
     "constructor(address[] memory owners) { for (uint i; i < owners.length; i++) { "
     "votes[owners[i]]++; } }"
     "function f() public { assert(votes[msg.sender] < 2); }"},
    {"", "a calls constructor()\n",
     "uint n = 1; constructor() { assert(n == 0); } function f() public {}"},
    /* Time. */
    {"", "block 31536001\n",
     "uint due; function lock() public { due = block.number + 365 days; }"
     "function take() public { assert(due == 0 || block.number < due); }"},
    {"", "block 5000001\n",
     "uint since; function start() public { since = block.number; }"
     "function take() public { assert(since == 0 || (block.number - since) / 1000 != 5000); }"},
    {"", "block 9223372036854775807\n",
     "function f() public { assert(block.number != 2**63 - 1); }"},
    {"", "block 4294967296\n",
     "uint32 last; function f() public { last = uint32(block.number); assert(last > 0); }"},
    {"", "block 1000000\n",
     "uint n; //@ always early: n == 0 || block.number < 1000000;\n function f() public { n = 1; "
     "}"},
    /* Lengths. */
    {"", "arithmetic overflow",
     "uint n; //@ forbid panic;\n function f(address[] memory to) public { for (uint8 i; i < "
     "to.length; i++) { n = i; } }"},
    {"", "is 256",
     "function f(string memory s) public { uint8 n = uint8(bytes(s).length); assert(n == "
     "bytes(s).length); }"},
    {"", "is 128",
     "function f(bool[] memory s) public { assert(int8(int(s.length)) == int(s.length)); }"},
    {"", "is 65536", "function f(bytes memory s) public { assert(uint16(s.length) == s.length); }"},
    {"", "is 3000", "function f(uint[] memory s) public { assert(s.length != 3000); }"},
    /* Addresses that only the state has. */
    {"", "0x75bcd17 calls",
     "mapping(address => bool) admin; constructor() { admin[address(uint160(msg.sender) + "
     "123456789)] = true; }"
     "function f() public { assert(!admin[msg.sender]); }"},
    {"", "0x75bcd17 calls",
     "uint @address gift; function give() @address public { require(uint160(msg.sender) == 2);"
     " relay@address(uint160(msg.sender) + 123456789) () { gift = 1; } }"
     "function f() @address public { assert(gift == 0); }"},
    /* Address zero. */
    {"--zero-sends", "0x0 calls f()", "function f() public { assert(msg.sender != address(0)); }"},
    {"", "Address zero sends, because nobody else could get open to commit",
     "address owner; bool isOpen; function open() public { require(msg.sender == owner); isOpen = "
     "true; }"
     "function f() public { assert(!isOpen); }"},
    /* Calls at another address. */
    {"", "a calls f() at b",
     "function who() internal view returns (address) { return msg.sender; }"
     "function f() @address public { assert(who() == msg.scope); }"},
    {"--callers any", "calls spend() at",
     "mapping(address => bool) @address may;"
     "function allow(address who) @address public { require(who != msg.scope); may[who] = true; }"
     "function spend() @address public { assert(!may[msg.sender]); }"},
};

START_TEST(faults_are_found_and_shrunk) {
    Shell shell = open_with(FAULTS[_i].members);
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 8000 --fail-fast --jobs 1 %s >told",
                FAULTS[_i].flags);
    assert_exit(&shell, 1,
                "cat told; xtlcheck run xtlcheck-out/counterexamples/*.json --json >replayed");
    assert_contains(shell.out, FAULTS[_i].story);
    shell_close(&shell);
}
END_TEST

static const struct {
    const char *flags, *members;
} SOUND[] = {
    /* Only deployments that the constructor accepts count. */
    {"", "uint fee; //@ always low: fee <= 100;\n constructor(uint f) { require(f <= 100); fee = "
         "f; } function f() public {}"},
    {"", "address owner; constructor(uint) { owner = msg.sender; } function f() public { "
         "assert(owner != address(0)); }"},
    {"", "function f() public { assert(msg.sender != address(0)); }"},
    {"",
     "address owner; bool gone; constructor() { owner = msg.sender; }"
     "function leave() public { require(msg.sender == owner); owner = address(0); gone = true; }"
     "function f() public { require(msg.sender == owner); assert(!gone); }"},
    /* Address zero stands in at first, until the search finds the way for another. */
    {"", "address heir; uint step;"
         "function a(uint k) public { if (step < 5 && k == 1234567 * (step + 1)) { step++; } }"
         "function name() public { require(step == 5); heir = msg.sender; }"
         "function f() public { require(msg.sender == heir); assert(step == 5); }"},
    {"",
     "address constant DEAD = address(0xdead); //@ exclude DEAD, g;\n"
     "function f() public { assert(msg.sender != DEAD); } function g() public { assert(false); }"},
    {"--callers own", "function f() @address public { assert(msg.sender == msg.scope); }"},
    {"",
     "mapping(address => bool) @address may;"
     "function allow(address who) @address public { require(who != msg.scope); may[who] = true; }"
     "function spend() @address public { assert(!may[msg.sender]); }"},
    /* Time does not run past 64 bits. */
    {"", "uint last; function f() public { assert(block.number >= last && block.number < 2**64); "
         "last = block.number; }"},
    /* Near the end of time too, the two orders of a case run in the same blocks. */
    {"",
     "uint @address at; uint @address n; function f(address to, uint8 k) @address public {"
     " require(block.number > 0xfffe000000000000); at = block.number; relay@to (^k) { n += k; } }"},
};

START_TEST(sound_contracts_pass) {
    Shell shell = open_with(SOUND[_i].members);
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 6000 --jobs 1 --json %s", SOUND[_i].flags);
    ck_assert_int_eq(property_figure(shell.json, "assertion", "violations"), 0);
    shell_close(&shell);
}
END_TEST

START_TEST(a_wait_keeps_a_counterexample_small) {
    Shell shell = open_with("function f() public { assert(block.number < 2**60); }");
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 500");
    char *saved = shell_read(&shell, "xtlcheck-out/counterexamples/assertion.json");
    assert_contains(saved, "{\"wait\": \"1152921504606846975\"}");
    free(saved);
    shell_close(&shell);
}
END_TEST

START_TEST(endless_relays_cut_a_long_wait_short) {
    Shell shell = open_with(
        "//@ allow relays-settle;\n uint at; function f() public { at = block.number; }"
        "function beat() internal { relay@global beat(); } constructor() { relay@global beat(); }");
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 100");
    shell_close(&shell);
}
END_TEST

static const char MANY[] = "uint last; uint other; uint total; uint8 @address n;\n"
                           "function f(uint k) @address public {\n"
                           "  assert(k != 5);\n"
                           "  assert(k != 600);\n"
                           "  relay@global g(k); }\n"
                           "function g(uint k) internal {\n"
                           "  require(k != 7);\n"
                           "  require(k != 800);\n"
                           "  last = k; other = k / 1000; total += k % 10; }";

START_TEST(each_site_has_a_finding_that_replays) {
    static const struct {
        const char *property, *member, *name;
        int line;
    } expected[] = {
        {"assertion", "function", "f", 3},           {"assertion", "function", "f", 4},
        {"relay-reverts", "function", "g", 7},       {"relay-reverts", "function", "g", 8},
        {"order-dependence", "variable", "last", 1}, {"order-dependence", "variable", "other", 1},
    };
    Shell shell = open_with(MANY);
    Shell replay = shell_open();
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 3000 --json");
    const cJSON *findings = member_at(shell.json, "results/0/findings");
    ck_assert_int_eq(cJSON_GetArraySize(findings), COUNT_OF(expected));
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const cJSON *finding = cJSON_GetArrayItem(findings, (int)i);
        ck_assert_str_eq(text_at(finding, "property"), expected[i].property);
        ck_assert_str_eq(text_at(finding, expected[i].member), expected[i].name);
        ck_assert_int_eq(number_at(finding, "place/line"), expected[i].line);
        char place[64];
        snprintf(place, sizeof place, ":%d:%lld: violated: %s", expected[i].line,
                 number_at(finding, "place/column"), expected[i].property);
        assert_exit(&replay, 1, "xtlcheck run %s/xtlcheck-out/%s", shell.folder,
                    text_at(finding, "file"));
        assert_contains(replay.out, place);
    }
    ck_assert_str_eq(text_at(findings, "0/file"), "counterexamples/assertion.json");
    shell_close(&replay);
    shell_close(&shell);
}
END_TEST

START_TEST(fail_fast_stops_at_one_finding) {
    Shell shell = open_with(MANY);
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 100000000 --fail-fast --json");
    ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "results/0/findings")), 1);
    ck_assert_int_lt(number_at(shell.json, "cases"), 1000);
    ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "results/0/warnings")), 0);
    shell_close(&shell);
}
END_TEST

/* The search cannot end before the signal, which is sent only once the line has been read. */
START_TEST(a_finding_is_announced_while_the_search_goes_on) {
    Shell shell = open_with(MANY);
    assert_exit(&shell, 1,
                "mkfifo pipe; xtlcheck fuzz c.xtl --cases 100000000000 2>pipe >told & "
                "exec 3<pipe; read -r line <&3; echo \"$line\"; kill $!; cat <&3 >rest; wait $!");
    assert_contains(shell.out, "found: ");
    assert_contains(shell.out, " at c.xtl:");
    shell_close(&shell);
}
END_TEST

static const char DRAWN[] =
    "uint key; address owner; bool isOpen; uint @address n; //@ allow relay-reverts;\n"
    "constructor(uint k) { key = k * 7; }"
    "function open() public { require(msg.sender == owner); isOpen = true; }"
    "function f(uint k) @address public { n += k % 3; relay@global (^k) { key += k % 2; }"
    " assert(!isOpen || key != 864197523 || block.number < 777777 || msg.sender == msg.scope); }";

START_TEST(jobs_change_no_byte) {
    Shell shell = open_with(DRAWN);
    assert_exit(&shell, 0,
                "for j in 1 3; do xtlcheck fuzz c.xtl --cases 4000 --jobs $j --out o --corpus o/c "
                ">text 2>&1; mv text o; mv o o$j; done; diff -r o1 o3");
    shell_close(&shell);
}
END_TEST

START_TEST(a_corpus_keeps_every_dimension) {
    Shell shell = open_with(DRAWN);
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 20000 --fail-fast --corpus kept");
    assert_exit(&shell, 1, "xtlcheck fuzz c.xtl --cases 1 --seed 2 --corpus kept");
    assert_contains(shell.out, "constructor(123456789)");
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 1 --seed 2 --corpus kept --callers own");
    shell_close(&shell);
}
END_TEST

SUITE(contract_dimensions) {
    tcase_add_loop_test(tests, faults_are_found_and_shrunk, 0, COUNT_OF(FAULTS));
    tcase_add_loop_test(tests, sound_contracts_pass, 0, COUNT_OF(SOUND));
    tcase_add_test(tests, a_wait_keeps_a_counterexample_small);
    tcase_add_test(tests, endless_relays_cut_a_long_wait_short);
    tcase_add_test(tests, each_site_has_a_finding_that_replays);
    tcase_add_test(tests, fail_fast_stops_at_one_finding);
    tcase_add_test(tests, a_finding_is_announced_while_the_search_goes_on);
    tcase_add_test(tests, jobs_change_no_byte);
    tcase_add_test(tests, a_corpus_keeps_every_dimension);
}
