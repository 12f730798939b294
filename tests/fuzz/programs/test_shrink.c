/* The shrinker, on failures that correct interpreters have. `make mutants` tries it on theorems. */
#include <string.h>

#include "checker/fuzz/programs/shrink/shrink.h"
#include "checker/fuzz/programs/specimen.h"
#include "checker/system/workers.h"
#include "tests/support/suite.h"

typedef struct {
    bool (*fails)(const Tally *tally);
    unsigned most_lines, most_transactions, engines;
} Target;

static bool fired(const Tally *tally, const char *name) {
    for (size_t rule = 0; rule < compositional_rule_count(); rule++) {
        if (strcmp(compositional_rule_name(rule), name) == 0) {
            return tally->compositional[rule] > 0;
        }
    }
    ck_abort_msg("there is no rule %s", name);
    return false;
}

static bool a_check_fails(const Tally *tally) {
    return fired(tally, "CHECKf");
}

static bool a_global_function_relays_to_an_address(const Tally *tally) {
    return fired(tally, "RELAYag");
}

static bool two_engines_step_together(const Tally *tally) {
    return fired(tally, "Para");
}

static bool an_array_shrinks(const Tally *tally) {
    return fired(tally, "POP");
}

static const Target TARGETS[] = {
    {a_check_fails, 6, 2, 1},
    {a_global_function_relays_to_an_address, 8, 3, 1},
    {two_engines_step_together, 4, 3, 2},
    {an_array_shrinks, 10, 2, 1},
};

typedef struct {
    const Target *target;
    Trial trial;
} Search;

static Judgement judge(void *self, const Sketch *candidate) {
    Search *search = self;
    Tally tally = {0};
    trial_run(&search->trial, candidate, DEPTH_TRANSACTIONS, NULL, &tally);
    return (Judgement){.fails = search->target->fails(&tally),
                       .transactions = search->trial.transactions};
}

static void assert_small(const Search *search) {
    const char *text = text_string(&search->trial.source);
    unsigned lines = 0;
    for (const char *c = text; *c; c++) {
        lines += *c == '\n';
    }
    ck_assert_msg(lines <= search->target->most_lines, "%u lines:\n%s", lines, text);
    ck_assert_msg(search->trial.transactions <= search->target->most_transactions,
                  "%u transactions:\n%s", (unsigned)search->trial.transactions, text);
    ck_assert_uint_eq(search->trial.subject.engines, search->target->engines);
    ck_assert_uint_eq(search->trial.subject.schedule.count, 0);
}

static void shrink_and_undo(Search *search, Specimen *specimen) {
    NodeEdits edits = {0};
    ck_assert(shrink(&specimen->sketch, &specimen->arena, (Judge){search, judge, NULL}, &edits));
    ck_assert(judge(search, &specimen->sketch).fails);
    assert_small(search);

    Text restored = {0};
    shrink_undo(&edits, 0);
    node_print(specimen->sketch.program, &restored);
    ck_assert_str_eq(text_string(&restored), text_string(&specimen->trial.source));
    text_free(&restored);
    vec_free(&edits);
}

static void shrink_first_failures(void *self) {
    Search search = {.target = self};
    Specimen specimen = {0};
    Recipe recipe = {.seed = 2, .freedom.delay = 1};
    unsigned found = 0;
    for (uint64_t number = 0; number < 1000 && found < 5; number++) {
        specimen_run(&specimen, &recipe, number, &(Tally){0});
        specimen_keep_schedule(&specimen);
        if (judge(&search, &specimen.sketch).fails) {
            found++;
            shrink_and_undo(&search, &specimen);
        }
    }
    ck_assert_uint_eq(found, 5);
    specimen_free(&specimen);
    trial_free(&search.trial);
}

START_TEST(a_failure_shrinks_to_a_few_lines) {
    workers_run_deep(shrink_first_failures, (void *)&TARGETS[_i]);
}
END_TEST

/* As a faulty interpreter would, it stops looking after the first few transactions. */
static Judgement judge_early_relays(void *self, const Sketch *candidate) {
    Sketch cut = *candidate;
    cut.budget = candidate->workload.requests.count + 10;
    Tally tally = {0};
    trial_run(self, &cut, DEPTH_TRANSACTIONS, NULL, &tally);
    return (Judgement){.fails = tally.transactions[COUNT_RELAYED] > 10};
}

static void shrink_relays(void *self) {
    (void)self;
    Specimen specimen = {0};
    NodeEdits edits = {0};
    unsigned shrunk = 0;
    for (uint64_t number = 0; number < 200; number++) {
        specimen_run(&specimen, &(Recipe){.seed = 3}, number, &(Tally){0});
        Trial *trial = &specimen.trial;
        edits.count = 0;
        shrunk += shrink(&specimen.sketch, &specimen.arena,
                         (Judge){trial, judge_early_relays, NULL}, &edits);
        specimen.sketch.budget = 2000;
        trial_run(trial, &specimen.sketch, DEPTH_TRANSACTIONS, NULL, &(Tally){0});
        ck_assert_msg(trial->status == CHAIN_RUNNING, "%s", text_string(&trial->source));
    }
    ck_assert_uint_ge(shrunk, 15);
    vec_free(&edits);
    specimen_free(&specimen);
}

START_TEST(a_shrunk_program_still_settles) {
    workers_run_deep(shrink_relays, NULL);
}
END_TEST

static void shrink_in_vain(void *self) {
    const atomic_bool *stop = self;
    Search search = {.target = &TARGETS[stop ? 2 : 0]};
    Specimen specimen = {0};
    uint64_t number = 0;
    do {
        specimen_run(&specimen, &(Recipe){.seed = 1}, number++, &(Tally){0});
    } while (judge(&search, &specimen.sketch).fails != (stop != NULL));
    Workload before = specimen.sketch.workload;
    NodeEdits edits = {0};
    ck_assert(!shrink(&specimen.sketch, &specimen.arena, (Judge){&search, judge, stop}, &edits));
    ck_assert_uint_eq(edits.count, 0);
    ck_assert_ptr_eq(specimen.sketch.workload.requests.items, before.requests.items);
    ck_assert_uint_eq(specimen.sketch.workload.engines, before.engines);
    vec_free(&edits);
    specimen_free(&specimen);
    trial_free(&search.trial);
}

START_TEST(a_case_that_passes_is_left_alone) {
    workers_run_deep(shrink_in_vain, NULL);
}
END_TEST

START_TEST(an_interruption_leaves_the_case_as_it_stands) {
    atomic_bool stop = true;
    workers_run_deep(shrink_in_vain, &stop);
}
END_TEST

static void run_long_loop(void *self) {
    Arena arena = {0};
    Node *program =
        node_leaf(&arena, "contract C { function f() { for (uint i; i < 4000; i++) {} } }");
    Callable callable = {.name = "f", .declaration = program};
    Request request = {.entry = &callable};
    Sketch sketch = {.program = program,
                     .workload = {.engines = 2, .addresses = 1, .requests = {&request, 1}}};
    Trial trial = {.most_passes = *(const int *)self ? 3000 : 0};
    Tally tally = {0};
    trial_run(&trial, &sketch, DEPTH_TRANSACTIONS, NULL, &tally);
    ck_assert(!trial.refused);
    ck_assert_int_eq(trial.status, CHAIN_RUNNING);
    ck_assert_uint_eq(tally.transactions[COUNT_REVERTED], trial.most_passes > 0);
    trial_free(&trial);
    arena_free(&arena);
}

START_TEST(only_a_hasty_trial_ends_a_long_loop_in_both_semantics) {
    workers_run_deep(run_long_loop, &_i);
}
END_TEST

START_TEST(detours_on_a_missing_engine_are_dropped) {
    static const Detour detours[] = {
        {2, DETOUR_FIRST, 1, 4}, {2, DETOUR_HOLD, 1, 0},      {2, DETOUR_HOLD, 1, 3},
        {2, DETOUR_FIRST, 3, 1}, {2, DETOUR_TURN, 3, 0},      {2, DETOUR_TURN, 2, 0},
        {3, DETOUR_HOLD, 3, 0},  {5, DETOUR_HOLD, GLOBAL, 2},
    };
    Arena arena = {0};
    Workload workload = {.engines = 2, .detours = {detours, COUNT_OF(detours)}};
    Schedule schedule = workload_schedule(&workload, &arena);
    ck_assert_uint_eq(schedule.count, 2);
    const BlockSchedule *second = &schedule.items[0];
    ck_assert_uint_eq(second->block, 2);
    ck_assert_uint_eq(second->arrangements.count, 1);
    ck_assert_uint_eq(second->arrangements.items[0].first.count, 1);
    ck_assert_uint_eq(second->arrangements.items[0].first.items[0], 4);
    ck_assert_uint_eq(second->arrangements.items[0].hold.count, 2);
    ck_assert_uint_eq(second->arrangements.items[0].hold.items[1], 3);
    ck_assert_uint_eq(second->turns.count, 1);
    ck_assert_uint_eq(second->turns.items[0], 2);
    ck_assert_uint_eq(schedule.items[1].block, 5);
    ck_assert_uint_eq(schedule.items[1].arrangements.items[0].hold.items[0], 2);
    arena_free(&arena);
}
END_TEST

SUITE(shrink) {
    tcase_set_timeout(tests, 120);
    tcase_add_loop_test(tests, a_failure_shrinks_to_a_few_lines, 0, COUNT_OF(TARGETS));
    tcase_add_test(tests, a_shrunk_program_still_settles);
    tcase_add_test(tests, a_case_that_passes_is_left_alone);
    tcase_add_test(tests, an_interruption_leaves_the_case_as_it_stands);
    tcase_add_loop_test(tests, only_a_hasty_trial_ends_a_long_loop_in_both_semantics, 0, 2);
    tcase_add_test(tests, detours_on_a_missing_engine_are_dropped);
}
