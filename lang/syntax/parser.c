/* The parser's cursor, errors and lists. */
#include "lang/syntax/parser.h"

#include <string.h>

#include "lang/base/limits.h"

Parser parser_open(Arena *arena, const Source *source, Tokens tokens, Diagnostic *error) {
    Parser parser = {.arena = arena, .source = source, .error = error, .tokens = tokens};
    parser.token = parser.tokens.list.items;
    vec_reserve(&parser.pending, 1024);
    return parser;
}

bool parser_close(Parser *parser) {
    tokens_free(&parser->tokens);
    text_free(&parser->pending);
    vec_free(&parser->refusals);
    return !parser->failed;
}

static void stop(Parser *parser) {
    parser->stopped = parser->failed ? parser->stopped : parser->token;
    parser->failed = true;
    parser->token = &parser->tokens.list.items[parser->tokens.list.count - 1];
}

void parser_fail(Parser *parser, Position at, const char *format, ...) {
    if (!parser->failed) {
        va_list arguments;
        va_start(arguments, format);
        vdiagnose(parser->error, parser->source, at, format, arguments);
        va_end(arguments);
    }
    stop(parser);
}

void parser_refuse(Parser *parser, Position at, const char *format, ...) {
    if (parser->failed || parser->refusals.count == MAX_ERRORS) {
        return;
    }
    Diagnostic refusal;
    va_list arguments;
    va_start(arguments, format);
    vdiagnose(&refusal, parser->source, at, format, arguments);
    va_end(arguments);
    if (parser->in_property) {
        *parser->error = refusal;
        stop(parser);
    } else {
        diagnostics_add_error(&parser->refusals, &refusal);
    }
}

static bool sees_decimal_comma(const Parser *parser) {
    const Token *comma = parser->token;
    return comma->kind == TOKEN_COMMA && comma != parser->tokens.list.items &&
           comma[-1].kind == TOKEN_NUMBER && comma[-1].end == comma->at &&
           strspn(parser->source->text + comma->end, "0123456789") > 0;
}

static void expected_at(Parser *parser, Position at, const char *what) {
    enum { LONGEST_QUOTE = 40 };
    const Token *found = parser->token;
    const char *text = parser->source->text + found->at;
    if (found->kind == TOKEN_INVALID) {
        stop(parser); /* the lexer has set the error */
    } else if (found->kind == TOKEN_FOREIGN) {
        parser_fail(parser, found->at, "%s", found->name->refusal);
    } else if (sees_decimal_comma(parser)) {
        parser_fail(parser, found->at,
                    "a number cannot hold a comma: write a point for a decimal comma, and '_' "
                    "between thousands");
    } else if (found->kind == TOKEN_END) {
        parser_fail(parser, parser_reached(parser), "expected %s, but the text ends here", what);
    } else if (found->kind == TOKEN_STRING || found->kind == TOKEN_PRAGMA) {
        parser_fail(parser, at, "expected %s, but found a %s", what,
                    found->kind == TOKEN_STRING ? "string" : "pragma");
    } else {
        unsigned length = found->end - found->at;
        parser_fail(parser, at, "expected %s, but found '%.*s'", what,
                    length < LONGEST_QUOTE ? (int)length : LONGEST_QUOTE, text);
    }
}

void parser_expected(Parser *parser, const char *what) {
    expected_at(parser, parser->token->at, what);
}

void parser_expect(Parser *parser, TokenKind kind) {
    if (parser_accept(parser, kind) || parser->failed) {
        return;
    }
    /* A missing `;` belongs to the line before the token that gives it away. */
    Position reached = parser_reached(parser);
    bool later_line = memchr(parser->source->text + reached, '\n', parser->token->at - reached);
    expected_at(parser, kind == TOKEN_SEMICOLON && later_line ? reached : parser->token->at,
                arena_format(parser->arena, "'%s'", token_spelling(kind)));
}

void parser_too_deep(Parser *parser, Position at) {
    parser_fail(parser, at, "this is nested too deeply or chained too long: the limit is %d levels",
                MAX_NESTING);
}

void parser_descend(Parser *parser) {
    if (++parser->depth > MAX_NESTING) {
        parser_too_deep(parser, parser->token->at);
    }
}

bool token_is(const Token *token, const char *word) {
    return token->kind == TOKEN_IDENTIFIER && token->name->text[0] == word[0] &&
           strcmp(token->name->text, word) == 0;
}

Identifier parse_identifier(Parser *parser, const char *what) {
    const Token *token = parser->token;
    if (parser_accept(parser, TOKEN_IDENTIFIER)) {
        return (Identifier){token->name, token->at};
    }
    parser_expected(parser, what);
    return (Identifier){NULL, token->at};
}

/* path = identifier ["." identifier] */
Path parse_path(Parser *parser, const char *what) {
    Path path = {.last = parse_identifier(parser, what)};
    if (parser_accept(parser, TOKEN_DOT)) {
        path.qualifier = path.last;
        path.last = parse_identifier(parser, what);
    }
    return path;
}

void list_add(Parser *parser, const void *item, size_t size) {
    vec_reserve(&parser->pending, parser->pending.count + size);
    memcpy(parser->pending.items + parser->pending.count, item, size);
    parser->pending.count += size;
}

void *list_finish(Parser *parser, size_t start, size_t size, size_t *count) {
    *count = (parser->pending.count - start) / size;
    parser->pending.count = start;
    return arena_copy(parser->arena, parser->pending.items + start, *count, size);
}
