/* What solc and an EVM answered, as `make oracle-update` wrote it down. This needs neither. */
#include "checker/input/load.h"
#include "checker/run/run.h"
#include "lang/compile.h"
#include "tests/support/suite.h"

enum { FEWEST_CONTRACTS = 300, FEWEST_REFUSALS = 300 };

/* Whether xtlcheck agrees with one line. If not, it says why in `report`. */
typedef bool Agrees(Arena *arena, const Source *line, Text *report);

static bool scenario_passes(Arena *arena, const Source *line, Text *report) {
    Diagnostic error;
    const Case *subject = scenario_load(arena, line, &(LoadOptions){.seed = 1}, &error);
    if (!subject) {
        diagnostic_render(&error, "error", report);
        return false;
    }
    CaseResult result = case_result_for(line->path);
    run_case(subject, &(RunOptions){0}, &result);
    bool passes = result.verdict == VERDICT_PASS;
    if (!passes) {
        text_format(report, "%s: %s: %s\n", line->path, verdict_name(result.verdict),
                    result.findings.count ? result.findings.items[0].message : "no finding");
    }
    case_result_free(&result);
    return passes;
}

static bool program_is_refused(Arena *arena, const Source *line, Text *report) {
    cJSON *string = cJSON_Parse(line->text);
    const char *text = cJSON_GetStringValue(string);
    ck_assert_ptr_nonnull(text);
    Diagnostic error;
    bool refused = !compile(arena, source_from_text(arena, line->path, text, strlen(text)), &error);
    if (!refused) {
        text_format(report, "%s is accepted: %s\n", line->path, text);
    }
    cJSON_Delete(string);
    return refused;
}

static void check_lines(const char *path, Agrees *agrees, size_t fewest) {
    Arena arena = {0};
    Arena scratch = {0};
    Text report = {0};
    Diagnostic error;
    const Source *file = source_read(&arena, path, &error);
    ck_assert_msg(file != NULL, "%s: %s", path, error.message);
    size_t count = 0;
    size_t agreed = 0;
    for (const char *at = file->text, *end; (end = strchr(at, '\n')); at = end + 1) {
        const char *name = arena_format(&scratch, "%s:%zu", path, ++count);
        agreed += agrees(&scratch, source_from_text(&scratch, name, at, end - at), &report);
        arena_reset(&scratch);
    }
    ck_assert_msg(agreed == count, "%zu of %zu agree:\n%.3000s", agreed, count,
                  text_string(&report));
    ck_assert_uint_ge(count, fewest);
    text_free(&report);
    arena_free(&scratch);
    arena_free(&arena);
}

START_TEST(calls_give_what_the_evm_gave) {
    check_lines("tests/oracle/confirmed/scenarios.jsonl", scenario_passes, FEWEST_CONTRACTS);
}
END_TEST

START_TEST(what_solc_rejects_is_refused) {
    check_lines("tests/oracle/confirmed/refused.jsonl", program_is_refused, FEWEST_REFUSALS);
}
END_TEST

START_TEST(another_answer_would_be_noticed) {
    static const char *const answers[] = {"\"returns\":[7]", "\"returns\":[8]",
                                          "\"outcome\":\"revert\""};
    Arena arena = {0};
    Text report = {0};
    const char *text = arena_format(&arena,
                                    "{\"format\":1,\"engines\":2,\"source\":\"contract C { uint "
                                    "public a = 7; }\",\"blocks\":[[{\"call\":\"a\",%s}]]}",
                                    answers[_i]);
    const Source *line = source_from_text(&arena, "line", text, strlen(text));
    ck_assert_int_eq(scenario_passes(&arena, line, &report), _i == 0);
    text_free(&report);
    arena_free(&arena);
}
END_TEST

SUITE(oracle) {
    tcase_add_test(tests, calls_give_what_the_evm_gave);
    tcase_add_test(tests, what_solc_rejects_is_refused);
    tcase_add_loop_test(tests, another_answer_would_be_noticed, 0, 3);
}
