/* Input text, and places in it. Every file is read here. */
#ifndef LANG_BASE_SOURCE_H
#define LANG_BASE_SOURCE_H

#include <stdbool.h>
#include <stdint.h>

#include "lang/base/arena.h"

typedef uint32_t Position; /* a byte offset into Source.text */

typedef struct {
    unsigned line, column; /* from 1; a column counts characters */
} LineColumn;

typedef struct {
    const char *path;
    const char *text; /* UTF-8, lines ended by \n, terminated, with no NUL inside */
    size_t length;
    const LineColumn *milestones;   /* at even steps through the text, for source_locate() */
    unsigned host_line;             /* of the string in another file that holds this text, or 0 */
    bool was_not_utf8, had_returns; /* before it was decoded */
} Source;

struct Diagnostic;

/* The arena owns the result. NULL, with `error` set, if the file cannot be read as text.
 * decode.h says what becomes of other encodings. Text from memory may hold NULs: each is U+FFFD. */
const Source *source_read(Arena *arena, const char *path, struct Diagnostic *error);
const Source *source_from_text(Arena *arena, const char *path, const char *text, size_t length);

/* The text of a string that stands at `at` in `host`. Its path is the host's, `#` and the label. */
const Source *source_inside(Arena *arena, const Source *host, Position at, const char *label,
                            const char *text);

LineColumn source_locate(const Source *source, Position at);

#endif
