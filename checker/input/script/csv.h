/* Rows of a CSV file, as spreadsheets save them: fields may be quoted, and are separated by
 * whichever of a comma, a semicolon and a tab comes first in the file. */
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
} Csv;

/* Passes over rows that hold nothing. False at the end of the file. */
bool csv_next_row(Csv *csv);
void csv_free(Csv *csv);

#endif
