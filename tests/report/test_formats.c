/* The formats' escapes, and their writers on results that are damaged in every possible place. */
#include <stdio.h>

#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/merge.h"
#include "tests/report/reporting.h"

static const struct {
    void (*escape)(Text *out, const char *text);
    const char *text, *escaped;
} escapes[] = {
    {escape_markup, "<a href=\"x\">&", "&lt;a href=&#34;x&#34;&gt;&amp;"},
    {escape_markup, "a\x01\x1b\xef\xbf\xbf\xff\xe2\x80\xae\n\té",
     "a\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\n\té"},
    {escape_code, "*a*\n[b](c)", "`*a* [b](c)`"},
    {escape_code, "`|\\<*", "<code>&#96;&#124;&#92;&lt;&#42;</code>"},
    {escape_code_block, "a -> b", "```text\na -> b\n```\n"},
    {escape_code_block, "```\n</pre>\n", "<pre>\n&#96;&#96;&#96;\n&lt;/pre&gt;\n</pre>\n"},
    {escape_uri, "./a b/c:#?%é.xtl", "a%20b/c%3A%23%3F%25%C3%A9.xtl"},
    {escape_uri, "a/b/../../../c//./.d", "../c/.d"},
    {escape_uri, "a/..", "."},
};

START_TEST(text_is_escaped) {
    Text out = {0};
    escapes[_i].escape(&out, escapes[_i].text);
    ck_assert_str_eq(text_string(&out), escapes[_i].escaped);
    text_free(&out);
}
END_TEST

START_TEST(an_alert_points_at_a_real_file) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 1, "xtlcheck run in/../in/bad.json --out a");
    assert_exit(&shell, 1, "xtlcheck run a/counterexamples/bad-small.json --out b");
    assert_exit(&shell, 0, "xtlcheck report a b --out r >log; cat r/report.sarif");
    const cJSON *inside = member_at(shell.json, "runs/0/results/0/locations/0/physicalLocation");
    const cJSON *beside = member_at(shell.json, "runs/0/results/1/locations/0/physicalLocation");
    ck_assert_str_eq(text_at(inside, "artifactLocation/uri"), "a/counterexamples/bad-small.json");
    long long line = number_at(inside, "region/startLine");
    ck_assert_str_eq(text_at(beside, "artifactLocation/uri"), "in/purse.xtl");
    ck_assert_int_eq(number_at(beside, "region/startLine"), 3);
    assert_exit(&shell, 0, "sed -n %lldp a/counterexamples/bad-small.json | grep '\"source\"'",
                line);

    shell_write(&shell, "in/own.json", GIVING(1, ",\n\"properties\": [\"always p: nothing;\"]"));
    assert_exit(&shell, 0,
                "xtlcheck run in/own.json --out c >log; xtlcheck report c --out r >log; cat "
                "r/report.sarif");
    inside = member_at(shell.json, "runs/0/results/0/locations/0/physicalLocation");
    ck_assert_str_eq(text_at(inside, "artifactLocation/uri"), "in/own.json");
    ck_assert_int_eq(number_at(inside, "region/startLine"), 3);
    shell_close(&shell);
}
END_TEST

typedef struct {
    const Shell *shell;
    cJSON *root;
    unsigned accepted, refused;
} Damage;

static void report_on(Damage *damage) {
    char paths[2][96];
    snprintf(paths[0], sizeof paths[0], "%s/damaged.json", damage->shell->folder);
    snprintf(paths[1], sizeof paths[1], "%s/s2", damage->shell->folder);
    char *text = cJSON_PrintUnformatted(damage->root);
    remove(paths[0]); /* overwriting would wait for the disk */
    FILE *file = fopen(paths[0], "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
    cJSON_free(text);

    Diagnostics warnings = {0};
    Diagnostic error = {0};
    cJSON *merged =
        merge_results((const char *[]){paths[0], paths[1]}, 2, false, &warnings, &error);
    ck_assert(merged ? verdict_of(merged) != VERDICT_PASS : error.message[0] != '\0');
    ++*(merged ? &damage->accepted : &damage->refused);
    if (merged) {
        Outline outline;
        Text out = {0};
        outline_build(&outline, merged, "0");
        write_markdown(&outline, &out);
        write_html(&outline, &out);
        write_junit(&outline, &out);
        write_sarif(&outline, &out);
        outline_free(&outline);
        text_free(&out);
    }
    cJSON_Delete(merged);
    vec_free(&warnings);
}

/* Puts each of a few values in the place of each part, and then leaves the part out. */
static void damage_parts(Damage *damage, cJSON *parent) {
    static const char *const values[] = {"[]", "{}", "\"\"", "2147483647"};
    for (cJSON *part = parent->child; part; part = part->next) {
        damage_parts(damage, part);
        cJSON whole = *part;
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            part->type = cJSON_Raw;
            part->valuestring = (char *)values[i];
            report_on(damage);
        }
        *part = whole;
        if (part->string) {
            part->string = (char *)"unknown";
            report_on(damage);
            *part = whole;
        }
    }
}

START_TEST(a_damaged_result_is_refused_or_reported) {
    Shell shell = shell_with_purse();
    assert_exit(&shell, 1, "xtlcheck fuzz in/purse.xtl --cases 20 --shard 2/2 --out s2");
    assert_exit(&shell, 1, "xtlcheck fuzz in/purse.xtl --cases 20 --shard 1/2 --json");
    Damage damage = {&shell, .root = shell.json};
    cJSON_DeleteItemFromObject(damage.root, "rules");
    cJSON *lists[] = {member_of(damage.root, "properties"),
                      member_of(first_of(damage.root, "results"), "properties")};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        while (lists[i]->child->next) {
            cJSON_DeleteItemFromArray(lists[i], 0);
        }
    }
    damage_parts(&damage, damage.root);
    ck_assert_uint_gt(damage.accepted, 100);
    ck_assert_uint_gt(damage.refused, 100);
    shell_close(&shell);
}
END_TEST

SUITE(report_formats) {
    tcase_add_loop_test(tests, text_is_escaped, 0, COUNT_OF(escapes));
    tcase_add_test(tests, an_alert_points_at_a_real_file);
    tcase_add_test(tests, a_damaged_result_is_refused_or_reported);
}
