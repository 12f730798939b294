/* The top of the page: the verdict, the findings and the warnings. */
#include "checker/report/html/html.h"
#include "checker/report/wording.h"

enum { MOST_OPEN_WARNINGS = 10 };

void html_badge(Verdict verdict, const char *words, Text *out) {
    emit(out, "<span class=\"badge %s\">%m</span>", verdict_name(verdict), words);
}

static bool all_held_the_same_fixed(const Outline *outline) {
    return outline->held_fixed.count == 1 &&
           outline->held_fixed.items[0].others + 1 == outline->subjects.count;
}

static void add_header(const Outline *outline, Text *out) {
    bool warned = outline->verdict == VERDICT_PASS && outline->warnings.count;
    emit(out, "<header class=\"%s\">\n<p>xtlcheck report</p>\n<h1>",
         warned ? "warned" : verdict_name(outline->verdict));
    describe_headline(outline, out);
    text_add(out, "</h1>\n<p>");
    describe_verdict(outline, out);
    text_add(out, "</p>\n");
    if (all_held_the_same_fixed(outline)) {
        emit(out, "<p class=\"fixed\">Held fixed: %m</p>\n",
             text_of(outline->held_fixed.items[0].item, "summary"));
    } else if (outline->held_fixed.count) {
        text_add(out, "<p class=\"fixed\">It says nothing of what the runs "
                      "<a href=\"#held-fixed\">held fixed</a>.</p>\n");
    }
    text_add(out, "</header>\n");
}

static void add_figure(Text *out, uint64_t count, const char *unit) {
    emit(out, "<li><b>%g</b>%s%s</li>\n", count, unit, plural_of(count));
}

static void add_share_figure(Text *out, Share share, const char *what) {
    if (share.total) {
        emit(out, "<li><b>%g<small> of %g</small></b>%s</li>\n", share.reached, share.total, what);
    }
}

static void add_figures(const Outline *outline, Text *out) {
    Share proved = {0, outline->proofs.count};
    for (size_t i = 0; i < outline->proofs.count; i++) {
        proved.reached += proof_verdict(outline->proofs.items[i].item) == VERDICT_PASS;
    }
    uint64_t checks = 0;
    for (const cJSON *row = first_of(outline->document, "properties"); row; row = row->next) {
        checks = count_sum(checks, count_of(row, "checks"));
    }
    text_add(out, "<ul class=\"figures\">\n");
    add_share_figure(out, proved, "proved");
    add_figure(out, count_of(outline->document, "cases"), "case");
    add_figure(out, transactions_of(outline->document), "transaction");
    if (outline->theorems_first) {
        add_figure(out, checks, "check");
        add_share_figure(out, outline->rules[RULES_PRINTED].fired, "printed rules fired");
    }
    add_share_figure(out, outline->lines, "contract lines run");
    add_share_figure(out, outline->theorems_first ? (Share){0} : outline->branches,
                     "branches taken");
    text_add(out, "</ul>\n");
}

static void add_link(Text *out, bool present, const char *id, const char *title) {
    emit(out, present ? "<a href=\"#%s\">%s</a>" : "", id, title);
}

static void add_navigation(const Outline *outline, Text *out) {
    bool has_functions = false;
    for (size_t i = 0; i < outline->subjects.count; i++) {
        has_functions |= first_function(&outline->subjects.items[i]) != NULL;
    }
    text_add(out, "<nav>");
    add_link(out, outline->failures, "findings", "Findings");
    add_link(out, outline->warnings.count, "warnings", "Warnings");
    add_link(out, outline->theorems_first, "theorems", "Theorems");
    add_link(out, outline->proofs.count, "proofs", "Proofs");
    add_link(out, outline->properties.count, "properties", "Properties");
    add_link(out, outline->failures, "counterexamples", "Counterexamples");
    add_link(out, has_functions, "functions", "Functions");
    add_link(out, outline->contracts.count, "contracts", "Contracts");
    add_link(out, !outline->theorems_first, "theorems", "Theorems");
    add_link(out, true, "rules", "Rules");
    add_link(out, true, "runs", "Runs");
    text_add(out, "</nav>\n");
}

static void add_finding(const Outline *outline, size_t index, Text *out) {
    const Witness *witness = &outline->witnesses.items[index];
    const char *message = text_of(witness->finding, "message");
    Text text = {0};
    describe_breach(witness->finding, &text);
    emit(out, "<tr><td class=\"subject\"><a href=\"#finding-%u\"><b>%m</b></a> ",
         (uint64_t)index + 1, text.items);
    if (place_of(witness->finding)) {
        html_place(place_of(witness->finding), witness->subject, out);
    }
    text_clear(&text);
    text_append(&text, message, strcspn(message, "\n"));
    emit(out, "<p>%m</p>", text_string(&text));
    emit(out, outline->subjects.count > 1 ? "<p><code>%m</code></p>" : "", witness->subject->label);
    text_add(out, "</td></tr>\n");
    text_free(&text);
}

static void add_findings(const Outline *outline, Text *out) {
    if (outline->failures) {
        text_add(out, "<h2 id=\"findings\">Findings</h2>\n<table class=\"rows list fail\">\n");
        for (size_t i = 0; i < outline->failures; i++) {
            add_finding(outline, i, out);
        }
        text_add(out, "</table>\n");
    }
}

static void add_troubles(const Outline *outline, Text *out) {
    Text trouble = {0};
    bool any = false;
    for (size_t i = 0; i < outline->subjects.count; i++) {
        const Subject *subject = &outline->subjects.items[i];
        Verdict verdict = verdict_of(subject->entry);
        text_clear(&trouble);
        describe_trouble(subject->entry, &trouble);
        if (trouble.count) {
            text_add(out, any ? "" : "<h2>Not checked in full</h2>\n");
            text_add(out, "<div class=\"trouble\">");
            html_badge(verdict, verdict_name(verdict), out);
            emit(out, " <code>%m</code><pre>%m</pre></div>\n", subject->label, trouble.items);
            any = true;
        }
    }
    text_free(&trouble);
}

static void add_subjects(const Remark *remark, Text *out) {
    Text subjects = {0};
    describe_subjects(remark, &subjects);
    emit(out, "<p><code>%m</code></p>", subjects.items);
    text_free(&subjects);
}

static void add_warning_rows(const Outline *outline, size_t first, size_t end, Text *out) {
    text_add(out, "<table class=\"rows list warned\">\n");
    for (size_t i = first; i < end; i++) {
        const Remark *warning = &outline->warnings.items[i];
        emit(out, "<tr><td class=\"subject\">%m ", text_of(warning->item, "message"));
        html_place(warning->item, warning->subject, out);
        if (outline->subjects.count > 1) {
            add_subjects(warning, out);
        }
        text_add(out, "</td></tr>\n");
    }
    text_add(out, "</table>\n");
}

static void add_warnings(const Outline *outline, Text *out) {
    size_t count = outline->warnings.count;
    size_t open = count < MOST_OPEN_WARNINGS ? count : MOST_OPEN_WARNINGS;
    if (count) {
        text_add(out, "<h2 id=\"warnings\">Warnings</h2>\n");
        add_warning_rows(outline, 0, open, out);
    }
    if (count > open) {
        emit(out, "<details><summary><b class=\"what\">%g more</b></summary>\n",
             (uint64_t)(count - open));
        add_warning_rows(outline, open, count, out);
        text_add(out, "</details>\n");
    }
}

void html_overview(const Outline *outline, Text *out) {
    add_header(outline, out);
    add_figures(outline, out);
    add_navigation(outline, out);
    add_findings(outline, out);
    add_troubles(outline, out);
    add_warnings(outline, out);
}

void html_held_fixed(const Outline *outline, Text *out) {
    if (outline->held_fixed.count == 0 || all_held_the_same_fixed(outline)) {
        return;
    }
    text_add(out, "<h2 id=\"held-fixed\">Held fixed</h2>\n<table class=\"rows list\">\n");
    for (size_t i = 0; i < outline->held_fixed.count; i++) {
        const Remark *fixed = &outline->held_fixed.items[i];
        emit(out, "<tr><td class=\"subject\">%m", text_of(fixed->item, "summary"));
        add_subjects(fixed, out);
        text_add(out, "</td></tr>\n");
    }
    text_add(out, "</table>\n");
}
