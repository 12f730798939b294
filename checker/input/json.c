/* Builds a JSON tree with positions, and reads typed values from it. */
#include "checker/input/json.h"

#include <inttypes.h>
#include <string.h>

#include "checker/input/json_tree.h"
#include "checker/input/literals.h"
#include "checker/input/number.h"

Position json_at(const cJSON *value) {
    return (Position)value->valueint;
}

Position json_key_at(const JsonDocument *document, const cJSON *member) {
    const char *text = document->source->text;
    Position at = json_at(member);
    if (!member->string) {
        return at;
    }
    do {
        at--;
    } while (text[at] != '"');
    do {
        at--; /* a quote inside the key follows a backslash, and the opening one cannot */
    } while (text[at] != '"' || text[at - 1] == '\\');
    return at;
}

bool json_fail(const JsonDocument *document, const cJSON *value, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdiagnose(document->error, document->source, json_at(value), format, arguments);
    va_end(arguments);
    return false;
}

bool json_fail_key(const JsonDocument *document, const cJSON *member, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdiagnose(document->error, document->source, json_key_at(document, member), format, arguments);
    va_end(arguments);
    return false;
}

typedef struct {
    const JsonDocument *document;
    VEC(const cJSON *) members;
} Auditor;

static int compare_members(const void *left, const void *right) {
    const cJSON *a = *(const cJSON *const *)left;
    const cJSON *b = *(const cJSON *const *)right;
    int order = strcmp(a->string, b->string);
    return order ? order : (a->valueint > b->valueint) - (a->valueint < b->valueint);
}

static bool keys_are_unique(Auditor *auditor, const cJSON *object) {
    auditor->members.count = 0;
    for (const cJSON *member = object->child; member; member = member->next) {
        vec_push(&auditor->members, member);
    }
    if (auditor->members.count < 2) {
        return true;
    }
    const cJSON **members = auditor->members.items;
    qsort(members, auditor->members.count, sizeof *members, compare_members);
    for (size_t i = 1; i < auditor->members.count; i++) {
        if (strcmp(members[i - 1]->string, members[i]->string) == 0) {
            LineColumn first = source_locate(auditor->document->source,
                                             json_key_at(auditor->document, members[i - 1]));
            return json_fail_key(auditor->document, members[i],
                                 "duplicate key '%.80s': it is also at line %u, column %u",
                                 members[i]->string, first.line, first.column);
        }
    }
    return true;
}

static bool has_no_duplicates(Auditor *auditor, const cJSON *value) {
    for (const cJSON *child = value->child; child; child = child->next) {
        if (!has_no_duplicates(auditor, child)) {
            return false;
        }
    }
    return !cJSON_IsObject(value) || keys_are_unique(auditor, value);
}

bool json_read(JsonDocument *document, const Source *source, Diagnostic *error) {
    *document = (JsonDocument){source, error, NULL};
    JsonScan scan;
    if (json_scan(source, &scan, error)) {
        document->root = json_tree(source, &scan);
        Auditor auditor = {.document = document};
        if (!has_no_duplicates(&auditor, document->root)) {
            json_free(document);
        }
        vec_free(&auditor.members);
    }
    json_scan_free(&scan);
    return document->root != NULL;
}

void json_free(JsonDocument *document) {
    free(document->root);
    document->root = NULL;
}

static const char *const KIND_NAMES[] = {
    [JSON_NULL] = "null",       [JSON_BOOL] = "true or false", [JSON_NUMBER] = "a number",
    [JSON_STRING] = "a string", [JSON_ARRAY] = "a list",       [JSON_OBJECT] = "an object",
};

static JsonKind kind_of(const cJSON *value) {
    switch (value->type & 0xff) {
    case cJSON_False:
    case cJSON_True:
        return JSON_BOOL;
    case cJSON_Number:
        return JSON_NUMBER;
    case cJSON_String:
        return JSON_STRING;
    case cJSON_Array:
        return JSON_ARRAY;
    case cJSON_Object:
        return JSON_OBJECT;
    default:
        return JSON_NULL;
    }
}

const char *json_describe(const cJSON *value) {
    if (cJSON_IsBool(value)) {
        return cJSON_IsTrue(value) ? "true" : "false";
    }
    return KIND_NAMES[kind_of(value)];
}

bool json_expect(const JsonDocument *document, const cJSON *value, JsonKind kind,
                 const char *what) {
    return kind_of(value) == kind || json_fail(document, value, "%s must be %s, not %s", what,
                                               KIND_NAMES[kind], json_describe(value));
}

bool json_object(const JsonDocument *document, const cJSON *value, const char *const *known,
                 const char *what) {
    if (!json_expect(document, value, JSON_OBJECT, what)) {
        return false;
    }
    for (const cJSON *member = value->child; member; member = member->next) {
        if (!known[choice_index(known, member->string)]) {
            return json_fail_key(document, member, "unknown key '%.80s' in %s%s", member->string,
                                 what, choice_hint(known, member->string).text);
        }
    }
    return true;
}

const cJSON *json_member(const cJSON *object, const char *key) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

bool json_blame_misspelt_key(const JsonDocument *document, const cJSON *object, const char *key) {
    const cJSON *member = cJSON_IsObject(object) ? object->child : NULL;
    while (member && !*word_hint(key, member->string).text) {
        member = member->next;
    }
    return member && json_fail_key(document, member, "unknown key '%s'%s", member->string,
                                   word_hint(key, member->string).text);
}

const cJSON *json_require(const JsonDocument *document, const cJSON *object, const char *key,
                          JsonKind kind) {
    const cJSON *member = json_member(object, key);
    if (!member) {
        json_fail(document, object, "the key '%s' is missing", key);
    } else if (kind_of(member) != kind) {
        json_fail(document, member, "'%s' must be %s, not %s", key, KIND_NAMES[kind],
                  json_describe(member));
        return NULL;
    }
    return member;
}

bool json_choice(const JsonDocument *document, const cJSON *value, const char *const *words,
                 const char *what, size_t *index) {
    if (!json_expect(document, value, JSON_STRING, what)) {
        return false;
    }
    *index = choice_index(words, value->valuestring);
    return words[*index] ||
           json_fail(document, value, "%s cannot be '%.80s'%s", what, value->valuestring,
                     choice_hint(words, value->valuestring).text);
}

bool json_integer(const JsonDocument *document, const cJSON *value, mpz_t out) {
    if (cJSON_IsString(value)) {
        const char *text = value->valuestring;
        const char *problem = number_from_digits(text, strlen(text), out);
        return !problem || json_fail(document, value, "'%.80s' %s", text, problem);
    }
    if (!cJSON_IsNumber(value)) {
        return json_fail(document, value, "expected an integer, not %s", json_describe(value));
    }
    const char *text = document->source->text + json_at(value);
    size_t length = strspn(text, "0123456789+-.eE");
    const char *problem = number_from_scientific(text, length, out);
    return !problem || json_fail(document, value, "%.*s %s", (int)length, text, problem);
}

bool json_bounded(const JsonDocument *document, const cJSON *value, uint64_t least, uint64_t most,
                  const char *what, uint64_t *out) {
    if (!cJSON_IsString(value) && !json_expect(document, value, JSON_NUMBER, what)) {
        return false;
    }
    mpz_t number;
    mpz_init(number);
    bool valid = json_integer(document, value, number);
    if (valid && (mpz_cmp_ui(number, least) < 0 || mpz_cmp_ui(number, most) > 0)) {
        valid = json_fail(document, value, "%s must be from %" PRIu64 " to %" PRIu64, what, least,
                          most);
    }
    *out = mpz_get_ui(number);
    mpz_clear(number);
    return valid;
}

bool json_format(const JsonDocument *document, unsigned newest) {
    const cJSON *member = json_member(document->root, "format");
    uint64_t format = newest;
    if (member && !json_bounded(document, member, 1, UINT32_MAX, "'format'", &format)) {
        return false;
    }
    return format <= newest ||
           json_fail(document, member,
                     "format %" PRIu64 " is newer than this xtlcheck, which reads format %u",
                     format, newest);
}
