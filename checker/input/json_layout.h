/* Lays out JSON for people: cJSON's own printer gives either one line or a line for every value. */
#ifndef CHECKER_INPUT_JSON_LAYOUT_H
#define CHECKER_INPUT_JSON_LAYOUT_H

#include <cJSON.h>

#include "lang/base/text.h"

/* Writes a value that starts on a line indented by `indent` spaces. A list or an object is broken
 * over lines only if it is too long for one, and only in its first `levels` levels. */
void json_lay_out(const cJSON *value, unsigned indent, unsigned levels, Text *out);

#endif
