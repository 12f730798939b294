/* From result files to the one document of a report. */
#ifndef CHECKER_REPORT_MERGE_H
#define CHECKER_REPORT_MERGE_H

#include "checker/report/members.h"

/* It depends on what the files hold, and not on their names or order. NULL, with `error` set, if
 * one cannot be read or they do not fit together. There is at least one path. If `strict`, an entry
 * with a warning does not pass. */
cJSON *merge_results(const char *const *paths, size_t count, bool strict, Diagnostics *warnings,
                     Diagnostic *error);

#endif
