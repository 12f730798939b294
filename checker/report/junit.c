/* junit.xml: a suite for each case, with a test for each property and one for the case itself. */
#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/wording.h"

typedef struct {
    uint64_t tests, failures, errors, skipped;
    Text body;
} Tests;

typedef struct {
    const Subject *subject;
    Register *names;
    Register findings; /* by property: its unexpected findings, as Documents */
    Tests tests;
} Suite;

static void open_test(Suite *suite, const char *property) {
    const char *label = suite->subject->label;
    const char *name = arena_format(&suite->findings.arena, "%s: %s", label, property);
    emit(&suite->tests.body, "    <testcase classname=\"%m\" name=\"%m\"", label,
         register_unique(suite->names, name));
    suite->tests.tests++;
}

static void close_test(Suite *suite, const char *element, const char *type, const char *message,
                       const char *text) {
    emit(&suite->tests.body, ">\n      <%s type=\"%m\" message=\"%m\">%m</%s>\n    </testcase>\n",
         element, type, message, text, element);
}

static void fail_test(Suite *suite, const char *property, const Documents *findings) {
    Text message = {0};
    Text text = {0};
    describe_breach(findings->items[0], &message);
    for (size_t i = 0; i < findings->count; i++) {
        const cJSON *place = member_of(findings->items[i], "place");
        if (place) {
            describe_place(place, &text);
            text_add(&text, ": ");
        }
        describe_finding(findings->items[i], &text);
    }
    close_test(suite, "failure", property, text_string(&message), text_string(&text));
    suite->tests.failures++;
    text_free(&message);
    text_free(&text);
}

static void add_property_test(Suite *suite, const char *name, uint64_t checks) {
    Record *record = register_find(&suite->findings, name);
    open_test(suite, name);
    if (record && record->item) {
        fail_test(suite, name, record->item);
        vec_free((Documents *)record->item);
        record->item = NULL;
    } else if (checks == 0) {
        text_add(&suite->tests.body,
                 ">\n      <skipped message=\"not exercised\"/>\n    </testcase>\n");
        suite->tests.skipped++;
    } else {
        text_add(&suite->tests.body, "/>\n");
    }
}

/* An inconclusive case is an error here: as a skipped test, it would look like a pass. */
static void add_completion_test(Suite *suite) {
    Text trouble = {0};
    Verdict verdict = verdict_of(suite->subject->entry);
    describe_trouble(suite->subject->entry, &trouble);
    open_test(suite, "(checked in full)");
    if (trouble.count) {
        close_test(suite, verdict == VERDICT_FAIL ? "failure" : "error", verdict_name(verdict),
                   trouble.items, trouble.items);
        ++*(verdict == VERDICT_FAIL ? &suite->tests.failures : &suite->tests.errors);
    } else {
        text_add(&suite->tests.body, "/>\n");
    }
    text_free(&trouble);
}

static void add_tests(Suite *suite) {
    const cJSON *entry = suite->subject->entry;
    cJSON *item = NULL;
    cJSON_ArrayForEach (item, member_of(entry, "findings")) {
        if (!is_expected(item)) {
            Record *record = register_enter(&suite->findings, text_of(item, "property"));
            Documents *findings =
                record->item ? record->item : arena_new(&suite->findings.arena, Documents);
            vec_push(findings, item);
            record->item = findings;
        }
    }
    add_completion_test(suite);
    cJSON_ArrayForEach (item, member_of(entry, "properties")) {
        add_property_test(suite, text_of(item, "name"), count_of(item, "checks"));
    }
    for (const Record *record = suite->findings.first; record; record = record->hh.next) {
        if (record->item) {
            add_property_test(suite, record->name, 0);
        }
    }
}

static void wrap_tests(Text *out, const char *indent, const char *element, const char *name,
                       Tests *tests) {
    emit(out, "%s<%s name=\"%m\" tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\">\n",
         indent, element, name, tests->tests, tests->failures, tests->errors, tests->skipped);
    emit(out, "%s%s</%s>\n", text_string(&tests->body), indent, element);
    text_free(&tests->body);
}

void write_junit(const Outline *outline, Text *out) {
    Register names = {0};
    Tests all = {0};
    for (size_t i = 0; i < outline->subjects.count; i++) {
        Suite suite = {&outline->subjects.items[i], .names = &names};
        add_tests(&suite);
        wrap_tests(&all.body, "  ", "testsuite", suite.subject->label, &suite.tests);
        all.tests += suite.tests.tests;
        all.failures += suite.tests.failures;
        all.errors += suite.tests.errors;
        all.skipped += suite.tests.skipped;
        register_free(&suite.findings);
    }
    text_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    wrap_tests(out, "", "testsuites", "xtlcheck", &all);
    register_free(&names);
}
