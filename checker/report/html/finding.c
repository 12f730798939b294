/* A counterexample: what broke, where, and the steps that lead to it. */
#include "checker/report/citation.h"
#include "checker/report/html/html.h"
#include "checker/report/wording.h"

enum { MOST_OPEN = 5, LINES_AROUND = 1 };

static void add_heading(const Witness *witness, uint64_t number, Text *out) {
    bool expected = is_expected(witness->finding);
    Text breach = {0};
    describe_breach(witness->finding, &breach);
    emit(out, "<details class=\"finding %s\"%s><summary><span class=\"what\"><b>%m</b>%s ",
         expected ? "expected" : "fail", !expected && number <= MOST_OPEN ? " open" : "",
         breach.items, expected ? ", as expected" : "");
    emit(out, "<code>%m</code></span></summary>\n<div id=\"finding-%u\">\n",
         witness->subject->label, number);
    const char *title = title_in_paper(text_of(witness->finding, "property"));
    emit(out, title ? "<p>In the paper: <a href=\"#theorems\">%m</a></p>\n" : "", title);
    text_free(&breach);
}

/* A random program is in no file, so all of it is shown. */
static void add_own_program(const cJSON *finding, uint64_t line, Text *out) {
    cJSON *scenario = cJSON_Parse(text_of(finding, "scenario"));
    if (*text_of(scenario, "source")) {
        html_excerpt(text_of(scenario, "source"), 1, UINT64_MAX, line, out);
    }
    cJSON_Delete(scenario);
}

/* A written property is shown whole, which its first line may not be. */
static void add_place(const Witness *witness, Text *out) {
    const cJSON *place = place_of(witness->finding);
    const cJSON *contract = member_of(witness->subject->entry, "contract");
    uint64_t line = count_of(place, "line");
    if (!contract && !first_of(witness->subject->entry, "proofs")) {
        add_own_program(witness->finding, line, out);
        return;
    }
    if (!place) {
        return;
    }
    text_add(out, "<p>");
    html_place(place, witness->subject, out);
    text_add(out, "</p>\n");
    if (place_of(witness->property) && !has_text(witness->property, "kind", "built-in")) {
        Text statement = {0};
        describe_property(witness->property, &statement);
        emit(out, "<pre class=\"excerpt statement\">%m</pre>\n", text_string(&statement));
        text_free(&statement);
    } else if (has_text(place, "file", text_of(contract, "file"))) {
        html_excerpt(text_of(contract, "source"), line > LINES_AROUND ? line - LINES_AROUND : 1,
                     line + LINES_AROUND, line, out);
    }
}

static void add_trace(const char *heading, const cJSON *trace, const cJSON *culprit, Text *out) {
    if (trace && trace->child) {
        Text story = {0};
        describe_trace(trace, &story);
        text_add(out, heading);
        html_diagram(trace, culprit, out);
        emit(out,
             "<details class=\"story\"><summary>The same steps as "
             "text</summary><pre>%m</pre></details>\n",
             text_string(&story));
        text_free(&story);
    }
}

static void add_replay(const cJSON *finding, Text *out) {
    const char *file = text_of(finding, "file");
    if (member_of(finding, "needs")) {
        emit(out, "<p>It needs %m.</p>\n", text_of(finding, "needs"));
    }
    if (member_of(finding, "scenario")) {
        emit(out,
             "<p>Replay it from this folder: <code>xtlcheck run <a href=\"%m\">%m</a></code></p>\n",
             file, file);
    } else if (*file) {
        emit(out, "<p>Replay it from the folder of its result: <code>xtlcheck run %m</code></p>\n",
             file);
    }
}

void html_finding(const Witness *witness, uint64_t number, Text *out) {
    const cJSON *finding = witness->finding;
    const cJSON *other = member_of(finding, "other_trace");
    add_heading(witness, number, out);
    emit(out, "<pre class=\"message\">%m</pre>\n", text_of(finding, "message"));
    add_place(witness, out);
    add_trace(other ? "<h3>Under one order</h3>\n" : "", member_of(finding, "trace"),
              other ? NULL : member_of(finding, "transaction"), out);
    add_trace("<h3>Under another</h3>\n", other, NULL, out);
    add_replay(finding, out);
    text_add(out, "</div></details>\n");
}
