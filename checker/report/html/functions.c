/* What a campaign's transactions came to, for each function of its contract. */
#include "checker/report/html/html.h"

enum { MOST_OPEN = 3 };

const cJSON *first_function(const Subject *subject) {
    return first_of(member_of(subject->entry, "details"), "functions");
}

static void add_function(const cJSON *function, Text *out) {
    static const char *const figures[] = {"calls", "relays", "commits", "reverts"};
    const cJSON *revert = member_of(function, "commonest_revert");
    bool idle = count_of(function, "commits") == 0;
    emit(out, "<tr%s><td class=\"subject\"><code>%m</code>%s", idle ? " class=\"idle\"" : "",
         text_of(function, "name"), idle ? " never committed" : "");
    emit(out, revert ? "<p>Reverts most at line %u: %m</p>" : "", count_of(revert, "line"),
         text_of(revert, "cause"));
    text_add(out, "</td>");
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        emit(out, "<td class=\"count\" data-name=\"%s\">%g</td>", figures[i],
             count_of(function, figures[i]));
    }
    text_add(out, "</tr>\n");
}

static void add_table(const Subject *subject, bool open, Text *out) {
    Share committed = {0};
    for (const cJSON *function = first_function(subject); function; function = function->next) {
        committed.reached += count_of(function, "commits") > 0;
        committed.total++;
    }
    emit(out, "<details class=\"functions\"%s><summary><code class=\"what\">%m</code>",
         open ? " open" : "", subject->label);
    html_share(committed, "committed", out);
    text_add(out,
             "</summary>\n<table class=\"rows\">\n<thead><tr><th>Function</th>"
             "<th class=\"count\">Calls</th><th class=\"count\">Relays</th>"
             "<th class=\"count\">Commits</th><th class=\"count\">Reverts</th></tr></thead>\n");
    for (const cJSON *function = first_function(subject); function; function = function->next) {
        add_function(function, out);
    }
    text_add(out, "</table></details>\n");
}

void html_functions(const Outline *outline, Text *out) {
    size_t tables = 0;
    for (size_t i = 0; i < outline->subjects.count; i++) {
        tables += first_function(&outline->subjects.items[i]) != NULL;
    }
    text_add(out, tables ? "<h2 id=\"functions\">Functions</h2>\n" : "");
    for (size_t i = 0; i < outline->subjects.count; i++) {
        if (first_function(&outline->subjects.items[i])) {
            add_table(&outline->subjects.items[i], tables <= MOST_OPEN, out);
        }
    }
}
