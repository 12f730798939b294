/* The checks on derivations fail when a real step's records are altered, and say why. */
#include "checker/derivation/judgement.h"
#include "checker/lockstep/recorded_run.h"
#include "tests/lockstep/probe.h"

static Record *first_rule(Recorder *recorder, Semantics side, const char *name) {
    for (size_t i = 0; i < recorder->records.count; i++) {
        Record *record = &recorder->records.items[i];
        if (record->kind == RECORD_RULE &&
            strcmp(semantics_rule_name(side, record->rule), name) == 0) {
            return record;
        }
    }
    ck_abort_msg("%s is not recorded", name);
    return NULL;
}

static void exchange_rules(Recorder *recorder, Semantics side, const char *a, const char *b) {
    Record *first = first_rule(recorder, side, a);
    Record *second = first_rule(recorder, side, b);
    Record kept = *first;
    *first = *second;
    *second = kept;
}

static void leave_open(RecordedRun *run) {
    recorder_open(&run->recorders.original, (Phrase){.kind = PHRASE_STEP});
}

static void record_twice(RecordedRun *run) {
    Recorder *recorder = &run->recorders.original;
    recorder_rule(recorder, first_rule(recorder, SEMANTICS_ORIGINAL, "RELa")->rule);
}

static void count_unrecorded(RecordedRun *run) {
    tally.compositional[first_rule(&run->recorders.compositional, SEMANTICS_COMPOSITIONAL, "L")
                            ->rule]++;
}

static void charge_more(RecordedRun *run) {
    run->outcome.effort++;
}

static void misplace_step_rule(RecordedRun *run) {
    exchange_rules(&run->recorders.compositional, SEMANTICS_COMPOSITIONAL, "L", "RELAYo");
}

static void write_otherwise(RecordedRun *run) {
    run->effect.items[0].after.word = word_of(7);
}

static void yield_otherwise(RecordedRun *run) {
    Record *value = first_rule(&run->recorders.original, SEMANTICS_ORIGINAL, "CONST") + 1;
    value->value.limb[0]++;
}

static void misplace_rule(RecordedRun *run) {
    exchange_rules(&run->recorders.original, SEMANTICS_ORIGINAL, "RELa", "RELg1");
}

static void shorten_label(RecordedRun *run) {
    (void)run;
    lockstep->workings->transition.label.count--;
}

static void report_operands(RecordedRun *run) {
    static const Check other;
    (void)run;
    lockstep->workings->transition.outcome.seen.check = &other;
}

static const struct {
    int transaction;
    void (*alter)(RecordedRun *run);
    const char *message;
} FAULTS[] = {
    {A_GIVES, leave_open, "the original derivation leaves a judgement unconcluded"},
    {A_GIVES, record_twice, "counts RELa 1 times, and its derivation has it 2 times"},
    {A_GIVES, count_unrecorded, "counts L 2 times, and its derivation has it 1 times"},
    {A_GIVES, charge_more, "ends the transaction otherwise when it records it"},
    {A_GIVES, misplace_step_rule, "reception( L) RELAYo), where"},
    {A_GIVES, write_otherwise, "a.mine is 7 when it is recorded, but 1 when it is not"},
    {A_GIVES, yield_otherwise, "by different derivations"},
    {A_GIVES, misplace_rule, "applies RELg1 where the compositional semantics applies RELAYal"},
    {A_GIVES, shorten_label, "the label is not the relays of the original derivation"},
    {A_REFUSES, report_operands, "the values that the failed check reports"},
};

START_TEST(an_altered_derivation_violates_code_local) {
    start(DEPTH_FULL, NOTHING, FAULTS[_i].transaction, NOTHING);
    RecordedRun *run = lockstep->workings->recorded;
    ck_assert(lockstep_step(lockstep, 1));
    FAULTS[_i].alter(run);
    ck_assert(!recorded_run_judge(run, lockstep));
    ck_assert_int_eq(lockstep->violations.items[0].theorem, THEOREM_CODE_LOCAL);
    assert_contains(text_string(&lockstep->violations.items[0].message), FAULTS[_i].message);
    finish();
}
END_TEST

START_TEST(a_transaction_past_the_limit_on_records_passes) {
    start(DEPTH_FULL, NOTHING, A_PEEKS, NOTHING);
    Recorders *recorders = &lockstep->workings->recorded->recorders;
    recorders->original.limit = recorders->compositional.limit = (size_t)_i;
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert_uint_gt(recorders->original.omitted.count, 0);
    finish();
}
END_TEST

SUITE(recorded_run) {
    tcase_add_loop_test(tests, an_altered_derivation_violates_code_local, 0, COUNT_OF(FAULTS));
    tcase_add_loop_test(tests, a_transaction_past_the_limit_on_records_passes, 1, 60);
}
