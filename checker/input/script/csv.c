/* Splits CSV text into rows and fields. */
#include "checker/input/script/csv.h"

#include <string.h>

#include "checker/input/characters.h"

enum { MAX_FIELDS = 1024 }; /* later ones are dropped */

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
    if (!csv->separator) {
        find_separator(csv);
    }
    Text content = {0};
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

void csv_free(Csv *csv) {
    vec_free(&csv->fields);
    arena_free(&csv->texts);
}
