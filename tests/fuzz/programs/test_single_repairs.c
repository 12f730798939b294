/* The random programs for one repair hold the theorems, and depend on that repair. */
#include <string.h>

#include "checker/fuzz/programs/specimen.h"
#include "checker/system/workers.h"
#include "tests/support/suite.h"

enum { CASES = 600 };

/* How many cases are refused, or run otherwise, once the repair is taken away. */
static unsigned count_dependent(Repair repair) {
    Recipe recipe = {
        .seed = 1, .reading = reading_with(READING_LITERAL, repair), .depth = DEPTH_STATEMENTS};
    Specimen specimen = {0};
    unsigned dependent = 0;
    for (uint64_t number = 0; number < CASES; number++) {
        Tally with = {0};
        Tally without = {0};
        specimen_run(&specimen, &recipe, number, &with);
        ck_assert_msg(!specimen.trial.refused && !specimen.trial.violated, "case %d", (int)number);
        specimen_keep_schedule(&specimen);
        specimen.sketch.reading = READING_LITERAL;
        trial_run(&specimen.trial, &specimen.sketch, DEPTH_TRANSACTIONS, NULL, &without);
        dependent += memcmp(with.transactions, without.transactions, sizeof with.transactions) != 0;
    }
    specimen_free(&specimen);
    return dependent;
}

static void check_repair(void *self) {
    Repair repair = *(const Repair *)self;
    unsigned dependent = count_dependent(repair);
    ck_assert_msg(dependent >= CASES / 100, "%u cases need %s", dependent, REPAIR_NAMES[repair]);
}

START_TEST(the_programs_for_a_repair_need_it) {
    workers_run_deep(check_repair, &(Repair){_i});
}
END_TEST

SUITE(single_repairs) {
    tcase_set_timeout(tests, 120);
    tcase_add_loop_test(tests, the_programs_for_a_repair_need_it, 0, REPAIR_COUNT);
}
