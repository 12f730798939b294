#include "lang/base/decode.h"

#include <string.h>

#include "lang/base/utf8.h"

enum { BYTE_ORDER_MARK = 0xfeff, FEWEST_ASCII = 8 };

typedef struct {
    const char *bytes;
    size_t size, at;
    unsigned unit; /* bytes in a code unit: 1, 2 or 4 */
    bool big_endian;
} Reader;

/* Just enough of a lexer to know whether a byte is inside a literal. */
typedef struct {
    uint32_t quote; /* that opened the literal, or 0 */
    uint32_t previous;
    bool line_comment, block_comment;
} Context;

static bool starts_with(const Reader *reader, const char *mark, size_t size) {
    return reader->size >= size && memcmp(reader->bytes, mark, size) == 0;
}

/* Without a mark, UTF-16 shows by the zero half of each ASCII character. Some Chinese characters
 * have a zero in the other half, but no character looks like a line end with its bytes swapped. */
static void sniff_utf16(Reader *reader) {
    size_t pairs = reader->size % 2 ? 0 : reader->size / 2;
    size_t ascii[2] = {0}; /* if little-endian, and if big-endian */
    size_t line_ends[2] = {0};
    for (size_t i = 0; i < pairs; i++) {
        const char *unit = reader->bytes + 2 * i;
        if ((unit[0] == 0) != (unit[1] == 0)) {
            bool big = unit[0] == 0;
            ascii[big]++;
            line_ends[big] += unit[big] == '\n' || unit[big] == '\r';
        }
    }
    bool big = line_ends[0] != line_ends[1] ? line_ends[1] > line_ends[0] : ascii[1] > ascii[0];
    bool by_lines = line_ends[big] > 0 && line_ends[!big] == 0 && ascii[big] >= FEWEST_ASCII;
    bool many = ascii[big] * 2 > pairs || (ascii[big] >= FEWEST_ASCII && ascii[big] * 50 > pairs);
    if (by_lines || (many && ascii[big] > 2 * ascii[!big])) {
        reader->unit = 2;
        reader->big_endian = big;
    }
}

static Reader reader_of(const char *bytes, size_t size) {
    Reader reader = {.bytes = bytes, .size = size, .unit = 1};
    if (starts_with(&reader, "\xff\xfe\0\0", 4) || starts_with(&reader, "\0\0\xfe\xff", 4)) {
        reader.unit = 4;
        reader.big_endian = bytes[0] == 0;
    } else if (starts_with(&reader, "\xff\xfe", 2) || starts_with(&reader, "\xfe\xff", 2)) {
        reader.unit = 2;
        reader.big_endian = bytes[0] == '\xfe';
    } else {
        sniff_utf16(&reader);
    }
    return reader;
}

static uint32_t read_unit(Reader *reader) {
    if (reader->size - reader->at < reader->unit) {
        reader->at = reader->size;
        return REPLACEMENT_CHARACTER;
    }
    uint32_t value = 0;
    for (unsigned i = 0; i < reader->unit; i++) {
        unsigned place = reader->big_endian ? i : reader->unit - 1 - i;
        value = value << 8 | (unsigned char)reader->bytes[reader->at + place];
    }
    reader->at += reader->unit;
    return value;
}

static uint32_t read_wide(Reader *reader) {
    uint32_t value = read_unit(reader);
    if (reader->unit == 2 && value >= 0xd800 && value < 0xdc00) {
        Reader ahead = *reader;
        uint32_t low = read_unit(&ahead);
        if (low >= 0xdc00 && low < 0xe000) {
            *reader = ahead;
            return 0x10000 + ((value - 0xd800) << 10) + (low - 0xdc00);
        }
    }
    return (value >= 0xd800 && value < 0xe000) || value > 0x10ffff ? REPLACEMENT_CHARACTER : value;
}

static uint32_t stray_byte(unsigned char byte, const Context *context) {
    static const uint32_t curly_quotes[] = {0x2018, 0x2019, 0x201c, 0x201d};
    if (context->quote) {
        return REPLACEMENT_CHARACTER;
    }
    if (byte >= 0x91 && byte <= 0x94) {
        return curly_quotes[byte - 0x91];
    }
    return byte == 0xa0 ? byte : REPLACEMENT_CHARACTER;
}

/* The second byte of a GBK character may be a backslash. Inside quotes it would pair with the one
 * that starts a real escape, and a `\n` that ends a comment in a scenario's `source` would be lost.
 */
static bool at_trailing_backslash(const Reader *reader, const Context *context) {
    const char *next = reader->bytes + reader->at;
    return context->quote && reader->size - reader->at >= 2 && next[0] == '\\' &&
           !strchr("\"/bfnrtu", next[1]);
}

static uint32_t read_character(Reader *reader, const Context *context) {
    if (reader->unit > 1) {
        return read_wide(reader);
    }
    unsigned char byte = (unsigned char)reader->bytes[reader->at];
    uint32_t character = byte;
    size_t size = 1;
    if (byte >= 0x80) {
        size = utf8_decode(reader->bytes + reader->at, reader->size - reader->at, &character);
    }
    reader->at += size ? size : 1;
    reader->at += size == 0 && at_trailing_backslash(reader, context);
    return size ? character : stray_byte(byte, context);
}

static void follow(Context *context, uint32_t character) {
    uint32_t previous = context->previous;
    context->previous = character;
    if (context->block_comment) {
        if (previous == '*' && character == '/') {
            *context = (Context){0};
        }
    } else if (context->quote && previous == '\\' && !context->line_comment) {
        context->previous = 0;
    } else if (character == '\n') {
        *context = (Context){0};
    } else if (context->quote) {
        context->quote = character == context->quote ? 0 : context->quote;
    } else if (character == '"' || character == '\'') {
        context->quote = character;
    } else if (previous == '/' && character == '/') {
        context->line_comment = true;
    } else if (previous == '/' && character == '*' && !context->line_comment) {
        *context = (Context){.block_comment = true};
    }
}

/* With no `text` to fill, it only measures. */
static DecodedText transcode(Reader reader, char *text) {
    DecodedText out = {.text = text, .first_nul = SIZE_MAX};
    Context context = {0};
    bool after_return = false;
    while (reader.at < reader.size) {
        uint32_t character = 0;
        out.was_not_utf8 |= reader.unit > 1 || !utf8_decode(reader.bytes + reader.at,
                                                            reader.size - reader.at, &character);
        character = read_character(&reader, &context);
        out.had_returns |= character == '\r';
        bool dropped = (character == '\n' && after_return) ||
                       (character == BYTE_ORDER_MARK && out.length == 0);
        after_return = character == '\r';
        if (dropped) {
            continue;
        }
        if (character == '\r') {
            character = '\n';
        } else if (character == 0) {
            character = REPLACEMENT_CHARACTER;
            out.first_nul = out.first_nul == SIZE_MAX ? out.length : out.first_nul;
        }
        follow(&context, character);
        char unused[UTF8_MAX_BYTES];
        out.length += utf8_encode(character, text ? text + out.length : unused);
    }
    return out;
}

static bool is_plain_ascii(const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if ((unsigned char)bytes[i] >= 0x80 || bytes[i] == '\r' || bytes[i] == 0) {
            return false;
        }
    }
    return true;
}

DecodedText decode_text(Arena *arena, const char *bytes, size_t size) {
    if (is_plain_ascii(bytes, size)) {
        return (DecodedText){arena_text(arena, bytes, size), size, .first_nul = SIZE_MAX};
    }
    Reader reader = reader_of(bytes, size);
    return transcode(reader, arena_allocate(arena, transcode(reader, NULL).length + 1, 1));
}
