/* What the parts of the lexer share. */
#ifndef LANG_SYNTAX_SCANNER_H
#define LANG_SYNTAX_SCANNER_H

#include "lang/base/utf8.h"
#include "lang/syntax/lexer.h"

typedef struct {
    Arena *arena;
    const Source *source;
    Position at, end;
    bool in_property;
    Tokens tokens;
    struct NameEntry *names;
    Diagnostic *error;
} Scanner;

/* 0 past the end. */
static inline unsigned char scanner_peek(const Scanner *scanner, unsigned ahead) {
    size_t at = (size_t)scanner->at + ahead;
    return at < scanner->end ? (unsigned char)scanner->source->text[at] : 0;
}

static inline bool is_digit(unsigned char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_word_start(unsigned char c) {
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || c == '$';
}

static inline bool is_word_part(unsigned char c) {
    return is_word_start(c) || is_digit(c);
}

/* words.c */
const Name *scanner_name(Scanner *scanner, const char *text, size_t length);
void scanner_forget_names(Scanner *scanner);

/* spacing.c */
uint32_t scanner_character(const Scanner *scanner, unsigned *size); /* at the cursor */

/* These and those below return false once they have set the error. */
bool scan_spacing(Scanner *scanner);
bool refuse_character(Scanner *scanner);

/* literals.c */
bool scan_number(Scanner *scanner);
bool scan_string(Scanner *scanner, bool unicode, Token *token);
bool scan_hex_string(Scanner *scanner, Token *token);

#endif
