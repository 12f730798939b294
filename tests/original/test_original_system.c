/* The shape of the monolithic semantics: mempools, joint runs, programs and failure. */
#include "tests/original/rig.h"

static const char LEDGER[] =
    "int @address held; int @global moved;"
    "function mint(int n) @address { held += n; }"
    "function pay(address to, int n) @address {"
    "  held -= n; relay @ to credit(n); relay @ global note(n); require(held >= 0, \"short\");"
    "}"
    "function credit(int n) @address { held += n; }"
    "function note(int n) @global { moved += n; }";

static size_t local_count(const Rig *rig, Component i) {
    return rig_engine(rig, i)->mempool.local->txs.count;
}

static size_t global_count(const Rig *rig, Component i) {
    return rig_engine(rig, i)->mempool.global->txs.count;
}

START_TEST(deployment_declares_each_variable_where_it_lives) {
    Rig *rig = rig_open("int @address a; int @uint32 k; int @engine s; int g;", _i, 3);
    const Variable *const *variables = rig->environment.contract->variables.items;
    for (size_t v = 0; v < 4; v++) {
        ck_assert_int_eq(store_declares(rig->config->globals, variables[v]), v == 3);
        for (Component i = 1; i <= 3; i++) {
            ck_assert_int_eq(store_declares(rig_engine(rig, i)->store, variables[v]), v != 3);
        }
    }
    ck_assert_uint_eq(rig_fired(rig, "SDa"), 6);
    ck_assert_uint_eq(rig_fired(rig, "SDs"), 3);
    ck_assert_uint_eq(rig_fired(rig, "SDg"), 1);
    rig_close(rig);
}
END_TEST

START_TEST(relays_reach_their_mempools) {
    Rig *rig = rig_open(LEDGER, _i, 3);
    rig_send(rig, "mint", 3, NUMBERS(10));
    ck_assert_int_eq(rig_send(rig, "pay", 3, NUMBERS(5, 4)), FAULT_NONE);
    for (Component i = 1; i <= 3; i++) {
        ck_assert_uint_eq(local_count(rig, i), i == 3);
        ck_assert_uint_eq(global_count(rig, i), 1);
        ck_assert_ptr_eq(rig_engine(rig, i)->mempool.global->txs.items[0],
                         rig_tx(rig, "note", 0, NUMBERS(4)));
    }
    ck_assert_ptr_eq(rig_engine(rig, 3)->mempool.local->txs.items[0],
                     rig_tx(rig, "credit", 5, NUMBERS(4)));
    ck_assert_int_eq(rig_get(rig, "held", 5), 0);

    ck_assert_uint_eq(rig_next_block(rig), 2);
    ck_assert_int_eq(rig_get(rig, "held", 3), 6);
    ck_assert_int_eq(rig_get(rig, "held", 5), 4);
    ck_assert_int_eq(rig_get(rig, "moved", 0), 4);
    ck_assert_uint_eq(rig_fired(rig, "SAaa"), 3);
    ck_assert_uint_eq(rig_fired(rig, "SAgg"), 1);
    ck_assert_uint_eq(rig_fired(rig, "IFUNta"), 3);
    ck_assert_uint_eq(rig_fired(rig, "IFUNtg"), 1);
    rig_close(rig);
}
END_TEST

START_TEST(equal_relays_merge_only_as_printed) {
    Rig *rig = rig_open(LEDGER, _i, 2);
    rig_send(rig, "mint", 2, NUMBERS(10));
    rig_send(rig, "pay", 2, NUMBERS(1, 3));
    rig_send(rig, "pay", 2, NUMBERS(1, 3));
    size_t copies = _i == READING_LITERAL ? 1 : 2;
    ck_assert_uint_eq(global_count(rig, 2), copies);
    ck_assert_uint_eq(rig_next_block(rig), 2 * copies);
    ck_assert_int_eq(rig_get(rig, "held", 2), 4);
    ck_assert_int_eq(rig_get(rig, "held", 1), 3 * copies);
    rig_close(rig);
}
END_TEST

START_TEST(failure_restores_stores_and_mempools) {
    Rig *rig = rig_open(LEDGER, _i, 2);
    rig_send(rig, "mint", 2, NUMBERS(5));
    rig_send(rig, "pay", 2, NUMBERS(1, 1));
    ck_assert_int_eq(rig_send(rig, "pay", 2, NUMBERS(1, 9)), FAULT_REQUIRE);
    assert_contains(rig->outcome.message, "short");
    ck_assert_int_eq(strncmp(rig_fault_text(rig), "require", 7), 0);
    ck_assert_int_eq(rig_get(rig, "held", 2), 4);
    ck_assert_uint_eq(local_count(rig, 2), 1);
    ck_assert_uint_eq(global_count(rig, 1) + global_count(rig, 2), 2);
    ck_assert_uint_eq(rig_fired(rig, "ABORT"), 1);

    ck_assert_int_eq(rig_send(rig, "mint", 2, NUMBERS(1)), FAULT_NONE);
    ck_assert_ptr_null(rig->outcome.message);
    rig_close(rig);
}
END_TEST

START_TEST(a_joint_run_acts_once) {
    Rig *rig = rig_open("int g; int @engine s; int @address a;"
                        "function go(int n) @global {"
                        "  g += n; relay @ engines e(g); relay @ address(6) k(g); require(n > 0);"
                        "}"
                        "function e(int n) @engine { s += n; }"
                        "function k(int n) @address { a += n; }",
                        _i, 4);
    ck_assert_int_eq(rig_send(rig, "go", 0, NUMBERS(7)), FAULT_NONE);
    ck_assert_int_eq(rig_send(rig, "go", 0, NUMBERS(-2)), FAULT_REQUIRE);
    ck_assert_int_eq(rig_get(rig, "g", 0), 7);
    ck_assert_uint_eq(rig_next_block(rig), 5);
    for (Component i = 1; i <= 4; i++) {
        ck_assert_int_eq(rig_get(rig, "s", i), 7);
    }
    ck_assert_int_eq(rig_get(rig, "a", 6), 7);
    rig_close(rig);
}
END_TEST

START_TEST(locals_wait_for_the_global_prefix) {
    Rig *rig = rig_open(LEDGER, READING_REPAIRED, 2);
    const Tx *txs[] = {rig_tx(rig, "note", 0, NUMBERS(1)), rig_tx(rig, "mint", 2, NUMBERS(1))};
    const Tx *other = rig_tx(rig, "note", 0, NUMBERS(2));
    ck_assert(!original_enabled(rig->config, GLOBAL) && !original_enabled(rig->config, 1));
    rig_load(rig, 1, txs, 2);
    ck_assert(!original_enabled(rig->config, GLOBAL));
    rig_load(rig, 2, &other, 1);
    ck_assert(!original_enabled(rig->config, GLOBAL));
    rig_load(rig, 2, txs, 1);
    ck_assert(original_enabled(rig->config, GLOBAL));
    ck_assert(!original_enabled(rig->config, 1) && !original_enabled(rig->config, 2));

    original_step(rig->config, &rig->environment, GLOBAL, &rig->outcome);
    ck_assert(!original_enabled(rig->config, GLOBAL));
    ck_assert(original_enabled(rig->config, 1) && !original_enabled(rig->config, 2));
    rig_close(rig);
}
END_TEST

static void spoil_last_binding(void *self, const Stmt *statement) {
    if (statement->kind == STMT_DECLARE) {
        Stack *stack = rig_engine(self, 3)->stack;
        stack->bindings.items[stack->bindings.count - 1].value.limb[1] = 1;
    }
}

static void spoil_last_memory_word(void *self, const Stmt *statement) {
    if (statement->kind == STMT_DECLARE) {
        Words *words = &rig_engine(self, 3)->stack->memory.words;
        words->items[words->count - 1] = word_of(99);
    }
}

/* Were the other stacks only for show, spoiling the last would change nothing. */
START_TEST(a_joint_read_consults_every_stack) {
    Rig *rig = rig_open("int g;"
                        "function t() @global { int x = 1; g = x; }"
                        "function m() @global { int[2] memory x; g = x[1]; }",
                        _i, 3);
    Observer observer = {.self = rig, .after = spoil_last_binding};
    rig->environment.observer = &observer;
    ck_assert_int_eq(rig_send(rig, "t", 0, NO_NUMBERS), FAULT_STUCK);
    ck_assert_str_eq(rig->outcome.rule, "ETg");
    observer.after = spoil_last_memory_word;
    ck_assert_int_eq(rig_send(rig, "m", 0, NO_NUMBERS), FAULT_STUCK);
    ck_assert_str_eq(rig->outcome.rule, "EPART");
    rig_close(rig);
}
END_TEST

static void log_before(void *self, const Stmt *statement) {
    text_add(self, statement->kind == STMT_BLOCK ? "{" : "(");
}

static void log_after(void *self, const Stmt *statement) {
    text_add(self, statement->kind == STMT_BLOCK ? "}" : ")");
}

static void log_branch(void *self, unsigned branch, bool condition) {
    (void)branch;
    text_add(self, condition ? "T" : "F");
}

static void log_compare(void *self, const Expr *comparison, const Word *left, const Word *right) {
    (void)comparison;
    text_format(self, "%d:%d", (int)left->limb[0], (int)right->limb[0]);
}

START_TEST(the_observer_sees_each_statement_once) {
    Rig *rig =
        rig_open("function f(int x) @global { while (x < 2) { x++; } require(x == 5); }", _i, 3);
    Text log = {0};
    rig->environment.observer = &(Observer){&log, log_before, log_after, log_branch, log_compare};
    ck_assert_int_eq(rig_send(rig, "f", 0, NUMBERS(1)), FAULT_REQUIRE);
    ck_assert_str_eq(text_string(&log), "{(1:2T{()}2:2F)(2:5F");
    text_free(&log);
    rig_close(rig);
}
END_TEST

/* The deep call moves the frames and the bindings from under its caller. */
START_TEST(a_caller_finds_its_own_temporaries_and_cells_again) {
    Rig *rig =
        rig_open("int @address a; int @address b; int @engine depth;"
                 "function dive(int) @engine { if (++depth % 100 != 0) { dive(0); } }"
                 "function pad() @address { b += 100; dive(0); }"
                 "function f(int x) @address returns (int) {"
                 "  a += x; b += 2 * x; a += x; pad(); a += x; x += 1; return a * 1000 + b + x;"
                 "}",
                 _i, 2);
    rig_send(rig, "f", 1, NUMBERS(1));
    rig_assert_returned(rig, NUMBERS(3104));
    rig_send(rig, "f", 3, NUMBERS(2));
    rig_assert_returned(rig, NUMBERS(6107));
    ck_assert_int_eq(rig_get(rig, "a", 1), 3);
    ck_assert_int_eq(rig_get(rig, "b", 3), 104);
    rig_close(rig);
}
END_TEST

START_TEST(scopes_keep_their_own_state) {
    Rig *rig = rig_open(
        "int @address a; int @uint32 k; int @engine s; address @engine seen; uint32 @engine key;"
        "function add(int n) @engine { s += n; }"
        "function both(int n) internal { a += n; add(n); }"
        "function go(int n) @address { both(n); relay @ uint32(5) keyed(n); }"
        "function keyed(int m) @uint32 { k += m; key = msg.scope; seen = msg.sender; }",
        READING_REPAIRED, 2);
    rig_send(rig, "go", 2, NUMBERS(3));
    rig_send(rig, "go", 4, NUMBERS(10));
    ck_assert_uint_eq(rig_next_block(rig), 2);
    ck_assert_int_eq(rig_get(rig, "a", 2), 3);
    ck_assert_int_eq(rig_get(rig, "a", 4), 10);
    ck_assert_int_eq(rig_get(rig, "s", 1), 13);
    ck_assert_int_eq(rig_get(rig, "s", 2), 0);
    ck_assert_int_eq(rig_get(rig, "k", 5), 13);
    ck_assert_int_eq(rig_get(rig, "key", 2), 5);
    ck_assert_int_eq(rig_get(rig, "seen", 2), 0);
    ck_assert_uint_eq(rig_fired(rig, "IFaa"), 2);
    rig_close(rig);
}
END_TEST

START_TEST(builtins_tell_the_sender_and_the_block) {
    Rig *rig = rig_open("function f() @engine returns (address, uint, uint) {"
                        "  return (msg.sender, block.number, block.shardorder);"
                        "}",
                        _i, 8);
    rig->environment.block = 41;
    rig_send(rig, "f", 13, NO_NUMBERS);
    rig_assert_returned(rig, NUMBERS(13, 41, 3));
    rig_close(rig);
}
END_TEST

START_TEST(a_capture_is_a_deep_copy) {
    Rig *rig = rig_open("int @address got;"
                        "function f(address to) @address {"
                        "  int[2] memory pair; pair[1] = 6;"
                        "  relay @ to (^pair) { got = pair[1]; }"
                        "  pair[1] = 7;"
                        "}",
                        _i, 2);
    rig_send(rig, "f", 2, NUMBERS(3));
    ck_assert_uint_eq(rig_next_block(rig), 1);
    ck_assert_int_eq(rig_get(rig, "got", 3), 6);
    rig_close(rig);
}
END_TEST

static const char EVERY_RULE[] =
    "int @address a; int @engine s; int g; int[] list; event E(int n);"
    "modifier wrapped() { _; }"
    "function ia() @address { skip; }"
    "function ie() @engine wrapped { s = s + g; }"
    "function ig() @global { g = g + 1; }"
    "function ea() @address returns (int) { return a + s + g; }"
    "function ee() @engine returns (int) { return 1; }"
    "function eg() @global returns (int) { return 1; }"
    "function ta() @address {"
    "  int x; x = ea() + ee(); a = x; s = x; ia(); ie();"
    "  relay @ msg.scope ia(); relay @ engines ie(); relay @ global ig();"
    "}"
    "function ts() @engine { ie(); s = ee(); relay @ global ig(); }"
    "function tg() @global {"
    "  int x = eg(); ig();"
    "  relay @ address(1) ia(); relay @ engines ie(); relay @ global ig();"
    "  while (x < 3) { x++; if (x == 2) { continue; } }"
    "  while (true) { break; }"
    "  require(x == 3); emit E(x > 0 ? x : g);"
    "  list.push(1); list[0] = list[0] + 1;"
    "  int[] memory copy = list; int[] memory fresh = new int[](copy.length);"
    "  (copy, fresh) = (fresh, copy); list.pop(); delete list;"
    "  x = abi.decode(abi.encode(keccak256(abi.encode(x))), (int));"
    "}"
    "function bad() @address { revert(); }";

/* As printed, some of it is stuck. */
static Rig *run_every_rule(Reading reading, Recorder *recorder) {
    Rig *rig = rig_open_recorded(EVERY_RULE, reading, 2, recorder);
    const char *const names[] = {"ta", "ts", "tg", "ea", "ee", "eg", "bad"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        rig_send(rig, names[i], 1, NO_NUMBERS);
    }
    return rig;
}

START_TEST(every_rule_can_fire) {
    Rig *rig = run_every_rule(READING_REPAIRED, NULL);
    ck_assert_uint_eq(rig_fired(rig, "ABORT"), 1);
    ck_assert_int_eq(rig->outcome.fault, FAULT_REVERT);
    for (size_t rule = 0; rule < original_rule_count(); rule++) {
        ck_assert_msg(rig->environment.fired[rule] > 0, "%s", original_rule_name(rule));
        for (size_t earlier = 0; earlier < rule; earlier++) {
            ck_assert_str_ne(original_rule_name(earlier), original_rule_name(rule));
        }
    }
    rig_close(rig);
}
END_TEST

START_TEST(a_recorder_is_told_each_rule_that_is_counted) {
    Recorder recorder = {.limit = SIZE_MAX};
    Rig *plain = run_every_rule(_i, NULL);
    Rig *recorded = run_every_rule(_i, &recorder);
    ck_assert_uint_eq(recorder.open.count, 0);
    for (size_t rule = 0; rule < original_rule_count(); rule++) {
        uint64_t told = 0;
        for (size_t i = 0; i < recorder.records.count; i++) {
            const Record *record = &recorder.records.items[i];
            told += record->kind == RECORD_RULE && record->rule == rule;
        }
        ck_assert_uint_eq(told, plain->environment.fired[rule]);
        ck_assert_uint_eq(told, recorded->environment.fired[rule]);
    }
    rig_close(plain);
    rig_close(recorded);
    recorder_free(&recorder);
}
END_TEST

SUITE(original_system) {
    const TTest *under_both_readings[] = {
        deployment_declares_each_variable_where_it_lives,
        relays_reach_their_mempools,
        equal_relays_merge_only_as_printed,
        failure_restores_stores_and_mempools,
        a_joint_run_acts_once,
        a_joint_read_consults_every_stack,
        the_observer_sees_each_statement_once,
        a_caller_finds_its_own_temporaries_and_cells_again,
        builtins_tell_the_sender_and_the_block,
        a_capture_is_a_deep_copy,
        a_recorder_is_told_each_rule_that_is_counted,
    };
    for (size_t i = 0; i < COUNT_OF(under_both_readings); i++) {
        tcase_add_loop_test(tests, under_both_readings[i], READING_REPAIRED, READING_LITERAL + 1);
    }
    tcase_add_test(tests, locals_wait_for_the_global_prefix);
    tcase_add_test(tests, scopes_keep_their_own_state);
    tcase_add_test(tests, every_rule_can_fire);
}
