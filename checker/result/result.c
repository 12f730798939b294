#include "checker/result/result.h"

#include <ctype.h>
#include <string.h>
#include <xxhash.h>

#include "lang/base/table.h"

enum { LONGEST_NAME_PART = 80 };

void result_free(Result *result) {
    for (size_t i = 0; i < result->results.count; i++) {
        case_result_free(&result->results.items[i]);
    }
    for (size_t i = 0; i < result->attachments.count; i++) {
        free(result->attachments.items[i].name);
        text_free(&result->attachments.items[i].content);
    }
    vec_free(&result->results);
    vec_free(&result->attachments);
    cJSON_Delete(result->members);
    *result = (Result){0};
}

Verdict result_verdict(const Result *result) {
    Verdict verdict = result->results.count ? VERDICT_PASS : VERDICT_INCONCLUSIVE;
    for (size_t i = 0; i < result->results.count; i++) {
        verdict = verdict_worse(verdict, result->results.items[i].verdict);
    }
    return verdict;
}

void result_total(const Result *result, Tally *out) {
    *out = (Tally){0};
    for (size_t i = 0; i < result->results.count; i++) {
        tally_add(out, &result->results.items[i].tally);
    }
}

void result_add_member(Result *result, const char *name, cJSON *value) {
    if (!result->members) {
        result->members = cJSON_CreateObject();
    }
    cJSON_AddItemToObject(result->members, name, value);
}

void result_add_to_campaign(Result *result, const void *bytes, size_t size) {
    result->campaign = XXH3_64bits_withSeed(bytes, size, result->campaign + 1);
}

Text *result_attach(Result *result, const char *name, bool only_with_out) {
    vec_push(&result->attachments,
             (Attachment){.name = duplicate(name), .only_with_out = only_with_out});
    return &result->attachments.items[result->attachments.count - 1].content;
}

/* A file name that is taken, in lower case, since some file systems ignore case. */
typedef struct {
    unsigned copies; /* how many names have been made from it */
    UT_hash_handle hh;
} TakenName;

typedef struct {
    Arena arena;
    TakenName *table;
} TakenNames;

static TakenName *take_name(TakenNames *names, const char *name) {
    size_t length = strlen(name);
    char *key = arena_text(&names->arena, name, length);
    for (size_t i = 0; i < length; i++) {
        key[i] = (char)tolower((unsigned char)key[i]);
    }
    TakenName *taken = NULL;
    HASH_FIND(hh, names->table, key, length, taken);
    if (!taken) {
        taken = arena_new(&names->arena, TakenName);
        HASH_ADD_KEYPTR(hh, names->table, key, length, taken);
    }
    taken->copies++;
    return taken;
}

static void add_safely(Text *name, const char *text, size_t length) {
    for (size_t i = 0; i < length && i < LONGEST_NAME_PART; i++) {
        unsigned char byte = (unsigned char)text[i];
        text_append(name, isalnum(byte) || byte == '-' ? &text[i] : "_", 1);
    }
}

/* A replayed counterexample is already named for its property, and keeps that name. */
static void add_case_name(Text *name, const char *path, const char *property) {
    const char *slash = strrchr(path, '/');
    const char *stem = slash ? slash + 1 : path;
    const char *dot = strrchr(stem, '.');
    size_t length = dot ? (size_t)(dot - stem) : strlen(stem);
    size_t suffix = strlen(property);
    bool named = length >= suffix && strncmp(stem + length - suffix, property, suffix) == 0 &&
                 (length == suffix || stem[length - suffix - 1] == '-');
    add_safely(name, stem, named ? length - suffix : length);
    text_add(name, named ? "" : "-");
}

static void name_counterexample(Result *result, TakenNames *names, CaseResult *owner,
                                Finding *finding, bool by_case) {
    Text stem = {0};
    if (by_case) {
        add_case_name(&stem, owner->name, finding->property);
    }
    add_safely(&stem, finding->property, strlen(finding->property));
    finding->file = arena_format(&owner->arena, "counterexamples/%s.json", text_string(&stem));
    TakenName *plain = take_name(names, finding->file);
    for (bool is_free = plain->copies == 1; !is_free; plain->copies += !is_free) {
        finding->file = arena_format(&owner->arena, "counterexamples/%s-%u.json",
                                     text_string(&stem), plain->copies);
        is_free = take_name(names, finding->file)->copies == 1;
    }
    text_add(result_attach(result, finding->file, false), finding->scenario);
    text_free(&stem);
}

void result_name_counterexamples(Result *result, bool by_case) {
    TakenNames names = {0};
    for (size_t i = 0; i < result->attachments.count; i++) {
        take_name(&names, result->attachments.items[i].name);
    }
    for (size_t i = 0; i < result->results.count; i++) {
        CaseResult *owner = &result->results.items[i];
        for (size_t k = 0; k < owner->findings.count; k++) {
            Finding *finding = &owner->findings.items[k];
            if (finding->scenario && !finding->file) {
                name_counterexample(result, &names, owner, finding, by_case);
            }
        }
    }
    HASH_CLEAR(hh, names.table);
    arena_free(&names.arena);
}

typedef struct {
    size_t row;
    UT_hash_handle hh;
} RowName;

static void add_rows(const CaseResult *results, size_t count, PropertyRows *rows) {
    Arena arena = {0};
    RowName *names = NULL;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < results[i].properties.count; k++) {
            const PropertyCount *own = &results[i].properties.items[k];
            size_t length = strlen(own->name);
            RowName *known = NULL;
            HASH_FIND(hh, names, own->name, length, known);
            if (known) {
                rows->items[known->row].checks += own->checks;
                rows->items[known->row].violations += own->violations;
                rows->items[known->row].reached += own->reached;
                continue;
            }
            known = arena_new(&arena, RowName);
            known->row = rows->count;
            HASH_ADD_KEYPTR(hh, names, own->name, length, known);
            vec_push(rows, *own);
        }
    }
    HASH_CLEAR(hh, names);
    arena_free(&arena);
}

void property_rows(const CaseResult *results, size_t count, PropertyRows *out) {
    for (Theorem theorem = 0; theorem < THEOREM_COUNT; theorem++) {
        PropertyCount row = {.name = theorem_name(theorem),
                             .kind = "theorem",
                             .statement = theorem_statement(theorem)};
        bool on = theorem < THEOREM_CODE_LOCAL;
        for (size_t i = 0; i < count; i++) {
            row.checks += results[i].tally.checks[theorem];
            row.nontrivial += results[i].tally.nontrivial[theorem];
            row.violations += results[i].tally.violations[theorem];
            on |= results[i].depth != DEPTH_TRANSACTIONS;
        }
        if (on || row.checks) {
            vec_push(out, row);
        }
    }
    add_rows(results, count, out);
}
