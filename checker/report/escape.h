/* Text from outside, made harmless for each format. In all of them U+FFFD stands for a character
 * that XML forbids, or that could hide or reorder what is around it. */
#ifndef CHECKER_REPORT_ESCAPE_H
#define CHECKER_REPORT_ESCAPE_H

#include <stdbool.h>
#include <stdint.h>

#include "lang/base/text.h"

/* Only that. The first puts a space for a tab or a line's end, and the second keeps both. */
void escape_line(Text *out, const char *text);
void escape_lines(Text *out, const char *text);

/* For HTML and XML, as content or between double quotes. */
void escape_markup(Text *out, const char *text);

/* Markdown: a code span that is safe in a table, and a code block. */
void escape_code(Text *out, const char *text);
void escape_code_block(Text *out, const char *text);

/* Appends a path without its "." and "folder/.." steps, so that one file has one name. */
void tidy_path(Text *out, const char *path);

/* A path as a relative URI reference. */
void escape_uri(Text *out, const char *path);

/* Such as 1,234,567. */
typedef struct {
    char text[28];
} Grouped;
Grouped grouped(uint64_t count);

/* Like printf, with %s for the program's own text, %m for text to escape as markup, %c for text to
 * show as Markdown code, %u for a uint64_t, %g for one with its digits grouped, and %d for an int.
 */
void emit(Text *out, const char *format, ...);

#endif
