/* index.html: one page with no script, which loads nothing. */
#include "checker/report/formats.h"
#include "checker/report/html/html.h"
#include "checker/report/wording.h"

static void add_head(const Outline *outline, Text *out) {
    emit(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
              "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
              "<meta http-equiv=\"Content-Security-Policy\" "
              "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
              "<title>xtlcheck report: ");
    describe_headline(outline, out);
    emit(out, "</title>\n<style>\n%s</style>\n</head>\n", report_style);
}

static void add_witnesses(const Outline *outline, const char *heading, size_t first, size_t end,
                          Text *out) {
    text_add(out, first < end ? heading : "");
    for (size_t i = first; i < end; i++) {
        html_finding(&outline->witnesses.items[i], i + 1, out);
    }
}

static void add_verdict(const cJSON *owner, Text *out) {
    html_badge(verdict_of(owner), verdict_name(verdict_of(owner)), out);
}

static void add_rules(const Outline *outline, Text *out) {
    text_add(out, "<h2 id=\"rules\">Rules</h2>\n<p class=\"quiet\">How often each rule of the two "
                  "semantics fired. A dashed rule never did, so nothing here tests it.</p>\n");
    for (const RuleGroup *group = outline->rules; group < outline->rules + RULE_GROUPS; group++) {
        emit(out, "<details%s><summary><b class=\"what\">%s</b>",
             group == outline->rules && outline->theorems_first ? " open" : "", group->title);
        html_share(group->fired, "rules", out);
        text_add(out, "</summary>\n<ul class=\"rules\">\n");
        const cJSON *rule = group->first;
        for (uint64_t i = 0; i < group->fired.total; i++, rule = rule->next) {
            emit(out, "<li%s><code>%m</code> %g</li>\n", count_in(rule) ? "" : " class=\"idle\"",
                 rule->string, count_in(rule));
        }
        text_add(out, "</ul></details>\n");
    }
}

static void add_contracts(const Outline *outline, Text *out) {
    const size_t most_open = 3;
    if (outline->contracts.count) {
        text_add(out, "<h2 id=\"contracts\">Contracts</h2>\n<p class=\"quiet\">Beside each line is "
                      "how often it ran, over all cases. Red lines never ran, and on amber ones a "
                      "condition went only one way.</p>\n");
    }
    for (size_t i = 0; i < outline->contracts.count; i++) {
        html_contract(outline->contracts.items[i], outline->contracts.count <= most_open, out);
    }
}

static void add_runs(const Outline *outline, Text *out) {
    const cJSON *counts = member_of(outline->document, "transactions");
    emit(out,
         "<h2 id=\"runs\">Runs</h2>\n<p class=\"quiet\">Transactions: %g from users and %g "
         "relayed. Of those, %g reverted and %g got stuck.</p>\n",
         count_of(counts, "user"), count_of(counts, "relayed"), count_of(counts, "reverted"),
         count_of(counts, "stuck"));
    text_add(out, "<table class=\"rows\">\n<thead><tr><th>Run</th><th class=\"count\">Cases</th>"
                  "<th class=\"count\">Transactions</th><th>Verdict</th></tr></thead>\n");
    for (const cJSON *run = first_of(outline->document, "runs"); run; run = run->next) {
        emit(out, "<tr><td class=\"subject\"><b>%m</b> <code>%m</code><p>seed %m%s",
             text_of(run, "command"), text_of(run, "name"), text_of(run, "seed"),
             count_of(run, "states") ? ", " : "");
        describe_search(run, out);
        emit(out,
             "</p></td><td class=\"count\" data-name=\"cases\">%g</td>"
             "<td class=\"count\" data-name=\"transactions\">%g</td><td>",
             count_of(run, "cases"), transactions_of(run));
        add_verdict(run, out);
        text_add(out, "</td></tr>\n");
    }
    text_add(out, "</table>\n");
}

static void add_subject(const Subject *subject, Text *out) {
    const cJSON *fixed = member_of(subject->entry, "held_fixed");
    uint64_t warnings = (uint64_t)cJSON_GetArraySize(member_of(subject->entry, "warnings"));
    emit(out, "<tr><td class=\"subject\"><code>%m</code>", subject->label);
    emit(out, fixed ? "<p>Held fixed: %m</p>" : "", text_of(fixed, "summary"));
    emit(out, warnings ? "<p><a href=\"#warnings\">%g warning%s</a></p>" : "", warnings,
         plural_of(warnings));
    Text reading = {0};
    add_reading_of(subject->entry, &reading);
    emit(out, "</td><td>%m</td><td class=\"count\" data-name=\"transactions\">%g</td><td>",
         text_string(&reading), transactions_of(subject->entry));
    text_free(&reading);
    add_verdict(subject->entry, out);
    text_add(out, "</td></tr>\n");
}

static void add_subjects(const Outline *outline, Text *out) {
    text_add(out, "<details><summary><b class=\"what\">Each file and campaign</b>"
                  "</summary>\n<table class=\"rows\">\n<thead><tr><th>Case</th><th>Reading</th>"
                  "<th class=\"count\">Transactions</th><th>Verdict</th></tr></thead>\n");
    for (size_t i = 0; i < outline->subjects.count; i++) {
        add_subject(&outline->subjects.items[i], out);
    }
    text_add(out, "</table></details>\n");
}

void write_html(const Outline *outline, Text *out) {
    add_head(outline, out);
    text_add(out, "<body>\n<main>\n");
    html_overview(outline, out);
    if (outline->theorems_first) {
        html_theorems(outline, out);
    }
    html_proofs(outline, out);
    html_properties(outline, out);
    add_witnesses(outline, "<h2 id=\"counterexamples\">Counterexamples</h2>\n", 0,
                  outline->failures, out);
    add_witnesses(outline, "<h2>Expected violations</h2>\n", outline->failures,
                  outline->witnesses.count, out);
    html_held_fixed(outline, out);
    html_functions(outline, out);
    add_contracts(outline, out);
    if (!outline->theorems_first) {
        html_theorems(outline, out);
    }
    add_rules(outline, out);
    add_runs(outline, out);
    add_subjects(outline, out);
    emit(out, "<footer>xtlcheck %s</footer>\n</main>\n</body>\n</html>\n", outline->version);
}
