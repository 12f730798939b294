#include "lang/base/utf8.h"

#include <string.h>

typedef struct {
    uint32_t first, last;
} Range;

static bool within(uint32_t character, const Range *ranges, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (character >= ranges[i].first && character <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

size_t utf8_decode(const char *text, size_t length, uint32_t *character) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (length == 0) {
        return 0;
    }
    uint32_t value = (unsigned char)text[0];
    if (value < 0x80) {
        *character = value;
        return 1;
    }
    size_t size = 2U + (value >= 0xe0) + (value >= 0xf0);
    if (value < 0xc0 || value >= 0xf8 || size > length) {
        return 0;
    }
    value &= 0x7fU >> size;
    for (size_t i = 1; i < size; i++) {
        if (!utf8_is_continuation(text[i])) {
            return 0;
        }
        value = value << 6 | ((unsigned char)text[i] & 0x3fU);
    }
    if (value < least[size] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff)) {
        return 0;
    }
    *character = value;
    return size;
}

size_t utf8_encode(uint32_t character, char out[UTF8_MAX_BYTES]) {
    if (character < 0x80) {
        out[0] = (char)character;
        return 1;
    }
    size_t size = 2U + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = size - 1; i > 0; i--) {
        out[i] = (char)(0x80 | (character & 0x3f));
        character >>= 6;
    }
    out[0] = (char)((0xf00U >> size & 0xf0) | character);
    return size;
}

size_t wide_space_length(const char *text) {
    static const Range spaces[] = {{0xa0, 0xa0},     {0x2000, 0x200b}, {0x202f, 0x202f},
                                   {0x205f, 0x205f}, {0x3000, 0x3000}, {0xfeff, 0xfeff}};
    if (!(*text & 0x80)) {
        return 0;
    }
    uint32_t character = 0;
    size_t size = utf8_decode(text, strnlen(text, UTF8_MAX_BYTES), &character);
    return within(character, spaces, COUNT_OF(spaces)) ? size : 0;
}

unsigned utf8_width(uint32_t character) {
    static const Range combining[] = {{0x300, 0x36f},   {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff},
                                      {0x20d0, 0x20ff}, {0xfe00, 0xfe0f}, {0xfe20, 0xfe2f}};
    static const Range wide[] = {{0x1100, 0x115f}, {0x2e80, 0xa4cf},   {0xac00, 0xd7a3},
                                 {0xf900, 0xfaff}, {0xfe30, 0xfe6f},   {0xff00, 0xff60},
                                 {0xffe0, 0xffe6}, {0x1f300, 0x1faff}, {0x20000, 0x3fffd}};
    if (within(character, combining, COUNT_OF(combining))) {
        return 0;
    }
    return within(character, wide, COUNT_OF(wide)) ? 2 : 1;
}

static bool is_printable(uint32_t character) {
    static const Range controls[] = {{0x00, 0x08},     {0x0a, 0x1f},     {0x7f, 0x9f},
                                     {0x61c, 0x61c},   {0x200b, 0x200f}, {0x2028, 0x202e},
                                     {0x2060, 0x206f}, {0xfeff, 0xfeff}};
    return !within(character, controls, COUNT_OF(controls));
}

void utf8_append_printable(Text *out, const char *text, size_t length) {
    for (size_t at = 0; at < length;) {
        uint32_t character = 0;
        size_t size = utf8_decode(text + at, length - at, &character);
        if (size && is_printable(character)) {
            text_append(out, text + at, size);
        } else {
            text_add(out, REPLACEMENT_TEXT);
        }
        at += size ? size : 1;
    }
}
