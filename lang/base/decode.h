/* From the bytes of a file, however it was saved, to UTF-8 with lines ended by \n.
 *
 * A byte that is not UTF-8 becomes U+FFFD, which a comment may hold and a literal may not. So
 * comments in Windows-1252 or GBK work, and no literal's bytes are guessed. A GBK trail byte that
 * looks like ASCII stays, since none can end a comment; but inside quotes, a backslash goes
 * unless it starts an escape. Outside quotes, Windows-1252's
 * no-break space and curly quotes become the characters that they stand for. */
#ifndef LANG_BASE_DECODE_H
#define LANG_BASE_DECODE_H

#include <stdbool.h>
#include <stdint.h>

#include "lang/base/arena.h"

typedef struct {
    char *text; /* terminated; the arena owns it */
    size_t length;
    size_t first_nul; /* where the first NUL became U+FFFD, or SIZE_MAX */
    bool was_not_utf8, had_returns;
} DecodedText;

DecodedText decode_text(Arena *arena, const char *bytes, size_t size);

#endif
