/* Reading and writing UTF-8, and showing it safely on a terminal. */
#ifndef LANG_BASE_UTF8_H
#define LANG_BASE_UTF8_H

#include <stdbool.h>
#include <stdint.h>

#include "lang/base/text.h"

#define REPLACEMENT_TEXT "\xef\xbf\xbd"

enum { REPLACEMENT_CHARACTER = 0xfffd, UTF8_MAX_BYTES = 4 };

static inline bool utf8_is_continuation(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* How many bytes the first character takes, or 0 if the text does not start with one. */
size_t utf8_decode(const char *text, size_t length, uint32_t *character);
size_t utf8_encode(uint32_t character, char out[UTF8_MAX_BYTES]);

/* The bytes of the no-break or other non-ASCII space that a terminated text starts with, or 0.
 * Editors and web pages leave these behind, and every kind of input takes them for white space. */
size_t wide_space_length(const char *text);

/* The columns that a character takes on a terminal: 0, 1 or 2, whatever the locale. */
unsigned utf8_width(uint32_t character);

/* Appends text from the input, with U+FFFD for each stray byte and for each character, other than
 * a tab, that could move the cursor or reorder the line. */
void utf8_append_printable(Text *out, const char *text, size_t length);

#endif
