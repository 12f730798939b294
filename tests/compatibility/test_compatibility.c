/* What earlier releases stored still opens and replays, and what they wrote is still written.
 * record.py made each release's folder with that release's own program. */
#include <stdio.h>

#include "checker/report/members.h"
#include "checker/report/register.h"
#include "tests/support/shell.h"

static const char *const RELEASES[] = {"0.1.0"};

static Shell shell_with_release(const char *release) {
    Shell shell = shell_open();
    assert_exit(&shell, 0, "cp -r \"$ROOT\"/tests/compatibility/%s/. .", release);
    return shell;
}

static cJSON *read_json(const Shell *shell, const char *name) {
    char *text = shell_read(shell, name);
    cJSON *json = text ? cJSON_Parse(text) : NULL;
    ck_assert_msg(json != NULL, "%s is not JSON", name);
    free(text);
    return json;
}

static cJSON *read_result(const Shell *shell, const char *name) {
    char path[128];
    snprintf(path, sizeof path, "out/%s/result.json", name);
    return read_json(shell, path);
}

static void assert_same(const char *what, const cJSON *old, const cJSON *now, const char *member) {
    if (!cJSON_Compare(member_at(old, member), member_at(now, member), true)) {
        ck_abort_msg("%s: '%s' was %.900s\nand is now %.900s", what, member,
                     cJSON_PrintUnformatted(member_at(old, member)),
                     cJSON_PrintUnformatted(member_at(now, member)));
    }
}

static void assert_violates_just(const char *what, const cJSON *names, const cJSON *result) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach (item, names) {
        ck_assert_msg(property_figure(result, item->valuestring, "violations") > 0,
                      "%s no longer violates %s", what, item->valuestring);
    }
    int violated = 0;
    cJSON_ArrayForEach (item, member_at(result, "properties")) {
        violated += number_at(item, "violations") > 0;
    }
    ck_assert_msg(violated == cJSON_GetArraySize(names), "%s violates more than it did", what);
}

START_TEST(counterexamples_replay_to_the_same_state) {
    Shell shell = shell_with_release(RELEASES[_i]);
    cJSON *replays = read_json(&shell, "replays.json");
    ck_assert_ptr_nonnull(first_of(replays, "counterexamples"));
    for (const cJSON *old = first_of(replays, "counterexamples"); old; old = old->next) {
        const char *file = text_at(old, "file");
        assert_exit(&shell, 1, "xtlcheck run %s --json", file);
        assert_violates_just(file, member_at(old, "violated"), shell.json);
        assert_same(file, old, shell.json, "transactions");
        assert_same(file, old, shell.json, "state");
    }
    cJSON_Delete(replays);
    shell_close(&shell);
}
END_TEST

/* One case of its own is too few for a search to find the violations again. */
START_TEST(no_corpus_entry_is_skipped) {
    Shell shell = shell_with_release(RELEASES[_i]);
    cJSON *replays = read_json(&shell, "replays.json");
    ck_assert_ptr_nonnull(first_of(replays, "corpora"));
    for (const cJSON *old = first_of(replays, "corpora"); old; old = old->next) {
        const char *corpus = text_at(old, "corpus");
        assert_exit(&shell, 0, "ls %s | wc -l", corpus);
        ck_assert_int_eq(strtol(shell.out, NULL, 10), number_at(old, "replayed"));
        assert_exit(&shell, 1, "xtlcheck fuzz %s --cases 1 --corpus %s --json",
                    text_at(old, "contract"), corpus);
        ck_assert_msg(!strstr(shell.err, "skipped"), "%.1500s", shell.err);
        ck_assert_int_eq(number_at(shell.json, "results/0/details/replayed"),
                         number_at(old, "replayed"));
        assert_violates_just(corpus, member_at(old, "violated"), shell.json);
    }
    cJSON_Delete(replays);
    shell_close(&shell);
}
END_TEST

/* Such as "/results[]/verdict: string". A property's row is known by its name. */
static void list_members(const cJSON *value, const char *path, Register *members) {
    const char *type = cJSON_IsObject(value)   ? "object"
                       : cJSON_IsArray(value)  ? "list"
                       : cJSON_IsString(value) ? "string"
                       : cJSON_IsNumber(value) ? "number"
                       : cJSON_IsBool(value)   ? "boolean"
                                               : "null";
    register_enter(members, arena_format(&members->arena, "%s: %s", path, type));
    for (const cJSON *child = value->child; child; child = child->next) {
        const char *row = member_of(child, "checks") ? text_of(child, "name") : "";
        list_members(child,
                     child->string ? arena_format(&members->arena, "%s/%s", path, child->string)
                                   : arena_format(&members->arena, "%s[%s]", path, row),
                     members);
    }
}

static void assert_no_member_is_lost(const char *what, const cJSON *old, const cJSON *now) {
    Register before = {0};
    Register after = {0};
    list_members(old, "", &before);
    list_members(now, "", &after);
    for (const Record *member = before.first; member; member = member->hh.next) {
        if (!register_find(&after, member->name)) {
            ck_abort_msg("the result of '%s' has lost %s", what, member->name);
        }
    }
    register_free(&before);
    register_free(&after);
}

START_TEST(commands_give_the_same_verdicts_and_members) {
    Shell shell = shell_with_release(RELEASES[_i]);
    char *commands = shell_read(&shell, "commands.txt");
    ck_assert(commands && *commands);
    char *rest = NULL;
    for (char *name = strtok_r(commands, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        const char *words = strtok_r(NULL, "\n", &rest);
        cJSON *old = read_result(&shell, name);
        assert_exit(&shell, (int)verdict_of(old), "xtlcheck %s --out new --json", words);
        assert_no_member_is_lost(words, old, shell.json);
        assert_same(words, old, shell.json, "format");
        assert_same(words, old, shell.json, "verdict");
        assert_same(words, old, shell.json, "cases");
        if (!has_text(old, "command", "fuzz") && !has_text(old, "command", "explore")) {
            assert_same(words, old, shell.json, "transactions");
        }
        for (const cJSON *saved = first_of(old, "counterexamples"); saved; saved = saved->next) {
            assert_exit(&shell, 0, "rm new/%s", text_at(saved, "file"));
        }
        cJSON_Delete(old);
    }
    free(commands);
    shell_close(&shell);
}
END_TEST

/* A report may add to a stored entry, and keeps all that it held. */
static void assert_report_keeps(Shell *shell, const char *name) {
    cJSON *old = read_result(shell, name);
    if (!member_of(old, "shard")) {
        assert_exit(shell, (int)verdict_of(old), "xtlcheck report out/%s --out new --json", name);
        assert_same(name, old, shell->json, "transactions");
        for (const cJSON *side = first_of(old, "rules"); side; side = side->next) {
            for (const cJSON *rule = side->child; rule; rule = rule->next) {
                assert_same(name, side, member_of(member_of(shell->json, "rules"), side->string),
                            rule->string);
            }
        }
        const cJSON *now = first_of(shell->json, "results");
        for (const cJSON *entry = first_of(old, "results"); entry; entry = entry->next) {
            ck_assert_ptr_nonnull(now);
            for (const cJSON *member = entry->child; member; member = member->next) {
                assert_same(name, entry, now, member->string);
            }
            now = now->next;
        }
    }
    cJSON_Delete(old);
}

START_TEST(results_open_whole) {
    Shell shell = shell_with_release(RELEASES[_i]);
    assert_exit(&shell, 0, "ls out");
    char *names = strdup(shell.out);
    char *rest = NULL;
    for (char *name = strtok_r(names, "\n", &rest); name; name = strtok_r(NULL, "\n", &rest)) {
        assert_report_keeps(&shell, name);
    }
    free(names);
    assert_exit(&shell, 1, "xtlcheck run in/equal.json --out today");
    assert_exit(&shell, 1, "xtlcheck report out/report today --out both --json");
    cJSON *old = read_result(&shell, "report");
    ck_assert_int_eq(number_at(shell.json, "cases"), number_at(old, "cases") + 1);
    cJSON_Delete(old);
    shell_close(&shell);
}
END_TEST

SUITE(compatibility) {
    const int releases = COUNT_OF(RELEASES);
    tcase_add_loop_test(tests, counterexamples_replay_to_the_same_state, 0, releases);
    tcase_add_loop_test(tests, no_corpus_entry_is_skipped, 0, releases);
    tcase_add_loop_test(tests, commands_give_the_same_verdicts_and_members, 0, releases);
    tcase_add_loop_test(tests, results_open_whole, 0, releases);
}
