/* From text to tokens. */
#ifndef LANG_SYNTAX_LEXER_H
#define LANG_SYNTAX_LEXER_H

#include "lang/base/diagnostic.h"
#include "lang/base/suggest.h"
#include "lang/value/packed.h"

typedef enum {
    TOKEN_END,
    TOKEN_INVALID, /* text that is no token; it takes the place of TOKEN_END */
    TOKEN_NUMBER,
    TOKEN_STRING, /* "...", '...' or unicode"..." */
    TOKEN_HEX_STRING,
    TOKEN_PRAGMA, /* the whole directive, without its `;` */

    TOKEN_OPEN_PAREN,
    TOKEN_CLOSE_PAREN,
    TOKEN_OPEN_BRACKET,
    TOKEN_CLOSE_BRACKET,
    TOKEN_OPEN_BRACE,
    TOKEN_CLOSE_BRACE,
    TOKEN_SEMICOLON,
    TOKEN_COMMA,
    TOKEN_DOT,
    TOKEN_QUESTION,
    TOKEN_COLON,
    TOKEN_AT,
    TOKEN_ARROW,
    TOKEN_NOT,
    TOKEN_TILDE,
    TOKEN_INCREMENT,
    TOKEN_DECREMENT,
    TOKEN_ASSIGN, /* = and := */
    TOKEN_UPDATE, /* += and the like */

    TOKEN_IMPLIES, /* only in a property */
    TOKEN_OR,
    TOKEN_AND,
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_LESS,
    TOKEN_LESS_EQUAL,
    TOKEN_GREATER,
    TOKEN_GREATER_EQUAL,
    TOKEN_BAR,
    TOKEN_CARET,
    TOKEN_AMPERSAND,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_STAR,
    TOKEN_SLASH,
    TOKEN_PERCENT,
    TOKEN_POWER,

    /* From here on a token is a word, and has a `name`. Words that are special only in some
     * places, such as `relay`, `then` and `days`, are identifiers. */
    TOKEN_IDENTIFIER,
    TOKEN_ELEMENTARY, /* bool, uint8, string, ... */
    TOKEN_FOREIGN,    /* a keyword of a part of Solidity that is not supported */
    TOKEN_ANONYMOUS,
    TOKEN_BREAK,
    TOKEN_CALLDATA,
    TOKEN_CONSTANT,
    TOKEN_CONSTRUCTOR,
    TOKEN_CONTINUE,
    TOKEN_CONTRACT,
    TOKEN_DELETE,
    TOKEN_DO,
    TOKEN_ELSE,
    TOKEN_EMIT,
    TOKEN_ENUM,
    TOKEN_EVENT,
    TOKEN_EXTERNAL,
    TOKEN_FALSE,
    TOKEN_FOR,
    TOKEN_FUNCTION,
    TOKEN_IF,
    TOKEN_IMMUTABLE,
    TOKEN_INDEXED,
    TOKEN_INTERNAL,
    TOKEN_MAPPING,
    TOKEN_MEMORY,
    TOKEN_MODIFIER,
    TOKEN_NEW,
    TOKEN_PAYABLE,
    TOKEN_PRIVATE,
    TOKEN_PUBLIC,
    TOKEN_PURE,
    TOKEN_RETURN,
    TOKEN_RETURNS,
    TOKEN_STORAGE,
    TOKEN_STRUCT,
    TOKEN_TRUE,
    TOKEN_TYPE,
    TOKEN_UNCHECKED,
    TOKEN_VAR,
    TOKEN_VIEW,
    TOKEN_WHILE,
} TokenKind;

/* A word. Within one run of the lexer, equal words are one Name. */
typedef struct {
    const char *text;
    unsigned id; /* below Tokens.name_count */
    TokenKind kind;
    const Type *elementary; /* of TOKEN_ELEMENTARY */
    const char *refusal;    /* of TOKEN_FOREIGN: its message */
} Name;

typedef struct {
    TokenKind kind;
    Position at, end;
    union {
        const Name *name;
        TokenKind updating; /* of TOKEN_UPDATE: TOKEN_PLUS for +=, and so on */
        const Packed *text; /* of a string, decoded */
    };
} Token;

typedef struct {
    VEC(Token) list;           /* the last is TOKEN_END or TOKEN_INVALID */
    VEC(Position) annotations; /* comments that are, or look like, property lines */
    unsigned name_count;
} Tokens;

/* Reads the text in [from, to). The arena owns names and strings. If the list ends in
 * TOKEN_INVALID, `error` says why. */
Tokens tokenize(Arena *arena, const Source *source, Position from, Position to, Diagnostic *error);

/* The same for a property's expression, which has `==>`, and may go on after a line's `//@`. */
Tokens tokenize_property(Arena *arena, const Source *source, Position from, Position to,
                         Diagnostic *error);
void tokens_free(Tokens *tokens);

/* The bytes of the `@`, plain or full-width, that a terminated text starts with, or 0. */
size_t at_sign_length(const char *text);

/* Offer the words that have a meaning somewhere, and the names of the elementary types. */
void suggest_keywords(Suggestion *suggestion);
void suggest_types(Suggestion *suggestion);

/* How a punctuation mark or an operator is written. */
const char *token_spelling(TokenKind kind);

static inline bool token_is_word(TokenKind kind) {
    return kind >= TOKEN_IDENTIFIER;
}

#endif
