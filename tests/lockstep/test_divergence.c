/* Where two derivations part. A record of a real step is altered, as a faulty interpreter would. */
#include <string.h>

#include "checker/chain/chain.h"
#include "checker/derivation/divergence.h"
#include "checker/fuzz/programs/specimen.h"
#include "checker/input/load.h"
#include "checker/run/play.h"
#include "checker/system/workers.h"
#include "tests/support/suite.h"

typedef struct {
    RecordKind altered; /* the last record of this kind, in the original's; RECORD_CUT for none */
    const char *expected;
} Alteration;

static const Alteration ALTERATIONS[] = {
    {RECORD_CUT, "the two derivations agree in each statement, value, write and relay"},
    {RECORD_WRITE, "the two derivations part at line 1, in x := x + 2\n"
                   "  original: [SAaa] writes a.x = 3\n"
                   "  compositional: [SASSIGNaa] writes a.x = 2"},
    {RECORD_VALUE, "x yields 3\n  compositional: [ESIDaa] x yields 2"},
    {RECORD_RELAY, "  original: [RELa] sends (address, a, f(2)) to engine 2\n"
                   "  compositional: [RELAYal] sends (address, a, f(2)) to engine 1"},
};

typedef struct {
    Recorders recorders;
    RecordKind altered;
    size_t steps;
    Text text;
} Watch;

static void alter(Recorder *recorder, RecordKind kind) {
    for (size_t i = recorder->records.count; i-- > 0;) {
        Record *record = &recorder->records.items[i];
        if (record->kind == kind && kind == RECORD_RELAY) {
            record->relay.to++;
            return;
        }
        if (record->kind == kind) {
            (kind == RECORD_WRITE ? &record->write.value : &record->value)->limb[0]++;
            return;
        }
    }
}

static bool compare(void *self, const Chain *chain, const Transaction *transaction) {
    Watch *watch = self;
    if (watch->altered != RECORD_CUT) {
        alter(&watch->recorders.original, watch->altered);
    }
    text_clear(&watch->text);
    divergence_describe(&watch->recorders, chain->lockstep, &watch->text);
    recorders_clear(&watch->recorders);
    watch->steps += transaction != NULL;
    return watch->altered == RECORD_CUT && !strstr(text_string(&watch->text), " part");
}

static void play(const Case *subject, Watch *watch) {
    Tally tally = {0};
    watch->recorders = recorders_for(MAX_COMPARED_RECORDS / 64);
    Chain *chain = chain_create(subject, &(ChainOptions){.tally = &tally,
                                                         .recorders = &watch->recorders,
                                                         .listener = {watch, compare}});
    play_case(chain, &subject->schedule, NULL);
    chain_destroy(chain);
    recorders_free(&watch->recorders);
}

static void alter_and_compare(void *self) {
    static const char scenario[] =
        "{\"engines\": 2, \"addresses\": {\"a\": 1}, \"blocks\": [[{\"from\": \"a\", \"call\": "
        "\"go\"}]], \"source\": \"contract C { int @address x; function f(int n) @address {} "
        "function go() @address { x := x + 2; relay @ msg.scope f(x); } }\"}";
    const Alteration *alteration = self;
    Arena arena = {0};
    Diagnostic error;
    const Case *subject =
        scenario_load(&arena, source_from_text(&arena, "s.json", scenario, strlen(scenario)),
                      &(LoadOptions){0}, &error);
    ck_assert_ptr_nonnull(subject);
    Watch watch = {.altered = alteration->altered};
    play(subject, &watch);
    assert_contains(text_string(&watch.text), alteration->expected);
    text_free(&watch.text);
    arena_free(&arena);
}

START_TEST(the_first_difference_is_shown) {
    Alteration alteration = ALTERATIONS[_i];
    workers_run_deep(alter_and_compare, &alteration);
}
END_TEST

/* Or a real fault would be blamed on a difference in how the two record. */
static void compare_random_programs(void *self) {
    Recipe recipe = {.seed = 1, .reading = *(const Reading *)self};
    Specimen specimen = {0};
    Watch watch = {.altered = RECORD_CUT};
    for (uint64_t number = 0; number < 300; number++) {
        specimen_run(&specimen, &recipe, number, &(Tally){0});
        if (!specimen.trial.refused) {
            play(&specimen.trial.subject, &watch);
            ck_assert_msg(!strstr(text_string(&watch.text), " part"), "case %d: %s", (int)number,
                          text_string(&watch.text));
        }
    }
    ck_assert_uint_gt(watch.steps, 1000);
    text_free(&watch.text);
    specimen_free(&specimen);
}

START_TEST(sound_interpreters_never_part) {
    Reading readings[] = {READING_REPAIRED, READING_LITERAL,
                          reading_with(READING_LITERAL, REPAIR_EMPTY_FRAMES),
                          reading_with(READING_LITERAL, REPAIR_CALLER_ARGUMENTS)};
    workers_run_deep(compare_random_programs, &readings[_i]);
}
END_TEST

SUITE(divergence) {
    tcase_set_timeout(tests, 120);
    tcase_add_loop_test(tests, the_first_difference_is_shown, 0, COUNT_OF(ALTERATIONS));
    tcase_add_loop_test(tests, sound_interpreters_never_part, 0, 4);
}
