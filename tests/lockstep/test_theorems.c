/* Each theorem fails when a step or a configuration is corrupted, and says where. */
#include "encdec/relation.h"
#include "tests/lockstep/probe.h"

static void run_unjudged(Component component) {
    step_begin(lockstep, component);
    step_execute(lockstep);
}

static void put_on_both(Component engine, int address, int value) {
    put(original->engines[engine - 1].store, address, value);
    put(compositional->engines[engine - 1].store, address, value);
}

static void push_frame(Stack *stack) {
    stack_push(stack, tx(ADD)->function, (Scope){SCOPE_GLOBAL, 0}, word_of(0));
}

static const char *message_of(Theorem theorem) {
    for (size_t i = 0; i < lockstep->violations.count; i++) {
        if (lockstep->violations.items[i].theorem == theorem) {
            ck_assert_uint_eq(tally.violations[theorem], 1);
            return text_string(&lockstep->violations.items[i].message);
        }
    }
    return "(not violated)";
}

static void assert_judged(Theorem theorem, const char *part) {
    ck_assert(!step_judge(lockstep));
    assert_contains(message_of(theorem), part);
}

/* Both sides have the same fault, so the bisimulation cannot see it. */
static void assert_judged_alone(Theorem theorem, const char *part) {
    assert_judged(theorem, part);
    ck_assert_uint_eq(tally.violations[THEOREM_BISIMULATION], 0);
}

START_TEST(sound_steps_pass_every_theorem) {
    start(_i, ADD, A_GIVES, B_GIVES);
    ck_assert_uint_le(compositional_rule_count(), MAX_RULES);
    ck_assert_uint_le(original_rule_count(), MAX_RULES);
    ck_assert(lockstep_step(lockstep, GLOBAL));
    ck_assert(lockstep_commute(lockstep, 2, 1));
    ck_assert(lockstep_foresee(lockstep, 1, 2));
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert(lockstep_step(lockstep, 2));
    lockstep_load(lockstep, (Program[]){{{0}}, program(A_REFUSES, NOTHING), {{0}}}, NULL);
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert(lockstep_compare_whole(lockstep));
    for (Theorem theorem = 0; theorem < THEOREM_COUNT; theorem++) {
        bool on = theorem != THEOREM_ASSEMBLY &&
                  (theorem < THEOREM_CODE_LOCAL || _i != DEPTH_TRANSACTIONS);
        ck_assert_msg((tally.checks[theorem] > 0) == on, "%s", theorem_name(theorem));
    }
    ck_assert_uint_eq(tally.checks[THEOREM_BISIMULATION], 4);
    ck_assert_uint_eq(tally.checks[THEOREM_COMMUTATIVITY], 2);
}
END_TEST

/* Or a limit would stop the watched run of a transaction, and not its re-runs. */
START_TEST(both_sides_spend_alike_watched_or_not) {
    start(_i, NOTHING, A_PEEKS, NOTHING);
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert_uint_gt(lockstep->step.outcome->effort, 0);
    ck_assert_uint_eq(lockstep->step.outcome->effort, lockstep->step.original_outcome->effort);
}
END_TEST

START_TEST(bisimulation_names_the_cell_and_both_values) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    run_unjudged(1);
    put(original->engines[0].store, 0, -7);
    assert_judged(THEOREM_BISIMULATION,
                  "engine 1: a.mine is -7 in the original semantics, but 1 in the compositional");
}
END_TEST

START_TEST(bisimulation_sees_another_outcome) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_REFUSES, NOTHING);
    run_unjudged(1);
    lockstep->workings->outcome.fault = FAULT_STUCK;
    assert_judged(THEOREM_BISIMULATION, "ends stuck");
}
END_TEST

START_TEST(bisimulation_sees_another_result) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_PEEKS, NOTHING);
    run_unjudged(1);
    lockstep->workings->outcome.returned.count = 0;
    pack_word(&lockstep->workings->outcome.returned, word_of(6));
    assert_judged(THEOREM_BISIMULATION,
                  "returning 6 in the original semantics, but ok, returning 5");
}
END_TEST

START_TEST(bisimulation_sees_other_events) {
    static const char *const messages[] = {
        "event 2 is Saw(6) in the original semantics, but Saw(5) in the compositional",
        "event 2 is missing in the original semantics, but Saw(5) in the compositional"};
    start(DEPTH_TRANSACTIONS, NOTHING, A_PEEKS, NOTHING);
    run_unjudged(1);
    Packer *events = &lockstep->workings->outcome.events;
    ck_assert_uint_eq(events->count, 4);
    events->items[3]++;
    events->count -= _i ? 2 : 0;
    assert_judged(THEOREM_BISIMULATION, messages[_i]);
}
END_TEST

START_TEST(bisimulation_sees_a_step_on_one_side_only) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    program_load(&original->engines[1].program, original->journal, program(B_TAKES, NOTHING));
    ck_assert(!lockstep_same_steps(lockstep));
    assert_contains(message_of(THEOREM_BISIMULATION),
                    "engine 2 can step in the original semantics only");
}
END_TEST

START_TEST(the_whole_comparison_sees_what_no_step_touched) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    put(original->engines[1].store, 1, 9);
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert(!chain_finish(chain));
    assert_contains(message_of(THEOREM_BISIMULATION), "b.mine is 9");
}
END_TEST

START_TEST(assembly_does_not_hide_a_difference_in_a_mempool) {
    start(DEPTH_TRANSACTIONS, NOTHING, NOTHING, NOTHING);
    ck_assert(chain_block(chain, subject->actions.items[0].calls.items, 1, NULL));
    bag_add(original->engines[1].mempool.local, tx(B_GIVES));
    ck_assert(!chain_settle(chain, NULL));
    assert_contains(message_of(THEOREM_BISIMULATION), "whole mempools");
}
END_TEST

START_TEST(inverse_fails_on_a_global_transaction_in_an_engine) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    run_unjudged(1);
    program_load(&compositional->engines[0].program, compositional->journal, program(ADD, NOTHING));
    program_load(&compositional->engines[1].program, compositional->journal, program(ADD, NOTHING));
    assert_judged(THEOREM_INVERSE, "Enc(Dec(C)) is not C");
}
END_TEST

START_TEST(well_formed_fails_on_a_stale_copy) {
    start(DEPTH_TRANSACTIONS, ADD, NOTHING, NOTHING);
    run_unjudged(GLOBAL);
    put(compositional->engines[1].globals, -1, 0);
    assert_judged(THEOREM_WELL_FORMED, "sum is 0 in engine 2, but 1 in the global component");
}
END_TEST

START_TEST(well_formed_fails_on_unequal_prefixes) {
    start(DEPTH_TRANSACTIONS, ADD, NOTHING, NOTHING);
    run_unjudged(GLOBAL);
    program_load(&original->engines[1].program, original->journal, program(ADD, NOTHING));
    assert_judged(THEOREM_WELL_FORMED, "missing in engine 1, but (global, add()) in engine 2");
}
END_TEST

START_TEST(well_formed_fails_on_a_relay_at_the_wrong_engine) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_PEEKS, NOTHING);
    run_unjudged(1);
    vec_push(&lockstep->workings->transition.label, (Sent){1, tx(B_TAKES)});
    bag_add(compositional->mempools[1], tx(B_TAKES));
    bag_add(original->engines[0].mempool.local, tx(B_TAKES));
    assert_judged_alone(THEOREM_WELL_FORMED, "engine 1: (address, b, take()) is out of place");
}
END_TEST

START_TEST(locality_fails_on_a_write_to_another_engine) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    run_unjudged(1);
    put_on_both(2, 1, 4);
    assert_judged_alone(THEOREM_LOCALITY, "engine 2: b.mine is 0 by the theorem, but 4 in fact");
}
END_TEST

START_TEST(locality_fails_on_a_relay_outside_the_label) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    run_unjudged(1);
    bag_add(compositional->mempools[2], tx(B_TAKES));
    bag_add(original->engines[1].mempool.local, tx(B_TAKES));
    assert_judged_alone(THEOREM_LOCALITY, "in the mempool 1 time by the theorem, but 2 times");
}
END_TEST

START_TEST(isolation_fails_on_a_write_to_an_engine) {
    start(DEPTH_TRANSACTIONS, ADD, NOTHING, NOTHING);
    run_unjudged(GLOBAL);
    put_on_both(1, 0, 4);
    assert_judged_alone(THEOREM_ISOLATION, "engine 1: a.mine");
}
END_TEST

START_TEST(commutativity_fails_when_a_step_depends_on_the_other) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, B_GIVES);
    ck_assert(lockstep_foresee(lockstep, 1, 2));
    ck_assert(lockstep_step(lockstep, 1));
    run_unjudged(2);
    put_on_both(2, 1, 8);
    assert_judged_alone(THEOREM_COMMUTATIVITY, "b.mine is 1 in the other order, but 8 in that one");
    ck_assert_uint_eq(lockstep->violations.count, 1);
}
END_TEST

START_TEST(a_block_that_begins_unrelated_fails_before_any_step) {
    start(DEPTH_TRANSACTIONS, ADD, A_GIVES, NOTHING);
    ck_assert(lockstep_begin_block(lockstep));
    program_load(&compositional->engines[0].program, compositional->journal,
                 program(A_REFUSES, NOTHING));
    ck_assert(!lockstep_begin_block(lockstep));
    assert_contains(message_of(THEOREM_BISIMULATION), "R_T fails as the block begins");
}
END_TEST

START_TEST(atomicity_fails_on_a_write_that_stays) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_REFUSES, NOTHING);
    run_unjudged(1);
    put_on_both(1, 0, 1);
    assert_judged_alone(THEOREM_ATOMICITY, "a.mine is 0 before, but 1 after");
}
END_TEST

START_TEST(atomicity_fails_on_a_relay_that_stays) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_REFUSES, NOTHING);
    run_unjudged(1);
    bag_add(compositional->mempools[2], tx(B_TAKES));
    assert_judged(THEOREM_ATOMICITY,
                  "in the compositional semantics: engine 2: (address, b, take())");
}
END_TEST

START_TEST(monotonicity_fails_on_a_lost_relay) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, B_TAKES);
    ck_assert(lockstep_step(lockstep, 1));
    run_unjudged(2);
    bag_remove_last(compositional->mempools[2]);
    bag_remove_last(original->engines[1].mempool.local);
    assert_judged_alone(THEOREM_MONOTONIC, "1 time before, but 0 times after");
}
END_TEST

START_TEST(reception_fails_on_a_union_that_drops_a_relay) {
    start(DEPTH_TRANSACTIONS, NOTHING, NOTHING, NOTHING);
    Label label = {&(Sent){2, tx(B_TAKES)}, 1, 1};
    check_reception(lockstep, &label, &label);
    ck_assert(lockstep_holds(lockstep));
    compare_receptions(lockstep, &label, &label, &label);
    assert_contains(message_of(THEOREM_RECEPTION),
                    "2 times when two labels come in turn, but 1 time");
}
END_TEST

START_TEST(mempool_agreement_fails_and_enc_refuses) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    run_unjudged(1);
    bag_remove_last(original->engines[1].mempool.global);
    assert_judged(THEOREM_MEMPOOL_AGREEMENT, "1 time in engine 1, but 0 times in engine 2");
    ck_assert(!enc(original, &lockstep->workings->encoded, &(Comparison){.extent = EXTENT_WHOLE}));
}
END_TEST

/* wf° holds of this configuration, yet no M_G stands for both stacks. */
START_TEST(enc_refuses_unequal_stacks_in_the_global_phase) {
    start(DEPTH_TRANSACTIONS, ADD, NOTHING, NOTHING);
    Comparison how = {.extent = EXTENT_WHOLE};
    Encoded *image = &lockstep->workings->encoded;
    push_frame(original->engines[0].stack);
    ck_assert(!enc(original, image, &how));
    ck_assert_int_eq(how.difference.part, PART_STACK);
    push_frame(original->engines[1].stack);
    ck_assert(enc(original, image, &how));
    ck_assert_uint_eq(image->config.global.stack->frames.count, 1);
    ck_assert(stack_is_empty(image->config.engines[0].stack));
    ck_assert(!enc_t(original, image, &how));
}
END_TEST

START_TEST(program_split_fails_on_a_global_after_a_local) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    run_unjudged(1);
    program_load(&original->engines[1].program, original->journal, program(B_TAKES, ADD));
    assert_judged(THEOREM_PROGRAM_SPLIT, "engine 2: transaction 1 of the program");
}
END_TEST

START_TEST(empty_stacks_fails_on_a_frame_left) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_GIVES, NOTHING);
    run_unjudged(1);
    push_frame(_i ? original->engines[0].stack : compositional->global.stack);
    assert_judged(THEOREM_EMPTY_STACKS, "the stack is add @global");
}
END_TEST

static int statements_begun;

/* Wrong after the first statement, and right again after the second. */
static void flicker(void *self, const Stmt *statement) {
    if (statement->kind != STMT_BLOCK && ++statements_begun <= 2) {
        put(self, lockstep->step.component == GLOBAL ? -1 : 1, statements_begun == 1 ? 3 : 0);
    }
}

START_TEST(only_the_code_level_sees_a_passing_difference) {
    bool global = _i % 2;
    bool inside = _i / 2;
    start(inside ? DEPTH_STATEMENTS : DEPTH_TRANSACTIONS, global ? ADD : NOTHING, A_GIVES, NOTHING);
    statements_begun = 0;
    Observer observer = {global ? compositional->global.globals : compositional->engines[0].store,
                         .before = flicker};
    lockstep->options.observer = &observer;
    ck_assert_int_eq(lockstep_step(lockstep, global ? GLOBAL : 1), !inside);
    if (inside) {
        assert_contains(message_of(global ? THEOREM_CODE_GLOBAL : THEOREM_CODE_LOCAL),
                        "is 0 in the original semantics, but 3");
        ck_assert_uint_eq(lockstep->violations.count, 1);
        ck_assert(lockstep->violations.items[0].placed);
    }
}
END_TEST

static void send_unlabelled(void *self, const Stmt *statement) {
    (void)statement;
    bag_add(self, tx(B_GIVES));
}

START_TEST(code_local_fails_on_a_relay_outside_the_label) {
    start(DEPTH_STATEMENTS, NOTHING, A_GIVES, NOTHING);
    Observer observer = {original->engines[1].mempool.local, .after = send_unlabelled};
    lockstep->options.observer = &observer;
    ck_assert(!lockstep_step(lockstep, 1));
    assert_contains(message_of(THEOREM_CODE_LOCAL), "MemDiff° fails");
}
END_TEST

static void write_elsewhere(void *self, const Stmt *statement) {
    (void)statement;
    put(self, 1, 3);
}

START_TEST(the_code_level_fails_on_a_write_to_another_engine) {
    start(DEPTH_STATEMENTS, _i ? ADD : NOTHING, A_GIVES, NOTHING);
    Observer observer = {original->engines[1].store, .after = write_elsewhere};
    lockstep->options.observer = &observer;
    ck_assert(!lockstep_step(lockstep, _i ? GLOBAL : 1));
    assert_contains(message_of(_i ? THEOREM_CODE_GLOBAL : THEOREM_CODE_LOCAL), "Same° fails");
}
END_TEST

static void add_frame(void *self, const Stmt *statement) {
    (void)statement;
    push_frame(self);
}

START_TEST(stack_agreement_fails_on_a_frame_out_of_phase) {
    start(DEPTH_STATEMENTS, _i ? ADD : NOTHING, A_GIVES, NOTHING);
    Observer observer = {_i ? compositional->engines[1].stack : compositional->global.stack,
                         .after = add_frame};
    lockstep->options.observer = &observer;
    ck_assert(!lockstep_step(lockstep, _i ? GLOBAL : 1));
    assert_contains(message_of(THEOREM_STACK_AGREEMENT), "but empty by the lemma");
}
END_TEST

/* Only the journals can bring engine 700 to the checks' notice. */
START_TEST(a_fault_in_a_far_engine_is_seen) {
    static const Theorem broken[] = {THEOREM_LOCALITY,          THEOREM_BISIMULATION,
                                     THEOREM_WELL_FORMED,       THEOREM_LOCALITY,
                                     THEOREM_MEMPOOL_AGREEMENT, THEOREM_LOCALITY,
                                     THEOREM_BISIMULATION,      THEOREM_EMPTY_STACKS};
    start_on(1024, DEPTH_TRANSACTIONS, NOTHING, A_PEEKS, NOTHING);
    run_unjudged(1);
    Engine *engine = &compositional->engines[699];
    OriginalEngine *twin = &original->engines[699];
    switch (_i) {
    case 0:
        put_on_both(700, 0, 4);
        break;
    case 1:
        put(twin->store, 0, 4);
        break;
    case 2:
        put(engine->globals, -1, 4);
        break;
    case 3:
        bag_add(compositional->mempools[700], tx(B_TAKES));
        break;
    case 4:
        bag_add(twin->mempool.global, tx(ADD));
        break;
    case 5:
        program_load(&engine->program, compositional->journal, program(B_TAKES, NOTHING));
        break;
    case 6:
        program_load(&twin->program, original->journal, program(B_TAKES, NOTHING));
        break;
    default:
        push_frame(twin->stack);
    }
    assert_judged(broken[_i], "engine 700");
}
END_TEST

START_TEST(a_local_step_has_few_engines_compared) {
    start_on(1024, DEPTH_TRANSACTIONS, ADD, A_PEEKS, NOTHING);
    ck_assert(lockstep_step(lockstep, GLOBAL));
    ck_assert_uint_eq(lockstep->step.engines_compared, 1024);
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert_uint_eq(lockstep->step.engines_compared, 1);
}
END_TEST

/* As a store with a broken write path would. */
static void put_unjournaled(Store *store, int address, int value) {
    Mark written = store->written;
    put(store, address, value);
    store->written = written;
    store->journal->entries.count--;
}

START_TEST(only_full_sees_what_the_journals_miss) {
    static const struct {
        Theorem theorem;
        int global, first;
        const char *message;
    } faults[] = {{THEOREM_ATOMICITY, NOTHING, A_REFUSES, "a.mine is 0 before, but 5 after"},
                  {THEOREM_LOCALITY, NOTHING, A_PEEKS, "engine 2: b.mine is 0 by the theorem"},
                  {THEOREM_ISOLATION, ADD, NOTHING, "engine 1: a.mine is 0 by the theorem"}};
    bool full = _i % 2;
    int engine = faults[_i / 2].theorem == THEOREM_LOCALITY;
    start(full ? DEPTH_FULL : DEPTH_TRANSACTIONS, faults[_i / 2].global, faults[_i / 2].first,
          NOTHING);
    run_unjudged(faults[_i / 2].global == ADD ? GLOBAL : 1);
    put_unjournaled(original->engines[engine].store, engine, 5);
    put_unjournaled(compositional->engines[engine].store, engine, 5);
    if (full) {
        assert_judged_alone(faults[_i / 2].theorem, faults[_i / 2].message);
    } else {
        ck_assert(step_judge(lockstep));
    }
}
END_TEST

START_TEST(full_sees_a_relay_overwritten_in_place) {
    start(DEPTH_FULL, NOTHING, A_GIVES, B_TAKES);
    ck_assert(lockstep_step(lockstep, 1));
    run_unjudged(2);
    compositional->mempools[2]->txs.items[0] = original->engines[1].mempool.local->txs.items[0] =
        tx(B_GIVES);
    assert_judged_alone(THEOREM_MONOTONIC, "1 time before, but 0 times after");
}
END_TEST

START_TEST(full_compares_both_orders_by_their_contents) {
    start(DEPTH_FULL, NOTHING, A_PEEKS, B_GIVES);
    ck_assert(lockstep_foresee(lockstep, 2, 1));
    ck_assert(lockstep_step(lockstep, 2));
    run_unjudged(1);
    put_unjournaled(original->engines[0].store, 0, 8);
    put_unjournaled(compositional->engines[0].store, 0, 8);
    assert_judged_alone(THEOREM_COMMUTATIVITY, "a.mine is 0 in the other order, but 8 in that one");
}
END_TEST

START_TEST(bisimulation_sees_another_reason_or_place) {
    start(DEPTH_TRANSACTIONS, NOTHING, A_REFUSES, NOTHING);
    run_unjudged(1);
    if (_i) {
        lockstep->workings->outcome.at = 0;
    } else {
        lockstep->workings->outcome.message = "sold out";
    }
    assert_judged(THEOREM_BISIMULATION, _i ? "at line 1, column 1 in the original" : ": sold out)");
}
END_TEST

START_TEST(trivial_checks_are_told_apart) {
    start(DEPTH_TRANSACTIONS, NOTHING, _i ? A_GIVES : A_PEEKS, B_GIVES);
    ck_assert(lockstep_commute(lockstep, 1, 2));
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert_uint_eq(tally.checks[THEOREM_RECEPTION], 2);
    ck_assert_uint_eq(tally.nontrivial[THEOREM_RECEPTION], _i);
    ck_assert_uint_eq(tally.nontrivial[THEOREM_COMMUTATIVITY], _i);
    ck_assert_uint_eq(tally.nontrivial[THEOREM_LOCALITY], _i);
    ck_assert_uint_eq(tally.nontrivial[THEOREM_MEMPOOL_AGREEMENT], _i);
    ck_assert_uint_eq(tally.nontrivial[THEOREM_MONOTONIC], 0);
    ck_assert(lockstep_step(lockstep, 2));
    ck_assert_uint_eq(tally.nontrivial[THEOREM_MONOTONIC], _i);
}
END_TEST

SUITE(theorems) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_loop_test(tests, sound_steps_pass_every_theorem, DEPTH_TRANSACTIONS, DEPTH_FULL + 1);
    tcase_add_loop_test(tests, both_sides_spend_alike_watched_or_not, 0, DEPTH_FULL);
    tcase_add_test(tests, bisimulation_names_the_cell_and_both_values);
    tcase_add_test(tests, bisimulation_sees_another_outcome);
    tcase_add_loop_test(tests, bisimulation_sees_another_reason_or_place, 0, 2);
    tcase_add_loop_test(tests, a_fault_in_a_far_engine_is_seen, 0, 8);
    tcase_add_test(tests, a_local_step_has_few_engines_compared);
    tcase_add_loop_test(tests, only_full_sees_what_the_journals_miss, 0, 6);
    tcase_add_test(tests, full_sees_a_relay_overwritten_in_place);
    tcase_add_test(tests, full_compares_both_orders_by_their_contents);
    tcase_add_loop_test(tests, trivial_checks_are_told_apart, 0, 2);
    tcase_add_test(tests, bisimulation_sees_another_result);
    tcase_add_loop_test(tests, bisimulation_sees_other_events, 0, 2);
    tcase_add_test(tests, bisimulation_sees_a_step_on_one_side_only);
    tcase_add_test(tests, the_whole_comparison_sees_what_no_step_touched);
    tcase_add_test(tests, assembly_does_not_hide_a_difference_in_a_mempool);
    tcase_add_test(tests, inverse_fails_on_a_global_transaction_in_an_engine);
    tcase_add_test(tests, well_formed_fails_on_a_stale_copy);
    tcase_add_test(tests, well_formed_fails_on_unequal_prefixes);
    tcase_add_test(tests, well_formed_fails_on_a_relay_at_the_wrong_engine);
    tcase_add_test(tests, locality_fails_on_a_write_to_another_engine);
    tcase_add_test(tests, locality_fails_on_a_relay_outside_the_label);
    tcase_add_test(tests, isolation_fails_on_a_write_to_an_engine);
    tcase_add_test(tests, commutativity_fails_when_a_step_depends_on_the_other);
    tcase_add_test(tests, a_block_that_begins_unrelated_fails_before_any_step);
    tcase_add_test(tests, atomicity_fails_on_a_write_that_stays);
    tcase_add_test(tests, atomicity_fails_on_a_relay_that_stays);
    tcase_add_test(tests, monotonicity_fails_on_a_lost_relay);
    tcase_add_test(tests, reception_fails_on_a_union_that_drops_a_relay);
    tcase_add_test(tests, mempool_agreement_fails_and_enc_refuses);
    tcase_add_test(tests, enc_refuses_unequal_stacks_in_the_global_phase);
    tcase_add_test(tests, program_split_fails_on_a_global_after_a_local);
    tcase_add_loop_test(tests, empty_stacks_fails_on_a_frame_left, 0, 2);
    tcase_add_loop_test(tests, only_the_code_level_sees_a_passing_difference, 0, 4);
    tcase_add_test(tests, code_local_fails_on_a_relay_outside_the_label);
    tcase_add_loop_test(tests, the_code_level_fails_on_a_write_to_another_engine, 0, 2);
    tcase_add_loop_test(tests, stack_agreement_fails_on_a_frame_out_of_phase, 0, 2);
}
