/* The rule table, the counts in it, and what an observer sees. */
#include "tests/compositional/rig.h"

static const char EVERYTHING[] =
    "struct Box { int side; } event Seen();"
    "int @address a; int @engine e; int @global g; int[] @address list;"
    "modifier wrap() { _; }"
    "function doA() @address wrap { skip }  function getA() @address returns (int) { return a; }"
    "function doE() @engine { e := g; }     function getE() @engine returns (int) { return e; }"
    "function doG() @global { g := g + 1; } function getG() @global returns (int) { return g; }"
    "function atAddress() @address {"
    "  int t; t := getA() + getE() + g; a := t; e := e + 1; doA(); doE(); getA();"
    "  relay @ (msg.scope) getA(); relay @ engines atEngine(); relay @ engines getE();"
    "  relay @ global atGlobal(msg.scope);"
    "}"
    "function atEngine() @engine { doE(); e := getE(); relay @ global getG(); }"
    "function atGlobal(address back) @global {"
    "  doG(); g := getG(); relay @ back doA(); relay @ engines doE(); relay @ global fail();"
    "}"
    "function fail() @global { revert(); }"
    "function solidity(uint n) @address {"
    "  for (uint i; i < 2; i++) { if (i == 0) continue; }"
    "  while (true) break;"
    "  Box memory box = Box(-a); box.side = n > 0 && a > 0 ? a : e;"
    "  (a, e) = (e, a); list.push(1); list[0] = 2; int[] memory copy = list; list.pop(); delete a;"
    "  n = addmod(copy.length, uint8(n), 3); string.concat(\"a\", new string(1)); emit Seen();"
    "  n = abi.decode(abi.encode(keccak256(abi.encode(n))), (uint));"
    "  require(true); require(false);"
    "}";

START_TEST(every_rule_can_fire) {
    Rig *rig = rig_open(EVERYTHING, READING_REPAIRED, 2);
    ck_assert_int_eq(rig_call(rig, "solidity", 2, NUMBERS(1)), FAULT_REQUIRE);
    for (Component engine = 1; engine <= 2; engine++) {
        ck_assert_int_eq(rig_call(rig, "atAddress", engine + 1, NO_NUMBERS), FAULT_NONE);
    }
    ck_assert(compositional_para(rig->config, &rig->environment, (Component[]){1, 2},
                                 (const Label *[]){&(Label){0}, &(Label){0}}, &rig->environment));
    rig_run_block(rig);
    rig_run_block(rig);
    for (size_t rule = 0; rule < compositional_rule_count(); rule++) {
        ck_assert_msg(rig->environment.fired[rule] > 0, "%s", compositional_rule_name(rule));
    }
    ck_assert_int_eq(rig_value(rig, "g", 0), 2);
    ck_assert_int_eq(rig_value(rig, "e", 1), 2);
    rig_close(rig);
}
END_TEST

static const char *counts_of(Rig *rig) {
    const char *counts = "";
    for (size_t rule = 0; rule < compositional_rule_count(); rule++) {
        if (rig->environment.fired[rule] > 0) {
            counts = arena_format(&rig->arena, "%s%s:%d ", counts, compositional_rule_name(rule),
                                  (int)rig->environment.fired[rule]);
        }
    }
    return counts;
}

START_TEST(counts_are_those_of_the_derivation) {
    Rig *rig = rig_open("int @address a; int @engine e; int @global g;"
                        "function note(int m) @engine { e := m; }"
                        "function go(int n) @address { a := n + g; note(n); }",
                        (Reading)_i, 3);
    rig_call(rig, "go", 1, NUMBERS(5));
    ck_assert_str_eq(counts_of(rig), "SVDa:3 SVDs:3 SVDg:1 TVDl:2 TASSIGNl:2 SASSIGNaa:1 "
                                     "SASSIGNss:1 IFUNas:1 SEQl:1 ETIDl:3 ESIDag:1 IFUNta:1 L1:1 "
                                     "EBINARY:1 ");
    rig_close(rig);
}
END_TEST

typedef struct {
    Rig *rig;
    const char *trace;
} Watcher;

static void on_before(void *self, const Stmt *statement) {
    Watcher *watcher = self;
    (void)statement;
    watcher->trace = arena_format(&watcher->rig->arena, "%s(", watcher->trace);
}

/* Frames, bindings and relays sent. */
static void on_after(void *self, const Stmt *statement) {
    Watcher *watcher = self;
    const Stack *stack = watcher->rig->config->engines[0].stack;
    (void)statement;
    ck_assert(compositional_enabled(watcher->rig->config, 1));
    watcher->trace =
        arena_format(&watcher->rig->arena, "%s%zu%zu%zu)", watcher->trace, stack->frames.count,
                     stack->bindings.count, watcher->rig->last.label.count);
}

static void on_branch(void *self, unsigned branch, bool condition) {
    Watcher *watcher = self;
    ck_assert_uint_lt(branch, watcher->rig->environment.contract->branches.count);
    watcher->trace = arena_format(&watcher->rig->arena, "%s%c", watcher->trace, "FT"[condition]);
}

static void on_compare(void *self, const Expr *comparison, const Word *left, const Word *right) {
    Watcher *watcher = self;
    ck_assert_int_eq(comparison->binary.operation.op, OP_LESS);
    watcher->trace = arena_format(&watcher->rig->arena, "%s%d<%d", watcher->trace,
                                  (int)number_of(*left), (int)number_of(*right));
}

START_TEST(an_observer_sees_each_statement_that_ends) {
    Rig *rig = rig_open("function inner(int m) @address { relay @ engines hit(); return; }"
                        "function hit() @engine {}"
                        "function go(int n) @address { while (n < 4) n++; inner(n); revert(); }",
                        (Reading)_i, 1);
    Watcher watcher = {rig, ""};
    Observer observer = {&watcher, on_before, on_after, on_branch, on_compare};
    rig->environment.observer = &observer;
    ck_assert_int_eq(rig_call(rig, "go", 0, NUMBERS(3)), FAULT_REVERT);
    ck_assert_str_eq(watcher.trace, _i == READING_LITERAL
                                        ? "((3<4T(110)4<4F110)(((231)(231)231)111)("
                                        : "((3<4T(110)4<4F110)(((221)(221)221)111)(");
    rig_close(rig);
}
END_TEST

SUITE(compositional_rules) {
    tcase_add_test(tests, every_rule_can_fire);
    tcase_add_loop_test(tests, counts_are_those_of_the_derivation, 0, 2);
    tcase_add_loop_test(tests, an_observer_sees_each_statement_that_ends, 0, 2);
}
