/* Explores a scenario given as text, and replays what is found. */
#ifndef TESTS_EXPLORE_EXPLORED_H
#define TESTS_EXPLORE_EXPLORED_H

#include <string.h>

#include "checker/explore/explore.h"
#include "checker/input/load.h"
#include "checker/run/run.h"
#include "tests/support/suite.h"

#define DIGITS                                                                                     \
    "contract Digits {\n"                                                                          \
    "  int @address log;\n"                                                                        \
    "  function send(address to, int digit) @address { relay @ to write(digit); }\n"               \
    "  function write(int digit) @address { log := log * 10 + digit; }\n"                          \
    "}\n"

#define COUNTERS                                                                                   \
    "contract Counters {\n"                                                                        \
    "  int @address level;\n"                                                                      \
    "  function add(int by) @address returns (int) { level += by; return level; }\n"               \
    "  function send(address to, int by) @address { relay @ to receive_(by); }\n"                  \
    "  function receive_(int by) @address { level += by; }\n"                                      \
    "}\n"

/* Three engines with an address each. In a scenario's text, ' stands for ". */
#define THREE "'engines': 3, 'addresses': {'a': 1, 'b': 2, 'c': 3}, "
#define CALL(from, function, arguments)                                                            \
    "{'from': '" from "', 'call': '" function "', 'args': [" arguments "]}"
#define RACE_CALLS                                                                                 \
    CALL("a", "send", "'c', 1") "," CALL("a", "send", "'c', 2") "," CALL("b", "send", "'c', 3")
#define RACE THREE "'blocks': [[" RACE_CALLS "]]"

typedef struct {
    Arena arena;
    const Case *subject;
    CaseResult result;
    Search *search;
    Figures figures;
} Explored;

static inline const Case *load_text(Arena *arena, const char *text) {
    Diagnostic error;
    const Source *source = source_from_text(arena, "scenario.json", text, strlen(text));
    const Case *subject = scenario_load(arena, source, &(LoadOptions){0}, &error);
    if (!subject) {
        ck_abort_msg("%s in %.2000s", error.message, text);
    }
    return subject;
}

static inline const Case *scenario_of(Arena *arena, const char *contract, const char *members) {
    cJSON *string = cJSON_CreateString(contract);
    char *quoted = cJSON_PrintUnformatted(string);
    char *rest = arena_text(arena, members, strlen(members));
    for (char *quote = strchr(rest, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    const char *text = arena_format(arena, "{\"format\": 1, \"source\": %s, %s}", quoted, rest);
    free(quoted);
    cJSON_Delete(string);
    return load_text(arena, text);
}

static inline Explored *explore_text(const char *contract, const char *members,
                                     ExploreOptions options) {
    Explored *explored = allocate(1, sizeof *explored);
    explored->subject = scenario_of(&explored->arena, contract, members);
    explored->result = case_result_for("scenario.json");
    explored->search = explore(explored->subject, &options, &explored->result);
    if (explored->search) {
        explored->figures = search_figures(explored->search);
    }
    return explored;
}

static inline void explored_free(Explored *explored) {
    search_destroy(explored->search);
    case_result_free(&explored->result);
    arena_free(&explored->arena);
    free(explored);
}

/* NO_SITE is any. */
static inline const Finding *finding_at(const CaseResult *result, const char *property,
                                        Position site) {
    for (size_t i = 0; i < result->findings.count; i++) {
        const Finding *finding = &result->findings.items[i];
        if (strcmp(finding->property, property) == 0 &&
            (site == NO_SITE || finding->site == site)) {
            return finding;
        }
    }
    return NULL;
}

static inline const Finding *finding_of(const CaseResult *result, const char *property) {
    return finding_at(result, property, NO_SITE);
}

/* The saved scenario alone must fail in the same way. Returns after how many transactions. */
static inline uint64_t replay_finding(const Finding *finding) {
    if (!finding || !finding->scenario) {
        ck_abort_msg("there is no counterexample");
        return 0;
    }
    Arena arena = {0};
    CaseResult result = case_result_for("replay");
    run_case(load_text(&arena, finding->scenario), &(RunOptions){0}, &result);
    const Finding *again = finding_at(&result, finding->property, finding->site);
    if (!again || result.verdict != VERDICT_FAIL) {
        ck_abort_msg("%s does not fail in %.3000s", finding->property, finding->scenario);
        return 0;
    }
    uint64_t transactions = again->transaction;
    case_result_free(&result);
    arena_free(&arena);
    return transactions;
}

static inline uint64_t replay(const CaseResult *found, const char *property) {
    return replay_finding(finding_of(found, property));
}

#define ALLOW "//@ allow order-dependence;\n"
#define GO THREE "'blocks': [[" CALL("a", "go", "") "]]"

/* For a test that runs twice: `_i` says whether to reduce. */
#define OPTIONS(...) ((ExploreOptions){.reduce = _i, .freedom = {__VA_ARGS__}})
#define ANY OPTIONS(ORDER_ANY, 0)

static inline void assert_verdict(Explored *explored, Verdict verdict) {
    ck_assert_msg(explored->result.verdict == verdict, "the verdict is %s: %s",
                  verdict_name(explored->result.verdict),
                  explored->result.findings.count ? explored->result.findings.items[0].message
                                                  : explored->result.error.message);
    explored_free(explored);
}

static inline void assert_fails_after(Explored *explored, const char *property,
                                      uint64_t transactions) {
    ck_assert_uint_eq(replay(&explored->result, property), transactions);
    assert_verdict(explored, VERDICT_FAIL);
}

static inline void assert_fails_with(Explored *explored, const char *property, const char *words) {
    replay(&explored->result, property);
    assert_contains(finding_of(&explored->result, property)->message, words);
    assert_verdict(explored, VERDICT_FAIL);
}

static inline void add_with_and_without_reduction(TCase *tests, const TTest *const *all,
                                                  size_t count) {
    for (size_t i = 0; i < count; i++) {
        tcase_add_loop_test(tests, all[i], 0, 2);
    }
}

#endif
