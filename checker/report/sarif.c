/* report.sarif: SARIF 2.1.0, with the members that GitHub's code scanning requires. */
#include <inttypes.h>

#include "checker/report/escape.h"
#include "checker/report/fingerprint.h"
#include "checker/report/formats.h"
#include "checker/report/wording.h"

#define SCHEMA                                                                                     \
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

typedef struct {
    cJSON *rules, *results;
    Register rule_numbers; /* from 1 */
    Register fingerprints;
} Log;

typedef struct {
    const char *rule, *description, *level, *message;
    const cJSON *place; /* or NULL */
    const Subject *subject;
    const char *file;   /* for an alert with no place; NULL for the subject's own */
    const char *detail; /* what tells it from its rule's other alerts in the file; may be NULL */
    bool by_code;       /* the code at its place does that too */
} Alert;

/* In SARIF braces mark arguments, and [text](target) is a link. */
static void add_message(cJSON *object, const char *name, const char *text) {
    Text clean = {0};
    Text escaped = {0};
    escape_lines(&clean, text);
    bool has_link = strstr(text, "](") != NULL;
    for (size_t i = 0; i < clean.count; i++) {
        const char *next = &clean.items[i];
        if (*next == '{' || *next == '}') {
            text_append(&escaped, next, 1);
        } else if (has_link && strchr("[]\\", *next)) {
            text_add(&escaped, "\\");
        }
        text_append(&escaped, next, 1);
    }
    json_add_text(cJSON_AddObjectToObject(object, name), "text", text_string(&escaped));
    text_free(&clean);
    text_free(&escaped);
}

static cJSON *add_object(cJSON *list) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(list, object);
    return object;
}

static uint64_t rule_index(Log *log, const Alert *alert) {
    Record *record = register_enter(&log->rule_numbers, alert->rule);
    if (record->count == 0) {
        record->count = HASH_COUNT(log->rule_numbers.first);
        cJSON *rule = add_object(log->rules);
        json_add_text(rule, "id", alert->rule);
        add_message(rule, "shortDescription", alert->rule);
        add_message(rule, "fullDescription", alert->description);
        add_message(rule, "help", alert->description);
        json_add_text(cJSON_AddObjectToObject(rule, "defaultConfiguration"), "level", alert->level);
    }
    return record->count - 1;
}

static uint64_t at_least_one(uint64_t count) {
    return count ? count : 1;
}

static void add_location(cJSON *result, const char *file, uint64_t line, uint64_t column) {
    cJSON *location = add_object(cJSON_AddArrayToObject(result, "locations"));
    cJSON *physical = cJSON_AddObjectToObject(location, "physicalLocation");
    Text uri = {0};
    escape_uri(&uri, file);
    json_add_text(cJSON_AddObjectToObject(physical, "artifactLocation"), "uri", uri.items);
    text_free(&uri);
    cJSON *region = cJSON_AddObjectToObject(physical, "region");
    json_add_count(region, "startLine", line);
    json_add_count(region, "startColumn", column);
    json_add_count(region, "endLine", line);
    json_add_count(region, "endColumn", column + 1);
}

/* It has no seed and no line in it. NULL if another run of the same case gave this alert already.
 */
static const char *new_fingerprint(Log *log, const Alert *alert) {
    const cJSON *entry = alert->subject->entry;
    const cJSON *contract = member_of(entry, "contract");
    Text identity = {0};
    text_format(&identity, "%s\n%s\n%s\n", alert->rule, alert->detail ? alert->detail : "",
                text_of(entry, "command"));
    add_reading_of(entry, &identity);
    text_add(&identity, "\n");
    tidy_path(&identity, text_of(entry, "name"));
    text_add(&identity, "\n");
    tidy_path(&identity, text_of(alert->place, "file"));
    if (alert->by_code && has_text(alert->place, "file", text_of(contract, "file"))) {
        LineColumn place = {(unsigned)count_of(alert->place, "line"),
                            (unsigned)count_of(alert->place, "column")};
        fingerprint_code(text_of(contract, "source"), place, &identity);
    }
    Register *known = &log->fingerprints;
    uint64_t hash = XXH3_64bits(identity.items, identity.count);
    text_free(&identity);
    const char *in_run = arena_format(&known->arena, "%" PRIx64 " %s", hash, alert->subject->label);
    uint64_t occurrence = ++register_enter(known, in_run)->count;
    Record *record = register_enter(
        known, arena_format(&known->arena, "%016" PRIx64 ":%" PRIu64, hash, occurrence));
    return record->count++ ? NULL : record->name;
}

/* A text inside a scenario is FILE#source or FILE#properties[N], and its lines are not the file's.
 */
static size_t length_of_real_path(const char *path) {
    const char *mark = strrchr(path, '#');
    bool inside = mark && (strcmp(mark, "#source") == 0 || strncmp(mark, "#properties[", 12) == 0);
    return inside ? (size_t)(mark - path) : strlen(path);
}

/* GitHub works out a `primaryLocationLineHash` from the file, and complains of any other. */
static void add_alert(Log *log, const Alert *alert) {
    const char *fingerprint = new_fingerprint(log, alert);
    if (!fingerprint) {
        return;
    }
    const char *path = text_of(alert->place, "file");
    path = *path ? path : alert->file ? alert->file : text_of(alert->subject->entry, "name");
    size_t length = length_of_real_path(path);
    const char *file = arena_text(&log->fingerprints.arena, path, length);
    cJSON *result = add_object(log->results);
    json_add_text(result, "ruleId", alert->rule);
    json_add_count(result, "ruleIndex", rule_index(log, alert));
    json_add_text(result, "level", alert->level);
    add_message(result, "message", alert->message);
    bool inside = path[length] != '\0';
    add_location(result, file, at_least_one(count_of(alert->place, inside ? "host_line" : "line")),
                 inside ? 1 : at_least_one(count_of(alert->place, "column")));
    json_add_text(cJSON_AddObjectToObject(result, "partialFingerprints"), "xtlcheck/v1",
                  fingerprint);
}

static void add_failure(Log *log, const Witness *witness) {
    const cJSON *finding = witness->finding;
    const char *property = text_of(finding, "property");
    bool is_expectation = strcmp(property, EXPECTATION) == 0;
    Text message = {0};
    describe_breach(finding, &message);
    text_format(&message, " (%s).\n", witness->subject->label);
    describe_finding(finding, &message);
    Text statement = {0};
    Theorem theorem = THEOREM_COUNT;
    describe_property(witness->property, &statement);
    Alert alert = {property,
                   statement.count                     ? statement.items
                   : theorem_named(property, &theorem) ? theorem_statement(theorem)
                   : is_expectation ? "A scenario gives the outcomes and the state that it expects."
                                    : "The property holds in every case.",
                   "error",
                   message.items,
                   place_of(finding),
                   witness->subject,
                   .detail = text_of(finding, is_expectation ? "message" : "variable"),
                   .by_code = is_of_failing_place(finding)};
    /* A random program is in no file but its counterexample. */
    if (!witness->subject->covered && !first_of(witness->subject->entry, "proofs") &&
        member_of(finding, "file")) {
        alert.place = NULL;
        alert.file = text_of(finding, "file");
    }
    add_alert(log, &alert);
    text_free(&statement);
    text_free(&message);
}

/* Its first words say what it is about. The rest may change with the seed. */
static void add_warning(Log *log, const Remark *warning) {
    const char *message = text_of(warning->item, "message");
    const char *never = strstr(message, " never ");
    size_t length = strcspn(message, "0123456789,:;");
    if (never && (size_t)(never - message) < length) {
        length = (size_t)(never - message);
    }
    add_alert(log, &(Alert){"xtlcheck/warning", "Less may have been checked than it seems.",
                            "warning", message, warning->item, warning->subject,
                            .detail = arena_text(&log->fingerprints.arena, message, length),
                            .by_code = true});
}

static void add_unproved(Log *log, const Remark *proof) {
    const char *property = text_of(proof->item, "property");
    Text message = {0};
    text_format(&message, "%s is neither proved nor refuted.\n", property);
    describe_grounds(proof->item, &message);
    add_alert(log, &(Alert){"xtlcheck/unproved", "The property is neither proved nor refuted.",
                            "warning", message.items, place_of(proof->item), proof->subject,
                            .detail = property, .by_code = is_of_failing_place(proof->item)});
    text_free(&message);
}

/* Code scanning shows every result as an alert, so what holds is in the run's property bag. */
static void add_property_bag(cJSON *run, const Outline *outline) {
    cJSON *bag = cJSON_AddObjectToObject(run, "properties");
    json_add_text(bag, "verdict", verdict_name(outline->verdict));
    set_copy(bag, "proofs", member_of(outline->document, "proofs"));
    for (size_t i = 0; i < outline->subjects.count; i++) {
        const Subject *subject = &outline->subjects.items[i];
        const cJSON *fixed = member_of(subject->entry, "held_fixed");
        if (fixed) {
            cJSON *item = add_object(list_in(bag, "heldFixed"));
            json_add_text(item, "case", subject->label);
            json_add_text(item, "summary", text_of(fixed, "summary"));
        }
    }
}

static void add_trouble(Log *log, const Subject *subject) {
    static const Alert kinds[] = {
        [VERDICT_FAIL] = {"xtlcheck/fail", "The case fails.", .level = "error"},
        [VERDICT_ERROR] = {"xtlcheck/error", "The input was refused, so it was not checked.",
                           .level = "error"},
        [VERDICT_INCONCLUSIVE] = {"xtlcheck/inconclusive",
                                  "The work was cut short, or nothing was really tested.",
                                  .level = "warning"}};
    Text message = {0};
    describe_trouble(subject->entry, &message);
    Alert alert = kinds[verdict_of(subject->entry)];
    if (message.count && alert.rule) {
        alert.message = message.items;
        alert.place = member_of(subject->entry, "error");
        alert.subject = subject;
        add_alert(log, &alert);
        const cJSON *first = first_of(subject->entry, "errors");
        for (const cJSON *error = first ? first->next : NULL; error; error = error->next) {
            alert.message = text_of(error, "message");
            alert.place = error;
            add_alert(log, &alert);
        }
    }
    text_free(&message);
}

void write_sarif(const Outline *outline, Text *out) {
    cJSON *root = cJSON_CreateObject();
    json_add_text(root, "$schema", SCHEMA);
    json_add_text(root, "version", "2.1.0");
    cJSON *run = add_object(cJSON_AddArrayToObject(root, "runs"));
    cJSON *driver = cJSON_AddObjectToObject(cJSON_AddObjectToObject(run, "tool"), "driver");
    json_add_text(driver, "name", "xtlcheck");
    json_add_text(driver, "version", outline->version);
    json_add_text(driver, "semanticVersion", outline->version);
    json_add_text(run, "columnKind", "unicodeCodePoints");
    Log log = {.rules = cJSON_AddArrayToObject(driver, "rules"),
               .results = cJSON_AddArrayToObject(run, "results")};
    for (size_t i = 0; i < outline->failures; i++) {
        add_failure(&log, &outline->witnesses.items[i]);
    }
    for (size_t i = 0; i < outline->subjects.count; i++) {
        add_trouble(&log, &outline->subjects.items[i]);
    }
    for (size_t i = 0; i < outline->proofs.count; i++) {
        if (proof_verdict(outline->proofs.items[i].item) == VERDICT_INCONCLUSIVE) {
            add_unproved(&log, &outline->proofs.items[i]);
        }
    }
    for (size_t i = 0; i < outline->warnings.count; i++) {
        add_warning(&log, &outline->warnings.items[i]);
    }
    add_property_bag(run, outline);
    json_write(root, out);
    cJSON_Delete(root);
    register_free(&log.rule_numbers);
    register_free(&log.fingerprints);
}
