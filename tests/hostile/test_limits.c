/* Goes past every limit, end to end, under a 1 GiB cap. `make limits` adds the slow inputs, and
 * prints what each one took. */
#include <stdio.h>
#include <sys/resource.h>

#include "lang/base/limits.h"
#include "tests/hostile/hostile.h"

enum { PASS, FAIL, ERROR, INCONCLUSIVE };

typedef struct {
    const char *limit; /* in limits.h */
    int code;
    const char *message;
    const char *members; /* of the contract in c.xtl */
    const char *command; /* by default `check s.json`, in which `a` calls f once */
    size_t engines;      /* of s.json; by default 2 */
    const char *file[2]; /* another file's name and pattern */
    const char *prelude; /* a shell command */
} Excess;

#define F(body) "function f() @address public {" body "}"
#define GLOBAL_F(body) "function f() @global public {" body "}"
#define COUNTER "uint @address x;" F("x += 1;")
#define LOOP(count, body) "for (uint i = 0; i < " #count "; i++) {" body "}"
#define MEGABYTE_WRITES                                                                            \
    "bytes[] @address notes;" F("bytes memory b = new bytes(900000);" LOOP(                        \
        900000, "b[i] = 0x41;") "notes.push(b); relay@(msg.scope) f();")
#define RECURSION "function g(uint n) @address internal { if (n > 1) { g(n - 1); } }"
#define SCENARIO(rest)                                                                             \
    "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1}," rest "}"
#define SCRIPT(rest) "chain.deploy c.xtl\nusers[] = evmc::address[4]\n" rest "\nchain.run\n"
#define DOUBLING F("relay@(msg.scope) f(); relay@(msg.scope) f();")
#define HUGE_ARRAY F("uint[] memory m = new uint[](2**40);")
#define PARENTHESES F("uint y = `200000 (`1`200000 )`;")
#define TOWER F("uint y = 9**9**9**9**9;")
#define SPINNING "uint @address x;" F("while (true) { x = 1; }")
#define SLOW_RELAYS "uint @address x;" F(LOOP(999000, "") "x += 1; relay@(msg.scope) f();")
#define MANY_RELAYS                                                                                \
    "uint n; function g() @global internal { n++; relay@global g(); }" F(                          \
        LOOP(100, "relay@global g();"))

#define CALL(from) "{\"from\": \"" from "\", \"call\": \"f\"}"
#define CROWD(count)                                                                               \
    "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {`" #count                           \
    " \"u#\": 1,` \"a\": 2}, "                                                                     \
    "\"blocks\": [[`" #count " " CALL("u#") ",` " CALL("a") "]]}"
#define FILLING(count) "uint[] @address list;" F(LOOP(count, "list.push(i + 1);"))
#define LARGE_MEMORY F("uint[] memory m = new uint[](2**20);" LOOP(100000, "m[i] = i;"))
/* Each change of g changes what every address contributes. */
#define RECOUNTED(power)                                                                           \
    "uint g; uint @address x;" F(                                                                  \
        "x += 1; relay@global () { g += 1; }") "\n//@ always p: all((x + g) ** " #power            \
                                               " >= 0);\n"
#define GROWING "uint[] @address list;" F("uint n = list.length + 1;" LOOP(n, "list.push(i);"))

static const Excess QUICK[] = {
    {"MAX_CALL_DEPTH", PASS, "0 reverted", RECURSION F("g(255);")},
    {"MAX_CALL_DEPTH", PASS, "call depth exceeded", RECURSION F("g(256);"), "run s.json"},
    {"MAX_PASSES", PASS, "0 reverted", F(LOOP(1000000, ""))},
    {"MAX_PASSES", PASS, "too many loop passes", F(LOOP(1000001, "")), "run s.json"},
    {"MAX_PASSES", PASS, "1 reverted", "uint x;" GLOBAL_F("while (true) { x += 1; }"),
     .engines = 8},

    {"MAX_CONTRACT_BYTES", ERROR, "the limit is 4 MiB",
     "`66000                                                                 \n`"},
    {"MAX_FILE_BYTES", ERROR, "the limit of 64 MiB", COUNTER, .prelude = "truncate -s 65M s.json"},
    {"MAX_NESTING", ERROR, "the limit is 1000 levels", F("`2000 {``2000 }`")},
    {"MAX_NESTING", ERROR, "the limit is 1000 levels", "uint @address x;" F("x = `100000 x + `1;")},
    {"MAX_NESTING", ERROR, "the limit of 1000", COUNTER, .file = {"s.json", "`200000 [`"}},
    {"MAX_NESTING", ERROR, "the limit of 1000", COUNTER, "check s.xtlts",
     .file = {"s.xtlts", SCRIPT("C.f @1 (`200000 {`)")}},
    {"MAX_NESTING", ERROR, "the limit is 1000 levels",
     COUNTER "\n//@ always p: `200000 (`true`200000 )`;\n"},
    {"MAX_ARITY", ERROR, "the limit is 32 parameters", "function f(`32 uint p#,` uint q) {}"},
    {"MAX_CONSTANT_BITS", ERROR, "the limit is 4096 bits", F("uint y = 2**4097 / 2**4096;")},
    {"MAX_FIXED_CELLS", ERROR, "the limit is 1048576", "uint[1025][1024] grid;"},
    {"MAX_PROPERTY_BITS", ERROR, "too large",
     COUNTER "\n//@ always p: (sum(x) + 2) ** 70000 > 0;\n"},
    {"MAX_PROPERTIES", ERROR, "more than 1000 properties",
     COUNTER "\n`1001 //@ always p#: true;\n`"},
    {"MAX_PROPERTY_TERMS", ERROR, "the limit is 16384 terms",
     "uint g;" COUNTER "\n`900 //@ always p#: g+g+g+g+g+g+g+g+g+g+g+g >= 0;\n`"},
    {"MAX_MEMBERS", ERROR, "the limit is 1024 members", "struct S {`1025 uint m#;`}"},
    {"MAX_OVERLOADS", ERROR, "the limit is 64", "`65 function f(uint[# + 1] memory p) {}`"},
    {"MAX_TREE_NODES", ERROR, "the limit is 2097152",
     "uint x; modifier m() { _; _; } function f() `40 m ` { x = 1; }"},
    {"MAX_ENGINES", ERROR, "1024", COUNTER, .engines = 1025},
    {"MAX_ENGINES", ERROR, "1024", COUNTER, "check c.xtl --engines 1025"},
    {"MAX_ENGINES", PASS, "1 pass", COUNTER, "check c.xtl --engines 1024"},
    {"MAX_CALLS", ERROR, "the limit of 4000000", COUNTER, "check s.xtlts",
     .file = {"s.xtlts", SCRIPT("C.f * 2000000 @users.all ()")}},
    {"MAX_CASE_BYTES", ERROR, "the limit of 384 MiB",
     "function f(string memory s) @address public {}", "check s.xtlts",
     .file = {"s.xtlts", SCRIPT("C.f * 1000000 @1 (\"`1000 x`\")")}},
    {"MAX_SCRIPT_VALUES", ERROR, "more values than the limit",
     "function f(bool[] memory s) @address public {}", "check s.xtlts",
     .file = {"s.xtlts", SCRIPT("C.f * 100000 @1 (bool.random[1000])")}},
    {"MAX_JSON_VALUES", ERROR, "more values than the limit", COUNTER,
     .file = {"s.json", "[`540000 0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,`0]"}},

    {"MAX_MEMORY_WORDS", INCONCLUSIVE, "one transaction's memory",
     F("uint[] memory m = new uint[](2**21);")},
    {"MAX_JOINT_MEMORY_WORDS", INCONCLUSIVE, "one transaction's memory",
     GLOBAL_F("uint[] memory m = new uint[](2**20);"), .engines = 64},
    {"MAX_ENCODED_BYTES", INCONCLUSIVE, "one transaction's memory",
     F("uint[] memory row = new uint[](1000); uint[][] memory rows = new uint[][](600);" LOOP(
         600, "rows[i] = row;") "keccak256(abi.encode(rows));")},
    {"MAX_EVENT_BYTES", INCONCLUSIVE, "one transaction's events",
     "event E(uint, uint, uint, uint);" F("for (uint x = 1 << 255;;) { emit E(x, x, x, x); }")},
    {"MAX_WORK", INCONCLUSIVE, "one transaction's copying",
     "uint[1000000] @address big;" F("while (true) { delete big; }")},
    {"MAX_WRITES", INCONCLUSIVE, "writes and relays",
     "uint[] list;" GLOBAL_F(LOOP(10000, "list.push(1);")), .engines = 1024},
    {"MAX_TOTAL_NESTING", INCONCLUSIVE, "nesting of values and calls", F("`900 {` f(); `900 }`"),
     "check s.json --full"},
    {"MAX_TOTAL_NESTING", INCONCLUSIVE, "nesting of values and calls",
     "function g(uint n) @address internal returns (uint) { return `450 g(`n`450 )`; } function "
     "h() @address internal returns (uint) { return `900 k(`h()`900 )`; } function k(uint n) "
     "@address internal returns (uint) { return n; }" F("h();"),
     "check s.json --full"},
    {"MAX_SETTLING_BLOCKS", FAIL, "still pending 1000 blocks",
     "uint @address x;" F("x += 1; relay@(msg.scope) f();")},
    {"MAX_EXPLORED_RELAYS", INCONCLUSIVE, "more than 4096 relays",
     "function g(uint i) @address internal {}" F(LOOP(5000, "relay@(msg.scope) g(i);")),
     "explore s.json"},
    {"MAX_EMBEDDED_BYTES", PASS, "only in its file",
     F("assert(false);") "`4200                                                                 "
                         "\n`",
     "run s.json --json >r; ! grep -q '\"scenario\":' r && test -s "
     "xtlcheck-out/counterexamples/*.json && echo only in its file"},
    {"MAX_SAVED_BYTES", PASS, "first counterexample replays it too",
     COUNTER "\n`40 //@ always p#: sum(x) == 0;\n``30000                                           "
             "                      \n`",
     "check s.json | grep replays && test $(ls xtlcheck-out/counterexamples | wc -l) -lt 40"},
    {"MAX_TOLD_EFFECTS", PASS, "and 4465 more changes and relays", FILLING(70000), "run s.json"},
    {"MAX_STATE_VALUES", PASS, "and 2 more: the limit is 2097152 values",
     "uint[1000000][] @address deep; uint @address x;" F(LOOP(3, "deep.push();")), "run s.json"},
    {"MAX_FULL_EFFORT", PASS, "1 pass", FILLING(1000), "check s.json --full"},
    {"MAX_FULL_EFFORT", PASS, "1 pass",
     COUNTER "function spin() @address { while (true) { skip } }"
             "`6 function g#() @address {}`",
     "check c.xtl --full"},
    {"MAX_FULL_EFFORT", INCONCLUSIVE, "what --full compares", LARGE_MEMORY,
     "fuzz c.xtl --full --cases 1"},
    {"MAX_PROPERTY_EFFORT", PASS, "1 pass", RECOUNTED(1), .file = {"s.json", CROWD(300)}},
    {"MAX_ERRORS", ERROR, "not supported", F("`5000 assembly { }`")},
    {"MAX_DRAWN_STATES", PASS, "draws at most 500 states", COUNTER, "explore s.json --dot",
     .file = {"s.json", SCENARIO("\"blocks\": [[`600 {\"from\": \"a\", \"call\": \"f\"},` "
                                 "{\"from\": \"a\", \"call\": \"f\"}]]")}},
};

static const Excess SLOW[] = {
    {"MAX_PASSES", PASS, "1 pass", SPINNING, "check c.xtl"},
    {"MAX_PASSES", INCONCLUSIVE, "inconclusive", SPINNING, "fuzz c.xtl"},
    {"MAX_ENGINES", PASS, "pass", COUNTER, "fuzz c.xtl --engines 1024"},
    {"MAX_MEMORY_WORDS", PASS, "1 pass",
     "function g() @engine internal { uint[] memory m = new uint[](2**18); }" F(
         "relay@engines g();"),
     .engines = 70},
    {"MAX_STEPS", INCONCLUSIVE, "one transaction's steps",
     F("uint y; while (true) { `5000 y = y ^ 1;` }")},
    {"MAX_STEPS", INCONCLUSIVE, "one transaction's steps",
     GLOBAL_F("uint y; while (true) { y = y ^ 1; }"), .engines = 1024},
    {"MAX_WORK", INCONCLUSIVE, "one transaction's copying",
     "function g(uint i) @address internal {}" F(
         "uint[] memory m = new uint[](2**16); while (true) { relay@(msg.scope) g(m[0]); }"),
     "check s.json --reading literal"},
    {"MAX_WORK", INCONCLUSIVE, "one transaction's copying",
     "mapping(bytes => uint) @address m;" F(
         "bytes memory key = new bytes(2**16); while (m[key] == 0) {}")},
    {"MAX_WRITES", INCONCLUSIVE, "writes and relays",
     "uint[] @address list;" F("while (true) { `3 list.push(1);` }")},
    {"MAX_WRITES", INCONCLUSIVE, "writes and relays",
     "function g() @global internal {}" F("while (true) { relay@global g(); }"), .engines = 1024},
    {"MAX_POOL_BYTES", INCONCLUSIVE, "MiB, which is the limit",
     "function g(uint[] memory m) @address internal {}" F(
         "uint[] memory m = new uint[](5000);" LOOP(5000, "m[i] = type(uint).max / 3;") LOOP(
             100,
             "m[0] = block.number * 100 + i; relay@(msg.scope) g(m);") "relay@(msg.scope) f();")},
    {"MAX_RUN_MEBIBYTES", INCONCLUSIVE, "MiB, which is the limit", MEGABYTE_WRITES},
    {"MAX_RUN_MEBIBYTES", INCONCLUSIVE, "MiB, which is the limit", MEGABYTE_WRITES, "run s.json"},
    {"MAX_RUN_MEBIBYTES", INCONCLUSIVE, "MiB, which is the limit",
     "bytes[] notes;" GLOBAL_F("bytes memory b = new bytes(100000);" LOOP(
         100000, "b[i] = 0x41;") "notes.push(b); relay@global f();"),
     .engines = 8},
    {"MAX_PENDING_RELAYS", INCONCLUSIVE, "relays are pending",
     F(LOOP(100000, "relay@(msg.scope) f();"))},
    {"MAX_SETTLING_RELAYS", INCONCLUSIVE, "relays have run since",
     "function g() @address internal { relay@(msg.scope) g(); } function h() @address public {}" F(
         LOOP(100000, "relay@(msg.scope) g();")),
     .file = {"s.json", SCENARIO("\"blocks\": [[`4000 {\"from\": \"a\", \"call\": \"h\"},` "
                                 "{\"from\": \"a\", \"call\": \"f\"}]]")}},
    {"MAX_RELAY_EFFORT", INCONCLUSIVE, "a case's relays", SLOW_RELAYS},
    {"MAX_RELAY_EFFORT", INCONCLUSIVE, "a case's relays", SLOW_RELAYS, "explore s.json"},
    {"MAX_RELAY_EFFORT", INCONCLUSIVE, "a case's relays", SLOW_RELAYS, "fuzz c.xtl"},
    {"MAX_RELAY_EFFORT", INCONCLUSIVE, "a case's relays", MANY_RELAYS, .engines = 1024},
    {"MAX_RELAY_EFFORT", INCONCLUSIVE, "a bare contract's workload",
     "`2000 function f#() @address public { while (true) {} }`", "check c.xtl"},
    {"MAX_PROPERTY_EFFORT", INCONCLUSIVE, "evaluating properties was reached in 'p'",
     RECOUNTED(3000), .file = {"s.json", CROWD(3000)}},
    {"MAX_FULL_EFFORT", PASS, "8 reverted", F("while (true) { skip }"), "check s.json --full",
     .file = {"s.json", SCENARIO("\"blocks\": [[`7 {\"from\": \"a\", \"call\": \"f\"},` {\"from\": "
                                 "\"a\", \"call\": \"f\"}]]")}},
    {"MAX_FULL_EFFORT", INCONCLUSIVE, "what --full compares", FILLING(300000), "run s.json --full"},
    {"MAX_FULL_EFFORT", INCONCLUSIVE, "what --full compares", LARGE_MEMORY,
     "explore s.json --full"},
    {"MAX_PASSES", PASS, "their last calls were dropped", GROWING, "fuzz c.xtl"},
    {"MAX_JSON_VALUES", ERROR, "block", COUNTER,
     .file = {"s.json", SCENARIO("\"blocks\": [`4190000 [\"\"],`0]")}},
    {"MAX_FILE_BYTES", FAIL, "too large to save",
     "function f(string memory s) @address public { assert(false); }", "check s.xtlts",
     .file = {"s.xtlts", SCRIPT("C.f * 70000 @1 (\"`1000 x`\")")}},
    {"MAX_FILE_BYTES", PASS, "500001 user",
     "uint @address x; function f(address to) @address public { x += 1; relay@to () { x += 1; } }",
     .file = {"s.json",
              "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {`500000 \"u#\": 1,` "
              "\"a\": 2}, \"blocks\": [[`500000 {\"from\": \"u#\", \"call\": \"f\", \"args\": "
              "[\"u#\"]},` {\"from\": \"a\", \"call\": \"f\", \"args\": [\"a\"]}]]}"}},
};

/* Each of these goes through every command. */
static const char *const COMMANDS[] = {"check c.xtl", "run s.json --json", "fuzz c.xtl",
                                       "explore s.json"};
enum { WAYS = 4 * COUNT_OF(COMMANDS) };
static const Excess EVERYWHERE[] = {
    {"MAX_NESTING", ERROR, "nested too deeply", PARENTHESES},
    {"MAX_CONSTANT_BITS", ERROR, "constant is too large", TOWER},
    {"MAX_MEMORY_WORDS", INCONCLUSIVE, "one transaction's memory", HUGE_ARRAY},
    {"MAX_PENDING_RELAYS", INCONCLUSIVE, "inconclusive", DOUBLING}, /* slow, so last */
};

static bool is_thorough(void) {
    return getenv("XTLCHECK_SLOW_TESTS") != NULL;
}

static bool is_exhaustive(void) {
    const char *wanted = getenv("XTLCHECK_SLOW_TESTS");
    return wanted && strcmp(wanted, "all") == 0;
}

static size_t engines_of(const Excess *excess) {
    return excess->engines ? excess->engines : 2;
}

static void report_cost(const Excess *excess, const char *command) {
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    printf("%-24s %5.1f s %4ld MB %4zu engines  %s\n", excess->limit,
           (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
               (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e6,
           used.ru_maxrss >> 10, engines_of(excess), command);
    fflush(stdout);
}

static void go_past(const Excess *excess, const char *command) {
    Shell shell = shell_open();
    Text text = {0};
    text_format(&text, "contract C {%s}\n", excess->members);
    write_pattern(&shell, "c.xtl", text_string(&text));
    text_clear(&text);
    text_format(&text,
                "{\"contract\": \"c.xtl\", \"engines\": %zu, \"addresses\": {\"a\": 1},"
                " \"blocks\": [[{\"from\": \"a\", \"call\": \"f\"}]]}",
                engines_of(excess));
    shell_write(&shell, "s.json", text_string(&text));
    if (excess->file[0]) {
        write_pattern(&shell, excess->file[0], excess->file[1]);
    }
    command = command ? command : "check s.json";
    shell_run(&shell, "%s\n%s xtlcheck %s", excess->prelude ? excess->prelude : "", CAPS, command);
    if (is_thorough()) {
        report_cost(excess, command);
    }
    ck_assert_msg(shell.code == excess->code &&
                      (strstr(shell.out, excess->message) || strstr(shell.err, excess->message)),
                  "%s, `%s`: exit code %d, where %d and \"%s\" are due:\n%.400s\n%.400s",
                  excess->limit, command, shell.code, excess->code, excess->message, shell.out,
                  shell.err);
    text_free(&text);
    shell_close(&shell);
}

START_TEST(past_a_limit_the_answer_names_it) {
    go_past(&QUICK[_i], QUICK[_i].command);
}

START_TEST(long_work_ends_at_a_limit) {
    go_past(&SLOW[_i], SLOW[_i].command);
}

/* A way is a command, with or without --full, on 2 or 1,024 engines. The plain ones come first. */
static void go_past_one_way(Excess excess, size_t way) {
    const char *command = COMMANDS[way % COUNT_OF(COMMANDS)];
    bool full = way / COUNT_OF(COMMANDS) % 2;
    excess.engines = way < WAYS / 2 ? 2 : MAX_ENGINES;
    Text line = {0};
    text_format(&line, "%s%s", command, full ? " --full" : "");
    if (strstr(command, "c.xtl")) {
        text_format(&line, " --engines %zu", excess.engines);
    }
    go_past(&excess, text_string(&line));
    text_free(&line);
}

START_TEST(every_command_gives_that_answer) {
    go_past_one_way(EVERYWHERE[_i / WAYS], _i % WAYS);
}

/* Which limit comes first may depend on the way, but the verdict may not. */
START_TEST(no_way_passes) {
    size_t row = _i / WAYS;
    Excess excess = row < COUNT_OF(QUICK) ? QUICK[row] : SLOW[row - COUNT_OF(QUICK)];
    bool by_contract = !excess.file[0] && !excess.prelude && !excess.command;
    bool on_these_engines =
        excess.engines <= 2 || (_i % WAYS >= WAYS / 2 && excess.engines <= MAX_ENGINES);
    /* `check` evaluates no property of a bare contract, and says so. */
    bool unevaluated =
        strcmp(excess.limit, "MAX_PROPERTY_BITS") == 0 && _i % COUNT_OF(COMMANDS) == 0;
    if (by_contract && on_these_engines && !unevaluated &&
        (excess.code == ERROR || excess.code == INCONCLUSIVE)) {
        excess.message = excess.code == ERROR ? excess.message : "inconclusive";
        go_past_one_way(excess, _i % WAYS);
    }
}

static bool has_row(const Excess *rows, size_t count, const char *limit) {
    return count > 0 && (strcmp(rows->limit, limit) == 0 || has_row(rows + 1, count - 1, limit));
}

START_TEST(every_limit_has_a_test_and_a_line_in_the_docs) {
    Shell shell = shell_open();
    assert_exit(&shell, 0,
                "cp \"$ROOT/docs/reference/limits.md\" . && grep -oE 'MAX_[A-Z_]+ =' "
                "\"$ROOT/lang/base/limits.h\"");
    char *page = shell_read(&shell, "limits.md");
    for (char *limit = strtok(shell.out, " =\n"); limit; limit = strtok(NULL, " =\n")) {
        ck_assert_msg(strstr(page, limit), "docs/reference/limits.md lacks %s", limit);
        ck_assert_msg(has_row(QUICK, COUNT_OF(QUICK), limit) ||
                          has_row(SLOW, COUNT_OF(SLOW), limit),
                      "no test goes past %s", limit);
    }
    free(page);
    shell_close(&shell);
}

SUITE(limits) {
    int quick_ways = (COUNT_OF(EVERYWHERE) - 1) * WAYS;
    int slow_ways = is_exhaustive() ? WAYS : is_thorough() ? (int)COUNT_OF(COMMANDS) : 0;
    tcase_add_loop_test(tests, past_a_limit_the_answer_names_it, 0, COUNT_OF(QUICK));
    tcase_add_loop_test(tests, every_command_gives_that_answer, 0, quick_ways + slow_ways);
    tcase_add_test(tests, every_limit_has_a_test_and_a_line_in_the_docs);
    if (is_thorough()) {
        tcase_add_loop_test(tests, long_work_ends_at_a_limit, 0, COUNT_OF(SLOW));
    }
    if (is_exhaustive()) {
        tcase_add_loop_test(tests, no_way_passes, 0, (COUNT_OF(QUICK) + COUNT_OF(SLOW)) * WAYS);
    }
}
