/* Integers and bytes as people write them. Each function returns NULL, or else what is wrong, as
 * the end of a sentence that starts with the text. */
#ifndef CHECKER_INPUT_NUMBER_H
#define CHECKER_INPUT_NUMBER_H

#include "lang/value/packed.h"

/* Decimal or 0x digits, after an optional minus sign. */
const char *number_from_digits(const char *text, size_t length, mpz_t out);

/* A decimal with an optional fraction and exponent, which must come to a whole number. */
const char *number_from_scientific(const char *text, size_t length, mpz_t out);

/* 0x and two digits a byte. Appends the raw bytes. */
const char *bytes_from_hex(const char *text, size_t length, Packer *out);

static inline bool has_hex_prefix(const char *text) {
    return text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

int hex_digit(char c); /* its value, or -1 */

#endif
