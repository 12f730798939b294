/* Where the literal reading parts from the repaired one, and where it must not. */
#include "tests/compositional/rig.h"

typedef struct {
    const char *members; /* with a function `go()`, sent by address 2 */
    int64_t repaired;    /* what it returns */
    int64_t literal;
    const char *rule, *premise; /* if it is stuck under the literal reading */
} Parting;

#define STATE "int @address a; int @engine e; int @global g;"
#define GO "function go() @address returns (int) "
#define SINK "function sink(int n) @global { g = n; }"

static const Parting PARTINGS[] = {
    /* The callee's frame is a copy of the caller's. */
    {"function f(int x) @address returns (int) { return x + 1; }" GO "{ int x = 1; return f(x); }",
     2, 0, "TVDl", "N_top(M)(id) = None"},
    {"function f() @address returns (int r) { r = 3; }" GO "{ int r = f(); return r; }", 3, 0,
     "TVDl", "N_top(M)(id) = None"},
    {"function f(int y) @address returns (int) { return y; }" GO
     "{ int x = 1; int z = f(x = 5); return 10 * x + z; }",
     55, 15, NULL, NULL},
    {"function f(int) @address returns (int) { return 4; }" GO "{ return f(f(1)); }", 4, 4, NULL,
     NULL},
    {"function f(int y) @address returns (int) { return y + 1; }" GO "{ return f(f(1)); }", 3, 0,
     "TVDl", "N_top(M)(id) = None"},
    {STATE "function f() @address returns (int) { if (++a == 4) return 1; return 2 * f(); }" GO
           "{ return f(); }",
     8, 8, NULL, NULL},

    /* Blocks have no scope. */
    {GO "{ int s; for (int i; i < 3; i++) { int t; t += 2; s += t; } return s; }", 6, 0, "TVDl",
     "N_top(M)(id) = None"},
    {GO "{ int s; for (int i; i < 1; i++) { int t; t += 2; s += t; } return s; }", 2, 2, NULL,
     NULL},
    {"function go() @global returns (int) { { int t = 1; } { int t = 2; return t; } }", 2, 0,
     "TVDg", "N_top(M)(id) = None"},

    /* Arguments are evaluated in the callee's scope. */
    {STATE "function f(int n) @engine returns (int) { return n; }" GO "{ a = 7; return f(a); }", 7,
     0, "ESIDss", "N_{Psi_i,s}(id) != None"},
    {STATE "function f(int n) @engine returns (int) { return n; }" GO "{ return f(a = 7); }", 7, 0,
     "SASSIGNss", "N_{Psi_i,s}(id) != None"},
    {STATE "function f(int n) @engine returns (int) { return n; }" GO "{ e = 7; return f(e + g); }",
     7, 7, NULL, NULL},
    {"function f(int n) @engine returns (int) { return n; }"
     "function h() @address returns (int) { return 6; }" GO "{ return f(h()); }",
     6, 0, "EFUNss", "Lambda_scope(idf)"},
    {"function f(address w) @engine returns (int) { return int(uint(uint160(w))); }" GO
     "{ return f(msg.scope); }",
     2, 0, "EBUILTIN", "(address, j)"},
    {STATE "function f() internal returns (int) { return ++a; }" GO "{ return f() + f(); }", 3, 3,
     NULL, NULL},

    /* Statements with no printed rule. */
    {STATE "function f() @engine returns (int) { return ++e; }" GO "{ f(); return e; }", 1, 0,
     "IFUNas", "Lambda_rettype(idf) = None"},
    {STATE SINK "function go() @global returns (int) { relay @ global sink(1); return 1; }", 1, 0,
     "RELAYgl2", "top(M_i).scope = engine"},

    /* A relay's operands must leave the state as it is, and send nothing. */
    {STATE SINK GO "{ relay @ global sink(++a); return a; }", 1, 0, "RELAYgl1", "changes"},
    {STATE SINK GO "{ int t; relay @ global sink(t++); return t; }", 1, 0, "RELAYgl1", "changes"},
    {STATE SINK GO "{ int[1] memory m; relay @ global sink(m[0] = 4); return m[0]; }", 4, 0,
     "RELAYgl1", "changes"},
    {STATE "function two(int p, int q) @engine {}" GO
           "{ relay @ engines two(++a, --a); return 5; }",
     5, 0, "RELAYsl", "changes"},
    {STATE "function f() @address returns (address) { a++; return msg.scope; }"
           "function h() @address {}" GO "{ relay @ (f()) h(); return a; }",
     1, 0, "RELAYal", "changes"},
    {STATE SINK "function f() @address returns (int) { a++; a--; return 3; }" GO
                "{ relay @ global sink(f() + int(new int[](2).length)); return 5; }",
     5, 5, NULL, NULL},
    {STATE SINK "function f() @address returns (int) { relay @ global sink(1); return 1; }" GO
                "{ relay @ global sink(1); relay @ global sink(f()); return 5; }",
     5, 0, "RELAYgl1", "sends a relay"},
};

START_TEST(each_reading_gives_its_own_result) {
    const Parting *parting = &PARTINGS[_i];
    Rig *rig = rig_open(parting->members, READING_REPAIRED, 2);
    ck_assert_int_eq(rig_call(rig, "go", 2, NO_NUMBERS), FAULT_NONE);
    ck_assert_int_eq(rig_result(rig), parting->repaired);
    rig_close(rig);

    rig = rig_open(parting->members, READING_LITERAL, 2);
    Fault fault = rig_call(rig, "go", 2, NO_NUMBERS);
    if (parting->rule) {
        ck_assert_int_eq(fault, FAULT_STUCK);
        ck_assert_str_eq(rig->last.outcome.rule, parting->rule);
        assert_contains(rig->last.outcome.message, parting->premise);
        ck_assert_uint_eq(rig->last.label.count, 0);
    } else {
        ck_assert_int_eq(fault, FAULT_NONE);
        ck_assert_int_eq(rig_result(rig), parting->literal);
    }
    rig_close(rig);
}
END_TEST

static const char SPRAY[] = "function hit(uint n) @global {}"
                            "function spray(uint times, uint kinds) @address {"
                            "  for (uint i; i < times; i++) relay @ global hit(i % kinds);"
                            "}";

START_TEST(equal_relays_merge_into_the_first) {
    const int64_t kinds[] = {3, 33, 50000};
    for (Reading reading = READING_REPAIRED; reading <= READING_LITERAL; reading++) {
        Rig *rig = rig_open(SPRAY, reading, 2);
        size_t distinct = (size_t)kinds[_i];
        size_t expected = reading == READING_LITERAL ? distinct : 2 * distinct;
        for (int round = 0; round < 2; round++) {
            rig_call(rig, "spray", 2, NUMBERS(2 * kinds[_i], kinds[_i]));
            ck_assert_uint_eq(rig->last.label.count, expected);
        }
        ck_assert_ptr_eq(rig->last.label.items[2].tx, rig_tx(rig, "hit", 0, NUMBERS(2)));
        ck_assert_uint_eq(rig_pending(rig, GLOBAL),
                          reading == READING_LITERAL ? distinct : 4 * distinct);

        Label united = {0};
        compositional_unite(&rig->environment, &united, &rig->last.label);
        compositional_unite(&rig->environment, &united, &rig->last.label);
        ck_assert_uint_eq(united.count, rig_pending(rig, GLOBAL));
        vec_free(&united);
        rig_close(rig);
    }
}
END_TEST

START_TEST(a_broadcast_does_not_merge_across_engines) {
    Rig *rig = rig_open("function hit() @engine {}"
                        "function go() @global { relay @ engines hit(); relay @ engines hit(); }",
                        READING_LITERAL, 40);
    ck_assert_int_eq(rig_call(rig, "go", 0, NO_NUMBERS), FAULT_NONE);
    ck_assert_uint_eq(rig->last.label.count, 40);
    ck_assert_uint_eq(rig_pending(rig, 40), 1);
    rig_close(rig);
}
END_TEST

SUITE(compositional_readings) {
    tcase_add_loop_test(tests, each_reading_gives_its_own_result, 0, COUNT_OF(PARTINGS));
    tcase_add_loop_test(tests, equal_relays_merge_into_the_first, 0, 3);
    tcase_add_test(tests, a_broadcast_does_not_merge_across_engines);
}
