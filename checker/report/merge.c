#include "checker/report/merge.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

#include "checker/report/register.h"
#include "checker/report/shards.h"
#include "checker/report/sum.h"

enum { LONGEST_STEM = 170 };

/* Its one entry's name, or the folder that all its cases are under. */
static void name_run(const cJSON *first, cJSON *run) {
    const char *name = text_of(first, "name");
    size_t shared = strlen(name);
    for (const cJSON *entry = first->next; entry; entry = entry->next) {
        while (shared > 0 &&
               (name[shared - 1] != '/' || strncmp(name, text_of(entry, "name"), shared) != 0)) {
            shared--;
        }
    }
    Text text = {0};
    text_append(&text, name, shared);
    json_add_text(run, "name", text_string(&text));
    text_free(&text);
}

/* A report lists its runs, so that no later report counts one of them again. */
static void describe_run(cJSON *document) {
    Text text = {0};
    json_write(document, &text);
    char digest[24];
    snprintf(digest, sizeof digest, "%016" PRIx64, (uint64_t)XXH3_64bits(text.items, text.count));
    text_free(&text);

    static const char *const copied[] = {"command",      "seed",   "cases",       "verdict",
                                         "transactions", "states", "transitions", "settled_states"};
    cJSON *run = cJSON_CreateObject();
    for (size_t i = 0; i < COUNT_OF(copied); i++) {
        set_copy(run, copied[i], member_of(document, copied[i]));
    }
    name_run(first_of(document, "results"), run);
    json_add_text(run, "digest", digest);
    cJSON_AddItemToArray(list_in(document, "runs"), run);
}

static int compare_runs(const void *left, const void *right) {
    static const char *const keys[][2] = {
        {"results", "command"}, {"results", "name"}, {"runs", "seed"}, {"runs", "digest"}};
    const Part *a = left;
    const Part *b = right;
    int order = 0;
    for (size_t i = 0; order == 0 && i < COUNT_OF(keys); i++) {
        order = strcmp(text_of(first_of(a->document, keys[i][0]), keys[i][1]),
                       text_of(first_of(b->document, keys[i][0]), keys[i][1]));
    }
    return order ? order : strcmp(a->path, b->path);
}

/* The earlier part that has one of this part's runs, or NULL. */
static const Part *enter_runs(Register *runs, Part *part) {
    const Part *earlier = NULL;
    for (const cJSON *run = first_of(part->document, "runs"); run && !earlier; run = run->next) {
        Record *record = register_enter(runs, text_of(run, "digest"));
        earlier = record->item == part ? NULL : record->item;
        record->item = earlier ? record->item : part;
    }
    return earlier;
}

static bool is_same_result(const cJSON *a, const cJSON *b) {
    Text texts[2] = {{0}, {0}};
    json_write(a, &texts[0]);
    json_write(b, &texts[1]);
    bool same = strcmp(text_string(&texts[0]), text_string(&texts[1])) == 0;
    text_free(&texts[0]);
    text_free(&texts[1]);
    return same;
}

static bool choose_distinct(Parts *parts, Documents *chosen, Diagnostics *warnings,
                            Diagnostic *error) {
    Register runs = {0};
    bool distinct = true;
    for (Part *part = parts->items; distinct && part < parts->items + parts->count; part++) {
        const Part *earlier = enter_runs(&runs, part);
        if (!earlier) {
            vec_push(chosen, part->document);
        } else if (is_same_result(part->document, earlier->document)) {
            Diagnostic warning;
            diagnose_file(&warning, part->path, "this is the same result as %s, so it counts once",
                          earlier->path);
            vec_push(warnings, warning);
        } else {
            distinct = diagnose_file(error, part->path,
                                     "a run is repeated: this and %s both hold it; give a report "
                                     "or the results that it was made from, but not both",
                                     earlier->path);
        }
    }
    register_free(&runs);
    return distinct;
}

/* The name comes from outside and will be written to, so only its plainest part is kept. */
static void add_stem(Text *out, const cJSON *finding) {
    const char *file = text_of(finding, "file");
    const char *stem = strrchr(file, '/') ? strrchr(file, '/') + 1 : file;
    stem = *stem && *stem != '.' ? stem : "counterexample";
    text_clear(out);
    text_add(out, "counterexamples/");
    for (size_t i = 0; stem[i] && stem[i] != '.' && i < LONGEST_STEM; i++) {
        text_append(out, isalnum((unsigned char)stem[i]) || stem[i] == '-' ? &stem[i] : "_", 1);
    }
}

/* Ignoring case, as some file systems do. */
static Record *claims_on_name(Register *names, const cJSON *finding, Text *scratch) {
    add_stem(scratch, finding);
    for (size_t i = 0; i < scratch->count; i++) {
        scratch->items[i] = (char)tolower((unsigned char)scratch->items[i]);
    }
    return register_enter(names, text_string(scratch));
}

/* Where different counterexamples have one name, none keeps it: --out may be an input's folder. */
static void name_counterexamples(cJSON *entries) {
    Documents findings = {0};
    Register names = {0};
    Text name = {0};
    for (const cJSON *entry = entries->child; entry; entry = entry->next) {
        for (cJSON *finding = first_of(entry, "findings"); finding; finding = finding->next) {
            Record *claims = claims_on_name(&names, finding, &name);
            if (member_of(finding, "file") || member_of(finding, "scenario")) {
                claims->item = claims->item ? claims->item : finding;
                claims->count += !has_text(claims->item, "scenario", text_of(finding, "scenario"));
            }
            if (member_of(finding, "scenario")) {
                vec_push(&findings, finding);
            }
        }
    }
    for (size_t i = 0; i < findings.count; i++) {
        const char *scenario = text_of(findings.items[i], "scenario");
        bool contested = claims_on_name(&names, findings.items[i], &name)->count > 0;
        add_stem(&name, findings.items[i]);
        if (contested) {
            text_format(&name, "-%08" PRIx32, (uint32_t)XXH3_64bits(scenario, strlen(scenario)));
        }
        text_add(&name, ".json");
        set_member(findings.items[i], "file", cJSON_CreateString(name.items));
    }
    text_free(&name);
    register_free(&names);
    vec_free(&findings);
}

static cJSON *take_all(const Documents *documents, const char *name) {
    cJSON *all = cJSON_CreateArray();
    for (size_t i = 0; i < documents->count; i++) {
        cJSON *list = member_of(documents->items[i], name);
        while (list->child) {
            cJSON_AddItemToArray(all, cJSON_DetachItemFromArray(list, 0));
        }
    }
    return all;
}

static cJSON *merge_parts(Parts *parts, bool strict, Diagnostics *warnings, Diagnostic *error) {
    for (size_t i = 0; i < parts->count; i++) {
        if (!first_of(parts->items[i].document, "runs")) {
            describe_run(parts->items[i].document);
        }
    }
    qsort(parts->items, parts->count, sizeof *parts->items, compare_runs);
    Documents chosen = {0};
    cJSON *merged = NULL;
    if (choose_distinct(parts, &chosen, warnings, error)) {
        cJSON *entries = take_all(&chosen, "results");
        name_counterexamples(entries);
        for (cJSON *entry = entries->child; strict && entry; entry = entry->next) {
            if (first_of(entry, "warnings")) {
                withhold_pass(entry, REASON_STRICT);
            }
        }
        merged = sum_documents("report", &chosen, entries);
        cJSON_AddItemToObject(merged, "runs", take_all(&chosen, "runs"));
    }
    vec_free(&chosen);
    return merged;
}

cJSON *merge_results(const char *const *paths, size_t count, bool strict, Diagnostics *warnings,
                     Diagnostic *error) {
    Parts parts = {0};
    bool loaded = count > 0;
    for (size_t i = 0; loaded && i < count; i++) {
        loaded = part_load(paths[i], &parts, error);
    }
    cJSON *merged =
        loaded && shards_join(&parts, error) ? merge_parts(&parts, strict, warnings, error) : NULL;
    parts_free(&parts);
    return merged;
}
