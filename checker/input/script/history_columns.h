/* Which columns of a history hold the sender and the recipient. */
#ifndef CHECKER_INPUT_SCRIPT_HISTORY_COLUMNS_H
#define CHECKER_INPUT_SCRIPT_HISTORY_COLUMNS_H

#include "checker/input/script/csv.h"

typedef struct {
    size_t sender, recipient;
    size_t width;      /* of the row of headings */
    const char *doubt; /* a note for the user, if no heading says which is which; or NULL */
} HistoryColumns;

/* Reads a new Csv up to its first transfer. */
bool history_find_columns(Csv *csv, HistoryColumns *out, Diagnostic *error);

/* False, with the error set, if the last row's fields may not stand under their headings. */
bool history_row_fits(const Csv *csv, const HistoryColumns *columns, Diagnostic *error);

#endif
