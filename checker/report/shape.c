#include "checker/report/shape.h"

#include <stdio.h>
#include <string.h>

#include "checker/result/json.h"
#include "checker/result/result.h"

typedef enum {
    FORM_ANY,
    FORM_TEXT,
    FORM_WORD, /* one of `words` */
    FORM_BOOL,
    FORM_COUNT,  /* up to 2^64 - 1 */
    FORM_SMALL,  /* up to 2^31 - 1: a line, a column, an engine or a shard */
    FORM_SEED,   /* a count, spelt as a string */
    FORM_OBJECT, /* with `fields` */
    FORM_LIST,   /* of `element` */
    FORM_TABLE,  /* an object with any keys, of `element` */
} FormKind;

typedef struct Form {
    FormKind kind;
    const struct Member *fields; /* ends with no name */
    const struct Form *element;
    const char *const *words;
} Form;

typedef enum { OPTIONAL, REQUIRED, NULLABLE } Presence; /* the last may also be absent */

typedef struct Member {
    const char *name;
    const Form *shape;
    Presence presence;
} Member;

// clang-format off
#define OBJECT(...) {FORM_OBJECT, .fields = (const Member[]){__VA_ARGS__, {0}}}
#define LIST_OF(shape) &(const Form){FORM_LIST, .element = (shape)}
#define ONE_OF(...) {FORM_WORD, .words = (const char *const[]){__VA_ARGS__, NULL}}

static const Form ANY = {.kind = FORM_ANY}, TEXT = {.kind = FORM_TEXT},
    BOOLEAN = {.kind = FORM_BOOL}, COUNT = {.kind = FORM_COUNT}, SMALL = {.kind = FORM_SMALL},
    SEED = {.kind = FORM_SEED}, COUNTS = {FORM_TABLE, .element = &COUNT},
    DETAILS = {FORM_TABLE, .element = &ANY}, ROW = {FORM_LIST, .element = &COUNT};
static const Form VERDICT = ONE_OF("pass", "fail", "error", "inconclusive");

static const Form PLACE = OBJECT(
    {"file", &TEXT, REQUIRED}, {"line", &SMALL, REQUIRED}, {"column", &SMALL, OPTIONAL},
    {"host_line", &SMALL, OPTIONAL});
static const Form DIAGNOSTIC = OBJECT(
    {"file", &TEXT, OPTIONAL}, {"line", &SMALL, OPTIONAL}, {"column", &SMALL, OPTIONAL},
    {"host_line", &SMALL, OPTIONAL}, {"message", &TEXT, REQUIRED});
static const Form PROPERTY = OBJECT(
    {"name", &TEXT, REQUIRED}, {"checks", &COUNT, REQUIRED}, {"violations", &COUNT, REQUIRED},
    {"kind", &TEXT, OPTIONAL}, {"statement", &TEXT, OPTIONAL}, {"place", &PLACE, OPTIONAL},
    {"function", &TEXT, OPTIONAL}, {"reached", &COUNT, OPTIONAL}, {"nontrivial", &COUNT, OPTIONAL});
static const Form STATUS = ONE_OF("proved", "refuted", "unknown");
static const Form PROOF = OBJECT(
    {"property", &TEXT, REQUIRED}, {"status", &STATUS, REQUIRED}, {"place", &PLACE, NULLABLE},
    {"file", &TEXT, OPTIONAL}, {"kind", &TEXT, OPTIONAL}, {"statement", &TEXT, OPTIONAL},
    {"function", &TEXT, OPTIONAL}, {"reason", &TEXT, OPTIONAL},
    {"assumes", LIST_OF(&TEXT), OPTIONAL}, {"lemmas", LIST_OF(&TEXT), OPTIONAL});
static const Form HELD_FIXED = OBJECT({"summary", &TEXT, REQUIRED});
static const Form CHANGE = OBJECT(
    {"cell", &TEXT, REQUIRED}, {"old", &TEXT, REQUIRED}, {"new", &TEXT, REQUIRED});
static const Form RELAY = OBJECT({"to", &SMALL, REQUIRED}, {"relay", &TEXT, REQUIRED});
static const Form EVENT = OBJECT({"event", &TEXT, REQUIRED});
static const Form STEP = OBJECT(
    {"number", &COUNT, REQUIRED}, {"block", &COUNT, REQUIRED}, {"component", &SMALL, REQUIRED},
    {"kind", &TEXT, REQUIRED}, {"call", &TEXT, REQUIRED}, {"from", &TEXT, OPTIONAL},
    {"at", &TEXT, OPTIONAL}, {"cause", &COUNT, OPTIONAL}, {"sent_in", &COUNT, OPTIONAL},
    {"outcome", &TEXT, REQUIRED}, {"returns", &TEXT, OPTIONAL}, {"reason", &TEXT, OPTIONAL},
    {"line", &SMALL, OPTIONAL}, {"changes", LIST_OF(&CHANGE), OPTIONAL},
    {"relays", LIST_OF(&RELAY), OPTIONAL}, {"merged", &COUNT, OPTIONAL},
    {"omitted", &COUNT, OPTIONAL}, {"value", &TEXT, OPTIONAL},
    {"events", LIST_OF(&EVENT), OPTIONAL});
static const Form FINDING = OBJECT(
    {"property", &TEXT, REQUIRED}, {"message", &TEXT, REQUIRED}, {"place", &PLACE, OPTIONAL},
    {"transaction", &COUNT, OPTIONAL}, {"expected", &BOOLEAN, OPTIONAL}, {"file", &TEXT, OPTIONAL},
    {"needs", &TEXT, OPTIONAL}, {"scenario", &TEXT, OPTIONAL}, {"trace", LIST_OF(&STEP), OPTIONAL},
    {"other_trace", LIST_OF(&STEP), OPTIONAL}, {"function", &TEXT, OPTIONAL},
    {"variable", &TEXT, OPTIONAL});
static const Form CONTRACT = OBJECT(
    {"file", &TEXT, REQUIRED}, {"name", &TEXT, REQUIRED}, {"source", &TEXT, REQUIRED},
    {"lines", LIST_OF(&ROW), OPTIONAL}, {"branches", LIST_OF(&ROW), OPTIONAL});
static const Form ENTRY = OBJECT(
    {"name", &TEXT, REQUIRED}, {"verdict", &VERDICT, REQUIRED}, {"command", &TEXT, OPTIONAL},
    {"seed", &SEED, OPTIONAL}, {"reading", &TEXT, OPTIONAL},
    {"repairs", LIST_OF(&TEXT), OPTIONAL}, {"error", &DIAGNOSTIC, OPTIONAL},
    {"reason", &TEXT, OPTIONAL}, {"transactions", &COUNTS, OPTIONAL},
    {"properties", LIST_OF(&PROPERTY), OPTIONAL}, {"findings", LIST_OF(&FINDING), OPTIONAL},
    {"warnings", LIST_OF(&DIAGNOSTIC), OPTIONAL}, {"contract", &CONTRACT, OPTIONAL},
    {"details", &DETAILS, OPTIONAL}, {"held_fixed", &HELD_FIXED, OPTIONAL},
    {"proofs", LIST_OF(&PROOF), OPTIONAL}, {"errors", LIST_OF(&DIAGNOSTIC), OPTIONAL});
static const Form SHARD = OBJECT(
    {"index", &SMALL, REQUIRED}, {"count", &SMALL, REQUIRED}, {"campaign", &TEXT, REQUIRED});
static const Form RULES = OBJECT(
    {"original", &COUNTS, OPTIONAL}, {"compositional", &COUNTS, OPTIONAL});
static const Form COUNTEREXAMPLE = OBJECT({"property", &TEXT, REQUIRED}, {"file", &TEXT, REQUIRED});
static const Form RUN = OBJECT(
    {"command", &TEXT, REQUIRED}, {"seed", &SEED, REQUIRED}, {"cases", &COUNT, REQUIRED},
    {"verdict", &VERDICT, REQUIRED}, {"transactions", &COUNTS, OPTIONAL},
    {"states", &COUNT, OPTIONAL}, {"transitions", &COUNT, OPTIONAL},
    {"settled_states", &COUNT, OPTIONAL}, {"name", &TEXT, OPTIONAL}, {"digest", &TEXT, REQUIRED});
static const Form RESULT = OBJECT(
    {"format", &SMALL, REQUIRED}, {"command", &TEXT, REQUIRED}, {"verdict", &VERDICT, REQUIRED},
    {"error", &DIAGNOSTIC, OPTIONAL}, {"seed", &SEED, REQUIRED}, {"cases", &COUNT, REQUIRED},
    {"errors", LIST_OF(&DIAGNOSTIC), OPTIONAL},
    {"shard", &SHARD, OPTIONAL}, {"transactions", &COUNTS, REQUIRED},
    {"properties", LIST_OF(&PROPERTY), REQUIRED}, {"rules", &RULES, OPTIONAL},
    {"counterexamples", LIST_OF(&COUNTEREXAMPLE), OPTIONAL}, {"states", &COUNT, OPTIONAL},
    {"transitions", &COUNT, OPTIONAL}, {"settled_states", &COUNT, OPTIONAL},
    {"runs", LIST_OF(&RUN), OPTIONAL}, {"results", LIST_OF(&ENTRY), OPTIONAL},
    {"proofs", LIST_OF(&PROOF), OPTIONAL});
// clang-format on

static cJSON *read_value(const JsonDocument *document, const cJSON *value, const Form *shape,
                         const char *what);

static const Form *shape_of_child(const Form *shape, const cJSON *child) {
    for (const Member *field = shape->fields; field && field->name; field++) {
        if (strcmp(field->name, child->string) == 0) {
            return field->presence == NULLABLE && cJSON_IsNull(child) ? &ANY : field->shape;
        }
    }
    return shape->element ? shape->element : &ANY;
}

static cJSON *read_children(const JsonDocument *document, const cJSON *value, const Form *shape) {
    for (const Member *field = shape->fields; field && field->name; field++) {
        if (field->presence == REQUIRED && !json_member(value, field->name)) {
            json_fail(document, value, "the key '%s' is missing", field->name);
            json_blame_misspelt_key(document, value, field->name);
            return NULL;
        }
    }
    bool object = cJSON_IsObject(value);
    cJSON *copy = object ? cJSON_CreateObject() : cJSON_CreateArray();
    for (const cJSON *child = value->child; child; child = child->next) {
        const char *name = object ? child->string : value->string ? value->string : "the list";
        char what[100];
        snprintf(what, sizeof what, "%s'%.60s'", object ? "" : "an item of ", name);
        cJSON *item = read_value(document, child, shape_of_child(shape, child), what);
        if (!item) {
            cJSON_Delete(copy);
            return NULL;
        }
        if (object) {
            cJSON_AddItemToObject(copy, child->string, item);
        } else {
            cJSON_AddItemToArray(copy, item);
        }
    }
    return copy;
}

/* A number that a double may not hold is kept as it was written. */
static cJSON *read_number(const JsonDocument *document, const cJSON *value) {
    const size_t exact_digits = 15;
    const char *text = document->source->text + json_at(value);
    size_t length = strspn(text, "0123456789+-.eE");
    if (length <= exact_digits && strspn(text, "0123456789") == length) {
        return cJSON_CreateNumber(value->valuedouble);
    }
    Text digits = {0};
    text_append(&digits, text, length);
    cJSON *raw = cJSON_CreateRaw(text_string(&digits));
    text_free(&digits);
    return raw;
}

static cJSON *read_count(const JsonDocument *document, const cJSON *value, FormKind kind,
                         const char *what) {
    uint64_t count = 0;
    if (!json_bounded(document, value, 0, kind == FORM_SMALL ? INT32_MAX : UINT64_MAX, what,
                      &count)) {
        return NULL;
    }
    char digits[24];
    snprintf(digits, sizeof digits, "%llu", (unsigned long long)count);
    return kind == FORM_SEED ? cJSON_CreateString(digits) : json_count(count);
}

static cJSON *read_value(const JsonDocument *document, const cJSON *value, const Form *shape,
                         const char *what) {
    size_t word = 0;
    bool fits = true;
    switch (shape->kind) {
    case FORM_COUNT:
    case FORM_SMALL:
    case FORM_SEED:
        return read_count(document, value, shape->kind, what);
    case FORM_TEXT:
        fits = json_expect(document, value, JSON_STRING, what);
        break;
    case FORM_WORD:
        fits = json_choice(document, value, shape->words, what, &word);
        break;
    case FORM_BOOL:
        fits = json_expect(document, value, JSON_BOOL, what);
        break;
    case FORM_OBJECT:
    case FORM_TABLE:
        fits = json_expect(document, value, JSON_OBJECT, what);
        break;
    case FORM_LIST:
        fits = json_expect(document, value, JSON_ARRAY, what);
        break;
    case FORM_ANY:
        break;
    }
    if (!fits) {
        return NULL;
    }
    if (cJSON_IsObject(value) || cJSON_IsArray(value)) {
        return read_children(document, value, shape);
    }
    return cJSON_IsNumber(value) ? read_number(document, value) : cJSON_Duplicate(value, false);
}

static bool is_result(const JsonDocument *document) {
    const cJSON *root = document->root;
    if (!json_member(root, "command") && !json_member(root, "verdict")) {
        return json_fail(document, root,
                         "this is not a result: it has no 'command' and no 'verdict'; a command "
                         "saves one with --out DIR, or prints it with --json");
    }
    return json_format(document, RESULT_FORMAT);
}

static bool shard_is_in_range(const JsonDocument *document) {
    const cJSON *shard = json_member(document->root, "shard");
    uint64_t count = 0;
    uint64_t index = 0;
    return !shard ||
           (json_bounded(document, json_member(shard, "count"), 1, INT32_MAX, "'count'", &count) &&
            json_bounded(document, json_member(shard, "index"), 1, count, "'index'", &index));
}

cJSON *shape_read_result(const JsonDocument *document) {
    cJSON *copy =
        is_result(document) ? read_value(document, document->root, &RESULT, "a result") : NULL;
    if (copy && !shard_is_in_range(document)) {
        cJSON_Delete(copy);
        return NULL;
    }
    return copy;
}
