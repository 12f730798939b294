/* What the parts of the parser share.
 *
 * The first syntax error is kept and the cursor jumps to the end, so every loop stops and every
 * function returns a node, however incomplete. Only the entry points look at `failed`. */
#ifndef LANG_SYNTAX_PARSER_H
#define LANG_SYNTAX_PARSER_H

#include "lang/syntax/parse.h"

typedef struct {
    Arena *arena;
    const Source *source;
    Diagnostic *error;
    bool failed;
    Tokens tokens;
    const Token *token;    /* the next one */
    const Token *stopped;  /* the next one when the parser failed */
    const Token *captures; /* the `(` that ends the target of the relay lambda being read */
    unsigned depth;
    bool in_modifier, in_property;
    bool has_first_abi_coder;
    Diagnostics refusals;
    Text pending; /* the items of the lists being read, innermost last */
} Parser;

/* parser.c */
Parser parser_open(Arena *arena, const Source *source, Tokens tokens, Diagnostic *error);
bool parser_close(Parser *parser);
void parser_fail(Parser *parser, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* For what is not supported. The parser goes on, unless it is in a property. */
void parser_refuse(Parser *parser, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void parser_expected(Parser *parser, const char *what);
void parser_expect(Parser *parser, TokenKind kind);
void parser_too_deep(Parser *parser, Position at);
bool token_is(const Token *token, const char *word);
Identifier parse_identifier(Parser *parser, const char *what);
Path parse_path(Parser *parser, const char *what);

/* A list starts at `pending.count`, and is moved to the arena when it is whole. */
void list_add(Parser *parser, const void *item, size_t size);
void *list_finish(Parser *parser, size_t start, size_t size, size_t *count);

static inline bool token_is_last(const Token *token) {
    return token->kind == TOKEN_END || token->kind == TOKEN_INVALID;
}

static inline const Token *token_after(const Token *token) {
    return token_is_last(token) ? token : token + 1;
}

static inline bool parser_sees(const Parser *parser, TokenKind kind) {
    return parser->token->kind == kind;
}

static inline const Token *parser_take(Parser *parser) {
    const Token *token = parser->token;
    parser->token = token_after(token);
    return token;
}

static inline bool parser_accept(Parser *parser, TokenKind kind) {
    if (!parser_sees(parser, kind)) {
        return false;
    }
    parser_take(parser);
    return true;
}

/* Where the last token taken ends. */
static inline Position parser_reached(const Parser *parser) {
    return parser->token == parser->tokens.list.items ? parser->token->at : parser->token[-1].end;
}

/* Around every recursion. */
void parser_descend(Parser *parser);

static inline void parser_ascend(Parser *parser) {
    parser->depth--;
}

/* parse_declaration.c: where parsing a file fails, or its length if it does not. */
Position parse_reach(Arena *arena, const Source *source);

/* misspelling.c: replaces the error of a failed parser, if it finds a likelier cause. */
void blame_misspelt_keyword(const Parser *parser);

/* parse_foreign.c. Each accept_ and the last two refuse what they read. */
void parser_skip_group(Parser *parser);              /* one token; or a bracket, up to its match */
void parser_skip_to(Parser *parser, TokenKind kind); /* within the present brackets */
bool accept_foreign(Parser *parser, const char *word);
bool accept_foreign_attribute(Parser *parser);
bool accept_foreign_declaration(Parser *parser);
const SynStmt *parse_foreign_statement(Parser *parser);
void skip_function_type(Parser *parser);

/* parse_type.c */
const SynType *parse_type(Parser *parser);
SynType *parse_elementary(Parser *parser); /* or `payable`, as in a conversion */
Location parse_location(Parser *parser);
SynVariable parse_variable(Parser *parser);
bool starts_variable(const Token *token);

/* parse_expression.c */
SynExpr *parse_expression(Parser *parser);
SynArguments parse_arguments(Parser *parser);
SynUse parse_use(Parser *parser, const char *what);

/* parse_statement.c */
const SynStmt *parse_block(Parser *parser);

/* pragma.c */
void parse_pragma(Parser *parser);
bool version_range_admits(const char *range, unsigned patch); /* the version 0.8.patch */

#endif
