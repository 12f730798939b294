/* `report` on the shards of campaigns. */
#include "checker/properties/tally.h"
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

/* Writes shard `index` of 2, with ' for ". */
static void write_shard(Shell *shell, int index, const char *entry) {
    assert_exit(
        shell, 0,
        "tr \\' '\"' >s%d.json <<'END'\n{'format': 1, 'command': 'fuzz', 'verdict': 'pass', "
        "'seed': '1', 'cases': 9, 'shard': {'index': %d, 'count': 2, 'campaign': 'c'}, "
        "'transactions': {'user': 9}, 'properties': [], 'results': [{'name': 'c.xtl', "
        "'transactions': {'user': 9}, %s}]}\nEND",
        index, index, entry);
}

#define FAILS(findings) "'verdict': 'fail', 'findings': [" findings "]"
#define FINDING(property, line, length, more)                                                      \
    "{'property': '" property "', 'message': '', 'place': {'file': 'c.xtl', 'line': " #line        \
    "}, 'transaction': " #length more "}"

START_TEST(each_place_and_variable_keeps_its_shortest_finding) {
    Shell shell = shell_open();
    // clang-format off
    write_shard(&shell, 1, FAILS(FINDING("assertion", 4, 8, "") ", " FINDING("assertion", 5, 1, "") ", "
                                 FINDING("order-dependence", 2, 3, ", 'variable': 'x'")));
    write_shard(&shell, 2, FAILS(FINDING("assertion", 4, 2, "") ", " FINDING("assertion", 6, 7, "") ", "
                                 FINDING("order-dependence", 2, 4, ", 'variable': 'y'")));
    // clang-format on
    assert_exit(&shell, 1, "xtlcheck report s?.json --json");
    static const int lengths[] = {2, 1, 3, 7, 4};
    const cJSON *findings = member_at(shell.json, "results/0/findings");
    ck_assert_int_eq(cJSON_GetArraySize(findings), COUNT_OF(lengths));
    for (int i = 0; i < (int)COUNT_OF(lengths); i++) {
        ck_assert_int_eq(number_at(cJSON_GetArrayItem(findings, i), "transaction"), lengths[i]);
    }
    shell_close(&shell);
}
END_TEST

#define PASSES "'verdict': 'pass'"
#define DOUBTS(reason) "'verdict': 'inconclusive', 'reason': '" reason "'"
#define WARNS(line, text)                                                                          \
    ", 'warnings': [{'file': 'c.xtl', 'line': " #line ", 'message': '" text "'}]"
#define ROW(name, kind, counts)                                                                    \
    "{'name': '" name "', 'kind': '" kind "', 'violations': 0, " counts "}"
#define REACHES(a, b)                                                                              \
    ", 'properties': [" ROW("a", "reachable", "'checks': 9, 'reached': " #a) ", " ROW(             \
        "b", "reachable", "'checks': 9, 'reached': " #b) "]"
#define SETTLES(checks) ", 'properties': [" ROW("s", "settled", "'checks': " #checks) "]"

static const struct {
    const char *first, *second;
    int code, warnings;
} gaps[] = {
    {PASSES WARNS(3, "f never committed in 2 tries"), PASSES, 0, 0},
    {PASSES WARNS(3, "f never committed in 2 tries"), PASSES WARNS(3, "f never committed: no"), 0,
     1},
    {PASSES WARNS(3, "f never committed"), PASSES WARNS(4, "g never committed"), 0, 0},
    {PASSES, PASSES WARNS(3, "a loop met the bound"), 0, 1},
    {PASSES WARNS(3, "stuck 2 times"), PASSES WARNS(3, "stuck 31 times"), 0, 1},
    {DOUBTS(REASON_STRICT) WARNS(3, "f never committed"), PASSES, 0, 0},
    {PASSES, DOUBTS(REASON_STRICT) WARNS(3, "a loop met the bound"), 3, 1},
    {DOUBTS(REASON_NEVER_REACHED) REACHES(0, 1), DOUBTS(REASON_NEVER_REACHED) REACHES(1, 0), 0, 0},
    {DOUBTS(REASON_NEVER_REACHED) REACHES(0, 0), DOUBTS(REASON_NEVER_REACHED) REACHES(1, 0), 3, 0},
    {DOUBTS(REASON_NEVER_REACHED) REACHES(0, 1), DOUBTS("interrupted") REACHES(1, 1), 3, 0},
    {DOUBTS(REASON_NEVER_SETTLED) SETTLES(1), PASSES SETTLES(5), 0, 0},
    {DOUBTS(REASON_NEVER_SETTLED) SETTLES(1), DOUBTS(REASON_NEVER_SETTLED) SETTLES(1), 3, 0},
    {DOUBTS(REASON_NEVER_SETTLED) SETTLES(1), DOUBTS(REASON_NO_CALL_COMMITTED) SETTLES(9), 3, 0},
};

START_TEST(a_gap_closes_only_if_another_shard_fills_it) {
    Shell shell = shell_open();
    write_shard(&shell, 1, gaps[_i].first);
    write_shard(&shell, 2, gaps[_i].second);
    assert_exit(&shell, gaps[_i].code, "xtlcheck report s?.json --json");
    ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "results/0/warnings")),
                     gaps[_i].warnings);
    ck_assert((member_at(shell.json, "results/0/reason") != NULL) == (gaps[_i].code != 0));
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
    tcase_add_test(tests, each_place_and_variable_keeps_its_shortest_finding);
    tcase_add_loop_test(tests, a_gap_closes_only_if_another_shard_fills_it, 0, COUNT_OF(gaps));
    tcase_add_test(tests, a_campaign_must_be_whole);
    tcase_add_loop_test(tests, any_change_makes_a_different_campaign, 0, COUNT_OF(changes));
}
