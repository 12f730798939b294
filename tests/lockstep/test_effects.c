/* Whether two runs from one configuration meet. */
#include "tests/lockstep/probe.h"

/* Writes to `mine` by two runs from one state, as digits: a's values, then b's. */
static const struct {
    const char *earlier[2], *later[2], *difference;
} two_runs[] = {
    {{"12", "3"}, {"12", "3"}, NULL}, {{"12", "3"}, {"2", "453"}, NULL},
    {{"10", ""}, {"", "70"}, NULL},   {{"12", "3"}, {"21", "3"}, "2 1"},
    {{"1", "3"}, {"1", ""}, "3 0"},   {{"1", ""}, {"1", "3"}, "0 3"},
    {{"12", ""}, {"2", "5"}, "0 5"},  {{"1", "2"}, {"21", ""}, "2 0"},
};

static void write_digits(const char *const digits[2], int first) {
    for (int k = 0; k < 2; k++) {
        int address = (first + k) % 2;
        for (const char *digit = digits[address]; *digit; digit++) {
            put(compositional->engines[address].store, address, *digit - '0');
        }
    }
}

START_TEST(two_runs_meet_exactly_when_they_leave_the_same_values) {
    start(DEPTH_TRANSACTIONS, NOTHING, NOTHING, NOTHING);
    Mark mark = journal_mark(compositional->journal);
    Effect effect = {0};
    write_digits(two_runs[_i].earlier, 0);
    effect_capture(&effect, compositional->journal, mark);
    journal_rollback(compositional->journal, mark);
    write_digits(two_runs[_i].later, 1);
    Comparison how;
    bool met = effect_recurs(&effect, compositional, mark, &how);
    ck_assert_int_eq(met, two_runs[_i].difference == NULL);
    if (!met) {
        const Word *values = how.difference.store.values;
        ck_assert_str_eq(
            arena_format(&arena, "%d %d", (int)values[0].limb[0], (int)values[1].limb[0]),
            two_runs[_i].difference);
    }
    vec_free(&effect);
}
END_TEST

START_TEST(two_runs_that_send_as_many_relays_meet_only_if_each_comes_as_often) {
    start(DEPTH_TRANSACTIONS, NOTHING, NOTHING, NOTHING);
    Mark mark = journal_mark(compositional->journal);
    Bag *bag = compositional->mempools[2];
    Effect effect = {0};
    bag_add(bag, tx(B_TAKES));
    bag_add(bag, tx(B_TAKES));
    bag_add(bag, tx(B_GIVES));
    effect_capture(&effect, compositional->journal, mark);
    journal_rollback(compositional->journal, mark);
    bag_add(bag, tx(B_GIVES));
    bag_add(bag, tx(B_TAKES));
    bag_add(bag, tx(_i ? B_TAKES : B_GIVES));
    Comparison how;
    ck_assert_int_eq(effect_recurs(&effect, compositional, mark, &how), _i);
    vec_free(&effect);
}
END_TEST

SUITE(effects) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_loop_test(tests, two_runs_meet_exactly_when_they_leave_the_same_values, 0,
                        COUNT_OF(two_runs));
    tcase_add_loop_test(tests, two_runs_that_send_as_many_relays_meet_only_if_each_comes_as_often,
                        0, 2);
}
