/* report.sarif: SARIF 2.1.0, with the members that GitHub's code scanning requires. */
#include <inttypes.h>

#include "checker/report/escape.h"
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
    const char *file; /* for an alert with no place; NULL for the subject's own */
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

/* It leaves out the line, so that an alert is still the same one after an edit above it. */
static void add_fingerprint(Log *log, cJSON *result, const Alert *alert, const char *file) {
    Arena *arena = &log->fingerprints.arena;
    const char *identity =
        arena_format(arena, "%s\n%s\n%s", alert->rule, file, alert->subject->label);
    uint64_t occurrence = ++register_enter(&log->fingerprints, identity)->count;
    json_add_text(cJSON_AddObjectToObject(result, "partialFingerprints"), "primaryLocationLineHash",
                  arena_format(arena, "%016" PRIx64 ":%" PRIu64,
                               (uint64_t)XXH3_64bits(identity, strlen(identity)), occurrence));
}

/* A text inside a scenario is FILE#source or FILE#properties[N], and its lines are not the file's.
 */
static size_t length_of_real_path(const char *path) {
    const char *mark = strrchr(path, '#');
    bool inside = mark && (strcmp(mark, "#source") == 0 || strncmp(mark, "#properties[", 12) == 0);
    return inside ? (size_t)(mark - path) : strlen(path);
}

static void add_alert(Log *log, const Alert *alert) {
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
    add_fingerprint(log, result, alert, file);
}

static void add_failure(Log *log, const Witness *witness) {
    const cJSON *finding = witness->finding;
    Text message = {0};
    describe_breach(finding, &message);
    text_format(&message, " in %s.\n", witness->subject->label);
    describe_finding(finding, &message);
    const char *description = *witness->statement ? witness->statement
                              : has_text(finding, "property", EXPECTATION)
                                  ? "A scenario gives the outcomes and the state that it expects."
                                  : "The property holds in every case.";
    /* A random program is in no file but its counterexample. */
    bool generated = !witness->subject->covered && member_of(finding, "file");
    add_alert(log, &(Alert){text_of(finding, "property"), description, "error", message.items,
                            generated ? NULL : member_of(finding, "place"), witness->subject,
                            generated ? text_of(finding, "file") : NULL});
    text_free(&message);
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
    json_write(root, out);
    cJSON_Delete(root);
    register_free(&log.rule_numbers);
    register_free(&log.fingerprints);
}
