/* The Solidity part. Each example runs on one engine and jointly, under both readings. */
#include <pthread.h>

#include "tests/original/rig.h"

typedef struct {
    const char *members; /* `$` stands for the scope */
    const char *body;    /* of a function that returns an int */
    int64_t result;
    Fault fault;
} Example;

#define POINT "struct P { int x; int y; } "

static const Example EXAMPLES[] = {
    {"", "int x = 7; return -x / 2 * 10 + x % 4;", -27},
    {"", "uint8 x = 255; unchecked { x += 3; } return int(uint(x));", 2},
    {"", "uint x = 7; return int(addmod(x, 5, 5) * 10 + mulmod(x, x, 5));", 24},
    {"", "int x = 1; return x++ * 100 + ++x * 10 + x;", 133},
    {"", "int x; int y; x = y = 4; return x + y;", 8},
    {"", "int x; bool b = x == 1 && ++x > 0; b = !b || ++x > 0; return b ? x + 5 : x;", 5},
    {"", "int x; bool b = x == 0 && ++x > 5; b = b || ++x > 0; return b ? x : -x;", 2},
    {"",
     "int n; for (int i; i < 9; i++) { if (i == 2) continue; if (i == 5) break; n += i; }"
     "return n;",
     8},
    {"", "int n; do { n++; } while (n < 0); return n;", 1},
    {"", "int n; for (;;) { while (true) { if (++n == 4) { return n; } break; } } return 0;", 4},
    {"", "int x = 1; int y = 2; (x, y) = (y, x); return x * 10 + y;", 21},
    {"", "int x; int y; (x, x, y) = (1, 2, 3); return x * 10 + y;", 13},
    {"function h() $ returns (int, int p, int) { p = 2; return (1, p + 1, 4); }",
     "(int x, , int z) = h(); return x * 10 + z;", 14},
    {"function h() $ returns (int p) { p = 6; }", "return h();", 6},
    {"int $ n; function next() $ returns (int) { return ++n; }"
     "function h(int p, int q) $ returns (int) { return p * 10 + q; }",
     "return h(next(), next());", 12},
    {"int $ n; modifier m() { n = 1; _; n = n * 10 + 3; }"
     "function h() $ m returns (int) { n = n * 10 + 2; return 7; }",
     "int x = h(); return n * 10 + x;", 1237},
    {"int $ n; modifier m() { _; _; } function h() $ m { n++; return; }", "h(); return n;", 2},
    {POINT "P $ s;", "P storage p = s; p.x = 3; P memory m = s; m.x = 4; return s.x * 10 + m.x;",
     34},
    {POINT, "P memory m = P(1, 2); P memory alias_ = m; alias_.y = 5; return m.y;", 5},
    {POINT, "P memory m = P(1, 2); P memory old = m; delete m; return old.y * 10 + m.y;", 20},
    {POINT "P $ s; P $ t;", "s = P(1, 2); t = s; s.x = 9; return t.x * 10 + t.y;", 12},
    {POINT "P $ s;", "P memory m = P(1, 2); (s = m).x = 5; return s.x * 10 + m.x;", 51},
    {POINT "P $ s;", "s.x = 1; P memory m = P(2, 0); (m, s) = (s, m); return m.x * 10 + s.x;", 12},
    {POINT "P $ s; function h(P storage p) internal $ { p.y = 8; }", "h(s); return s.y;", 8},
    {POINT "function h() internal $ returns (P memory) {}", "return h().x + 1;", 1},
    {POINT "P $ s; function h() internal $ returns (P storage, int) { return (s, 2); }"
           "function k() internal $ returns (P memory, int) { return h(); }",
     "s.x = 1; (P memory m, int n) = k(); s.x = 9; return m.x * 10 + n;", 12},
    {"", "int x; int y; (x, y) = x == 0 ? (x + 1, y + 2) : (y, x); return x * 10 + y;", 12},
    {"int[] $ a;", "a.push(4); a.push() = 5; a.push(6); a.pop(); return a[1] * int(a.length);", 10},
    {"int[] $ a;", "a.push(4); delete a; a.push(); return a[0] + int(a.length);", 1},
    {"int[] $ a;", "a = [int8(1), -2]; delete a[0]; return a[0] + a[1];", -2},
    {"",
     "int[][] memory m = new int[][](2); m[1] = new int[](3); m[1][2] = 7;"
     "return m[1][2] * 10 + int(m[1].length + m[0].length);",
     73},
    {"", "int[2] memory m; uint i; m[i++] += 5; return m[0] * 10 + int(i);", 51},
    {"mapping(int => mapping(bool => int)) $ m;",
     "m[-1][true] = 3; return m[-1][true] - m[1][true];", 3},
    {"mapping(string => int) $ m;", "m[\"ab\"] = 3; return m[string.concat(\"a\", \"b\")];", 3},
    {"bytes $ s;",
     "s = \"ab\"; s.push(0x63); bytes memory m = s;"
     "return int(uint(uint24(bytes3(m))));",
     0x616263},
    {"", "bytes1 one = 0x07; return int(uint(uint8(bytes.concat(\"a\", one)[1])));", 7},
    /* The digests of "abc" begin 4e03657a and ba7816bf. */
    {"", "bytes memory m = \"abc\"; return int(uint(keccak256(m) >> 224));", 0x4e03657a},
    {"string $ s;",
     "s = \"ab\"; uint8 c = 0x63; return int(uint(sha256(abi.encodePacked(s, c)) >> 224));",
     0xba7816bf},
    {"",
     "int16 x = -2; bytes memory m = abi.encodePacked(x++, x); return "
     "int(uint(uint32(bytes4(m))));",
     0xfffeffff},
    {POINT,
     "int[] memory m = new int[](2); m[1] = 4;"
     "(P memory p, int[] memory n, int k) = abi.decode(abi.encode(P(1, 2), m, 3), (P, int[], int));"
     "m[1] = 9; return p.y * 100 + n[1] * 10 + k;",
     243},
    /* The parts are read after the last is evaluated. */
    {"", "int[1] memory m; return abi.decode(abi.encode(m, m[0] = 5), (int));", 5},
    {"", "int x = 128; return abi.decode(abi.encode(x), (int8));", 0, FAULT_BAD_ENCODING},
    {"", "int x; (x, x) = abi.decode(abi.encode(x), (int, int)); return x;", 0, FAULT_BAD_ENCODING},
    {"event E(int n);", "int x; emit E(++x); return x;", 1},
    {"error E(int n);", "int x; if (x == 0) { revert E(1 / x); } return 0;", 0,
     FAULT_DIVISION_BY_ZERO},
    {"", "int x = type(int).max; return x + 1;", 0, FAULT_OVERFLOW},
    {"", "int x = type(int).min; return -x;", 0, FAULT_OVERFLOW},
    {"uint $ n;", "n--; return 0;", 0, FAULT_OVERFLOW},
    {"", "int[] memory m = new int[](1); return m[1];", 0, FAULT_BAD_INDEX},
    {"int[] $ a;", "a[0] = 1; return 0;", 0, FAULT_BAD_INDEX},
    {"int[] $ a;", "a.pop(); return 0;", 0, FAULT_EMPTY_POP},
    {"enum E { A, B }", "uint x = 2; E e = E(x); return 0;", 0, FAULT_BAD_ENUM},
    {"", "int x; assert(x == 1); return 0;", 0, FAULT_ASSERT},
    {"", "int[] memory m = new int[](2**40); return 0;", 0, FAULT_MEMORY_LIMIT},
    /* The transaction's own frame is the first of 256. */
    {"int $ n; function h() $ { if (++n < 255) { h(); } }", "h(); return n;", 255},
    {"int $ n; function h() $ { if (++n < 256) { h(); } }", "h(); return n;", 0, FAULT_CALL_DEPTH},
};

static Rig *open_example(const Example *example, const char *scope, Reading reading) {
    Text members = {0};
    for (const char *c = example->members; *c; c++) {
        if (*c == '$') {
            text_add(&members, scope);
        } else {
            text_append(&members, c, 1);
        }
    }
    text_format(&members, " function f() %s returns (int) { %s }", scope, example->body);
    Rig *rig = rig_open(text_string(&members), reading, 3);
    text_free(&members);
    return rig;
}

static void assert_stacks_equal(void *self, const Stmt *statement) {
    const Stack *first = rig_engine(self, 1)->stack;
    for (Component i = 2; i <= 3; i++) {
        if (stack_is_empty(first) || !rig_stacks_equal(first, rig_engine(self, i)->stack)) {
            ck_abort_msg("stack %u differs after statement %u", i, statement->id);
        }
    }
}

static void check_example(const Example *example, const char *scope, Reading reading) {
    Rig *rig = open_example(example, scope, reading);
    Observer observer = {.self = rig, .after = assert_stacks_equal};
    rig->environment.observer = strcmp(scope, "@global") == 0 ? &observer : NULL;
    ck_assert_int_eq(rig_send(rig, "f", 1, NO_NUMBERS), example->fault);
    if (example->fault == FAULT_NONE) {
        rig_assert_returned(rig, NUMBERS(example->result));
    }
    rig_close(rig);
}

START_TEST(examples) {
    const char *const scopes[] = {"@address", "@engine", "@global"};
    for (size_t i = 0; i < COUNT_OF(scopes); i++) {
        check_example(&EXAMPLES[_i], scopes[i], READING_REPAIRED);
        check_example(&EXAMPLES[_i], scopes[i], READING_LITERAL);
    }
}
END_TEST

START_TEST(aggregates_come_in_and_go_out_on_every_stack) {
    Rig *rig = rig_open("function f(int[] calldata a, int k) returns (int[] memory b, int) {"
                        "  b = a; b[0] += k; return (b, a[0]);"
                        "}",
                        READING_REPAIRED, 3);
    rig->environment.observer = &(Observer){.self = rig, .after = assert_stacks_equal};
    rig_send(rig, "f", 0, NUMBERS(2, 10, 20, 5));
    rig_assert_returned(rig, NUMBERS(2, 15, 20, 10));
    rig_close(rig);
}
END_TEST

START_TEST(events_are_kept_once_in_order_unless_the_transaction_fails) {
    Rig *rig = rig_open("event A(int n); event B(int[2] pair, int n);"
                        "function h(int n) returns (int) { emit A(n); return n + 1; }"
                        "function f(int n) { int[2] memory m; m[1] = n; emit B(m, h(n));"
                        "  m[1] = 0; require(n > 0); }",
                        READING_REPAIRED, 3);
    const uint64_t expected[] = {0, 7, /* B */ 1, 0, 7, 8};
    for (int round = 0; round < 2; round++) {
        ck_assert_int_eq(rig_send(rig, "f", 0, NUMBERS(7)), FAULT_NONE);
        Packed events = packer_view(&rig->outcome.events);
        for (size_t i = 0; i < COUNT_OF(expected); i++) {
            ck_assert_uint_gt(events.size, 0);
            ck_assert_uint_eq(unpack_word(&events).limb[0], expected[i]);
        }
        ck_assert_uint_eq(events.size, 0);
    }
    ck_assert_int_eq(rig_send(rig, "f", 0, NUMBERS(0)), FAULT_REQUIRE);
    ck_assert_uint_eq(rig->outcome.events.count, 0);
    rig_close(rig);
}
END_TEST

static Fault pay(Rig *rig, const char *name, uint64_t value) {
    const Function *function = rig_tx(rig, name, 0, NO_NUMBERS)->function;
    Word who = word_of(0);
    return rig_run(
        rig, 1,
        tx_make_from(rig->environment.pool, function, who, who, word_of(value), (Packed){0}));
}

START_TEST(only_a_payable_function_takes_a_value) {
    Rig *rig = rig_open("uint @address seen;"
                        "function note() @address internal { seen += msg.value + 1; }"
                        "function take() @address payable returns (uint, uint) {"
                        "  note(); relay @ msg.scope note(); return (seen, block.timestamp); }"
                        "function refuse() @address { seen = 0; }",
                        READING_REPAIRED, 2);
    rig->environment.block = 5;
    pay(rig, "take", 40);
    rig_assert_returned(rig, NUMBERS(41, 1700000005));
    ck_assert_uint_eq(rig_next_block(rig), 1);
    ck_assert_int_eq(pay(rig, "refuse", 1), FAULT_NOT_PAYABLE);
    ck_assert_int_eq(rig_get(rig, "seen", 0), 42);
    ck_assert_int_eq(pay(rig, "refuse", 0), FAULT_NONE);
    rig_close(rig);
}
END_TEST

START_TEST(a_joint_run_is_metered_once) {
    Rig *rig =
        rig_open("function f(int n) @global { while (n > 0) { n--; } }", READING_REPAIRED, 2);
    ck_assert_int_eq(rig_send(rig, "f", 0, NUMBERS(MAX_PASSES)), FAULT_NONE);
    ck_assert_int_eq(rig_send(rig, "f", 0, NUMBERS(MAX_PASSES + 1)), FAULT_PASSES);
    ck_assert_int_eq(strncmp(rig_fault_text(rig), "while", 5), 0);
    rig_close(rig);
}
END_TEST

/* Recursion at the bottom of a tall expression, of the nodes with the largest C frames. */
static void *nest_to_the_limit(void *fault) {
    enum { HEIGHT = 300 };
    Text members = {0};
    text_add(&members, "function h(int x) returns (int) { return x; }"
                       "function f() returns (int) { return ");
    for (int i = 0; i < HEIGHT; i++) {
        text_add(&members, "h(");
    }
    text_add(&members, "f()");
    for (int i = 0; i < HEIGHT; i++) {
        text_add(&members, ")");
    }
    text_add(&members, "; }");
    Rig *rig = rig_open(text_string(&members), READING_REPAIRED, 2);
    *(Fault *)fault = rig_send(rig, "f", 0, NO_NUMBERS);
    rig_close(rig);
    text_free(&members);
    return NULL;
}

START_TEST(the_nesting_limit_comes_before_the_end_of_the_c_stack) {
    pthread_attr_t attributes;
    pthread_t thread;
    Fault fault = FAULT_NONE;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
    ck_assert_int_eq(pthread_create(&thread, &attributes, nest_to_the_limit, &fault), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    ck_assert_int_eq(fault, FAULT_NESTING_LIMIT);
}
END_TEST

SUITE(original_solidity) {
    tcase_add_loop_test(tests, examples, 0, COUNT_OF(EXAMPLES));
    tcase_add_test(tests, aggregates_come_in_and_go_out_on_every_stack);
    tcase_add_test(tests, events_are_kept_once_in_order_unless_the_transaction_fails);
    tcase_add_test(tests, only_a_payable_function_takes_a_value);
    tcase_add_test(tests, a_joint_run_is_metered_once);
    tcase_add_test(tests, the_nesting_limit_comes_before_the_end_of_the_c_stack);
}
