/* `csv.from` and `chain.batch_insert_txn`: a table with one call in each row. */
#include <string.h>
#include <strings.h>

#include "checker/input/files.h"
#include "checker/input/literals.h"
#include "checker/input/script/csv.h"
#include "checker/input/script/prdts.h"

enum { CONTRACT, FUNCTION, SENDER, PARAMETERS, COLUMNS };

static const char *const HEADINGS[COLUMNS] = {"contract_name", "contract_function", "sender",
                                              "parameters"};

bool prdts_read_batch(Script *script, Position at, const char *name) {
    Lexer *lexer = &script->lexer;
    if (!expect_text(lexer, ".") || !take_keyword(lexer, "from") || !expect_text(lexer, "(")) {
        return false;
    }
    Position path_at = lexer->next.at;
    const char *path = take_path(lexer, (const char *const[]){".csv", NULL});
    const Source *table =
        path ? source_read_beside(&script->scratch, lexer->source, path_at, path, lexer->error)
             : NULL;
    script_bind(script, at, (Binding){.name = name, .table = table});
    return table && expect_text(lexer, ")");
}

/* The first such column from `start` on, or the number of columns. */
static size_t column_named(const Csv *csv, const char *heading, size_t start) {
    while (start < csv->fields.count && strcasecmp(csv->fields.items[start].text, heading) != 0) {
        start++;
    }
    return start;
}

static int score_headings(const Csv *csv) {
    int named = 0;
    for (size_t i = 0; i < COLUMNS; i++) {
        named += column_named(csv, HEADINGS[i], 0) < csv->fields.count;
    }
    return named;
}

static bool refuse_heading(const Csv *csv, const char *missing, Diagnostic *error) {
    for (size_t i = 0; i < csv->fields.count; i++) {
        const CsvField *field = &csv->fields.items[i];
        Hint hint = word_hint(missing, field->text);
        if (*hint.text) {
            return diagnose(error, csv->source, field->at, "unknown column '%s'%s", field->text,
                            hint.text);
        }
    }
    return diagnose(error, csv->source, csv->fields.items[0].at, "the headings have no column '%s'",
                    missing);
}

static bool find_columns(Csv *csv, size_t *columns, Diagnostic *error) {
    if (!csv_find_headings(csv, score_headings) && !csv_next_row(csv)) {
        return diagnose(error, csv->source, 0, "the file is empty");
    }
    for (size_t i = 0; i < COLUMNS; i++) {
        columns[i] = column_named(csv, HEADINGS[i], 0);
        if (columns[i] == csv->fields.count) {
            return refuse_heading(csv, HEADINGS[i], error);
        }
        size_t again = column_named(csv, HEADINGS[i], columns[i] + 1);
        if (again < csv->fields.count) {
            return diagnose(error, csv->source, csv->fields.items[again].at,
                            "there are two columns '%s'", HEADINGS[i]);
        }
    }
    return csv_row_is_whole(csv, error);
}

/* Parses the row as the statement that it spells. Its terms and text last only that long. */
static bool send_statement(Script *script, const Text *statement, Arena *row) {
    Lexer *lexer = &script->lexer;
    Lexer outer = *lexer;
    lexer->source = source_from_text(row, "", statement->items, statement->count);
    lexer->arena = row;
    lexer->comments = NULL;
    lexer_start(lexer, 0, (Position)lexer->source->length);
    bool valid = prdts_call(script) &&
                 (lexer->next.kind == LEXEME_END || lexer_unexpected(lexer, "the end of the row"));
    *lexer = outer;
    return valid;
}

static bool send_row(Script *script, Csv *csv, const size_t *columns) {
    Diagnostic *error = script->lexer.error;
    Position at = csv->fields.items[0].at;
    const char *cells[COLUMNS];
    for (size_t i = 0; i < COLUMNS; i++) {
        if (columns[i] >= csv->fields.count) {
            return diagnose(error, csv->source, at, "this row has no '%s'", HEADINGS[i]);
        }
        cells[i] = csv->fields.items[columns[i]].text;
    }
    Text statement = {0};
    text_format(&statement, "%s.%s %s%s %s", cells[CONTRACT], cells[FUNCTION],
                strchr("@#", *cells[SENDER]) ? "" : "@", cells[SENDER], cells[PARAMETERS]);
    bool valid = send_statement(script, &statement, &csv->texts);
    text_free(&statement);
    return valid || diagnose(error, csv->source, at, "%s", error->message);
}

bool prdts_send_batch(Script *script) {
    Lexer *lexer = &script->lexer;
    Position at = lexer->next.at;
    const char *name = take_word(lexer, "the name of a table");
    const Binding *binding = name ? script_lookup(script, at, name) : NULL;
    if (!binding) {
        return false;
    }
    if (!binding->table) {
        return lexer_fail(lexer, at, "'%s' is not a table from csv.from", name);
    }
    size_t first = script->pending.count;
    size_t columns[COLUMNS] = {0};
    Csv csv = {.source = binding->table};
    bool valid = find_columns(&csv, columns, lexer->error);
    while (valid && csv_next_row(&csv)) {
        valid = csv_row_is_whole(&csv, lexer->error) && send_row(script, &csv, columns);
    }
    for (size_t i = first; i < script->pending.count; i++) {
        script->pending.items[i].at = at;
    }
    csv_free(&csv);
    return valid;
}
