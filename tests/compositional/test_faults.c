/* A revert's reason and place. The lockstep compares both with the original semantics'. */
#include "tests/compositional/rig.h"

/* The place is marked by a backquote. */
static const struct {
    const char *body;
    Fault fault;
    const char *message;
} FAULTS[] = {
    {"require(true, \"no\"); `require(zero > 0, \"yes\");", FAULT_REQUIRE, "yes"},
    {"require(true, \"no\"); `require(zero > 0);", FAULT_REQUIRE, NULL},
    {"`assert(zero > 0);", FAULT_ASSERT, "zero > 0"},
    {"`revert(\"why\");", FAULT_REVERT, "why"},
    {"require(1 `/ zero > 0, \"no\");", FAULT_DIVISION_BY_ZERO, NULL},
    {"require(false, names[zero `- 1]);", FAULT_OVERFLOW, NULL},
    {"zero = (1 `% zero) + (zero - 1);", FAULT_DIVISION_BY_ZERO, NULL},
    {"list[0] = zero `- 1;", FAULT_OVERFLOW, NULL},
    {"zero `-= 1;", FAULT_OVERFLOW, NULL},
    {"list`[0] = 1;", FAULT_BAD_INDEX, NULL},
    {"`while (true) {}", FAULT_PASSES, NULL},
    {"`go();", FAULT_CALL_DEPTH, NULL},
    {"relay @ global take(zero `- 1);", FAULT_OVERFLOW, NULL},
};

START_TEST(a_revert_has_its_own_reason_and_place) {
    Text members = {0};
    text_format(&members,
                "uint @address zero; uint[] @address list; string[] @address names;"
                "function take(uint n) @global {} function go() @address { %s }",
                FAULTS[_i / 2].body);
    char *mark = strchr(members.items, '`');
    *mark = ' ';
    Rig *rig = rig_open(members.items, _i % 2 ? READING_LITERAL : READING_REPAIRED, 2);
    ck_assert_int_eq(rig_call(rig, "go", 2, NO_NUMBERS), FAULTS[_i / 2].fault);
    ck_assert_pstr_eq(rig->last.outcome.message, FAULTS[_i / 2].message);
    ck_assert_str_eq(rig->environment.contract->source->text + rig->last.outcome.at,
                     arena_format(&rig->arena, "%s}", mark + 1));
    rig_close(rig);
    text_free(&members);
}
END_TEST

SUITE(compositional_faults) {
    tcase_add_loop_test(tests, a_revert_has_its_own_reason_and_place, 0, 2 * COUNT_OF(FAULTS));
}
