/* Rows of a CSV file, as spreadsheets save them: fields may be quoted, and are separated by commas,
 * semicolons or tabs, and title rows may stand above the headings. */
#ifndef CHECKER_INPUT_SCRIPT_CSV_H
#define CHECKER_INPUT_SCRIPT_CSV_H

#include "lang/base/diagnostic.h"

typedef struct {
    const char *text; /* without its quotes and the spaces around it */
    Position at;
} CsvField;

/* Start with only `source` set. */
typedef struct {
    const Source *source;
    Position next;
    char separator;
    VEC(CsvField) fields; /* of the last row, until the next is read */
    Arena texts;
    const char *open_quote; /* in the source: one that swallowed the rest of it; or NULL */
} Csv;

/* How well the last row fits as the headings: 0 for not at all, or CSV_DATA if it is data. */
typedef int HeadingScore(const Csv *csv);
enum { CSV_DATA = -1 };

/* Call it first. It reads up to the row that fits best, under whichever separator. If none fits, it
 * returns false and has read nothing. */
bool csv_find_headings(Csv *csv, HeadingScore *score);

/* Passes over rows that hold nothing. False at the end of the file. */
bool csv_next_row(Csv *csv);

/* False, with the error set, if the last row has a quote that is never closed. */
bool csv_row_is_whole(const Csv *csv, Diagnostic *error);

/* The fields of the last row, up to the last that holds something. */
size_t csv_row_width(const Csv *csv);

void csv_free(Csv *csv);

#endif
