/* `run --derive` and `--latex`. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "lang/base/text.h"
#include "tests/support/shell.h"

static Shell shell;

static void open_shell(void) {
    shell = shell_open();
}

static void close_shell(void) {
    shell_close(&shell);
}

/* `semantics rule count`, for what the text shows: in a tree, or in the note under a cut one. */
static const char COUNT_SHOWN[] =
    "awk '/^ *(original|compositional):$/ { side = $1; sub(/:/, \"\", side) }"
    " match($0, /^ *([0-9]+: )?\\[[A-Za-z0-9]+\\] /) { rule = substr($0, 1, RLENGTH - 2);"
    "   sub(/.*\\[/, \"\", rule); n[side \" \" rule]++ }"
    " /^ *cut, with/ { sub(/.*: /, \"\"); gsub(/,/, \"\");"
    "   for (i = 1; i < NF; i += 2) n[side \" \" $i] += $(i + 1) }"
    " END { for (k in n) print k, n[k] }'";

static void assert_shows_what_it_counts(const char *arguments) {
    ck_assert_int_le(shell_run(&shell, "xtlcheck run %s --derive | %s", arguments, COUNT_SHOWN), 0);
    Text shown = {0};
    text_format(&shown, "\n%s", shell.out);
    ck_assert_int_le(shell_run(&shell, "xtlcheck run %s --json", arguments), 1);
    size_t length = 1;
    const cJSON *side = NULL;
    cJSON_ArrayForEach (side, member_at(shell.json, "rules")) {
        const cJSON *rule = NULL;
        cJSON_ArrayForEach (rule, side) {
            Text line = {0};
            text_format(&line, "\n%s %s %d\n", side->string, rule->string, rule->valueint);
            if (rule->valueint && !strstr(text_string(&shown), text_string(&line))) {
                ck_abort_msg("%s counts%sand shows%.2000s", arguments, line.items, shown.items);
            }
            length += rule->valueint ? line.count - 1 : 0;
            text_free(&line);
        }
    }
    ck_assert_msg(length > 1 && length == shown.count, "%s shows rules that it does not count",
                  arguments);
    text_free(&shown);
}

static const char *const TOPICS[] = {"bank",     "scopes", "calls",    "control", "relays",
                                     "failures", "values", "findings", "builtins"};

START_TEST(a_run_shows_exactly_the_rules_that_it_counts) {
    Text text = {0};
    glob_t files;
    text_format(&text, "corpus/%s/*.json", TOPICS[_i]);
    ck_assert_int_eq(glob(text_string(&text), 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        text_clear(&text);
        text_format(&text, "\"$ROOT/%s\"%s", files.gl_pathv[i], i % 4 ? "" : " --full");
        assert_shows_what_it_counts(text_string(&text));
    }
    globfree(&files);
    text_free(&text);
}
END_TEST

/* Each block is one call of `go`, by a. */
static void write_case(const char *members, int blocks) {
    Text text = {0};
    text_format(&text, "contract C { int @address x; %s }", members);
    shell_write(&shell, "c.xtl", text_string(&text));
    text_clear(&text);
    text_add(&text, "{\"contract\": \"c.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1}, "
                    "\"blocks\": [");
    for (int i = 0; i < blocks; i++) {
        text_format(&text, "%s[{\"from\": \"a\", \"call\": \"go\"}]", i ? "," : "");
    }
    text_add(&text, "]}");
    shell_write(&shell, "s.json", text_string(&text));
    text_free(&text);
}

static const struct {
    const char *members, *flags, *tree;
} TREES[] = {
    {"function f(int n) @global {} function go() @address { x := x + 2; relay @ global f(x); }", "",
     "[L] C0 ⇒l C1\n"
     "  [IFUNta] (σ1, go()) →l,t ?ω (σ1′, ·)\n"
     "    [SEQl] (σ1, x := x + 2; relay @ global f(x)) →l ?ω (σ1′, ·)\n"
     "      [SASSIGNaa] (σ1, x := x + 2) →l τ (σ1′, ·)    -- a.x = 2\n"
     "        [EBINARY] E[[(σ1, x + 2)]] →l τ (σ1, 2)\n"
     "          [ESIDaa] E[[(σ1, x)]] →l τ (σ1, 0)\n"
     "          [ECONST] E[[(σ1, 2)]] →l τ (σ1, 2)\n"
     "      [RELAYgl1] (σ1, relay @ global f(x)) →l ?ω (σ1, ·)    -- (global, f(2)) to global\n"
     "        [ESIDaa] E[[(σ1, x)]] →l τ (σ1, 2)\n"
     "  [RELAYo] Ω → !ω Ω′\n"},
    {"function go() @address { require(false); }", "",
     "[L1] C0 ⇒l C1\n"
     "  [ABORTl] (σ1, go()) →l,t τ (σ1, ·)\n"
     "    (σ1, go()) ↛l,t\n"
     "      [CHECKf] (σ1, require(false)) ↛l    -- require failed\n"
     "        [ECONST] E[[(σ1, false)]] →l τ (σ1, false)\n"},
    {"function go() @address { while (true) { int y; } }", "--reading literal",
     "      (σ1, while (true) {...}) ↛l\n"
     "        [WHILEt] (σ1, pass 1 of while (true) {...}) →l τ (σ1′, ·)\n"
     "          [ECONST] E[[(σ1, true)]] →l τ (σ1, true)\n"
     "          [TVDl] (σ1, int256 y) →l τ (σ1′, ·)\n"
     "        [ECONST] E[[(σ1, true)]] →l τ (σ1, true)\n"
     "        (σ1, int256 y) ↛l\n"
     "          (σ1, int256 y) ↛l    -- TVDl does not apply: N_top(M)(id) = None"},
};

START_TEST(a_tree_has_its_premises_in_order) {
    write_case(TREES[_i].members, 1);
    assert_exit(&shell, 0, "xtlcheck run s.json --derive %s | sed 's/^ \\{11\\}//'",
                TREES[_i].flags);
    assert_contains(shell.out, TREES[_i].tree);
}
END_TEST

static const char *const LONG[] = {
    "function go() @address { for (int i; i < 20000; i++) x += i; }",
    "function go() @address { while (true) { x++; } }",
    "function f(int n) returns (int) { return n == 0 ? n : f(n - 1) + 1; }"
    "function go() @address { x = f(250); }",
    "function f(int n) @address {} function go() @address { for (int i; i < 3000; i++) "
    "relay @ msg.scope f(i); }",
};

START_TEST(a_long_tree_is_cut_and_keeps_its_root) {
    write_case(LONG[_i], 1);
    assert_exit(&shell, 0,
                "xtlcheck run s.json --derive | sed '/^block 2/q' >text; "
                "test $(grep -vc relays text) -lt 1500 && grep -e '\\[L1*\\]' -e cut text");
    assert_contains(shell.out, "C0 ⇒l C1");
    assert_contains(shell.out, "cut, with ");
    assert_shows_what_it_counts("s.json");
}
END_TEST

START_TEST(asking_for_derivations_changes_no_result) {
    assert_exit(
        &shell, 0,
        "set -e; set -- run \"$ROOT/corpus/bank/bank.json\" --json; xtlcheck \"$@\" >plain\n"
        "xtlcheck \"$@\" --latex d.tex | cmp - plain; xtlcheck \"$@\" --derive --out o");
    ck_assert_str_eq(text_at(shell.json, "derivations/shown/0/of"), "declarations");
    ck_assert_str_eq(text_at(shell.json, "derivations/shown/3/semantics"), "original");
    ck_assert_int_eq(number_at(shell.json, "derivations/shown/2/lines/2/depth"), 1);
    assert_exit(&shell, 0, "xtlcheck report o --out r");
}
END_TEST

START_TEST(a_saved_document_is_cut_and_replaces_no_input) {
    write_case("function go() @address { x++; }", 150);
    assert_exit(&shell, 0, "xtlcheck run s.json --latex d.tex >/dev/null; tail -n 2 d.tex");
    assert_contains(shell.out, "cut, with 101 more transactions and blocks");
    assert_exit(&shell, 2, "xtlcheck run s.json --latex c.xtl");
    assert_contains(shell.err, "this is an input, so --latex does not replace it");
    assert_exit(&shell, 2, "xtlcheck run s.json --latex c.xtl/d.tex");
    assert_exit(&shell, 2, "xtlcheck run missing.json --latex d.tex");
    assert_exit(&shell, 0, "grep -q 'end{document}' d.tex && grep -q 'contract C' c.xtl");
}
END_TEST

SUITE(derive) {
    tcase_set_timeout(tests, 300);
    tcase_add_checked_fixture(tests, open_shell, close_shell);
    tcase_add_loop_test(tests, a_run_shows_exactly_the_rules_that_it_counts, 0, COUNT_OF(TOPICS));
    tcase_add_loop_test(tests, a_tree_has_its_premises_in_order, 0, COUNT_OF(TREES));
    tcase_add_loop_test(tests, a_long_tree_is_cut_and_keeps_its_root, 0, COUNT_OF(LONG));
    tcase_add_test(tests, asking_for_derivations_changes_no_result);
    tcase_add_test(tests, a_saved_document_is_cut_and_replaces_no_input);
}
