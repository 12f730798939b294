/* `report`. */
#include "checker/cli/terminal.h"
#include "checker/report/formats.h"
#include "checker/report/merge.h"
#include "checker/report/wording.h"

static const struct {
    const char *name;
    void (*write)(const Outline *outline, Text *out);
} formats[] = {{"report.md", write_markdown},
               {"index.html", write_html},
               {"junit.xml", write_junit},
               {"report.sarif", write_sarif}};

static void attach_files(const Outline *outline, Result *result) {
    json_write(outline->document, result_attach(result, "report.json", false));
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        formats[i].write(outline, result_attach(result, formats[i].name, false));
    }
    Register attached = {0};
    for (size_t i = 0; i < outline->witnesses.count; i++) {
        const cJSON *finding = outline->witnesses.items[i].finding;
        const char *file = text_of(finding, "file");
        if (member_of(finding, "scenario") && register_enter(&attached, file)->count++ == 0) {
            text_add(result_attach(result, file, false), text_of(finding, "scenario"));
        }
    }
    register_free(&attached);
}

static void say_subject(Invoked *invoked, const Subject *subject) {
    Arena arena = {0};
    Text why = {0};
    describe_trouble(subject->entry, &why);
    const cJSON *finding = NULL;
    cJSON_ArrayForEach (finding, member_of(subject->entry, "findings")) {
        if (!is_expected(finding)) {
            text_add(&why, why.count ? "; " : "");
            describe_breach(finding, &why);
        }
    }
    Verdict verdict = verdict_of(subject->entry);
    say_in_colour(invoked, verdict, verdict_name(verdict));
    say(invoked, " %s: %s\n", subject->label, single_line(&arena, text_string(&why)));
    text_free(&why);
    arena_free(&arena);
}

static void say_outline(Invoked *invoked, const Outline *outline) {
    Arena arena = {0};
    for (size_t i = 0; i < outline->subjects.count; i++) {
        if (verdict_of(outline->subjects.items[i].entry) != VERDICT_PASS) {
            say_subject(invoked, &outline->subjects.items[i]);
        }
    }
    unsigned long long cases = count_of(outline->document, "cases");
    unsigned long long transactions = transactions_of(outline->document);
    size_t warnings = outline->warnings.count;
    say(invoked, "%llu case%s, %llu transaction%s", cases, plural_of(cases), transactions,
        plural_of(transactions));
    if (warnings) {
        say(invoked, ", %zu warning%s", warnings, plural_of(warnings));
    }
    say(invoked, ": see %s/index.html\n", single_line(&arena, options_out(invoked->options)));
    say_in_colour(invoked, outline->verdict, verdict_name(outline->verdict));
    say(invoked, "\n");
    arena_free(&arena);
}

void command_report(Invoked *invoked) {
    const Options *options = invoked->options;
    Diagnostic error;
    CaseResult own = case_result_for(options->paths.items[0]);
    invoked->document = merge_results(options->paths.items, options->paths.count, options->strict,
                                      &own.warnings, &error);
    if (invoked->document) {
        Outline outline;
        outline_build(&outline, invoked->document, PROGRAM_VERSION);
        invoked->verdict = outline.verdict;
        attach_files(&outline, &invoked->result);
        say_outline(invoked, &outline);
        outline_free(&outline);
    } else {
        case_result_error(&own, &error);
    }
    vec_push(&invoked->result.results, own);
}
