/* Writing JSON. */
#ifndef CHECKER_RESULT_JSON_H
#define CHECKER_RESULT_JSON_H

#include <cJSON.h>
#include <stdint.h>

#include "lang/base/text.h"

/* A number with all its digits, which a double would lose. */
cJSON *json_count(uint64_t count);
void json_add_count(cJSON *object, const char *name, uint64_t count);

/* Bytes that are not UTF-8, as a file name may have, become U+FFFD. */
void json_add_text(cJSON *object, const char *name, const char *text);

/* Relative to the working directory, so that a result says nothing about the machine. */
void json_add_path(cJSON *object, const char *name, const char *path);

/* Indented, with a final newline. */
void json_write(const cJSON *document, Text *out);

/* For a document that is written in pieces: a value that starts on a line with this indent, and an
 * outermost object up to the end of its last member. */
void json_write_nested(const cJSON *item, int indent, Text *out);
void json_write_unclosed(const cJSON *object, Text *out);

#endif
