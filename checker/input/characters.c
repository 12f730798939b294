/* Recognises look-alike characters, and describes an unexpected one. */
#include "checker/input/characters.h"

#include <string.h>

#include "checker/input/number.h"

enum { MAX_QUOTED = 40 };

static size_t decode(const char *text, uint32_t *code) {
    *code = 0;
    return utf8_decode(text, strnlen(text, 4), code);
}

bool is_curly_quote(const char *text) {
    uint32_t code = 0;
    decode(text, &code);
    return (code >= 0x2018 && code <= 0x201f) || code == 0xab || code == 0xbb;
}

bool is_decimal_comma(const Source *source, Position at) {
    const char *text = source->text + at;
    return at > 0 && *text == ',' && is_digit(text[-1]) && is_digit(text[1]);
}

bool is_typographic_dash(const char *text) {
    uint32_t code = 0;
    decode(text, &code);
    return code == 0x2212 || (code >= 0x2010 && code <= 0x2015);
}

bool diagnose_unexpected(Diagnostic *error, const Source *source, Position at, const char *wanted) {
    const char *text = source->text + at;
    if (is_curly_quote(text)) {
        return diagnose(error, source, at, CURLY_QUOTE_MESSAGE);
    }
    if (is_decimal_comma(source, at) || (at > 0 && is_decimal_comma(source, at - 1))) {
        return diagnose(error, source, *text == ',' ? at : at - 1, DECIMAL_COMMA_MESSAGE);
    }
    if (*text == '\0' || *text == '\n') {
        return diagnose(error, source, at, "expected %s, but the %s ends here", wanted,
                        *text ? "line" : "file");
    }
    uint32_t code = 0;
    decode(text, &code);
    if (is_typographic_dash(text)) {
        return diagnose(error, source, at, "a typographic dash: use the minus sign -");
    }
    if (code > 0xff00 && code <= 0xff5e) {
        return diagnose(error, source, at, "a full-width character: use the plain '%c'",
                        (int)(code - 0xff00 + ' '));
    }
    if (code == REPLACEMENT_CHARACTER) {
        return diagnose(error, source, at, NOT_UTF8_MESSAGE);
    }
    if (code < ' ' || code > '~') {
        return diagnose(error, source, at, "expected %s, but found the character U+%04X", wanted,
                        code);
    }
    int length = 1;
    while (length < MAX_QUOTED && is_word_character(*text) && is_word_character(text[length])) {
        length++;
    }
    return diagnose(error, source, at, "expected %s, but found '%.*s'", wanted, length, text);
}
