/* Splits a script into tokens. */
#include "checker/input/script/lexer.h"

#include <string.h>
#include <strings.h>

#include "checker/input/characters.h"
#include "checker/input/literals.h"
#include "checker/input/number.h"

static char peek(const Lexer *lexer, Position at) {
    if (at >= lexer->end) {
        return '\0';
    }
    return lexer->source->text[at];
}

static bool starts_line_comment(const Lexer *lexer, Position at) {
    return (peek(lexer, at) == '/' && peek(lexer, at + 1) == '/') ||
           (lexer->is_solidity && peek(lexer, at) == '#');
}

static bool starts_block_comment(const Lexer *lexer, Position at) {
    return peek(lexer, at) == '/' && peek(lexer, at + 1) == '*';
}

static Position end_of_line(const Lexer *lexer, Position at) {
    while (peek(lexer, at) && peek(lexer, at) != '\n') {
        at++;
    }
    return at;
}

static size_t space_length(const Lexer *lexer, Position at) {
    char c = peek(lexer, at);
    if (c == ' ' || c == '\t' || c == '\f') {
        return 1;
    }
    return (c & 0x80) ? wide_space_length(lexer->source->text + at) : 0;
}

/* Just past a backslash that joins two lines, or else `at`. */
static Position after_continuation(const Lexer *lexer, Position at) {
    if (peek(lexer, at) != '\\') {
        return at;
    }
    Position next = at + 1;
    while (space_length(lexer, next)) {
        next += (Position)space_length(lexer, next);
    }
    return peek(lexer, next) == '\n' ? next + 1 : at;
}

/* Just past a closed block comment, or else `at`. */
static Position after_block_comment(const Lexer *lexer, Position at, bool *starts_line) {
    for (Position next = at + 2; peek(lexer, next); next++) {
        *starts_line |= peek(lexer, next) == '\n';
        if (peek(lexer, next) == '*' && peek(lexer, next + 1) == '/') {
            return next + 2;
        }
    }
    return at;
}

/* A copy of the lexer that looked ahead may have passed it already. */
static Position pass_comment(const Lexer *lexer, Position at, Position end) {
    Comments *comments = lexer->comments;
    if (comments && end > at &&
        (comments->count == 0 || comments->items[comments->count - 1].end <= at)) {
        vec_push(comments, (Comment){at, end});
    }
    return end;
}

/* Looking ahead into a path may have taken a part of it for a comment. */
static void forget_comments_from(const Lexer *lexer, Position at) {
    Comments *comments = lexer->comments;
    while (comments && comments->count && comments->items[comments->count - 1].at >= at) {
        comments->count--;
    }
}

static Position after_spacing(const Lexer *lexer, Position at, bool *starts_line) {
    for (;;) {
        Position next = at + (Position)space_length(lexer, at);
        if (peek(lexer, at) == '\n') {
            *starts_line = true;
            next++;
        } else if (starts_line_comment(lexer, at)) {
            next = pass_comment(lexer, at, end_of_line(lexer, at));
        } else if (starts_block_comment(lexer, at)) {
            next = pass_comment(lexer, at, after_block_comment(lexer, at, starts_line));
        } else if (next == at) {
            next = after_continuation(lexer, at);
        }
        if (next == at) {
            return at;
        }
        at = next;
    }
}

static bool in_word(const Lexer *lexer, Position at) {
    return is_word_character(peek(lexer, at)) || (lexer->is_solidity && peek(lexer, at) == '$');
}

static LexemeKind scan_string(const Lexer *lexer, Position *at) {
    for (++*at; peek(lexer, *at) != '"'; ++*at) {
        *at += peek(lexer, *at) == '\\';
        if (!peek(lexer, *at) || peek(lexer, *at) == '\n') {
            return LEXEME_UNCLOSED;
        }
    }
    ++*at;
    return LEXEME_STRING;
}

static LexemeKind scan(const Lexer *lexer, Position *at) {
    char first = peek(lexer, *at);
    if (!first) {
        return LEXEME_END;
    }
    if (first == '"') {
        return scan_string(lexer, at);
    }
    if (starts_block_comment(lexer, *at)) {
        *at = lexer->end;
        return LEXEME_UNCLOSED;
    }
    if (!in_word(lexer, *at)) {
        ++*at;
        return LEXEME_MARK;
    }
    while (in_word(lexer, *at) ||
           (is_digit(first) && peek(lexer, *at) == '.' && is_digit(peek(lexer, *at + 1)))) {
        ++*at;
    }
    return is_digit(first) ? LEXEME_NUMBER : LEXEME_WORD;
}

void lexer_advance(Lexer *lexer) {
    Lexeme next = {0};
    next.at = next.end = after_spacing(lexer, lexer->next.end, &next.starts_line);
    next.kind = scan(lexer, &next.end);
    lexer->next = next;
}

void lexer_start(Lexer *lexer, Position at, Position end) {
    lexer->end = end;
    lexer->next.end = at;
    lexer_advance(lexer);
}

Lexer lexer_ahead(const Lexer *lexer) {
    Lexer ahead = *lexer;
    lexer_advance(&ahead);
    return ahead;
}

bool at_text(const Lexer *lexer, const char *text) {
    const Lexeme *next = &lexer->next;
    size_t length = strlen(text);
    bool has_length = next->kind == LEXEME_MARK
                          ? next->at + length <= lexer->end
                          : next->kind == LEXEME_WORD && next->end - next->at == length;
    return has_length && strncmp(lexer->source->text + next->at, text, length) == 0;
}

bool accept_text(Lexer *lexer, const char *text) {
    if (!at_text(lexer, text)) {
        return false;
    }
    lexer->next.end = lexer->next.at + (Position)strlen(text);
    lexer_advance(lexer);
    return true;
}

bool expect_text(Lexer *lexer, const char *text) {
    return accept_text(lexer, text) ||
           lexer_unexpected(lexer, arena_format(lexer->arena, "'%s'", text)) ||
           lexer_suggest(lexer, text);
}

bool lexer_suggest(const Lexer *lexer, const char *word) {
    Lexeme next = lexer->next;
    const char *written =
        arena_text(lexer->arena, lexer->source->text + next.at, next.end - next.at);
    return diagnostic_append(lexer->error, word_hint(word, written).text);
}

bool lexer_fail(const Lexer *lexer, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdiagnose(lexer->error, lexer->source, at, format, arguments);
    va_end(arguments);
    return false;
}

bool lexer_unexpected(const Lexer *lexer, const char *wanted) {
    const Lexeme *next = &lexer->next;
    if (next->kind != LEXEME_UNCLOSED) {
        return diagnose_unexpected(lexer->error, lexer->source, next->at, wanted);
    }
    if (peek(lexer, next->at) != '"') {
        return lexer_fail(lexer, next->at, "this comment is never closed with */");
    }
    for (Position at = next->at; at < next->end; at++) {
        if (is_curly_quote(lexer->source->text + at)) {
            return lexer_fail(lexer, at, CURLY_QUOTE_MESSAGE);
        }
    }
    return lexer_fail(lexer, next->at, "this string is not closed on its line");
}

const char *take_word(Lexer *lexer, const char *wanted) {
    Lexeme word = lexer->next;
    if (word.kind != LEXEME_WORD) {
        lexer_unexpected(lexer, wanted);
        return NULL;
    }
    lexer_advance(lexer);
    return arena_text(lexer->arena, lexer->source->text + word.at, word.end - word.at);
}

const char *take_string(Lexer *lexer) {
    static const char escapes[] = "\"\\/ntr";
    static const char meanings[] = "\"\\/\n\t\r";
    Lexeme string = lexer->next;
    if (string.kind != LEXEME_STRING) {
        lexer_unexpected(lexer, "a string in double quotes");
        return NULL;
    }
    const char *text = lexer->source->text;
    char *content = arena_allocate(lexer->arena, string.end - string.at, 1);
    char *out = content;
    for (Position at = string.at + 1; at + 1 < string.end; at++) {
        const char *escape = text[at] == '\\' ? strchr(escapes, text[at + 1]) : NULL;
        *out++ = *(escape ? &meanings[escape - escapes] : &text[at]);
        at += escape != NULL;
    }
    lexer_advance(lexer);
    return content;
}

/* The length of the extension that ends a name here, or 0. */
static Position extension_at(const Lexer *lexer, Position at, const char *const *extensions) {
    for (; peek(lexer, at) == '.' && *extensions; extensions++) {
        Position length = (Position)strlen(*extensions);
        char after = peek(lexer, at + length);
        if (strncasecmp(lexer->source->text + at, *extensions, length) == 0 &&
            !is_word_character(after) && after != '.' && after != '\\' &&
            (after != '/' || starts_line_comment(lexer, at + length))) {
            return length;
        }
    }
    return 0;
}

const char *take_path(Lexer *lexer, const char *const *extensions) {
    Lexeme first = lexer->next;
    const char *text = lexer->source->text;
    if (first.kind == LEXEME_STRING) {
        lexer_advance(lexer);
        return arena_text(lexer->arena, text + first.at + 1, first.end - first.at - 2);
    }
    bool may_be_path = first.kind != LEXEME_UNCLOSED && !is_curly_quote(text + first.at);
    for (Position at = first.at; may_be_path && peek(lexer, at) && text[at] != '\n'; at++) {
        Position length = extension_at(lexer, at, extensions);
        if (length) {
            forget_comments_from(lexer, first.at);
            lexer_start(lexer, at + length, lexer->end);
            return arena_text(lexer->arena, text + first.at, at + length - first.at);
        }
        may_be_path = text[at] != ' ' || !starts_line_comment(lexer, at + 1);
    }
    lexer_unexpected(lexer, arena_format(lexer->arena, "a file name that ends in %s", *extensions));
    return NULL;
}

bool take_choice(Lexer *lexer, const char *const *words, const char *what, size_t *index) {
    Position at = lexer->next.at;
    const char *word = take_word(lexer, arena_format(lexer->arena, "a %s", what));
    if (!word) {
        return false;
    }
    *index = choice_index(words, word);
    if (words[*index]) {
        return true;
    }
    return lexer_fail(lexer, at, "unknown %s '%.80s'%s", what, word, choice_hint(words, word).text);
}

bool take_keyword(Lexer *lexer, const char *word) {
    size_t index = 0;
    return take_choice(lexer, (const char *const[]){word, NULL}, "name", &index);
}
