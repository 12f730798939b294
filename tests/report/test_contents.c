/* What a report tells an author: warnings, what was held fixed, kinds of property, and proofs. */
#include "lang/base/vec.h"
#include "tests/report/reporting.h"

static void assert_file_lacks(const Shell *shell, const char *name, const char *part) {
    char *text = shell_read(shell, name);
    ck_assert_msg(text && !strstr(text, part), "\"%s\" is in %s", part, name);
    free(text);
}

/* The parts end in NULL. */
static void assert_in_order(const Shell *shell, const char *name, const char *const *parts) {
    char *text = shell_read(shell, name);
    ck_assert_ptr_nonnull(text);
    for (const char *rest = text; *parts; parts++) {
        rest = strstr(rest, *parts);
        ck_assert_msg(rest != NULL, "\"%s\" is not in its place in %s", *parts, name);
    }
    free(text);
}

#define IN_ORDER(shell, name, ...)                                                                 \
    assert_in_order((shell), (name), (const char *const[]){__VA_ARGS__, NULL})

static Shell shell_with_locked_door(void) {
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl",
                "contract Door { uint knocks; bool unlocked;\n"
                "  //@ always shut: !unlocked;\n"
                "  function knock() external { knocks++; }\n"
                "  function open() external { require(unlocked); }\n}");
    assert_exit(&shell, 0, "xtlcheck fuzz c.xtl --cases 20 --out a");
    return shell;
}

START_TEST(a_pass_with_a_warning_says_so_in_every_format) {
    Shell shell = shell_with_locked_door();
    assert_exit(&shell, 0, "xtlcheck report a --out r");
    assert_contains(shell.out, "1 warning: see");
    assert_file_has(&shell, "r/report.json", "open never committed");
    IN_ORDER(&shell, "r/report.md", "# xtlcheck report: pass, with 1 warning\n",
             "`c.xtl:4:", "open never committed", "## Properties");
    IN_ORDER(&shell, "r/index.html", "<header class=\"warned\">", "<h1>pass, with 1 warning</h1>",
             "open never committed", "id=\"properties\"");
    IN_ORDER(&shell, "r/junit.xml", "(no warnings)\">\n      <skipped",
             "c.xtl:4:", "warning: open never committed");
    assert_exit(&shell, 1, "grep -r 'Everything checked holds' r");
    assert_exit(&shell, 0, "cat r/report.sarif");
    const cJSON *alert = member_at(shell.json, "runs/0/results/0");
    ck_assert_str_eq(text_at(alert, "level"), "warning");
    assert_contains(text_at(alert, "message/text"), "open never committed");
    ck_assert_int_eq(number_at(alert, "locations/0/physicalLocation/region/startLine"), 4);
    shell_close(&shell);
}
END_TEST

START_TEST(strict_withholds_only_a_pass_with_a_warning) {
    Shell shell = shell_with_locked_door();
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 3 --out b && xtlcheck report b --strict");
    assert_exit(&shell, 3, "xtlcheck report a b --strict --out r --json");
    assert_contains(text_at(shell.json, "results/0/reason"), "--strict");
    ck_assert_str_eq(text_at(shell.json, "results/1/verdict"), "pass");
    assert_file_has(&shell, "r/junit.xml", "<error type=\"inconclusive\"");
    assert_exit(&shell, 1,
                "sed -i 's/!unlocked/knocks < 1/' c.xtl; xtlcheck fuzz c.xtl --cases 20 --out c");
    assert_exit(&shell, 1, "xtlcheck report c --strict");
    shell_close(&shell);
}
END_TEST

START_TEST(a_warning_that_many_cases_give_is_listed_once) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 0,
                "sed -i 's/held += n/if (msg.sender == address(0)) return; &/' in/purse.xtl; "
                "xtlcheck check in/one.json in/two.json --out a && xtlcheck report a --out r");
    IN_ORDER(&shell, "r/report.md", "with 1 warning\n", "`check in/one.json and 1 more` |");
    shell_close(&shell);
}
END_TEST

START_TEST(a_pass_shows_what_it_held_fixed) {
    static const char *const files[] = {"r/report.md", "r/index.html", "r/junit.xml",
                                        "r/report.sarif", "r/report.json"};
    Shell shell = shell_with_purse();
    assert_exit(&shell, 0, "xtlcheck explore in/one.json --order fifo --delay 2 --out a");
    assert_exit(&shell, 0, "xtlcheck run in/one.json --out b");
    for (int both = 0; both < 2; both++) {
        assert_exit(&shell, 0, "xtlcheck report a %s --out r", both ? "b" : "");
        for (size_t i = 0; i < COUNT_OF(files); i++) {
            assert_file_has(&shell, files[i], "2 engines, fifo relay order, delay up to 2 blocks");
            (both ? assert_file_has : assert_file_lacks)(&shell, files[i], "no delay");
        }
    }
    shell_close(&shell);
}
END_TEST

START_TEST(a_contract_has_its_findings_first_and_the_theorems_on_one_line) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 1, "xtlcheck fuzz in/purse.xtl --cases 20 --out a");
    assert_exit(&shell, 1, "xtlcheck report a --out r");
    IN_ORDER(&shell, "r/report.md", "## Violations", "## Properties", "| `small` |",
             "| `assertion` |", "## Theorems\n\nThe two semantics agree");
    assert_file_lacks(&shell, "r/report.md", "bisimulation");
    IN_ORDER(&shell, "r/index.html", "id=\"findings\"", "href=\"#finding-1\"", "id=\"properties\"",
             "id=\"finding-1\"", "id=\"functions\"", "<code>give</code>", "<code>take</code>",
             "id=\"theorems\"", "<details><summary>", "The two semantics agree");

    assert_exit(&shell, 1,
                "sed '/\"locality\"/s/\"violations\":0/\"violations\":1/' a/result.json >b.json; "
                "xtlcheck report b.json --out r");
    IN_ORDER(&shell, "r/report.md", "| `locality` |", "**violated**", "## Properties");
    assert_exit(&shell, 1, "xtlcheck fuzz --cases 3 --out b && xtlcheck report a b --out r");
    IN_ORDER(&shell, "r/report.md", "| `bisimulation` |", "## Properties", "## Rules");
    shell_close(&shell);
}
END_TEST

/* These are the names that Rails converts by, or refuses. */
START_TEST(no_junit_type_is_a_name_that_an_author_chose) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 1,
                "for name in date dateTime integer boolean array file yaml symbol; do "
                "echo \"always $name: false;\"; done >p; "
                "xtlcheck run in/one.json --properties p --out a; xtlcheck report a --out r");
    assert_exit(&shell, 0, "grep -o ' type=\"[^:]*:' r/junit.xml | uniq -c | tr -d ' '");
    ck_assert_str_eq(shell.out, "8type=\"property:\n");
    shell_close(&shell);
}
END_TEST

#define PLACE(line) "'place': {'file': 'c.xtl', 'line': " #line ", 'column': 3}"

static void write_result(const Shell *shell, const char *name, const char *text) {
    char *json = strdup(text);
    for (char *quote = json; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    shell_write(shell, name, json);
    free(json);
}

static const char PROOFS[] =
    "{'format': 1, 'command': 'prove', 'verdict': 'pass', 'seed': '1', 'cases': 0,"
    " 'transactions': {}, 'properties': [], 'proofs': [\n"
    "{'property': 'exact', 'kind': 'after', 'function': 'pay', 'statement': 'n ==\\n "
    "old(n)', " PLACE(
        2) ", 'status': 'proved', 'assumes': ['few blocks', 'no collision'], 'lemmas': ['n < "
           "9']},\n"
           "{'property': 'assertion', 'function': 'pay', " PLACE(
               5) ", 'assumes': [],"
                  " 'status': 'unknown', 'reason': 'pay breaks the induction\\nwith n = 7'},\n"
                  "{'property': 'relays-settle', 'place': null, 'status': 'proved', 'assumes': "
                  "[]}],\n"
                  "'results': [{'name': 'c.xtl', 'verdict': 'pass', 'properties': ["
                  "{'name': 'relays-settle', 'kind': 'built-in', 'checks': 0, 'violations': 0}]}]}";

START_TEST(proofs_are_shown_in_every_format) {
    Shell shell = shell_open();
    write_result(&shell, "a.json", PROOFS);
    assert_exit(&shell, 3, "xtlcheck report a.json --out r");
    IN_ORDER(
        &shell, "r/report.md", "Proofs: 2 proved, 1 unknown.",
        "| `exact` | `c.xtl:2:3` | proved | `Assumes: few blocks; no collision`<br>",
        "| `assertion` | `c.xtl:5:3` | **unknown** | `pay breaks the induction`<br>`with n = 7`");
    assert_file_lacks(&shell, "r/report.md", "not exercised");
    IN_ORDER(&shell, "r/index.html", "id=\"proofs\"", "with n = 7", ">unknown<",
             "after pay: n ==\n old(n)", "Assumes: few blocks; no collision\nLemmas: n &lt; 9",
             ">proved<");
    IN_ORDER(&shell, "r/junit.xml", "skipped=\"0\"", "c.xtl: exact\">\n      <system-out>",
             "proved\nAssumes: few blocks", "c.xtl: assertion\">\n      <error type=\"unknown\"",
             "with n = 7");
    assert_exit(&shell, 0, "cat r/report.sarif");
    const cJSON *alert = member_at(shell.json, "runs/0/results/1");
    ck_assert_str_eq(text_at(alert, "ruleId"), "xtlcheck/unproved");
    assert_contains(text_at(alert, "message/text"), "with n = 7");
    ck_assert_int_eq(number_at(alert, "locations/0/physicalLocation/region/startLine"), 5);
    ck_assert_ptr_null(member_at(shell.json, "runs/0/results/2"));
    ck_assert_str_eq(text_at(shell.json, "runs/0/properties/proofs/0/assumes/1"), "no collision");
    shell_close(&shell);
}
END_TEST

START_TEST(proofs_merge_and_decide_the_verdict) {
    Shell shell = shell_open();
    write_result(&shell, "a.json", PROOFS);
    assert_exit(&shell, 0,
                "sed 's/unknown/proved/; s/c.xtl/b.xtl/' a.json >b.json; xtlcheck report b.json");
    assert_exit(&shell, 1, "sed 's/unknown/refuted/' a.json >c.json; xtlcheck report c.json");
    assert_file_has(&shell, "xtlcheck-out/junit.xml", "<failure ");
    assert_exit(&shell, 2, "sed 's/unknown/maybe/' a.json >d.json; xtlcheck report d.json");
    assert_exit(&shell, 3,
                "xtlcheck report a.json b.json --out r; xtlcheck report r --out s --json >out");
    assert_exit(&shell, 0, "diff -r r s && cat out");
    ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "proofs")), 6);
    ck_assert_str_eq(text_at(shell.json, "proofs/1/file"), "b.xtl");
    ck_assert_str_eq(text_at(shell.json, "proofs/4/status"), "unknown");
    ck_assert_str_eq(text_at(shell.json, "results/1/proofs/1/status"), "unknown");
    shell_close(&shell);
}
END_TEST

SUITE(report_contents) {
    tcase_add_test(tests, a_pass_with_a_warning_says_so_in_every_format);
    tcase_add_test(tests, strict_withholds_only_a_pass_with_a_warning);
    tcase_add_test(tests, a_warning_that_many_cases_give_is_listed_once);
    tcase_add_test(tests, a_pass_shows_what_it_held_fixed);
    tcase_add_test(tests, a_contract_has_its_findings_first_and_the_theorems_on_one_line);
    tcase_add_test(tests, no_junit_type_is_a_name_that_an_author_chose);
    tcase_add_test(tests, proofs_are_shown_in_every_format);
    tcase_add_test(tests, proofs_merge_and_decide_the_verdict);
}
