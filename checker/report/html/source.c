/* Source text, with and without coverage. */
#include "checker/report/html/html.h"
#include "checker/report/wording.h"

void html_share(Share share, const char *unit, Text *out) {
    uint64_t percent = share.total ? share.reached * 100 / share.total : 0;
    if (share.total == 0) {
        emit(out, "<span class=\"share quiet\">no %s</span>", unit);
        return;
    }
    emit(out,
         "<span class=\"share\"><span class=\"bar\"><span style=\"width:%u%%\"></span></span>"
         "%g of %g %s</span>",
         percent, share.reached, share.total, unit);
}

/* Returns where the next line starts. */
static const char *take_line(const char *source, Text *line) {
    size_t length = strcspn(source, "\n");
    text_clear(line);
    text_append(line, source, length);
    return source + length + (source[length] == '\n');
}

static void add_code(const char *line, Text *out) {
    const char *start = line + strspn(line, " \t");
    const char *class = strncmp(start, "//@", 3) == 0  ? " class=\"claim\""
                        : strncmp(start, "//", 2) == 0 ? " class=\"quiet\""
                                                       : "";
    emit(out, "<td%s>%m</td></tr>\n", class, line);
}

void html_excerpt(const char *source, uint64_t first, uint64_t last, uint64_t marked, Text *out) {
    Text line = {0};
    text_add(out, "<div class=\"scroll excerpt\"><table class=\"source\">\n");
    for (uint64_t number = 1; *source && number <= last; number++) {
        source = take_line(source, &line);
        if (number >= first) {
            emit(out, "<tr%s><th>%u</th>", number == marked ? " class=\"missed\"" : "", number);
            add_code(text_string(&line), out);
        }
    }
    text_add(out, "</table></div>\n");
    text_free(&line);
}

static uint64_t cell_of(const cJSON *row, int index) {
    return count_in(cJSON_GetArrayItem(row, index));
}

/* Rows are in the order of their lines. This moves on to the next for this line, if there is one.
 */
static const cJSON *take_row(const cJSON **rows, uint64_t line) {
    while (*rows && cell_of(*rows, 0) < line) {
        *rows = (*rows)->next;
    }
    const cJSON *row = *rows && cell_of(*rows, 0) == line ? *rows : NULL;
    *rows = row ? row->next : *rows;
    return row;
}

/* What is left untested of the line's conditions, or nothing. */
static const char *untested_way(const cJSON **branches, uint64_t line) {
    const char *way = "";
    for (const cJSON *row; (row = take_row(branches, line));) {
        if (!cell_of(row, 1) || !cell_of(row, 2)) {
            way = cell_of(row, 1) ? "never false" : cell_of(row, 2) ? "never true" : "not reached";
        }
    }
    return way;
}

static void add_lines(const Covered *covered, Text *out) {
    const char *source = text_of(covered->contract, "source");
    const cJSON *lines = first_of(covered->contract, "lines");
    const cJSON *branches = first_of(covered->contract, "branches");
    Text line = {0};
    for (uint64_t number = 1; *source; number++) {
        source = take_line(source, &line);
        const cJSON *row = take_row(&lines, number);
        const char *way = untested_way(&branches, number);
        bool missed = row && cell_of(row, 1) == 0;
        const char *class = missed ? "missed" : *way ? "partial" : row ? "run" : NULL;
        emit(out, "<tr id=\"c%u-%u\"", (uint64_t)covered->number, number);
        emit(out, class ? " class=\"%s\">" : ">", class);
        emit(out, "<th>%u</th><th>%s%s%s</th>", number, missed ? "" : way,
             row && *way && !missed ? " · " : "", row ? grouped(cell_of(row, 1)).text : "");
        add_code(text_string(&line), out);
    }
    text_free(&line);
}

void html_place(const cJSON *place, const Subject *subject, Text *out) {
    Text text = {0};
    describe_place(place, &text);
    if (subject->covered && count_of(place, "line") &&
        has_text(place, "file", text_of(member_of(subject->entry, "contract"), "file"))) {
        emit(out, "<a href=\"#c%u-%u\"><code>%m</code></a>", (uint64_t)subject->covered->number,
             count_of(place, "line"), text.items);
    } else {
        emit(out, "<code class=\"quiet\">%m</code>", text.items);
    }
    text_free(&text);
}

void html_contract(const Covered *covered, bool open, Text *out) {
    emit(out,
         "<details class=\"contract\"%s><summary><span class=\"what\"><b>%m</b> "
         "<code>%m</code></span>",
         open ? " open" : "", text_of(covered->contract, "name"), covered->file);
    html_share(covered->lines, "lines", out);
    html_share(covered->branches, "branches", out);
    emit(out, "</summary>\n<div class=\"scroll\"><table class=\"source\">\n");
    add_lines(covered, out);
    text_add(out, "</table></div></details>\n");
}
