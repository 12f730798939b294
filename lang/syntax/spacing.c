/* What lies between tokens: white space, comments, and characters that do not belong. */
#include <string.h>
#include <strings.h>

#include "lang/base/suggest.h"
#include "lang/syntax/scanner.h"

uint32_t scanner_character(const Scanner *scanner, unsigned *size) {
    uint32_t point = REPLACEMENT_CHARACTER;
    *size = (unsigned)utf8_decode(scanner->source->text + scanner->at, scanner->end - scanner->at,
                                  &point);
    return point;
}

static void skip_spaces(Scanner *scanner) {
    for (;;) {
        unsigned char c = scanner_peek(scanner, 0);
        size_t size = c < 0x80 ? c == ' ' || (c >= '\t' && c <= '\r')
                               : wide_space_length(scanner->source->text + scanner->at);
        if (size == 0) {
            return;
        }
        scanner->at += (Position)size;
    }
}

static bool is_property_keyword(const char *text, size_t length) {
    static const char *const keywords[] = {"always", "settled", "allow"};
    char word[16] = {0};
    if (length < 4 || length >= sizeof word) {
        return false;
    }
    memcpy(word, text, length);
    Suggestion suggestion = suggestion_for(word);
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (strcasecmp(word, keywords[i]) == 0) {
            return true;
        }
        suggestion_offer(&suggestion, keywords[i]);
    }
    return suggestion.best && suggestion.distance <= 1;
}

static bool is_other_tools_keyword(const char *text, size_t length) {
    return (length == 9 && strncasecmp(text, "invariant", length) == 0) ||
           (length == 8 && strncasecmp(text, "property", length) == 0);
}

/* Whether `name:` comes next. */
static bool has_label(Scanner line) {
    skip_spaces(&line);
    Position start = line.at;
    while (is_word_part(scanner_peek(&line, 0))) {
        line.at++;
    }
    return line.at > start && scanner_peek(&line, 0) == ':';
}

size_t at_sign_length(const char *text) {
    static const char full_width[] = "\xef\xbc\xa0";
    return strncmp(text, full_width, strlen(full_width)) == 0 ? strlen(full_width) : *text == '@';
}

/* Whether a line of a comment reads `@always`, `@ settled` or the like, after its decoration.
 * NatSpec tags do not, and nor does a property line that is commented out. */
static bool resembles_property(Scanner line) {
    skip_spaces(&line);
    while (scanner_peek(&line, 0) == '*' || scanner_peek(&line, 0) == '!') {
        line.at++;
    }
    skip_spaces(&line);
    size_t sign = at_sign_length(line.source->text + line.at);
    if (sign == 0) {
        return false;
    }
    line.at += (Position)sign;
    skip_spaces(&line);
    unsigned length = 0;
    while (is_word_part(scanner_peek(&line, length))) {
        length++;
    }
    const char *word = line.source->text + line.at;
    line.at += length;
    return is_property_keyword(word, length) ||
           (is_other_tools_keyword(word, length) && has_label(line));
}

static Position end_of_line(const Scanner *scanner, Position end) {
    const char *text = scanner->source->text;
    const char *newline = memchr(text + scanner->at, '\n', end - scanner->at);
    return newline ? (Position)(newline - text) : end;
}

static void skip_line_comment(Scanner *scanner) {
    Scanner line = *scanner;
    line.end = end_of_line(scanner, scanner->end);
    bool marked = scanner_peek(scanner, 2) == '@';
    while (scanner_peek(&line, 0) == '/') {
        line.at++;
    }
    if (marked || resembles_property(line)) {
        vec_push(&scanner->tokens.annotations, scanner->at);
    }
    scanner->at = line.end;
}

static bool skip_block_comment(Scanner *scanner) {
    Position start = scanner->at;
    unsigned length = 2;
    while (scanner_peek(scanner, length) != '*' || scanner_peek(scanner, length + 1) != '/') {
        if (!scanner_peek(scanner, length++)) {
            return diagnose(scanner->error, scanner->source, start,
                            "this comment is never closed with */");
        }
    }
    Position close = start + length;
    Scanner line = *scanner;
    for (line.at = start + 2; line.at < close; line.at = line.end + 1) {
        line.end = end_of_line(&line, close);
        if (resembles_property(line)) {
            vec_push(&scanner->tokens.annotations, line.at == start + 2 ? start : line.at);
        }
    }
    scanner->at = close + 2;
    return true;
}

/* Whether `//@` begins a line here. The spaces before it run from `start`. */
static bool continues_property(const Scanner *scanner, Position start) {
    return scanner_peek(scanner, 1) == '/' && scanner_peek(scanner, 2) == '@' &&
           memchr(scanner->source->text + start, '\n', scanner->at - start);
}

bool scan_spacing(Scanner *scanner) {
    for (;;) {
        Position start = scanner->at;
        skip_spaces(scanner);
        if (scanner_peek(scanner, 0) != '/') {
            return true;
        }
        if (scanner->in_property && continues_property(scanner, start)) {
            scanner->at += 3;
        } else if (scanner_peek(scanner, 1) == '/') {
            skip_line_comment(scanner);
        } else if (scanner_peek(scanner, 1) != '*') {
            return true;
        } else if (!skip_block_comment(scanner)) {
            return false;
        }
    }
}

static const char *advice_on(unsigned point) {
    static const struct {
        unsigned first, last;
        const char *advice;
    } lookalikes[] = {
        {'`', '`', "is a backtick; write a straight quote (\")"},
        {0xab, 0xab, "is a typographic quote; write a straight quote (\")"},
        {0xbb, 0xbb, "is a typographic quote; write a straight quote (\")"},
        {0xd7, 0xd7, "is a multiplication sign; write *"},
        {0xf7, 0xf7, "is a division sign; write /"},
        {0x2010, 0x2015, "is a dash, not a minus; write -"},
        {0x2018, 0x201f, "is a curly quote; write a straight quote (\")"},
        {0x21d2, 0x21d2, "is a mathematical sign; in a property, write ==>"},
        {0x2212, 0x2212, "is a typographic minus; write -"},
        {0x2254, 0x2254, "is a mathematical sign; write :="},
        {0x2260, 0x2260, "is a mathematical sign; write !="},
        {0x2264, 0x2264, "is a mathematical sign; write <="},
        {0x2265, 0x2265, "is a mathematical sign; write >="},
        {0xff01, 0xff5e, "is a full-width character; write its ASCII form"},
        {0x80, 0x10ffff,
         "is not ASCII, and can stand only in a comment or a unicode\"...\" string"},
    };
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++) {
        if (point >= lookalikes[i].first && point <= lookalikes[i].last) {
            return lookalikes[i].advice;
        }
    }
    return "is not expected here";
}

bool refuse_character(Scanner *scanner) {
    unsigned size = 0;
    unsigned point = scanner_character(scanner, &size);
    if (point == REPLACEMENT_CHARACTER) {
        return diagnose(scanner->error, scanner->source, scanner->at,
                        "this character is not UTF-8; save the file as UTF-8");
    }
    if (point < ' ' || (point >= 0x7f && point < 0xa0) || point == 0xad ||
        (point >= 0x200b && point <= 0x200f) || (point >= 0x2028 && point <= 0x202e) ||
        (point >= 0x2060 && point <= 0x206f)) {
        return diagnose(scanner->error, scanner->source, scanner->at,
                        "there is an invisible character here (U+%04X); delete it", point);
    }
    return diagnose(scanner->error, scanner->source, scanner->at,
                    "the character '%.*s' (U+%04X) %s", (int)size,
                    scanner->source->text + scanner->at, point, advice_on(point));
}
