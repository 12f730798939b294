/* Reads integers exactly. */
#include "checker/input/number.h"

#include <string.h>

enum {
    MAX_DIGITS = 200,   /* far more than 256 bits need */
    DOUBLE_DIGITS = 15, /* the significant digits that survive a trip through a double */
};

static const char TOO_LARGE[] = "is too large for any integer type";

int hex_digit(char c) {
    if (is_digit(c)) {
        return c - '0';
    }
    int lower = c | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

static const char *explain_character(char c) {
    switch (c) {
    case ',':
        return "has a decimal comma or a thousands separator: write a whole number in digits alone";
    case '.':
        return "has a decimal point or a thousands separator: write a whole number in digits alone";
    case ' ':
    case '_':
    case '\'':
        return "has a space or a separator: write a whole number in digits alone";
    default:
        return "is not an integer: write decimal digits, or 0x and hexadecimal digits";
    }
}

const char *number_from_digits(const char *text, size_t length, mpz_t out) {
    bool negative = length > 0 && text[0] == '-';
    size_t start = negative ? 1 : 0;
    int base = length - start > 2 && has_hex_prefix(text + start) ? 16 : 10;
    start += base == 16 ? 2 : 0;
    if (start == length || hex_digit(text[start]) < 0) {
        return explain_character('\0');
    }
    for (size_t i = start; i < length; i++) {
        int digit = hex_digit(text[i]);
        if (digit < 0 || digit >= base) {
            return explain_character(text[i]);
        }
    }
    if (length - start > MAX_DIGITS) {
        return TOO_LARGE;
    }
    char digits[MAX_DIGITS + 1];
    memcpy(digits, text + start, length - start);
    digits[length - start] = '\0';
    mpz_set_str(out, digits, base);
    if (negative) {
        mpz_neg(out, out);
    }
    return NULL;
}

static long read_exponent(const char *text, const char *end) {
    bool negative = text < end && *text == '-';
    long exponent = 0;
    for (; text < end; text++) {
        if (is_digit(*text) && exponent < 10L * MAX_DIGITS) {
            exponent = exponent * 10 + (*text - '0');
        }
    }
    return negative ? -exponent : exponent;
}

static const char *scale(mpz_t number, long exponent) {
    for (; mpz_sgn(number) && mpz_divisible_ui_p(number, 10); exponent++) {
        mpz_divexact_ui(number, number, 10);
    }
    if (!mpz_sgn(number)) {
        return NULL;
    }
    if (exponent < 0) {
        return "is not a whole number";
    }
    if (exponent > MAX_DIGITS) {
        return TOO_LARGE;
    }
    if (mpz_sizeinbase(number, 10) > DOUBLE_DIGITS) {
        return "may have been rounded by the program that wrote it: write every digit";
    }
    for (; exponent > 0; exponent--) {
        mpz_mul_ui(number, number, 10);
    }
    return NULL;
}

const char *number_from_scientific(const char *text, size_t length, mpz_t out) {
    if (length > MAX_DIGITS) {
        return TOO_LARGE;
    }
    char digits[MAX_DIGITS] = {0};
    size_t count = 0;
    size_t i = 0;
    long exponent = 0;
    bool in_fraction = false;
    for (; i < length && text[i] != 'e' && text[i] != 'E'; i++) {
        if (text[i] == '.' && !in_fraction) {
            in_fraction = true;
        } else {
            digits[count++] = text[i];
            exponent -= in_fraction ? 1 : 0;
        }
    }
    const char *problem = number_from_digits(digits, count, out);
    if (problem || count == length) {
        return problem;
    }
    if (i == length && exponent == -3) {
        return explain_character('.'); /* 1.000 is a thousand in much of the world */
    }
    return scale(out,
                 i < length ? exponent + read_exponent(text + i + 1, text + length) : exponent);
}

const char *bytes_from_hex(const char *text, size_t length, Packer *out) {
    if (length < 2 || !has_hex_prefix(text) || length % 2) {
        return "is not bytes: write 0x and two hexadecimal digits for each byte";
    }
    for (size_t i = 2; i < length; i += 2) {
        int high = hex_digit(text[i]);
        int low = hex_digit(text[i + 1]);
        if (high < 0 || low < 0) {
            return "has a character that is not a hexadecimal digit";
        }
        vec_push(out, (uint8_t)(high * 16 + low));
    }
    return NULL;
}
