/* The tokens of both script formats, read one ahead. The functions that return bool set the error
 * when they return false, except for the `at_` and `accept_` tests. */
#ifndef CHECKER_INPUT_SCRIPT_LEXER_H
#define CHECKER_INPUT_SCRIPT_LEXER_H

#include "lang/base/diagnostic.h"

typedef enum {
    LEXEME_END,
    LEXEME_WORD,
    LEXEME_NUMBER,
    LEXEME_STRING,
    LEXEME_MARK,     /* any other one character */
    LEXEME_UNCLOSED, /* a string or a comment */
} LexemeKind;

typedef struct {
    LexemeKind kind;
    Position at, end;
    bool starts_line;
} Lexeme;

typedef struct {
    Position at, end;
} Comment;

typedef VEC(Comment) Comments;

typedef struct {
    const Source *source;
    Diagnostic *error;
    Arena *arena;       /* owns the texts that are taken */
    bool is_solidity;   /* .xtlts: `#` starts a comment, and a name may hold `$` */
    Comments *comments; /* gets each comment that is passed, once and in order; may be NULL */
    Position end;
    Lexeme next;
} Lexer;

/* Reads from `at` up to `end`. */
void lexer_start(Lexer *lexer, Position at, Position end);
void lexer_advance(Lexer *lexer);
Lexer lexer_ahead(const Lexer *lexer); /* a copy, one token on */

/* A word, or a run of marks such as "::". */
bool at_text(const Lexer *lexer, const char *text);
bool accept_text(Lexer *lexer, const char *text);
bool lexer_suggest(const Lexer *lexer, const char *word); /* adds to the error, if it is close */
bool expect_text(Lexer *lexer, const char *text);

static inline bool at_same_line(const Lexer *lexer) {
    return lexer->next.kind != LEXEME_END && !lexer->next.starts_line;
}

bool lexer_unexpected(const Lexer *lexer, const char *wanted);
bool lexer_fail(const Lexer *lexer, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* These return NULL on an error. */
const char *take_word(Lexer *lexer, const char *wanted);
const char *take_string(Lexer *lexer); /* without its quotes and escapes */

/* A path that ends in one of the extensions, which end in NULL. It may hold spaces. */
const char *take_path(Lexer *lexer, const char *const *extensions);

/* One of `words`, which ends in NULL. `what` is such as "chain command". */
bool take_choice(Lexer *lexer, const char *const *words, const char *what, size_t *index);

bool take_keyword(Lexer *lexer, const char *word); /* a choice of one */

#endif
