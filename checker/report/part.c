#include "checker/report/part.h"

#include <sys/stat.h>

#include "checker/input/files.h"
#include "checker/report/register.h"
#include "checker/report/shape.h"

static cJSON *add_finding(cJSON *entry, const char *property, const char *message) {
    cJSON *finding = cJSON_CreateObject();
    json_add_text(finding, "property", property);
    json_add_text(finding, "message", message);
    cJSON_AddItemToArray(list_in(entry, "findings"), finding);
    return finding;
}

/* Every violation has a finding. An entry does not pass with one that was not expected, nor with a
 * proof that is not complete. */
static void complete_entry(const cJSON *document, cJSON *entry) {
    Register found = {0};
    const cJSON *item = NULL;
    cJSON_ArrayForEach (item, member_of(entry, "findings")) {
        register_enter(&found, text_of(item, "property"));
    }
    cJSON_ArrayForEach (item, member_of(entry, "properties")) {
        if (count_of(item, "violations") && !register_find(&found, text_of(item, "name"))) {
            cJSON *finding = add_finding(entry, text_of(item, "name"),
                                         "violated; the result holds no counterexample");
            set_copy(finding, "place", member_of(item, "place"));
            register_enter(&found, text_of(item, "name"));
        }
    }
    Verdict verdict = member_of(entry, "error") ? VERDICT_ERROR : verdict_of(entry);
    cJSON_ArrayForEach (item, member_of(entry, "proofs")) {
        const char *name = text_of(item, "property");
        if (has_text(item, "status", "refuted") && !register_find(&found, name)) {
            set_copy(add_finding(entry, name, "refuted; the result holds no counterexample"),
                     "place", place_of(item));
        } else if (has_text(item, "status", "unknown")) {
            verdict = verdict_worse(verdict, VERDICT_INCONCLUSIVE);
        }
    }
    register_free(&found);

    cJSON_ArrayForEach (item, member_of(entry, "findings")) {
        verdict = verdict_worse(verdict, is_expected(item) ? VERDICT_PASS : VERDICT_FAIL);
    }
    set_verdict(entry, verdict);
    if (!member_of(entry, "command")) {
        set_copy(entry, "command", member_of(document, "command"));
        set_copy(entry, "seed", member_of(document, "seed"));
    }
}

static cJSON *entry_for_whole(const cJSON *document) {
    cJSON *entry = cJSON_CreateObject();
    json_add_text(entry, "name", "all cases");
    set_verdict(entry, verdict_of(document));
    set_copy(entry, "error", member_of(document, "error"));
    set_copy(entry, "errors", member_of(document, "errors"));
    return entry;
}

/* A result need not list its cases. Then its counts and counterexamples are one entry. */
static cJSON *entry_for_bare_result(const cJSON *document) {
    cJSON *entry = entry_for_whole(document);
    set_copy(entry, "transactions", member_of(document, "transactions"));
    set_copy(entry, "properties", member_of(document, "properties"));
    set_copy(entry, "proofs", member_of(document, "proofs"));
    const cJSON *item = NULL;
    cJSON_ArrayForEach (item, member_of(document, "counterexamples")) {
        cJSON *finding = add_finding(entry, text_of(item, "property"), "violated");
        cJSON_AddBoolToObject(finding, "expected", verdict_of(document) == VERDICT_PASS);
        set_copy(finding, "file", member_of(item, "file"));
    }
    return entry;
}

/* NULL unless the totals are worse than the entries account for. */
static cJSON *entry_for_remainder(const cJSON *document, Verdict verdict) {
    Register violated = {0};
    const cJSON *item = NULL;
    for (const cJSON *entry = first_of(document, "results"); entry; entry = entry->next) {
        cJSON_ArrayForEach (item, member_of(entry, "properties")) {
            register_enter(&violated, text_of(item, "name"))->count |= count_of(item, "violations");
        }
    }
    cJSON *entry = entry_for_whole(document);
    cJSON_ArrayForEach (item, member_of(document, "properties")) {
        if (count_of(item, "violations") &&
            !register_enter(&violated, text_of(item, "name"))->count) {
            cJSON_AddItemToArray(list_in(entry, "properties"), cJSON_Duplicate(item, true));
        }
    }
    register_free(&violated);
    Verdict claimed = member_of(entry, "error") ? VERDICT_ERROR : verdict_of(document);
    if (member_of(entry, "properties") || verdict_worse(verdict, claimed) != verdict) {
        return entry;
    }
    cJSON_Delete(entry);
    return NULL;
}

static bool is_empty_shard(const cJSON *document) {
    return member_of(document, "shard") && count_of(document, "cases") == 0 &&
           verdict_of(document) == VERDICT_INCONCLUSIVE;
}

/* `prove` has one entry, and lists its proofs beside it. A report's entries each have their own. */
static void give_proofs_to_entry(const cJSON *document, cJSON *first) {
    const cJSON *holder = first;
    while (holder && !member_of(holder, "proofs")) {
        holder = holder->next;
    }
    if (first && !holder) {
        set_copy(first, "proofs", member_of(document, "proofs"));
    }
}

void part_complete(cJSON *document) {
    Verdict verdict = VERDICT_PASS;
    cJSON *entries = list_in(document, "results");
    give_proofs_to_entry(document, entries->child);
    for (cJSON *entry = entries->child; entry; entry = entry->next) {
        complete_entry(document, entry);
        verdict = verdict_worse(verdict, verdict_of(entry));
    }
    cJSON *added = entries->child             ? entry_for_remainder(document, verdict)
                   : is_empty_shard(document) ? NULL
                                              : entry_for_bare_result(document);
    if (added) {
        complete_entry(document, added);
        verdict = verdict_worse(verdict, verdict_of(added));
        cJSON_AddItemToArray(entries, added);
    }
    set_verdict(document, entries->child ? verdict : VERDICT_INCONCLUSIVE);
}

bool part_load(const char *path, Parts *parts, Diagnostic *error) {
    Arena arena = {0};
    struct stat status;
    bool folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    const char *slash = folder && path[strlen(path) - 1] == '/' ? "" : "/";
    const char *file = folder ? arena_format(&arena, "%s%sresult.json", path, slash) : path;
    const Source *source = source_read_named(&arena, file, error);
    JsonDocument json = {0};
    cJSON *document = source && json_read(&json, source, error) ? shape_read_result(&json) : NULL;
    json_free(&json);
    arena_free(&arena);
    if (document) {
        part_complete(document);
        vec_push(parts, (Part){path, document});
    }
    return document != NULL;
}

void parts_free(Parts *parts) {
    for (size_t i = 0; i < parts->count; i++) {
        cJSON_Delete(parts->items[i].document);
    }
    vec_free(parts);
}
