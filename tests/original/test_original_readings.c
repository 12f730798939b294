/* Where the rules as printed and the repaired ones part, and where they do not. */
#include "tests/original/rig.h"

typedef struct {
    const char *members; /* with a function f, which returns an int */
    int64_t repaired;
    int64_t literal;
    const char *stuck_rule; /* if the literal reading has no result */
} Example;

#define F "function f() @address returns (int) "
#define GLOBAL_F "function f() @global returns (int) "

static const Example EXAMPLES[] = {
    /* The callee's frame is a copy of the caller's. */
    {"function h(int x) @address returns (int) { return x; }" F "{ int x = 2; return h(3); }", 3, 0,
     "TDl"},
    {"function h() @global returns (int x) { x = 3; }" GLOBAL_F "{ int x; return h(); }", 3, 0,
     "TDg"},
    {"function h() @address returns (int) { int x = 3; return x; }" F "{ int x; return h(); }", 3,
     0, "TDl"},
    {"function h(int) @address returns (int) { return 3; }" F "{ return h(h(1)); }", 3, 3, NULL},
    {"function h(int y) @address returns (int) { return y; }" F "{ return h(1) + h(2); }", 3, 3,
     NULL},
    {"function h(int y) @address returns (int) { return y; }" F "{ return h(h(1)); }", 1, 0, "TDl"},
    {"int @address n;" F "{ n++; if (n == 3) { return 1; } return 10 * f(); }", 100, 100, NULL},
    /* Arguments are evaluated in that copy, with the callee's scope. */
    {"function h(int y) @address {}" F "{ int x = 1; h(x++); return x; }", 2, 1, NULL},
    {"function h(int y) @global {}" GLOBAL_F "{ int x = 1; h(x = 5); return x; }", 5, 1, NULL},
    {"int @address a; function h(int y) @engine returns (int) { return y; }" F
     "{ a = 4; return h(a); }",
     4, 0, "ESaa"},
    {"int @address a; function h(int y) @engine returns (int) { return y; }" F
     "{ a = 4; int x = a; return h(x); }",
     4, 4, NULL},
    {"function h(address y) @engine {}" F "{ h(msg.scope); return 1; }", 1, 0, "BUILTIN"},
    {"function k() @address returns (int) { return 6; }"
     "function h(int y) @engine returns (int) { return y; }" F "{ return h(k()); }",
     6, 0, "EFaa"},
    /* Blocks have no scope. */
    {F "{ int n; for (int i; i < 2; i++) { int one; one++; n += one; } return n; }", 2, 0, "TDl"},
    {F "{ int n; for (int i; i < 1; i++) { int one; one++; n += one; } return n; }", 1, 1, NULL},
    {F "{ int x = 1; { int x = 2; x++; } return x; }", 1, 0, "TDl"},
    /* A call statement has no value to drop. */
    {"function h() @engine returns (int) { return 1; }" F "{ h(); return 2; }", 2, 0, "IFas"},
    /* Relays. */
    {"function h() @global {}" GLOBAL_F "{ relay @ global h(); return 1; }", 1, 0, "RELg1"},
    {"function h(int y) @global {}" F "{ int x; relay @ global h(x++); return x; }", 1, 0, "RELg1"},
    {"int g; function h(int y) @engine {}" GLOBAL_F "{ relay @ engines h(++g); return g; }", 1, 0,
     "RELsg"},
    {"function h(int y) @engine {}" F "{ int[1] memory m; relay @ engines h(++m[0]); return m[0];}",
     1, 0, "RELs"},
    {"uint160 @address n; function h() @address {}" F "{ relay @ address(++n) h(); return 1; }", 1,
     0, "RELa"},
    /* Each argument must leave the state alone, not all of them together. */
    {"function h(int y, int z) @global {}" F "{ int x; relay @ global h(x++, x--); return 1; }", 1,
     0, "RELg1"},
    {"int @address a; function k() @address returns (int) { a++; a--; return 1; }"
     "function h(int y) @global {}" F "{ relay @ global h(k()); return 1; }",
     1, 1, NULL},
    /* The inner relay merges, so no mempool changes, but the evaluation is still not silent. */
    {"function h(int y) @global {}"
     "function k() @address returns (int) { relay @ global h(1); return 2; }" F
     "{ relay @ global h(1); relay @ global h(k()); return 1; }",
     1, 0, "RELg1"},
};

static void check_repaired(const Example *example) {
    Rig *rig = rig_open(example->members, READING_REPAIRED, 2);
    rig_send(rig, "f", 1, NO_NUMBERS);
    rig_assert_returned(rig, NUMBERS(example->repaired));
    rig_close(rig);
}

static void check_literal(const Example *example) {
    Rig *rig = rig_open(example->members, READING_LITERAL, 2);
    Fault fault = rig_send(rig, "f", 1, NO_NUMBERS);
    if (example->stuck_rule) {
        ck_assert_int_eq(fault, FAULT_STUCK);
        ck_assert_str_eq(rig->outcome.rule, example->stuck_rule);
        ck_assert_ptr_nonnull(rig->outcome.message);
        ck_assert_uint_eq(rig->outcome.returned.count, 0);
        ck_assert_uint_eq(rig_next_block(rig), 0);
    } else {
        rig_assert_returned(rig, NUMBERS(example->literal));
    }
    rig_close(rig);
}

START_TEST(examples) {
    check_repaired(&EXAMPLES[_i]);
    check_literal(&EXAMPLES[_i]);
}
END_TEST

/* Under every set of repairs: f gives `result` if the set has all of `needs`. If not, it is stuck,
 * or gives `otherwise`. */
typedef struct {
    const char *members;
    unsigned needs;
    int64_t result, otherwise;
} Witness;

#define NEEDS(repair) (1U << REPAIR_##repair)

static const Witness WITNESSES[] = {
    {"function h(int x) @address returns (int) { return x; }" F "{ int x = 2; return h(x + 1); }",
     NEEDS(EMPTY_FRAMES), 3},
    {"int g; function h(int n) @global { if (n > 0) { g++; h(n - 1); } }" GLOBAL_F
     "{ h(3); return g; }",
     NEEDS(EMPTY_FRAMES), 3},
    {"function h(int y) @global {}" GLOBAL_F "{ int x = 1; h(x = 5); return x; }",
     NEEDS(CALLER_ARGUMENTS), 5, 1},
    {"int @address a; function h(int y) @engine returns (int) { return y; }" F
     "{ a = 4; return h(a); }",
     NEEDS(CALLER_ARGUMENTS), 4},
    {GLOBAL_F "{ int n; for (int i; i < 3; i++) { int one = 1; n += one; continue; } return n; }",
     NEEDS(BLOCK_SCOPE), 3},
    {F "{ int x = 1; { int x = 2; x++; } return x; }", NEEDS(BLOCK_SCOPE), 1},
    /* A callee may hide its own names, and its caller's that have ended, but no other. */
    {"function h(int y) @address returns (int) { int x = 3; { int y; } return x + y; }" F
     "{ int n = 1; { int x; } return h(n); }",
     NEEDS(BLOCK_SCOPE), 4},
    {"int @address a; modifier m() { int x = 1; _; a += x; }"
     "function h() @address m { int x = 20; a = x; }" F "{ h(); return a; }",
     NEEDS(BLOCK_SCOPE), 21},
    {"function h() @address returns (int) { { int x; } { int x = 3; return x; } }" F
     "{ int x; return h(); }",
     NEEDS(BLOCK_SCOPE) | NEEDS(EMPTY_FRAMES), 3},
    {"function h() @global {}" GLOBAL_F "{ relay @ global h(); return 1; }", NEEDS(GLOBAL_RELAY),
     1},
    {"function h(int y) @global {}" F "{ int x; relay @ global h(x++); return x; }",
     NEEDS(OPERAND_EFFECTS), 1},
    {"function h() @engine returns (int) { return 1; }" F "{ h(); return 2; }", NEEDS(DISCARD), 2},
};

static Reading reading_of(unsigned repairs) {
    Reading reading = READING_LITERAL;
    for (Repair repair = 0; repair < REPAIR_COUNT; repair++) {
        reading = repairs >> repair & 1 ? reading_with(reading, repair) : reading;
    }
    return reading;
}

START_TEST(each_repair_mends_its_own_fault) {
    const Witness *witness = &WITNESSES[_i];
    for (unsigned repairs = 0; repairs < 1U << REPAIR_COUNT; repairs++) {
        Rig *rig = rig_open(witness->members, reading_of(repairs), 2);
        Fault fault = rig_send(rig, "f", 1, NO_NUMBERS);
        int64_t expected = witness->needs & ~repairs ? witness->otherwise : witness->result;
        ck_assert_msg(fault == (expected ? FAULT_NONE : FAULT_STUCK), "repairs %#x", repairs);
        if (expected) {
            rig_assert_returned(rig, NUMBERS(expected));
        }
        rig_close(rig);
    }
}
END_TEST

START_TEST(only_multisets_keep_equal_relays) {
    Rig *rig = rig_open("function h() @global {}" F "{ relay @ global h(); relay @ global h(); }",
                        reading_with(READING_LITERAL, (Repair)_i), 2);
    rig_send(rig, "f", 1, NO_NUMBERS);
    ck_assert_uint_eq(rig_next_block(rig), _i == REPAIR_MULTISETS ? 2 : 1);
    rig_close(rig);
}
END_TEST

SUITE(original_readings) {
    tcase_add_loop_test(tests, each_repair_mends_its_own_fault, 0, COUNT_OF(WITNESSES));
    tcase_add_loop_test(tests, only_multisets_keep_equal_relays, 0, REPAIR_COUNT);
    tcase_add_loop_test(tests, examples, 0, COUNT_OF(EXAMPLES));
}
