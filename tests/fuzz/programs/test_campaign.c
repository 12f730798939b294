/* `xtlcheck fuzz` with no file: budgets, threads, shards and verdicts. */
#include <stdlib.h>
#include <string.h>

#include "checker/fuzz/programs/campaign.h"
#include "checker/system/workers.h"
#include "tests/support/shell.h"

START_TEST(the_result_is_the_same_for_any_jobs) {
    Shell shell = shell_open();
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 200 --seed 7 --json --jobs 1");
    ck_assert_str_eq(text_at(shell.json, "verdict"), "pass");
    ck_assert_int_eq(number_at(shell.json, "cases"), 200);
    char *alone = duplicate(shell.out);
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 200 --seed 7 --json --jobs 2");
    ck_assert(strcmp(shell.out, alone) == 0);
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 200 --seed 7 --json --jobs 8");
    ck_assert(strcmp(shell.out, alone) == 0);
    long long relayed = number_at(shell.json, "transactions/relayed");
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 200 --seed 8 --json");
    ck_assert_int_ne(number_at(shell.json, "transactions/relayed"), relayed);
    free(alone);
    shell_close(&shell);
}
END_TEST

START_TEST(shards_add_up_to_the_whole) {
    static const char *const paths[] = {"cases",
                                        "transactions/user",
                                        "transactions/relayed",
                                        "transactions/reverted",
                                        "rules/compositional/SEQl",
                                        "properties/0/checks"};
    long long sums[COUNT_OF(paths)] = {0};
    Shell shell = shell_open();
    for (int shard = 1; shard <= 3; shard++) {
        assert_exit(&shell, 0, "xtlcheck fuzz --cases 200 --json --shard %d/3", shard);
        for (size_t i = 0; i < COUNT_OF(paths); i++) {
            sums[i] += number_at(shell.json, paths[i]);
        }
    }
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 200 --json");
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        ck_assert_int_eq(sums[i], number_at(shell.json, paths[i]));
    }
    assert_exit(&shell, 3, "xtlcheck fuzz --cases 2 --shard 3/3");
    assert_contains(shell.out, "the shard has no case");
    shell_close(&shell);
}
END_TEST

START_TEST(a_timed_run_names_the_cases_that_repeat_it) {
    Shell shell = shell_open();
    assert_exit(&shell, 0, "xtlcheck fuzz --time 0.05 --json");
    const char *flag = strstr(shell.err, "--cases ");
    ck_assert_ptr_nonnull(flag);
    unsigned long cases = strtoul(flag + strlen("--cases "), NULL, 10);
    char *timed = duplicate(shell.out);
    assert_exit(&shell, 0, "xtlcheck fuzz --cases %lu --json", cases);
    ck_assert(strcmp(shell.out, timed) == 0);
    free(timed);
    shell_close(&shell);
}
END_TEST

START_TEST(flags_reach_the_cases) {
    Shell shell = shell_open();
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 100 --json --reading literal --full");
    ck_assert_int_gt(number_at(shell.json, "transactions/stuck"), 0);
    ck_assert_int_gt(property_figure(shell.json, "code-global", "checks"), 0);
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 50 --json --engines 1");
    ck_assert_int_eq(number_at(shell.json, "rules/compositional/Para"), 0);
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 60 --json --engines 300 --order fifo --delay 3");
    ck_assert_int_gt(number_at(shell.json, "transactions/relayed"), 300);
    shell_close(&shell);
}
END_TEST

START_TEST(an_interrupted_run_is_inconclusive_and_saved) {
    Shell shell = shell_open();
    assert_exit(&shell, 3,
                "xtlcheck fuzz --cases 1000000000 --out saved --json >/dev/null & "
                "sleep 1; kill -TERM $!; wait $!");
    char *saved = shell_read(&shell, "saved/result.json");
    ck_assert_ptr_nonnull(saved);
    assert_contains(saved, "interrupted");
    free(saved);
    shell_close(&shell);
}
END_TEST

static void judge_trouble(void *self) {
    int kind = *(const int *)self;
    static const char *const reasons[] = {"a limit cut 2 cases short, first case 4",
                                          "no transaction committed"};
    Harvest harvest = {.end = 10, .cases = 10};
    harvest.tally.transactions[COUNT_USER] = 5;
    if (kind == 0) {
        harvest.cut_short = (Occurrences){2, 3};
    } else if (kind == 1) {
        harvest.tally.transactions[COUNT_REVERTED] = 5;
    } else {
        harvest.rejected = (Occurrences){1, 0};
    }
    Result result = {0};
    program_campaign_judge(&(ProgramCampaign){.recipe.seed = 1, .cases = 10}, &harvest, &result);
    ck_assert_int_eq(result_verdict(&result), VERDICT_INCONCLUSIVE);
    assert_contains(result.results.items[0].reason, kind < 2 ? reasons[kind] : "refuses");
    result_free(&result);
}

START_TEST(a_case_that_did_not_run_to_its_end_is_never_a_pass) {
    workers_run_deep(judge_trouble, &_i);
}
END_TEST

static void judge_altered_counts(void *self) {
    int kind = *(const int *)self;
    ProgramCampaign campaign = {
        .recipe = {.seed = 1, .reading = READING_REPAIRED, .freedom.delay = 1},
        .cases = 1000,
        .jobs = 1};
    Harvest harvest;
    program_campaign_run(&campaign, &harvest);
    harvest.cases = 10000;
    if (kind == 1) {
        harvest.tally.original[0] = harvest.tally.compositional[0] = 0;
    } else if (kind == 2) {
        harvest.tally.original[0]++;
    }
    Result result = {0};
    program_campaign_judge(&campaign, &harvest, &result);
    const Diagnostics *warnings = &result.results.items[0].warnings;
    ck_assert_uint_eq(warnings->count, kind > 0);
    if (kind > 0) {
        assert_contains(warnings->items[0].message,
                        kind == 1 ? "untested: SDa (original), SVDa (compositional)"
                                  : "twins: SDa ");
    }
    result_free(&result);
}

START_TEST(a_rule_that_never_fired_or_fired_without_its_twin_is_warned_of) {
    workers_run_deep(judge_altered_counts, &_i);
}
END_TEST

SUITE(fuzz_programs) {
    tcase_add_loop_test(tests, a_rule_that_never_fired_or_fired_without_its_twin_is_warned_of, 0,
                        3);
    tcase_set_timeout(tests, 120);
    tcase_add_test(tests, the_result_is_the_same_for_any_jobs);
    tcase_add_test(tests, shards_add_up_to_the_whole);
    tcase_add_test(tests, a_timed_run_names_the_cases_that_repeat_it);
    tcase_add_test(tests, flags_reach_the_cases);
    tcase_add_test(tests, an_interrupted_run_is_inconclusive_and_saved);
    tcase_add_loop_test(tests, a_case_that_did_not_run_to_its_end_is_never_a_pass, 0, 3);
}
