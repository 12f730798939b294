/* What scenarios, scripts and property lines do alike about the characters that editors slip into
 * them. */
#ifndef CHECKER_INPUT_CHARACTERS_H
#define CHECKER_INPUT_CHARACTERS_H

#include "lang/base/diagnostic.h"
#include "lang/base/utf8.h"

#define NOT_UTF8_MESSAGE "this character is not UTF-8; save the file as UTF-8"
#define CURLY_QUOTE_MESSAGE "a curly quote, as word processors type: use the straight quote \""
#define DECIMAL_COMMA_MESSAGE                                                                      \
    "a decimal comma or a thousands separator: write a whole number in digits alone"

/* These look at the start of a terminated text. */
bool is_curly_quote(const char *text);
bool is_typographic_dash(const char *text);

/* A comma with a digit on each side. */
bool is_decimal_comma(const Source *source, Position at);

static inline bool is_word_character(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

/* "expected WANTED, but found ...", or the likelier cause. Returns false. */
bool diagnose_unexpected(Diagnostic *error, const Source *source, Position at, const char *wanted);

#endif
