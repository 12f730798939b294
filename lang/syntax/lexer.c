/* The lexer's main loop, and punctuation. */
#include <string.h>

#include "lang/syntax/scanner.h"

const char *token_spelling(TokenKind kind) {
    static const char *const spellings[TOKEN_IDENTIFIER] = {
        [TOKEN_OPEN_PAREN] = "(",   [TOKEN_CLOSE_PAREN] = ")",
        [TOKEN_OPEN_BRACKET] = "[", [TOKEN_CLOSE_BRACKET] = "]",
        [TOKEN_OPEN_BRACE] = "{",   [TOKEN_CLOSE_BRACE] = "}",
        [TOKEN_SEMICOLON] = ";",    [TOKEN_COMMA] = ",",
        [TOKEN_DOT] = ".",          [TOKEN_QUESTION] = "?",
        [TOKEN_COLON] = ":",        [TOKEN_AT] = "@",
        [TOKEN_ARROW] = "=>",       [TOKEN_NOT] = "!",
        [TOKEN_TILDE] = "~",        [TOKEN_INCREMENT] = "++",
        [TOKEN_DECREMENT] = "--",   [TOKEN_ASSIGN] = "=",
        [TOKEN_OR] = "||",          [TOKEN_AND] = "&&",
        [TOKEN_EQUAL] = "==",       [TOKEN_NOT_EQUAL] = "!=",
        [TOKEN_LESS] = "<",         [TOKEN_LESS_EQUAL] = "<=",
        [TOKEN_GREATER] = ">",      [TOKEN_GREATER_EQUAL] = ">=",
        [TOKEN_BAR] = "|",          [TOKEN_CARET] = "^",
        [TOKEN_AMPERSAND] = "&",    [TOKEN_SHIFT_LEFT] = "<<",
        [TOKEN_SHIFT_RIGHT] = ">>", [TOKEN_PLUS] = "+",
        [TOKEN_MINUS] = "-",        [TOKEN_STAR] = "*",
        [TOKEN_SLASH] = "/",        [TOKEN_PERCENT] = "%",
        [TOKEN_POWER] = "**",       [TOKEN_IMPLIES] = "==>",
    };
    return kind < TOKEN_IDENTIFIER && spellings[kind] ? spellings[kind] : "";
}

/* What a character is alone, doubled, and before `=`. TOKEN_END where it is nothing. */
typedef struct {
    TokenKind alone, doubled, before_equals;
} Mark;

static const Mark MARKS[128] = {
    ['('] = {.alone = TOKEN_OPEN_PAREN},
    [')'] = {.alone = TOKEN_CLOSE_PAREN},
    ['['] = {.alone = TOKEN_OPEN_BRACKET},
    [']'] = {.alone = TOKEN_CLOSE_BRACKET},
    ['{'] = {.alone = TOKEN_OPEN_BRACE},
    ['}'] = {.alone = TOKEN_CLOSE_BRACE},
    [';'] = {.alone = TOKEN_SEMICOLON},
    [','] = {.alone = TOKEN_COMMA},
    ['.'] = {.alone = TOKEN_DOT},
    ['?'] = {.alone = TOKEN_QUESTION},
    ['@'] = {.alone = TOKEN_AT},
    ['~'] = {.alone = TOKEN_TILDE},
    [':'] = {TOKEN_COLON, TOKEN_END, TOKEN_ASSIGN},
    ['='] = {TOKEN_ASSIGN, TOKEN_END, TOKEN_EQUAL},
    ['!'] = {TOKEN_NOT, TOKEN_END, TOKEN_NOT_EQUAL},
    ['<'] = {TOKEN_LESS, TOKEN_SHIFT_LEFT, TOKEN_LESS_EQUAL},
    ['>'] = {TOKEN_GREATER, TOKEN_SHIFT_RIGHT, TOKEN_GREATER_EQUAL},
    ['|'] = {TOKEN_BAR, TOKEN_OR, TOKEN_UPDATE},
    ['&'] = {TOKEN_AMPERSAND, TOKEN_AND, TOKEN_UPDATE},
    ['^'] = {TOKEN_CARET, TOKEN_END, TOKEN_UPDATE},
    ['+'] = {TOKEN_PLUS, TOKEN_INCREMENT, TOKEN_UPDATE},
    ['-'] = {TOKEN_MINUS, TOKEN_DECREMENT, TOKEN_UPDATE},
    ['*'] = {TOKEN_STAR, TOKEN_POWER, TOKEN_UPDATE},
    ['/'] = {TOKEN_SLASH, TOKEN_END, TOKEN_UPDATE},
    ['%'] = {TOKEN_PERCENT, TOKEN_END, TOKEN_UPDATE},
};

static bool scan_mark(Scanner *scanner, Token *token) {
    unsigned char c = scanner_peek(scanner, 0);
    if (c >= COUNT_OF(MARKS) || MARKS[c].alone == TOKEN_END) {
        return refuse_character(scanner);
    }
    const Mark *mark = &MARKS[c];
    unsigned char next = scanner_peek(scanner, 1);
    unsigned size = 2;
    if (scanner->in_property && c == '=' && next == '=' && scanner_peek(scanner, 2) == '>') {
        token->kind = TOKEN_IMPLIES;
        size = 3;
    } else if (next == '=' && mark->before_equals != TOKEN_END) {
        token->kind = mark->before_equals;
        token->updating = mark->alone;
    } else if (next == c && (c == '<' || c == '>') && scanner_peek(scanner, 2) == '=') {
        token->kind = TOKEN_UPDATE;
        token->updating = mark->doubled;
        size = 3;
    } else if (next == c && mark->doubled != TOKEN_END) {
        token->kind = mark->doubled;
    } else if (c == '=' && next == '>') {
        token->kind = TOKEN_ARROW;
    } else {
        token->kind = mark->alone;
        size = 1;
    }
    scanner->at += size;
    return true;
}

static bool is_quote(unsigned char c) {
    return c == '"' || c == '\'';
}

static bool is_spelt(const char *text, size_t length, const char *word) {
    return length == strlen(word) && memcmp(text, word, length) == 0;
}

/* A version such as 0.8.19 is no number, so a pragma is one token. */
static bool scan_pragma(Scanner *scanner, Token *token) {
    token->kind = TOKEN_PRAGMA;
    while (scan_spacing(scanner)) {
        unsigned char c = scanner_peek(scanner, 0);
        if (c == 0 || c == ';' || c == '{') {
            return true;
        }
        if (c >= 0x80) {
            return refuse_character(scanner);
        }
        scanner->at++;
    }
    return false;
}

/* A zero-width space inside a word would make two words that look like one. */
static bool splits_word(const Scanner *scanner) {
    unsigned size = 0;
    return scanner_peek(scanner, 0) >= 0x80 && scanner_character(scanner, &size) == 0x200b &&
           is_word_part(scanner_peek(scanner, size));
}

static bool scan_word(Scanner *scanner, Token *token) {
    const char *text = scanner->source->text + scanner->at;
    unsigned length = 1;
    while (is_word_part(scanner_peek(scanner, length))) {
        length++;
    }
    scanner->at += length;
    if (splits_word(scanner)) {
        return refuse_character(scanner);
    }
    if (is_quote(scanner_peek(scanner, 0))) {
        if (is_spelt(text, length, "hex")) {
            return scan_hex_string(scanner, token);
        }
        if (is_spelt(text, length, "unicode")) {
            return scan_string(scanner, true, token);
        }
    }
    if (is_spelt(text, length, "pragma")) {
        return scan_pragma(scanner, token);
    }
    token->name = scanner_name(scanner, text, length);
    token->kind = token->name->kind;
    return true;
}

static bool scan_token(Scanner *scanner, Token *token) {
    if (!scan_spacing(scanner)) {
        return false;
    }
    token->at = scanner->at;
    unsigned char c = scanner_peek(scanner, 0);
    if (is_word_start(c)) {
        return scan_word(scanner, token);
    }
    if (is_digit(c) || (c == '.' && is_digit(scanner_peek(scanner, 1)))) {
        token->kind = TOKEN_NUMBER;
        return scan_number(scanner);
    }
    if (is_quote(c)) {
        return scan_string(scanner, false, token);
    }
    return scanner->at >= scanner->end || scan_mark(scanner, token);
}

static Tokens scan_all(Scanner scanner) {
    Position size = scanner.end - scanner.at;
    vec_reserve(&scanner.tokens.list, size < 4096 ? size / 2 + 1 : 2048);
    Token token;
    do {
        token = (Token){.kind = TOKEN_END, .at = scanner.at};
        if (!scan_token(&scanner, &token)) {
            token.kind = TOKEN_INVALID;
        }
        token.end = scanner.at;
        vec_push(&scanner.tokens.list, token);
    } while (token.kind != TOKEN_END && token.kind != TOKEN_INVALID);
    scanner_forget_names(&scanner);
    return scanner.tokens;
}

Tokens tokenize(Arena *arena, const Source *source, Position from, Position to, Diagnostic *error) {
    return scan_all((Scanner){arena, source, from, to, .error = error});
}

Tokens tokenize_property(Arena *arena, const Source *source, Position from, Position to,
                         Diagnostic *error) {
    return scan_all((Scanner){arena, source, from, to, .in_property = true, .error = error});
}

void tokens_free(Tokens *tokens) {
    vec_free(&tokens->list);
    vec_free(&tokens->annotations);
}
