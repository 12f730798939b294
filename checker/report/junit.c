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
    Register
        findings; /* by property: its unexpected findings, as Documents; 1 once it has a test */
    Tests tests;
} Suite;

static void open_test(Suite *suite, const char *property) {
    const char *label = suite->subject->label;
    const char *name = arena_format(&suite->findings.arena, "%s: %s", label, property);
    emit(&suite->tests.body, "    <testcase classname=\"%m\" name=\"%m\"", label,
         register_unique(suite->names, name));
    suite->tests.tests++;
}

/* GitLab reads this file with Rails' Hash.from_xml, which converts an element's text to the `type`
 * that it names, such as `date` or `array`. So a type is never a bare name that an author chose. */
static void close_test(Suite *suite, const char *element, const char *type, const char *message,
                       const char *text) {
    emit(&suite->tests.body, *type ? ">\n      <%s type=\"%m\"" : ">\n      <%s", element, type);
    emit(&suite->tests.body, " message=\"%m\">%m</%s>\n    </testcase>\n", message, text, element);
    ++*(strcmp(element, "failure") == 0 ? &suite->tests.failures
        : strcmp(element, "error") == 0 ? &suite->tests.errors
                                        : &suite->tests.skipped);
}

static void pass_test(Suite *suite, const char *output) {
    emit(&suite->tests.body,
         *output ? ">\n      <system-out>%m</system-out>\n    </testcase>\n" : "/>\n", output);
}

static const char *type_of_failure(Suite *suite, const char *name, const cJSON *row) {
    Theorem theorem = THEOREM_COUNT;
    bool is_ours = has_text(row, "kind", "built-in") || theorem_named(name, &theorem) ||
                   strcmp(name, EXPECTATION) == 0;
    return is_ours ? name : arena_format(&suite->findings.arena, "property:%s", name);
}

static void add_place(const cJSON *place, Text *out) {
    if (place) {
        describe_place(place, out);
        text_add(out, ": ");
    }
}

/* `proofs` is what describe_proofs() gave. */
static void fail_test(Suite *suite, const char *type, const Documents *findings,
                      const char *proofs) {
    Text message = {0};
    Text text = {0};
    describe_breach(findings->items[0], &message);
    emit(&message, findings->count > 1 ? ", and %g more" : "", (uint64_t)findings->count - 1);
    for (size_t i = 0; i < findings->count; i++) {
        text_add(&text, i ? "\n" : "");
        add_place(place_of(findings->items[i]), &text);
        describe_finding(findings->items[i], &text);
    }
    emit(&text, *proofs ? "\n%s" : "", proofs);
    close_test(suite, "failure", type, text_string(&message), text_string(&text));
    text_free(&message);
    text_free(&text);
}

/* Returns whether they are all proved. */
static bool describe_proofs(const cJSON *entry, const char *name, Text *out) {
    bool proved = true;
    for (const cJSON *proof = first_of(entry, "proofs"); proof; proof = proof->next) {
        if (has_text(proof, "property", name)) {
            add_place(place_of(proof), out);
            text_format(out, "%s\n", text_of(proof, "status"));
            describe_grounds(proof, out);
            proved &= proof_verdict(proof) == VERDICT_PASS;
        }
    }
    return proved;
}

/* `row` may be NULL. */
static void add_property_test(Suite *suite, const char *name, const cJSON *row) {
    Record *record = register_enter(&suite->findings, name);
    Claimed claimed = {.kind = text_of(row, "kind"),
                       .checks = count_of(row, "checks"),
                       .reached = count_of(row, "reached")};
    const char *status = claimed_status(&claimed);
    Text proofs = {0};
    bool proved = describe_proofs(suite->subject->entry, name, &proofs);
    record->count = 1;
    open_test(suite, name);
    if (record->item) {
        fail_test(suite, type_of_failure(suite, name, row), record->item, text_string(&proofs));
        vec_free((Documents *)record->item);
        record->item = NULL;
    } else if (!proved) {
        close_test(suite, "error", "unknown", "not proved", proofs.items);
    } else if (proofs.count || claimed_verdict(&claimed) == VERDICT_PASS) {
        pass_test(suite, text_string(&proofs));
    } else if (claimed_verdict(&claimed) == VERDICT_INCONCLUSIVE) {
        close_test(suite, "error", verdict_name(VERDICT_INCONCLUSIVE), status, status);
    } else {
        close_test(suite, "skipped", "", status, status);
    }
    text_free(&proofs);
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
    } else {
        const char *fixed = text_of(member_of(suite->subject->entry, "held_fixed"), "summary");
        pass_test(suite,
                  *fixed ? arena_format(&suite->findings.arena, "Held fixed: %s", fixed) : "");
    }
    text_free(&trouble);
}

/* JUnit has no warnings. A skipped test is not green, and fails no job. */
static void add_warnings_test(Suite *suite) {
    const cJSON *first = first_of(suite->subject->entry, "warnings");
    Text text = {0};
    for (const cJSON *warning = first; warning; warning = warning->next) {
        add_place(warning, &text);
        text_format(&text, "warning: %s\n", text_of(warning, "message"));
    }
    if (first) {
        open_test(suite, "(no warnings)");
        close_test(suite, "skipped", "", text_of(first, "message"), text.items);
    }
    text_free(&text);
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
    cJSON_ArrayForEach (item, member_of(entry, "proofs")) {
        register_enter(&suite->findings, text_of(item, "property"));
    }
    add_completion_test(suite);
    add_warnings_test(suite);
    cJSON_ArrayForEach (item, member_of(entry, "properties")) {
        add_property_test(suite, text_of(item, "name"), item);
    }
    for (const Record *record = suite->findings.first; record; record = record->hh.next) {
        if (record->count == 0) {
            add_property_test(suite, record->name, NULL);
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
