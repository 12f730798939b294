/* index.html: one page with no script, which loads nothing. */
#include "checker/report/formats.h"
#include "checker/report/html/html.h"
#include "checker/report/wording.h"

static void add_head(const Outline *outline, Text *out) {
    emit(out,
         "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
         "<meta http-equiv=\"Content-Security-Policy\" "
         "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
         "<title>xtlcheck report: %s</title>\n<style>\n%s</style>\n</head>\n",
         verdict_name(outline->verdict), report_style);
}

static void add_figure(Text *out, uint64_t count, const char *unit) {
    emit(out, "<li><b>%g</b>%s%s</li>\n", count, unit, plural_of(count));
}

static void add_share_figure(Text *out, Share share, const char *what) {
    if (share.total) {
        emit(out, "<li><b>%g<small> of %g</small></b>%s</li>\n", share.reached, share.total, what);
    }
}

static void add_header(const Outline *outline, Text *out) {
    const char *verdict = verdict_name(outline->verdict);
    emit(out, "<header class=\"%s\">\n<p>xtlcheck report</p>\n<h1>%s</h1>\n<p>", verdict, verdict);
    describe_verdict(outline, out);
    text_add(out, "</p>\n</header>\n<ul class=\"figures\">\n");
    uint64_t checks = 0;
    for (const cJSON *row = first_of(outline->document, "properties"); row; row = row->next) {
        checks = count_sum(checks, count_of(row, "checks"));
    }
    add_figure(out, count_of(outline->document, "cases"), "case");
    add_figure(out, transactions_of(outline->document), "transaction");
    add_figure(out, checks, "check");
    add_share_figure(out, outline->rules[RULES_PRINTED].fired, "printed rules fired");
    add_share_figure(out, outline->lines, "contract lines run");
    emit(out,
         "</ul>\n<nav>%s<a href=\"#theorems\">Theorems</a>%s<a href=\"#rules\">Rules</a>%s"
         "<a href=\"#runs\">Runs</a></nav>\n",
         outline->witnesses.count ? "<a href=\"#counterexamples\">Counterexamples</a>" : "",
         outline->properties.count ? "<a href=\"#properties\">Properties</a>" : "",
         outline->contracts.count ? "<a href=\"#contracts\">Contracts</a>" : "");
}

static void add_badge(const cJSON *owner, Text *out) {
    const char *verdict = verdict_name(verdict_of(owner));
    emit(out, "<span class=\"badge %s\">%s</span>", verdict, verdict);
}

static void add_troubles(const Outline *outline, Text *out) {
    Text trouble = {0};
    bool any = false;
    for (size_t i = 0; i < outline->subjects.count; i++) {
        const Subject *subject = &outline->subjects.items[i];
        text_clear(&trouble);
        describe_trouble(subject->entry, &trouble);
        if (trouble.count) {
            text_add(out, any ? "" : "<h2>Not checked in full</h2>\n");
            text_add(out, "<div class=\"trouble\">");
            add_badge(subject->entry, out);
            emit(out, " <code>%m</code><pre>%m</pre></div>\n", subject->label, trouble.items);
            any = true;
        }
    }
    text_free(&trouble);
}

static void add_witnesses(const Outline *outline, size_t first, size_t end, Text *out) {
    for (size_t i = first; i < end; i++) {
        html_finding(&outline->witnesses.items[i], i + 1, out);
    }
}

static void add_claim(const Claimed *claimed, Text *out) {
    emit(out, "<tr><td class=\"subject\"><b>%m</b>", claimed->name);
    if (claimed->place) {
        emit(out, " <code class=\"quiet\">%m:%u</code>", text_of(claimed->place, "file"),
             count_of(claimed->place, "line"));
        emit(out, "<p>%m: <code>%m</code></p></td>", claimed->kind, claimed->statement);
    } else {
        emit(out, "<p>%m</p></td>", claimed->statement);
    }
    emit(out,
         "<td class=\"count\" data-name=\"checks\">%g</td>"
         "<td class=\"count\" data-name=\"violations\">%g</td><td>",
         claimed->checks, claimed->violations);
    if (claimed->failure) {
        emit(out, "<a class=\"badge fail\" href=\"#finding-%u\">%s</a>", (uint64_t)claimed->failure,
             claimed_status(claimed));
    } else {
        emit(out, "<span class=\"badge%s\">%s</span>",
             claimed->checks && !claimed->violations ? " pass" : "", claimed_status(claimed));
    }
    text_add(out, "</td></tr>\n");
}

static void add_claims(const char *noun, const Claimed *claims, size_t count, Text *out) {
    emit(out,
         "<table class=\"rows\">\n<thead><tr><th>%s</th><th class=\"count\">Checks</th>"
         "<th class=\"count\">Violations</th><th>Status</th></tr></thead>\n",
         noun);
    for (size_t i = 0; i < count; i++) {
        add_claim(&claims[i], out);
    }
    text_add(out, "</table>\n");
}

static void add_rules(const Outline *outline, Text *out) {
    text_add(out, "<h2 id=\"rules\">Rules</h2>\n<p class=\"quiet\">How often each rule of the two "
                  "semantics fired. A dashed rule never did, so nothing here tests it.</p>\n");
    for (const RuleGroup *group = outline->rules; group < outline->rules + RULE_GROUPS; group++) {
        emit(out, "<details%s><summary><b class=\"what\">%s</b>",
             group == outline->rules ? " open" : "", group->title);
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
        add_badge(run, out);
        text_add(out, "</td></tr>\n");
    }
    text_add(out, "</table>\n");
}

static void add_subject(const Subject *subject, Text *out) {
    Text place = {0};
    emit(out, "<tr><td class=\"subject\"><code>%m</code>", subject->label);
    for (const cJSON *item = first_of(subject->entry, "warnings"); item; item = item->next) {
        text_clear(&place);
        describe_place(item, &place);
        emit(out, "<p>%m: warning: %m</p>", place.items, text_of(item, "message"));
    }
    emit(out, "</td><td>%m</td><td class=\"count\" data-name=\"transactions\">%g</td><td>",
         text_of(subject->entry, "reading"), transactions_of(subject->entry));
    add_badge(subject->entry, out);
    text_add(out, "</td></tr>\n");
    text_free(&place);
}

static void add_subjects(const Outline *outline, Text *out) {
    text_add(out,
             "<details><summary><b class=\"what\">Each file and campaign, with its warnings</b>"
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
    add_header(outline, out);
    add_troubles(outline, out);
    text_add(out, outline->failures ? "<h2 id=\"counterexamples\">Counterexamples</h2>\n" : "");
    add_witnesses(outline, 0, outline->failures, out);
    text_add(out,
             "<h2 id=\"theorems\">Theorems</h2>\n<p class=\"quiet\">Both semantics run side by "
             "side, and these are checked as they go.</p>\n");
    add_claims("Theorem", outline->theorems.items, outline->theorems.count, out);
    if (outline->properties.count) {
        text_add(out, "<h2 id=\"properties\">Properties</h2>\n");
        add_claims("Property", outline->properties.items, outline->properties.count, out);
    }
    if (outline->witnesses.count > outline->failures) {
        emit(out, "<h2%s>Expected violations</h2>\n",
             outline->failures ? "" : " id=\"counterexamples\"");
        add_witnesses(outline, outline->failures, outline->witnesses.count, out);
    }
    add_rules(outline, out);
    add_contracts(outline, out);
    add_runs(outline, out);
    add_subjects(outline, out);
    emit(out, "<footer>xtlcheck %s</footer>\n</main>\n</body>\n</html>\n", outline->version);
}
