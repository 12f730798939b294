/* The corpus does what corpus/README.md and docs/findings.md say of it. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lang/base/vec.h"
#include "tests/support/shell.h"

enum { CASES = 1500, LONG_STORY = 5 };

static Shell shell;

static void open_shell(void) {
    shell = shell_open();
}

static void close_shell(void) {
    shell_close(&shell);
}

static glob_t files_like(const char *pattern, size_t least) {
    glob_t files;
    ck_assert_int_eq(glob(pattern, 0, NULL, &files), 0);
    ck_assert_uint_ge(files.gl_pathc, least);
    return files;
}

static void assert_all_fired(const char *rules_path) {
    const cJSON *rules = member_at(shell.json, rules_path);
    ck_assert_int_ge(cJSON_GetArraySize(rules), 54);
    const cJSON *rule = NULL;
    cJSON_ArrayForEach (rule, rules) {
        ck_assert_msg(rule->valuedouble > 0, "%s/%s never fired", rules_path, rule->string);
    }
}

/* Scenarios only, so that no rule owes its count to a random workload. */
START_TEST(scenarios_fire_every_rule) {
    assert_exit(&shell, 0,
                "for topic in scopes calls control relays failures values; do "
                "set -- \"$@\" \"$ROOT\"/corpus/$topic/*.json; done; xtlcheck check --json \"$@\"");
    ck_assert_int_ge(number_at(shell.json, "cases"), 25);
    assert_all_fired("rules/original");
    assert_all_fired("rules/compositional");
}
END_TEST

/* One witness of the printed rules is there to lose a relay. */
START_TEST(everything_passes_with_one_warning) {
    assert_exit(&shell, 0, "xtlcheck check \"$ROOT/corpus\" --json %s", _i ? "--full" : "");
    const char *warning =
        strstr(shell.err, "global_relay.xtl:5:30: warning: a relay to first is stuck");
    ck_assert_ptr_nonnull(warning);
    ck_assert_ptr_eq(strstr(shell.err, "warning"), strstr(warning, "warning"));
    ck_assert_ptr_null(strstr(strchr(warning, '\n'), "warning"));
    ck_assert_int_eq(property_figure(shell.json, "code-global", "checks") > 0, _i);
}
END_TEST

static const struct {
    const char *arguments, *count;
    long long expected;
} EXPLORED[] = {
    {"independent.json", "states", 27},
    {"independent.json", "transitions", 54},
    {"bidding_war.json --delay 1", "settled_states", 1},
    {"arrival_order.json", "settled_states", 24},
    {"arrival_order.json --order fifo", "settled_states", 6},
};

START_TEST(explored_counts_are_as_described) {
    assert_exit(&shell, 0, "xtlcheck explore --json \"$ROOT\"/corpus/explore/%s",
                EXPLORED[_i].arguments);
    ck_assert_int_eq(number_at(shell.json, EXPLORED[_i].count), EXPLORED[_i].expected);
}
END_TEST

static void assert_fuzz(int code, const char *path) {
    assert_exit(&shell, code, "xtlcheck fuzz \"$ROOT/%s\" --cases %d --json --out found", path,
                CASES);
}

START_TEST(applications_and_repairs_survive_fuzzing) {
    glob_t files =
        _i ? files_like("corpus/faulty/*_repaired.xtl", 12) : files_like("corpus/apps/*.xtl", 7);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        assert_fuzz(0, files.gl_pathv[i]);
    }
    globfree(&files);
}
END_TEST

/* `// finds: PROPERTY in N` */
typedef struct {
    char property[64];
    long long calls;
} Claim;

static Claim claim_of(const char *path) {
    Claim claim;
    int digits = 0;
    assert_exit(&shell, 0, "head -n 1 \"$ROOT/%s\"", path);
    ck_assert_msg(sscanf(shell.out, "// finds: %63s in %n", claim.property, &digits) == 1 && digits,
                  "%s does not say what it finds", path);
    claim.calls = strtoll(shell.out + digits, NULL, 10);
    return claim;
}

/* Returns the user transactions that the counterexample takes. */
static long long find_and_replay(const char *path) {
    Claim claim = claim_of(path);
    assert_fuzz(1, path);
    ck_assert_msg(property_figure(shell.json, claim.property, "violations") > 0, "%s: no %s", path,
                  claim.property);
    assert_exit(&shell, 1, "xtlcheck run found/counterexamples/%s.json --json", claim.property);
    ck_assert_int_gt(property_figure(shell.json, claim.property, "violations"), 0);
    long long calls = number_at(shell.json, "transactions/user");
    ck_assert_msg(calls <= claim.calls, "%s: shrunk only to %lld calls", path, calls);
    assert_exit(&shell, 0, "rm -r found; path=\"$ROOT/%s\"; test -f \"${path%%.xtl}_repaired.xtl\"",
                path);
    return calls;
}

START_TEST(each_fault_is_found_shrunk_and_replayed) {
    glob_t files = files_like("corpus/faulty/*.xtl", 24);
    unsigned long_stories = 0;
    for (size_t i = 0; i < files.gl_pathc; i++) {
        if (!strstr(files.gl_pathv[i], "_repaired")) {
            long_stories += find_and_replay(files.gl_pathv[i]) >= LONG_STORY;
        }
    }
    ck_assert_uint_ge(long_stories, 3);
    globfree(&files);
}
END_TEST

static const struct {
    const char *witness, *rule;
} STUCK[] = {
    {"copied_frame", "TVDl"},     {"nested_call", "TVDl"},      {"loop_declaration", "TVDl"},
    {"callee_scope", "ESIDss"},   {"global_relay", "RELAYgl2"}, {"relay_effect", "RELAYgl1"},
    {"dropped_result", "IFUNaa"},
};

START_TEST(witnesses_stick_at_the_stated_rule) {
    assert_exit(&shell, 0, "xtlcheck run \"$ROOT/corpus/findings/%s_literal.json\" | grep -i stuck",
                STUCK[_i].witness);
    assert_contains(shell.out, STUCK[_i].rule);
}
END_TEST

START_TEST(names_that_two_rules_would_resolve_are_refused) {
    assert_exit(&shell, 2,
                "xtlcheck run \"$ROOT/corpus/findings/shadowing_repaired.json\" --reading literal");
    assert_contains(shell.err, "shadowing.xtl:4:");
    shell_write(&shell, "twice.xtl", "contract Twice {\n int @address x;\n int @global x;\n}\n");
    assert_exit(&shell, 2, "xtlcheck check twice.xtl --reading %s", _i ? "literal" : "repaired");
    assert_contains(shell.err, "twice.xtl:3:");
}
END_TEST

static const struct {
    const char *members, *message;
} RUN_BY_THE_RULES[] = {
    {"function first() @address { int secret; secret := 5; second(); }"
     "function second() @address { out := secret; }",
     "'secret' is not declared"},
    {"function go() @address { if (out == 0) then { int t; t := 5; } else { skip } out := t; }",
     "'t' is not declared"},
    {"function go() @address { if (1 == 2) then { total := 1; } else { skip } }",
     "cannot write the @global variable"},
};

START_TEST(literal_refuses_what_the_rules_run) {
    assert_exit(&shell, 2,
                "echo 'contract C { int @address out; int @global total; %s }' >c.xtl; "
                "xtlcheck check c.xtl --reading literal",
                RUN_BY_THE_RULES[_i].members);
    assert_contains(shell.err, RUN_BY_THE_RULES[_i].message);
}
END_TEST

SUITE(corpus) {
    tcase_add_checked_fixture(tests, open_shell, close_shell);
    tcase_add_test(tests, scenarios_fire_every_rule);
    tcase_add_loop_test(tests, everything_passes_with_one_warning, 0, 2);
    tcase_add_loop_test(tests, explored_counts_are_as_described, 0, COUNT_OF(EXPLORED));
    tcase_add_loop_test(tests, applications_and_repairs_survive_fuzzing, 0, 2);
    tcase_add_test(tests, each_fault_is_found_shrunk_and_replayed);
    tcase_add_loop_test(tests, witnesses_stick_at_the_stated_rule, 0, COUNT_OF(STUCK));
    tcase_add_loop_test(tests, literal_refuses_what_the_rules_run, 0, COUNT_OF(RUN_BY_THE_RULES));
    tcase_add_loop_test(tests, names_that_two_rules_would_resolve_are_refused, 0, 2);
}
