/* Scans numbers and strings. */
#include <string.h>

#include "lang/syntax/scanner.h"

/* 16 if it is no digit. */
static unsigned digit_value(unsigned char c) {
    if (is_digit(c)) {
        return (unsigned)(c - '0');
    }
    unsigned lower = c | 0x20U;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : 16;
}

static bool refuse(const Scanner *scanner, Position at, const char *message) {
    return diagnose(scanner->error, scanner->source, at, "%s", message);
}

/* digits = digit {["_"] digit} */
static bool scan_digits(Scanner *scanner, unsigned base) {
    if (digit_value(scanner_peek(scanner, 0)) >= base) {
        return refuse(scanner, scanner->at, "a digit is missing in this number");
    }
    while (digit_value(scanner_peek(scanner, 0)) < base) {
        scanner->at++;
        if (scanner_peek(scanner, 0) == '_') {
            if (digit_value(scanner_peek(scanner, 1)) >= base) {
                return refuse(scanner, scanner->at, "'_' in a number must be between two digits");
            }
            scanner->at++;
        }
    }
    return true;
}

/* decimal = (digits ["." digits] | "." digits) [("e" | "E") ["-"] digits] */
static bool scan_decimal(Scanner *scanner) {
    unsigned char second = scanner_peek(scanner, 1);
    if (scanner_peek(scanner, 0) == '0' && (is_digit(second) || second == '_')) {
        return refuse(scanner, scanner->at,
                      "a number cannot have a leading zero (there is no octal)");
    }
    if (scanner_peek(scanner, 0) != '.' && !scan_digits(scanner, 10)) {
        return false;
    }
    if (scanner_peek(scanner, 0) == '.' && is_digit(scanner_peek(scanner, 1))) {
        scanner->at++;
        if (!scan_digits(scanner, 10)) {
            return false;
        }
    }
    if ((scanner_peek(scanner, 0) | 0x20) == 'e' && !is_word_start(scanner_peek(scanner, 1))) {
        scanner->at += scanner_peek(scanner, 1) == '-' ? 2U : 1U;
        return scan_digits(scanner, 10);
    }
    return true;
}

/* number = "0x" digits | decimal */
bool scan_number(Scanner *scanner) {
    bool hex = scanner_peek(scanner, 0) == '0' && scanner_peek(scanner, 1) == 'x';
    scanner->at += hex ? 2U : 0U;
    if (!(hex ? scan_digits(scanner, 16) : scan_decimal(scanner))) {
        return false;
    }
    return !is_word_part(scanner_peek(scanner, 0)) ||
           refuse(scanner, scanner->at, "a letter cannot directly follow a number");
}

/* The decoded text is never longer than what is written, so this leaves room for it. */
static uint8_t *open_string(Scanner *scanner, Position *close) {
    unsigned char quote = scanner_peek(scanner, 0);
    unsigned length = 1;
    for (unsigned char c; (c = scanner_peek(scanner, length)) != quote; length++) {
        if (c == 0 || c == '\n') {
            refuse(scanner, scanner->at,
                   "this string is not closed by a straight quote on its line");
            return NULL;
        }
        length += c == '\\';
    }
    *close = scanner->at++ + length;
    return arena_allocate(scanner->arena, length, 1);
}

static void close_string(Scanner *scanner, Packed text, Token *token) {
    token->text = arena_copy(scanner->arena, &text, 1, sizeof text);
    scanner->at++;
}

static bool scan_hex_digits(Scanner *scanner, unsigned count, unsigned *value) {
    for (*value = 0; count > 0; count--) {
        unsigned digit = digit_value(scanner_peek(scanner, 0));
        if (digit == 16) {
            return refuse(scanner, scanner->at, "expected a hexadecimal digit");
        }
        *value = *value << 4 | digit;
        scanner->at++;
    }
    return true;
}

/* escape = "\" (one of \ ' " n r t | newline | "x" hex hex | "u" hex hex hex hex) */
static bool scan_escape(Scanner *scanner, uint8_t *bytes, size_t *size) {
    static const char written[] = "\\'\"nrt";
    static const char meant[] = "\\'\"\n\r\t";
    unsigned char c = scanner_peek(scanner, 1);
    const char *simple = memchr(written, c, sizeof written - 1);
    unsigned value = 0;
    scanner->at += 2;
    if (simple) {
        bytes[(*size)++] = (uint8_t)meant[simple - written];
    } else if (c == 'x' && scan_hex_digits(scanner, 2, &value)) {
        bytes[(*size)++] = (uint8_t)value;
    } else if (c == 'u' && scan_hex_digits(scanner, 4, &value)) {
        *size += utf8_encode(value, (char *)bytes + *size);
    } else if (c == 'x' || c == 'u') {
        return false;
    } else if (c != '\n') {
        return refuse(scanner, scanner->at - 2, "unknown escape; write \\\\ for a backslash");
    }
    return true;
}

bool scan_string(Scanner *scanner, bool unicode, Token *token) {
    Position close = 0;
    uint8_t *bytes = open_string(scanner, &close);
    if (!bytes) {
        return false;
    }
    size_t size = 0;
    while (scanner->at < close) {
        unsigned char c = scanner_peek(scanner, 0);
        unsigned width = 0;
        if (c == '\\') {
            if (!scan_escape(scanner, bytes, &size)) {
                return false;
            }
        } else if (c >= 0xc0 && scanner_character(scanner, &width) == REPLACEMENT_CHARACTER) {
            return refuse_character(scanner);
        } else if (!unicode && (c < ' ' || c > '~')) {
            return refuse(scanner, scanner->at,
                          "a plain string holds only printable ASCII; write unicode\"...\" or an "
                          "escape");
        } else {
            bytes[size++] = c;
            scanner->at++;
        }
    }
    token->kind = TOKEN_STRING;
    close_string(scanner, (Packed){bytes, size}, token);
    return true;
}

/* hex-string = "hex" quote [hex hex {["_"] hex hex}] quote */
bool scan_hex_string(Scanner *scanner, Token *token) {
    Position close = 0;
    uint8_t *bytes = open_string(scanner, &close);
    if (!bytes) {
        return false;
    }
    size_t size = 0;
    while (scanner->at < close) {
        unsigned value = 0;
        scanner->at += size > 0 && scanner_peek(scanner, 0) == '_';
        if (!scan_hex_digits(scanner, 2, &value)) {
            return false;
        }
        bytes[size++] = (uint8_t)value;
    }
    token->kind = TOKEN_HEX_STRING;
    close_string(scanner, (Packed){bytes, size}, token);
    return true;
}
