/* The first pass over JSON text: it finds what cJSON would let through or would refuse without
 * saying why, and it notes where each value starts. */
#ifndef CHECKER_INPUT_JSON_SCAN_H
#define CHECKER_INPUT_JSON_SCAN_H

#include "lang/base/diagnostic.h"

typedef struct {
    VEC(Position) starts; /* of the values, each before its children */
} JsonScan;

bool json_scan(const Source *source, JsonScan *out, Diagnostic *error);
void json_scan_free(JsonScan *scan); /* even after an error */

#endif
