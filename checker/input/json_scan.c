/* Validates JSON text. */
#include "checker/input/json_scan.h"

#include <cJSON.h>
#include <string.h>

#include "checker/input/characters.h"
#include "checker/input/number.h"
#include "lang/base/limits.h"
#include "lang/base/suggest.h"

enum { MAX_NUMBER_LENGTH = 63 }; /* the longest that cJSON reads back */

typedef struct {
    const Source *source;
    const char *next;
    JsonScan *out;
    Diagnostic *error;
} Scanner;

static Position position_of(const Scanner *scanner, const char *place) {
    return (Position)(place - scanner->source->text);
}

static bool refuse(const Scanner *scanner, const char *place, const char *message) {
    return diagnose(scanner->error, scanner->source, position_of(scanner, place), "%s", message);
}

static void skip_space(Scanner *scanner) {
    for (;;) {
        char c = *scanner->next;
        if (c == ' ' || c == '\n' || c == '\t' || c == '\r') {
            scanner->next++;
            continue;
        }
        size_t size = wide_space_length(scanner->next);
        if (size == 0) {
            return;
        }
        scanner->next += size;
    }
}

static bool unexpected(const Scanner *scanner, const char *wanted) {
    const char *next = scanner->next;
    if (*next == '#' || (next[0] == '/' && (next[1] == '/' || next[1] == '*'))) {
        return refuse(scanner, next, "JSON has no comments");
    }
    if (*next == '\'') {
        return refuse(scanner, next, "a single quote: JSON strings take double quotes");
    }
    return diagnose_unexpected(scanner->error, scanner->source, position_of(scanner, next), wanted);
}

/* The code unit of `\uXXXX`, or -1. */
static long escaped_unit(const char *text) {
    if (text[0] != '\\' || text[1] != 'u') {
        return -1;
    }
    long unit = 0;
    for (size_t i = 2; i < 6; i++) {
        if (hex_digit(text[i]) < 0) {
            return -1;
        }
        unit = unit * 16 + hex_digit(text[i]);
    }
    return unit;
}

static bool scan_escape(Scanner *scanner) {
    const char *start = scanner->next;
    if (start[1] && strchr("\"\\/bfnrt", start[1])) {
        scanner->next += 2;
        return true;
    }
    long unit = escaped_unit(start);
    if (unit < 0) {
        return refuse(scanner, start,
                      "a backslash that starts no escape: write \\\\ for one, or / in a path");
    }
    if (unit == 0) {
        return refuse(scanner, start,
                      "\\u0000 is not supported: write such a string as {\"hex\": \"0x...\"}");
    }
    scanner->next += 6;
    if (unit < 0xd800 || unit > 0xdfff) {
        return true;
    }
    long low = escaped_unit(scanner->next);
    if (unit > 0xdbff || low < 0xdc00 || low > 0xdfff) {
        return refuse(scanner, start, "half of a surrogate pair is not a character");
    }
    scanner->next += 6;
    return true;
}

/* A string runs on to the next straight quote, or off its line, if it was closed with a curly one,
 * or if its last character is one of GBK's that end in the byte of a backslash. */
static bool blame_lost_quote(const Scanner *scanner, const char *start, const char *end) {
    static const char swallowed[] = REPLACEMENT_TEXT "\\\"";
    for (; start < end; start++) {
        if (is_curly_quote(start)) {
            return !refuse(scanner, start, CURLY_QUOTE_MESSAGE);
        }
        if (strncmp(start, swallowed, strlen(swallowed)) == 0) {
            return !refuse(scanner, start, NOT_UTF8_MESSAGE);
        }
    }
    return false;
}

static bool scan_string(Scanner *scanner) {
    const char *start = scanner->next++;
    while (*scanner->next != '"') {
        unsigned char c = (unsigned char)*scanner->next;
        if (c == '\0' || c == '\n') {
            return !blame_lost_quote(scanner, start, scanner->next) &&
                   refuse(scanner, start, "this string is not closed on its line");
        }
        if (c < ' ') {
            return refuse(scanner, scanner->next,
                          "a tab or a control character in a string needs an escape, such as \\t");
        }
        if (c != '\\') {
            scanner->next++;
        } else if (!scan_escape(scanner)) {
            return false;
        }
    }
    scanner->next++;
    return !is_word_character(*scanner->next) || !blame_lost_quote(scanner, start, scanner->next);
}

static bool scan_digits(Scanner *scanner) {
    if (!is_digit(*scanner->next)) {
        return unexpected(scanner, "a digit");
    }
    while (is_digit(*scanner->next)) {
        scanner->next++;
    }
    return true;
}

static bool accept(Scanner *scanner, char c) {
    bool found = *scanner->next == c;
    scanner->next += found;
    return found;
}

static bool scan_number(Scanner *scanner) {
    const char *start = scanner->next;
    accept(scanner, '-');
    if (has_hex_prefix(scanner->next)) {
        return refuse(scanner, start, "JSON has no hexadecimal numbers: put this one in quotes");
    }
    if (scanner->next[0] == '0' && is_digit(scanner->next[1])) {
        bool grouped = start > scanner->source->text &&
                       is_decimal_comma(scanner->source, position_of(scanner, start - 1));
        return grouped ? refuse(scanner, start - 1, DECIMAL_COMMA_MESSAGE)
                       : refuse(scanner, start, "a JSON number has no leading zeros");
    }
    if (!scan_digits(scanner) || (accept(scanner, '.') && !scan_digits(scanner))) {
        return false;
    }
    if (accept(scanner, 'e') || accept(scanner, 'E')) {
        (void)(accept(scanner, '+') || accept(scanner, '-'));
        if (!scan_digits(scanner)) {
            return false;
        }
    }
    return scanner->next - start <= MAX_NUMBER_LENGTH ||
           refuse(scanner, start, "this number is too long to read exactly: put it in quotes");
}

static bool scan_word(Scanner *scanner) {
    static const char *const words[] = {"true", "false", "null"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        size_t length = strlen(words[i]);
        if (strncmp(scanner->next, words[i], length) == 0 &&
            !is_word_character(scanner->next[length])) {
            scanner->next += length;
            return true;
        }
    }
    if (!is_word_character(*scanner->next)) {
        return unexpected(scanner, "a value");
    }
    char written[8] = {0};
    for (size_t i = 0; i + 1 < sizeof written && is_word_character(scanner->next[i]); i++) {
        written[i] = scanner->next[i];
    }
    Suggestion suggestion = suggestion_for(written);
    suggestion_offer_all(&suggestion, words, COUNT_OF(words));
    unexpected(scanner, "true, false, or a string in double quotes");
    return diagnostic_append(scanner->error, suggestion_hint(&suggestion));
}

static bool scan_key(Scanner *scanner) {
    if (*scanner->next != '"') {
        return unexpected(scanner, "a key in double quotes");
    }
    if (!scan_string(scanner)) {
        return false;
    }
    skip_space(scanner);
    return accept(scanner, ':') || unexpected(scanner, "':' after the key");
}

static bool scan_value(Scanner *scanner, unsigned depth);

static bool scan_children(Scanner *scanner, unsigned depth) {
    if (depth >= CJSON_NESTING_LIMIT) {
        return diagnose(scanner->error, scanner->source, position_of(scanner, scanner->next),
                        "nesting is deeper than the limit of %d", CJSON_NESTING_LIMIT);
    }
    bool is_object = *scanner->next++ == '{';
    char close = is_object ? '}' : ']';
    skip_space(scanner);
    while (!accept(scanner, close)) {
        if ((is_object && !scan_key(scanner)) || !scan_value(scanner, depth + 1)) {
            return false;
        }
        skip_space(scanner);
        const char *comma = scanner->next;
        if (*comma != close && !accept(scanner, ',')) {
            return unexpected(scanner, is_object ? "',' or '}'" : "',' or ']'");
        }
        skip_space(scanner);
        if (*comma == ',' && *scanner->next == close) {
            return refuse(scanner, comma, "JSON allows no trailing comma");
        }
    }
    return true;
}

static bool scan_value(Scanner *scanner, unsigned depth) {
    skip_space(scanner);
    Position at = position_of(scanner, scanner->next);
    if (scanner->out->starts.count == MAX_JSON_VALUES) {
        return diagnose(scanner->error, scanner->source, at,
                        "the file has more values than the limit of %d", MAX_JSON_VALUES);
    }
    vec_push(&scanner->out->starts, at);
    char c = *scanner->next;
    if (c == '{' || c == '[') {
        return scan_children(scanner, depth);
    }
    if (c == '"') {
        return scan_string(scanner);
    }
    return c == '-' || is_digit(c) ? scan_number(scanner) : scan_word(scanner);
}

bool json_scan(const Source *source, JsonScan *out, Diagnostic *error) {
    *out = (JsonScan){0};
    Scanner scanner = {source, source->text, out, error};
    skip_space(&scanner);
    if (!*scanner.next) {
        return refuse(&scanner, source->text, "the file is empty");
    }
    if (!scan_value(&scanner, 0)) {
        return false;
    }
    skip_space(&scanner);
    return !*scanner.next || unexpected(&scanner, "nothing after the end of the document");
}

void json_scan_free(JsonScan *scan) {
    vec_free(&scan->starts);
}
