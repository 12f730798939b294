/* Refuses the parts of Solidity that are left out, and reads past them, so that one run finds all.
 */
#include "lang/syntax/parser.h"

static bool opens(TokenKind kind) {
    return kind == TOKEN_OPEN_PAREN || kind == TOKEN_OPEN_BRACKET || kind == TOKEN_OPEN_BRACE;
}

static bool closes(TokenKind kind) {
    return kind == TOKEN_CLOSE_PAREN || kind == TOKEN_CLOSE_BRACKET || kind == TOKEN_CLOSE_BRACE;
}

void parser_skip_group(Parser *parser) {
    size_t depth = 0;
    do {
        TokenKind kind = parser_take(parser)->kind;
        depth += opens(kind);
        depth -= depth > 0 && closes(kind);
    } while (depth > 0 && !token_is_last(parser->token));
}

void parser_skip_to(Parser *parser, TokenKind kind) {
    while (!parser_sees(parser, kind) && !token_is_last(parser->token) &&
           !closes(parser->token->kind)) {
        parser_skip_group(parser);
    }
}

bool accept_foreign(Parser *parser, const char *word) {
    const Token *token = parser->token;
    if (token->kind != TOKEN_FOREIGN || strcmp(token->name->text, word) != 0) {
        return false;
    }
    parser_refuse(parser, token->at, "%s", token->name->refusal);
    parser_take(parser);
    return true;
}

bool accept_foreign_attribute(Parser *parser) {
    if (!accept_foreign(parser, "override")) {
        return accept_foreign(parser, "virtual");
    }
    if (parser_sees(parser, TOKEN_OPEN_PAREN)) {
        parser_skip_group(parser);
    }
    return true;
}

bool accept_foreign_declaration(Parser *parser) {
    if (accept_foreign(parser, "library") || accept_foreign(parser, "interface")) {
        parser_skip_to(parser, TOKEN_OPEN_BRACE);
        parser_skip_group(parser);
        return true;
    }
    if (parser_sees(parser, TOKEN_TYPE)) {
        parser_refuse(parser, parser->token->at,
                      "user-defined value types are not supported; use the underlying type");
    } else if (!accept_foreign(parser, "import") && !accept_foreign(parser, "using")) {
        return false;
    }
    parser_skip_to(parser, TOKEN_SEMICOLON);
    parser_expect(parser, TOKEN_SEMICOLON);
    return true;
}

/* The call and the blocks are kept, for what else they may hold. */
static void parse_attempt(Parser *parser) {
    SynStmt *call = arena_new(parser->arena, SynStmt);
    *call = (SynStmt){SYN_EXPRESSION, parser->token->at, .expression = NULL};
    call->expression = parse_expression(parser);
    list_add(parser, &call, sizeof call);
    do {
        parser_skip_to(parser, TOKEN_OPEN_BRACE);
        const SynStmt *block = parse_block(parser);
        list_add(parser, &block, sizeof block);
    } while (parser_sees(parser, TOKEN_FOREIGN) && strcmp(parser->token->name->text, "catch") == 0);
}

const SynStmt *parse_foreign_statement(Parser *parser) {
    SynStmt *block = arena_new(parser->arena, SynStmt);
    size_t start = parser->pending.count;
    *block = (SynStmt){SYN_BLOCK, parser->token->at, .block = {0}};
    if (accept_foreign(parser, "assembly")) {
        parser_skip_to(parser, TOKEN_OPEN_BRACE);
        parser_skip_group(parser);
    } else if (accept_foreign(parser, "try")) {
        parse_attempt(parser);
    } else {
        parser_expected(parser, "a statement");
    }
    block->block.items =
        list_finish(parser, start, sizeof *block->block.items, &block->block.count);
    return block;
}

void skip_function_type(Parser *parser) {
    parser_refuse(parser, parser_take(parser)->at,
                  "function types are not supported; pass an enum, and choose the function with "
                  "'if'");
    parser_skip_group(parser);
    for (;;) {
        TokenKind kind = parser->token->kind;
        if (kind != TOKEN_INTERNAL && kind != TOKEN_EXTERNAL && kind != TOKEN_VIEW &&
            kind != TOKEN_PURE && kind != TOKEN_PAYABLE) {
            break;
        }
        parser_take(parser);
    }
    if (parser_accept(parser, TOKEN_RETURNS)) {
        parser_skip_group(parser);
    }
}
