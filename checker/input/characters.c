/* Recognises look-alike characters, and describes an unexpected one. */
#include "checker/input/characters.h"

#include <string.h>

#include "checker/input/number.h"
#include "lang/base/utf8.h"

enum { MAX_QUOTED = 40 };

static size_t decode(const char *text, uint32_t *code) {
    *code = 0;
    return utf8_decode(text, strnlen(text, 4), code);
}

size_t wide_space_length(const char *text) {
    uint32_t code = 0;
    size_t size = decode(text, &code);
    bool is_space = code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x202f ||
                    code == 0x205f || code == 0x3000 || code == 0xfeff;
    return is_space ? size : 0;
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
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2015)) {
        return diagnose(error, source, at, "a typographic dash: use the minus sign -");
    }
    if (code > 0xff00 && code <= 0xff5e) {
        return diagnose(error, source, at, "a full-width character: use the plain '%c'",
                        (int)(code - 0xff00 + ' '));
    }
    if (code == REPLACEMENT_CHARACTER) {
        return diagnose(error, source, at, "this character is not UTF-8; save the file as UTF-8");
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
