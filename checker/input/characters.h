/* What scenarios and scripts do alike about the characters that editors slip into them. */
#ifndef CHECKER_INPUT_CHARACTERS_H
#define CHECKER_INPUT_CHARACTERS_H

#include "lang/base/diagnostic.h"

#define CURLY_QUOTE_MESSAGE "a curly quote, as word processors type: use the straight quote \""
#define DECIMAL_COMMA_MESSAGE                                                                      \
    "a decimal comma or a thousands separator: write a whole number in digits alone"

/* These look at the start of a terminated text. */
size_t wide_space_length(const char *text); /* of a no-break or other non-ASCII space, or 0 */
bool is_curly_quote(const char *text);

/* A comma with a digit on each side. */
bool is_decimal_comma(const Source *source, Position at);

static inline bool is_word_character(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

/* "expected WANTED, but found ...", or the likelier cause. Returns false. */
bool diagnose_unexpected(Diagnostic *error, const Source *source, Position at, const char *wanted);

#endif
