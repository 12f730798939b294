/* `report` on the shards of campaigns. */
#include "lang/base/vec.h"
#include "tests/report/reporting.h"

static void run_shards(Shell *shell, const char *command, int count, const char *prefix) {
    shell_run(shell, "for k in $(seq %d); do xtlcheck %s --shard $k/%d --out %s$k; done", count,
              command, count, prefix);
}

/* Some have more shards than cases. */
static const struct {
    const char *command;
    int shards, code;
} campaigns[] = {
    {"check in", 3, 1},
    {"check in/one.json in/two.json", 5, 0},
    {"check in/one.json in/absent.json", 2, 2},
    {"fuzz --cases 30", 4, 0},
    {"fuzz --cases 3 --reading literal", 5, 0},
};

START_TEST(merged_shards_give_the_unsharded_report) {
    Shell shell = shell_with_purse();
    int code = campaigns[_i].code;
    run_shards(&shell, campaigns[_i].command, campaigns[_i].shards, "s");
    assert_exit(&shell, code, "xtlcheck %s --out whole", campaigns[_i].command);
    assert_exit(&shell, code, "xtlcheck report whole --out expected");
    assert_exit(&shell, code, "xtlcheck report $(ls -dr s?) --out merged");
    assert_exit(&shell, 0, "diff -r expected merged");
    shell_close(&shell);
}
END_TEST

START_TEST(shards_of_a_contract_fold_into_one_entry) {
    Shell shell = shell_with_purse();
    run_shards(&shell, "fuzz in/purse.xtl --cases 60", 3, "s");
    assert_exit(&shell, 1, "xtlcheck report s1 s2 s3 --json");
    ck_assert_int_eq(number_at(shell.json, "cases"), 60);
    ck_assert_ptr_null(member_at(shell.json, "results/1"));
    ck_assert_ptr_null(member_at(shell.json, "counterexamples/1"));
    long long calls = number_at(shell.json, "transactions/user");
    ck_assert_int_eq(number_at(shell.json, "results/0/transactions/user"), calls);
    ck_assert_int_eq(number_at(shell.json, "results/0/details/functions/0/calls"), calls);
    ck_assert_int_eq(number_at(shell.json, "results/0/contract/lines/0/1"), calls);
    shell_close(&shell);
}
END_TEST

START_TEST(only_a_shard_that_tested_nothing_is_excused) {
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl",
                "contract C { uint @global n; function f() @global external { n = 1; } }");
    run_shards(&shell, "fuzz c.xtl --cases 3", 4, "s");
    assert_file_has(&shell, "s4/result.json", "\"verdict\": \"inconclusive\"");
    assert_exit(&shell, 0, "xtlcheck report s?");
    assert_exit(&shell, 3,
                "sed -i 's/\"reason\": .*/\"reason\": \"interrupted\",/' s4/result.json; xtlcheck "
                "report s?");
    assert_contains(shell.out, "interrupted");

    assert_exit(&shell, 0, "sed -i 's/n = 1/require(n > 0); n = 2/' c.xtl");
    run_shards(&shell, "fuzz c.xtl --cases 8", 2, "t");
    assert_exit(&shell, 3, "xtlcheck report t?");
    shell_close(&shell);
}
END_TEST

START_TEST(a_campaign_must_be_whole) {
    Shell shell = shell_open();
    run_shards(&shell, "fuzz --cases 6", 3, "s");
    run_shards(&shell, "fuzz --cases 6 --reading literal", 2, "t");
    assert_exit(&shell, 0, "xtlcheck report s? t? --json");
    ck_assert_int_eq(number_at(shell.json, "cases"), 12);
    assert_exit(&shell, 2, "xtlcheck report s1 s3 t?");
    assert_contains(shell.err, "shard 2/3 of this campaign is missing");
    assert_exit(&shell, 2, "xtlcheck report s? t2");
    assert_contains(shell.err, "t2:1:1: error: shard 1/2 of this campaign is missing");
    assert_exit(&shell, 2, "xtlcheck report s? s2/result.json");
    assert_contains(shell.err, "shard 2/3 is repeated: it is also in s2");
    assert_exit(&shell, 2, "xtlcheck report s1 s2 s2");
    shell_close(&shell);
}
END_TEST

#define CHECK "check in/one.json in/two.json"
#define EDIT_CONTRACT "sed -i 's/held += n/held = n/' in/purse.xtl"

static const struct {
    const char *command, *between, *flags;
} changes[] = {
    {CHECK, EDIT_CONTRACT, ""},
    {CHECK, "echo >>in/one.json", ""},
    {CHECK, ":", "--seed 2"},
    {CHECK, ":", "--reading literal"},
    {CHECK, ":", "--full"},
    {CHECK, ":", "--engines 3"},
    {CHECK, ":", "in/bad.json"},
    {CHECK, "echo '//@ allow small;' >p", "--properties p"},
    {"fuzz --cases 4", ":", "--cases 6"},
    {"fuzz --cases 4", ":", "--seed 2"},
    {"fuzz --cases 4", ":", "--reading literal"},
    {"fuzz --cases 4", ":", "--engines 3"},
    {"fuzz --cases 4", ":", "--order fifo"},
    {"fuzz --cases 4", ":", "--full"},
    {"fuzz --cases 4", ":", "--time 9"},
    {"fuzz in/purse.xtl --cases 4", EDIT_CONTRACT, ""},
    {"fuzz in/purse.xtl --cases 4", ":", "--cases 6"},
    {"fuzz in/purse.xtl --cases 4", ":", "--seed 2"},
    {"fuzz in/purse.xtl --cases 4", ":", "--reading literal"},
    {"fuzz in/purse.xtl --cases 4", ":", "--engines 3"},
    {"fuzz in/purse.xtl --cases 4", ":", "--delay 0"},
    {"fuzz in/purse.xtl --cases 4", ":", "--full"},
    {"fuzz in/purse.xtl --cases 4", ":", "--time 9"},
};

START_TEST(any_change_makes_a_different_campaign) {
    Shell shell = shell_with_purse();
    shell_run(&shell, "xtlcheck %s --shard 1/2 --out a; %s; xtlcheck %s %s --shard 2/2 --out b",
              changes[_i].command, changes[_i].between, changes[_i].command, changes[_i].flags);
    assert_exit(&shell, 2, "xtlcheck report a b");
    assert_contains(shell.err, "of a different campaign");
    shell_close(&shell);
}
END_TEST

SUITE(report_shards) {
    tcase_add_loop_test(tests, merged_shards_give_the_unsharded_report, 0, COUNT_OF(campaigns));
    tcase_add_test(tests, shards_of_a_contract_fold_into_one_entry);
    tcase_add_test(tests, only_a_shard_that_tested_nothing_is_excused);
    tcase_add_test(tests, a_campaign_must_be_whole);
    tcase_add_loop_test(tests, any_change_makes_a_different_campaign, 0, COUNT_OF(changes));
}
