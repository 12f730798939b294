/* Splits CSV text into rows and fields. */
#include "checker/input/script/csv.h"

#include <string.h>

#include "checker/input/characters.h"

enum { MAX_FIELDS = 1024 }; /* later ones are dropped */
enum { MAX_TITLE_ROWS = 50 };

static size_t space_length(const Csv *csv, const char *text) {
    return *text == ' ' || (*text == '\t' && csv->separator != '\t') ? 1 : wide_space_length(text);
}

static void read_field(Csv *csv, Text *content) {
    const char *text = csv->source->text;
    while (space_length(csv, text + csv->next)) {
        csv->next += (Position)space_length(csv, text + csv->next);
    }
    Position start = csv->next;
    bool is_quoted = text[start] == '"';
    bool in_quotes = false;
    size_t kept = 0;
    text_clear(content);
    for (char c = text[start]; c && (in_quotes || (c != csv->separator && c != '\n'));
         c = text[csv->next]) {
        size_t spaces = in_quotes ? 0 : space_length(csv, text + csv->next);
        if (is_quoted && c == '"' && !(in_quotes && text[csv->next + 1] == '"')) {
            in_quotes = !in_quotes;
            csv->next++;
            continue;
        }
        size_t length = spaces ? spaces : 1;
        text_append(content, text + csv->next, length);
        csv->next += (Position)length + (in_quotes && c == '"');
        kept = spaces ? kept : content->count;
    }
    csv->open_quote = in_quotes ? text + start : csv->open_quote;
    if (csv->fields.count < MAX_FIELDS) {
        vec_push(&csv->fields, (CsvField){arena_text(&csv->texts, content->items, kept), start});
    }
}

/* From Excel's `sep=;` line, or else the first row. Tabs may also just pad a row. */
static void find_separator(Csv *csv) {
    const char *text = csv->source->text;
    if (strncmp(text, "sep=", 4) == 0 && text[4] && text[5] == '\n') {
        csv->separator = text[4];
        csv->next = 6;
        return;
    }
    text += strspn(text, " \t\n");
    const char *mark = text + strcspn(text, ",;\n");
    if (*mark != ',' && *mark != ';') {
        mark = strpbrk(text, ",;\t");
    }
    csv->separator = *(mark ? mark : ",");
}

bool csv_next_row(Csv *csv) {
    const char *text = csv->source->text;
    Text content = {0};
    csv->open_quote = NULL;
    bool has_content = false;
    while (!has_content && text[csv->next]) {
        csv->fields.count = 0;
        arena_reset(&csv->texts);
        char end = '\0';
        do {
            read_field(csv, &content);
            has_content |= *csv->fields.items[csv->fields.count - 1].text != '\0';
            end = text[csv->next];
            csv->next += end != '\0';
        } while (end == csv->separator);
    }
    text_free(&content);
    return has_content;
}

typedef struct {
    int score;
    char separator;
    Position at;
} Candidate;

/* A tab that stands beside a comma or a semicolon is no separator. */
static bool is_padded_with_tabs(const Csv *csv) {
    for (size_t i = 0; csv->separator == '\t' && i < csv->fields.count; i++) {
        const char *text = csv->fields.items[i].text;
        if (*text && (strchr(",;", *text) || strchr(",;", text[strlen(text) - 1]))) {
            return true;
        }
    }
    return false;
}

static void score_rows(Csv *csv, HeadingScore *score, Candidate *best) {
    Position at = csv->next;
    int fit = 0;
    for (int row = 0; row <= MAX_TITLE_ROWS && fit != CSV_DATA && csv_next_row(csv); row++) {
        fit = is_padded_with_tabs(csv) ? 0 : score(csv);
        *best = fit > best->score ? (Candidate){fit, csv->separator, at} : *best;
        at = csv->next;
    }
}

/* A title may hold a comma where the rows have semicolons, so the first row is only a guess. */
bool csv_find_headings(Csv *csv, HeadingScore *score) {
    find_separator(csv);
    Position start = csv->next;
    Candidate best = {0, csv->separator, start};
    char separators[] = {csv->separator, ',', ';', '\t'};
    for (size_t i = 0; i < (start ? 1 : COUNT_OF(separators)); i++) {
        csv->separator = separators[i];
        csv->next = start;
        score_rows(csv, score, &best);
    }
    csv->separator = best.separator;
    csv->next = best.at;
    return best.score > 0 && csv_next_row(csv);
}

bool csv_row_is_whole(const Csv *csv, Diagnostic *error) {
    return !csv->open_quote ||
           diagnose(error, csv->source, (Position)(csv->open_quote - csv->source->text),
                    "this quote is never closed, so the rows after it would be lost");
}

size_t csv_row_width(const Csv *csv) {
    size_t width = csv->fields.count;
    while (width > 0 && !*csv->fields.items[width - 1].text) {
        width--;
    }
    return width;
}

void csv_free(Csv *csv) {
    vec_free(&csv->fields);
    arena_free(&csv->texts);
}
