/* The system rules: relays, phases, the copies of G, failure, Para and the closure rules. */
#include "tests/compositional/rig.h"

static const char SHOP[] = "int @address stock; int @engine orders; int @global sold;"
                           "function supply(int n) @address { stock += n; }"
                           "function ship(address to, int n) @address {"
                           "  stock -= n; orders += 1;"
                           "  relay @ to supply(n); relay @ global tally(n);"
                           "  require(stock >= 0, \"short\");"
                           "}"
                           "function tally(int n) @global { sold += n; assert(sold < 100); }"
                           "function seen() @address returns (int) { return sold; }";

static Rig *stocked_shop(Reading reading) {
    Rig *rig = rig_open(SHOP, reading, 2);
    ck_assert_int_eq(rig_call(rig, "supply", 2, NUMBERS(20)), FAULT_NONE);
    ck_assert_int_eq(rig_call(rig, "supply", 3, NUMBERS(30)), FAULT_NONE);
    return rig;
}

START_TEST(a_label_reaches_the_mempools_and_runs_in_the_next_block) {
    Rig *rig = stocked_shop((Reading)_i);
    ck_assert_uint_eq(rig_fired(rig, "L1"), 2);
    ck_assert_uint_eq(rig_fired(rig, "RELAYo"), 0);

    ck_assert_int_eq(rig_call(rig, "ship", 2, NUMBERS(3, 4)), FAULT_NONE);
    const Label *label = &rig->last.label;
    ck_assert_uint_eq(label->count, 2);
    ck_assert_uint_eq(label->items[0].to, 2);
    ck_assert_ptr_eq(label->items[0].tx, rig_tx(rig, "supply", 3, NUMBERS(4)));
    ck_assert_uint_eq(label->items[1].to, GLOBAL);
    ck_assert_ptr_eq(label->items[1].tx, rig_tx(rig, "tally", 0, NUMBERS(4)));
    ck_assert_uint_eq(rig_fired(rig, "L"), 1);
    ck_assert_uint_eq(rig_pending(rig, GLOBAL), 1);
    ck_assert_uint_eq(rig_pending(rig, 1), 0);
    ck_assert_uint_eq(rig_pending(rig, 2), 1);
    ck_assert_int_eq(rig_value(rig, "stock", 3), 30);

    rig_run_block(rig);
    ck_assert_int_eq(rig_value(rig, "stock", 2), 16);
    ck_assert_int_eq(rig_value(rig, "stock", 3), 34);
    ck_assert_int_eq(rig_value(rig, "orders", 1), 1);
    ck_assert_int_eq(rig_value(rig, "orders", 2), 0);
    const char *const once[] = {"G1", "Ga", "Gs", "La", "Ls", "GL"};
    for (size_t i = 0; i < COUNT_OF(once); i++) {
        ck_assert_msg(rig_fired(rig, once[i]) == 1, "%s", once[i]);
    }
    for (uint64_t address = 2; address <= 3; address++) {
        ck_assert_int_eq(rig_call(rig, "seen", address, NO_NUMBERS), FAULT_NONE);
        ck_assert_int_eq(rig_result(rig), 4);
    }
    rig_close(rig);
}
END_TEST

START_TEST(a_failure_consumes_the_transaction_and_nothing_else) {
    Rig *rig = stocked_shop((Reading)_i);
    Mark before = journal_mark(rig->config->journal);
    ck_assert_int_eq(rig_call(rig, "ship", 2, NUMBERS(3, 21)), FAULT_REQUIRE);
    assert_contains(rig->last.outcome.message, "short");
    ck_assert_uint_eq(rig->last.label.count, 0);
    ck_assert(stack_is_empty(rig->config->engines[0].stack));
    ck_assert(!compositional_enabled(rig->config, 1));
    ck_assert_int_eq(rig_value(rig, "stock", 2), 20);

    ck_assert_int_eq(rig_call(rig, "tally", 0, NUMBERS(100)), FAULT_ASSERT);
    ck_assert_str_eq(rig->last.outcome.message, "sold < 100");
    ck_assert(stack_is_empty(rig->config->global.stack));
    for (Mark mark = journal_mark(rig->config->journal); mark > before; mark--) {
        ck_assert_int_eq(journal_entry_before(rig->config->journal, mark)->kind, ENTRY_PROGRAM);
    }
    ck_assert_uint_eq(rig_fired(rig, "ABORTl"), 1);
    ck_assert_uint_eq(rig_fired(rig, "ABORTg"), 1);
    rig_close(rig);
}
END_TEST

START_TEST(engines_wait_for_the_global_program) {
    Rig *rig = stocked_shop(READING_REPAIRED);
    const Tx *tallies[] = {rig_tx(rig, "tally", 0, NUMBERS(1)),
                           rig_tx(rig, "tally", 0, NUMBERS(2))};
    const Tx *look = rig_tx(rig, "seen", 2, NO_NUMBERS);
    rig_load(rig, GLOBAL, tallies, 2);
    rig_load(rig, 1, &look, 1);
    for (int i = 0; i < 2; i++) {
        ck_assert(!compositional_enabled(rig->config, 1));
        ck_assert(!compositional_step(rig->config, &rig->environment, 1, &rig->last));
        rig_step(rig, GLOBAL);
    }
    ck_assert_uint_eq(rig_fired(rig, "SEQtg"), 1);
    ck_assert(!compositional_enabled(rig->config, GLOBAL));
    ck_assert(!compositional_enabled(rig->config, 2));
    rig_step(rig, 1);
    ck_assert_int_eq(rig_result(rig), 3);
    ck_assert_uint_eq(rig_fired(rig, "SEQtl"), 0);
    rig_close(rig);
}
END_TEST

static void load_two_shipments(Rig *rig) {
    const Tx *first = rig_tx(rig, "ship", 2, NUMBERS(5, 4));
    const Tx *second = rig_tx(rig, "ship", 3, NUMBERS(6, 4));
    rig_load(rig, 1, &first, 1);
    rig_load(rig, 2, &second, 1);
}

/* Each engine has sent the other a relay, and both the same global one. */
static bool para(Rig *rig, Component i, Component j) {
    const Tx *tx = rig_tx(rig, "ship", 2, NUMBERS(3, 4));
    Label first = {(Sent[]){{2, tx}, {GLOBAL, tx}}, 2, 2};
    Label second = {(Sent[]){{1, tx}, {GLOBAL, tx}}, 2, 2};
    return compositional_para(rig->config, &rig->environment, (Component[]){i, j},
                              (const Label *[]){&first, &second}, &rig->environment);
}

START_TEST(para_receives_the_union_once) {
    Rig *rig = stocked_shop((Reading)_i);
    const Tx *tx = rig_tx(rig, "ship", 2, NUMBERS(3, 4));
    rig_load(rig, GLOBAL, &tx, 1);
    ck_assert(!para(rig, 1, 2));
    rig_load(rig, GLOBAL, NULL, 0);
    ck_assert(!para(rig, 1, 1));
    ck_assert(!para(rig, GLOBAL, 1));
    ck_assert(para(rig, 1, 2));
    ck_assert_uint_eq(rig_fired(rig, "Para"), 1);
    ck_assert_uint_eq(rig_fired(rig, "RELAYo"), 1);
    ck_assert_uint_eq(rig_pending(rig, 1), 1);
    ck_assert_uint_eq(rig_pending(rig, 2), 1);
    ck_assert_uint_eq(rig_pending(rig, GLOBAL), _i == READING_LITERAL ? 1 : 2);
    rig_close(rig);
}
END_TEST

/* Either a copy or G itself is written behind the rules' back. */
START_TEST(mu_refuses_copies_that_differ) {
    Rig *rig = stocked_shop(READING_REPAIRED);
    load_two_shipments(rig);
    journal_forget(rig->config->journal);
    Stored sold = rig_variable(rig, "sold", 0);
    Word wrong = word_of(9);
    store_put(_i ? sold.store : rig->config->engines[1].globals, sold.cell, &wrong);

    ck_assert(!compositional_step(rig->config, &rig->environment, 1, &rig->last));
    ck_assert(!para(rig, 1, 2));
    ck_assert(!compositional_derive(&(Derivation){0}, rig->config, &rig->environment, 1));
    ck_assert(!compositional_conclude(&(Derivation){true}, rig->config, &rig->environment));
    ck_assert_int_eq(rig_value(rig, "stock", 2), 20);
    ck_assert_uint_eq(rig_fired(rig, "GL"), 0);
    rig_close(rig);
}
END_TEST

START_TEST(no_global_step_follows_a_local_one) {
    Rig *rig = stocked_shop(READING_REPAIRED);
    Derivation derivation = {0};
    ck_assert(compositional_derive(&derivation, rig->config, &rig->environment, 2));
    ck_assert(!compositional_derive(&derivation, rig->config, &rig->environment, GLOBAL));
    const Tx *tally = rig_tx(rig, "tally", 0, NUMBERS(1));
    rig_load(rig, GLOBAL, &tally, 1);
    ck_assert(!compositional_derive(&derivation, rig->config, &rig->environment, 2));
    rig_close(rig);
}
END_TEST

START_TEST(a_component_is_stuck_on_another_s_transaction) {
    Rig *rig = stocked_shop(READING_REPAIRED);
    ck_assert_int_eq(rig_run(rig, 1, rig_tx(rig, "tally", 0, NUMBERS(1))), FAULT_STUCK);
    ck_assert_int_eq(rig_run(rig, GLOBAL, rig_tx(rig, "supply", 2, NUMBERS(1))), FAULT_STUCK);
    ck_assert_str_eq(rig->last.outcome.rule, "IFUNtg");
    rig_close(rig);
}
END_TEST

START_TEST(keys_and_broadcasts_find_their_engines) {
    Rig *rig = rig_open("uint @uint32 plot; uint @engine rung; address @uint32 asker;"
                        "function go(uint32 key) @address {"
                        "  uint n = 7;"
                        "  relay @ key (^n) { plot = n + msg.scope; asker = msg.sender; }"
                        "  n = 8; relay @ engines ring(n);"
                        "}"
                        "function ring(uint n) @engine { rung += n + block.number; }",
                        (Reading)_i, 3);
    ck_assert_int_eq(rig_call(rig, "go", 1, NUMBERS(11)), FAULT_NONE);
    const Component expected[] = {3, 1, 2, 3};
    ck_assert_uint_eq(rig->last.label.count, COUNT_OF(expected));
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert_uint_eq(rig->last.label.items[i].to, expected[i]);
    }
    rig->environment.block = 2;
    rig_run_block(rig);
    ck_assert_int_eq(rig_value(rig, "plot", 11), 18);
    ck_assert_int_eq(rig_value(rig, "asker", 11), 0);
    for (Component engine = 1; engine <= 3; engine++) {
        ck_assert_int_eq(rig_value(rig, "rung", engine), 10);
    }
    rig_close(rig);
}
END_TEST

SUITE(compositional_system) {
    tcase_add_loop_test(tests, a_label_reaches_the_mempools_and_runs_in_the_next_block, 0, 2);
    tcase_add_loop_test(tests, a_failure_consumes_the_transaction_and_nothing_else, 0, 2);
    tcase_add_test(tests, engines_wait_for_the_global_program);
    tcase_add_loop_test(tests, para_receives_the_union_once, 0, 2);
    tcase_add_loop_test(tests, mu_refuses_copies_that_differ, 0, 2);
    tcase_add_test(tests, no_global_step_follows_a_local_one);
    tcase_add_test(tests, a_component_is_stuck_on_another_s_transaction);
    tcase_add_loop_test(tests, keys_and_broadcasts_find_their_engines, 0, 2);
}
