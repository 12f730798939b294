/* The shape of a result document, as docs/reference/results.md gives it. */
#ifndef CHECKER_REPORT_SHAPE_H
#define CHECKER_REPORT_SHAPE_H

#include "checker/input/json.h"

/* A copy in which every member that a report reads is of the right kind, and no number is rounded.
 * Members from later releases are carried along. NULL, with the document's error set, otherwise. */
cJSON *shape_read_result(const JsonDocument *document);

#endif
