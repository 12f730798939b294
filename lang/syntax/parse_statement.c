/* Parses statements. */
#include "lang/syntax/parser.h"

static const SynStmt *parse_statement(Parser *parser);

/* At the next token. */
static SynStmt *new_statement(Parser *parser, SynStmtKind kind) {
    SynStmt *statement = arena_new(parser->arena, SynStmt);
    statement->kind = kind;
    statement->at = parser->token->at;
    return statement;
}

static SynStmt *take_keyword(Parser *parser, SynStmtKind kind) {
    SynStmt *statement = new_statement(parser, kind);
    parser_take(parser);
    return statement;
}

static const SynStmt *finish(Parser *parser, const SynStmt *statement) {
    parser_expect(parser, TOKEN_SEMICOLON);
    return statement;
}

static const SynStmt *fill_block(Parser *parser, SynStmt *block) {
    size_t start = parser->pending.count;
    parser_expect(parser, TOKEN_OPEN_BRACE);
    while (!parser_sees(parser, TOKEN_CLOSE_BRACE) && !token_is_last(parser->token)) {
        const SynStmt *statement = parse_statement(parser);
        list_add(parser, &statement, sizeof statement);
    }
    parser_expect(parser, TOKEN_CLOSE_BRACE);
    block->block.items =
        list_finish(parser, start, sizeof *block->block.items, &block->block.count);
    return block;
}

/* block = "{" {statement} "}" */
const SynStmt *parse_block(Parser *parser) {
    return fill_block(parser, new_statement(parser, SYN_BLOCK));
}

static bool starts_tuple_declaration(const Token *token) {
    if (token->kind != TOKEN_OPEN_PAREN) {
        return false;
    }
    do {
        token++;
    } while (token->kind == TOKEN_COMMA);
    return starts_variable(token);
}

/* declaration = variable ["=" expression] | "(" [variable] {"," [variable]} ")" "=" expression */
static const SynStmt *parse_declaration(Parser *parser) {
    SynStmt *statement = new_statement(parser, SYN_DECLARE);
    size_t start = parser->pending.count;
    bool is_tuple = parser_accept(parser, TOKEN_OPEN_PAREN);
    do {
        bool gap = parser_sees(parser, TOKEN_COMMA) || parser_sees(parser, TOKEN_CLOSE_PAREN);
        SynVariable variable = gap ? (SynVariable){0} : parse_variable(parser);
        list_add(parser, &variable, sizeof variable);
    } while (is_tuple && parser_accept(parser, TOKEN_COMMA));
    SynVariables *variables = &statement->declare.variables;
    variables->items = list_finish(parser, start, sizeof(SynVariable), &variables->count);
    if (is_tuple) {
        parser_expect(parser, TOKEN_CLOSE_PAREN);
        parser_expect(parser, TOKEN_ASSIGN);
    }
    if (is_tuple || parser_accept(parser, TOKEN_ASSIGN)) {
        statement->declare.value = parse_expression(parser);
    }
    return statement;
}

static const SynStmt *parse_expression_statement(Parser *parser) {
    SynStmt *statement = new_statement(parser, SYN_EXPRESSION);
    statement->expression = parse_expression(parser);
    return statement;
}

/* simple = declaration | expression */
static const SynStmt *parse_simple(Parser *parser) {
    if (starts_variable(parser->token) || starts_tuple_declaration(parser->token)) {
        return parse_declaration(parser);
    }
    return parse_expression_statement(parser);
}

/* The statement that an `if` or a loop controls. */
static const SynStmt *parse_controlled(Parser *parser) {
    const SynStmt *statement = parse_statement(parser);
    if (statement->kind == SYN_DECLARE || statement->kind == SYN_UNCHECKED) {
        parser_fail(parser, statement->at, "%s must be inside a block: put { } around it",
                    statement->kind == SYN_DECLARE ? "a declaration" : "'unchecked'");
    }
    return statement;
}

static const SynExpr *parse_condition(Parser *parser) {
    parser_expect(parser, TOKEN_OPEN_PAREN);
    const SynExpr *condition = parse_expression(parser);
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    return condition;
}

/* Whether the word is followed by a new statement, and so is not a variable or a function. */
static bool stands_alone(const Token *word) {
    TokenKind next = word[1].kind;
    if (next == TOKEN_INCREMENT || next == TOKEN_DECREMENT) {
        return word[2].kind == TOKEN_IDENTIFIER;
    }
    return token_is_word(next) || next == TOKEN_OPEN_BRACE || next == TOKEN_CLOSE_BRACE ||
           next == TOKEN_SEMICOLON;
}

/* if = "if" "(" expression ")" ["then"] statement ["else" statement] */
static const SynStmt *parse_if(Parser *parser) {
    SynStmt *statement = take_keyword(parser, SYN_IF);
    statement->choice.condition = parse_condition(parser);
    if (token_is(parser->token, "then") && stands_alone(parser->token)) {
        parser_take(parser);
    }
    statement->choice.then = parse_controlled(parser);
    if (parser_accept(parser, TOKEN_ELSE)) {
        statement->choice.otherwise = parse_controlled(parser);
    }
    return statement;
}

/* while = "while" "(" expression ")" statement */
static const SynStmt *parse_while(Parser *parser) {
    SynStmt *statement = take_keyword(parser, SYN_LOOP);
    statement->loop.condition = parse_condition(parser);
    statement->loop.body = parse_controlled(parser);
    return statement;
}

/* do = "do" statement "while" "(" expression ")" ";" */
static const SynStmt *parse_do(Parser *parser) {
    SynStmt *statement = take_keyword(parser, SYN_LOOP);
    statement->loop.body_first = true;
    statement->loop.body = parse_controlled(parser);
    if (!parser_accept(parser, TOKEN_WHILE)) {
        parser_expected(parser, "'while'");
    }
    statement->loop.condition = parse_condition(parser);
    return finish(parser, statement);
}

/* for = "for" "(" [simple] ";" [expression] ";" [expression] ")" statement */
static const SynStmt *parse_for(Parser *parser) {
    SynStmt *statement = take_keyword(parser, SYN_LOOP);
    parser_expect(parser, TOKEN_OPEN_PAREN);
    if (!parser_sees(parser, TOKEN_SEMICOLON)) {
        statement->loop.start = parse_simple(parser);
    }
    parser_expect(parser, TOKEN_SEMICOLON);
    if (!parser_sees(parser, TOKEN_SEMICOLON)) {
        statement->loop.condition = parse_expression(parser);
    }
    parser_expect(parser, TOKEN_SEMICOLON);
    if (!parser_sees(parser, TOKEN_CLOSE_PAREN)) {
        statement->loop.step = parse_expression_statement(parser);
    }
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    statement->loop.body = parse_controlled(parser);
    return statement;
}

/* return = "return" [expression] ";" */
static const SynStmt *parse_return(Parser *parser) {
    SynStmt *statement = take_keyword(parser, SYN_RETURN);
    if (!parser_sees(parser, TOKEN_SEMICOLON)) {
        statement->expression = parse_expression(parser);
    }
    return finish(parser, statement);
}

/* signal = ("emit" | "revert") use ";" */
static const SynStmt *parse_signal(Parser *parser, SynStmtKind kind, const char *what) {
    SynStmt *statement = take_keyword(parser, kind);
    SynUse use = parse_use(parser, what);
    statement->use = arena_copy(parser->arena, &use, 1, sizeof use);
    return finish(parser, statement);
}

/* capture = "^" identifier | ("var" identifier | variable) "=" expression */
static SynVariable parse_capture(Parser *parser) {
    SynVariable capture = {0};
    if (parser_accept(parser, TOKEN_CARET)) {
        capture.id = parse_identifier(parser, "the name of a variable to capture");
        SynExpr *value = arena_new(parser->arena, SynExpr);
        *value = (SynExpr){SYN_NAME, capture.id.at,          capture.id.at, parser_reached(parser),
                           1,        .name = capture.id.name};
        capture.value = value;
        return capture;
    }
    if (parser_accept(parser, TOKEN_VAR)) {
        capture.id = parse_identifier(parser, "a name for the capture");
    } else if (starts_variable(parser->token)) {
        capture = parse_variable(parser);
    } else {
        parser_expected(parser, "a capture such as ^x, var y = e or uint z = e");
    }
    parser_expect(parser, TOKEN_ASSIGN);
    capture.value = parse_expression(parser);
    return capture;
}

/* lambda = "(" [capture {"," capture}] ")" block */
static void parse_lambda(Parser *parser, SynRelay *relay) {
    size_t start = parser->pending.count;
    parser_take(parser);
    if (!parser_sees(parser, TOKEN_CLOSE_PAREN)) {
        do {
            SynVariable capture = parse_capture(parser);
            list_add(parser, &capture, sizeof capture);
        } while (parser_accept(parser, TOKEN_COMMA));
    }
    relay->captures.items = list_finish(parser, start, sizeof(SynVariable), &relay->captures.count);
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    relay->body = parse_block(parser);
}

/* In `relay@a (b) {`, `a (b)` is no call: the captures are the parentheses before the `{`. */
static const Token *find_captures(const Token *token) {
    const Token *open = NULL;
    for (size_t depth = 0; !token_is_last(token) && token->kind != TOKEN_SEMICOLON; token++) {
        if (token->kind == TOKEN_OPEN_PAREN && depth++ == 0) {
            open = token;
        } else if (token->kind == TOKEN_CLOSE_PAREN && depth > 0) {
            depth--;
        } else if (token->kind == TOKEN_OPEN_BRACE && depth == 0) {
            return token[-1].kind == TOKEN_CLOSE_PAREN ? open : NULL;
        }
    }
    return NULL;
}

/* relay = "relay" "@" ("global" | "engines" | "locals" | expression) (use ";" | lambda) */
static const SynStmt *parse_relay(Parser *parser) {
    SynStmt *statement = take_keyword(parser, SYN_RELAY);
    SynRelay *relay = arena_new(parser->arena, SynRelay);
    statement->relay = relay;
    parser_take(parser);
    const Token *target = parser->token;
    parser->captures = find_captures(target);
    bool is_word =
        token_is_word(token_after(target)->kind) || token_after(target) == parser->captures;
    relay->to_engines = is_word && (token_is(target, "engines") || token_is(target, "locals"));
    if (relay->to_engines || (is_word && token_is(target, "global"))) {
        parser_take(parser);
    } else {
        relay->target = parse_expression(parser);
    }
    if (parser->token == parser->captures) {
        parse_lambda(parser, relay);
        relay->end = parser_reached(parser);
        return statement;
    }
    relay->call = parse_use(parser, "a function to relay, or captures and a block");
    return finish(parser, statement);
}

/* skip = "skip" [";"]; and a call needs no `;` either */
static const SynStmt *parse_unmarked(Parser *parser) {
    const Token *word = parser->token;
    const SynStmt *statement = NULL;
    if (token_is(word, "relay") && word[1].kind == TOKEN_AT) {
        return parse_relay(parser);
    }
    if (token_is(word, "revert") && word[1].kind == TOKEN_IDENTIFIER) {
        return parse_signal(parser, SYN_REVERT, "the name of an error");
    }
    if (parser->in_modifier && token_is(word, "_") && word[1].kind == TOKEN_SEMICOLON) {
        return finish(parser, take_keyword(parser, SYN_PLACEHOLDER));
    }
    if (token_is(word, "skip") && stands_alone(word)) {
        statement = take_keyword(parser, SYN_SKIP);
    } else {
        statement = parse_simple(parser);
        if (statement->kind != SYN_EXPRESSION || statement->expression->kind != SYN_CALL) {
            return finish(parser, statement);
        }
    }
    parser_accept(parser, TOKEN_SEMICOLON);
    return statement;
}

static const SynStmt *parse_by_keyword(Parser *parser) {
    switch (parser->token->kind) {
    case TOKEN_OPEN_BRACE:
        return parse_block(parser);
    case TOKEN_UNCHECKED:
        return fill_block(parser, take_keyword(parser, SYN_UNCHECKED));
    case TOKEN_IF:
        return parse_if(parser);
    case TOKEN_WHILE:
        return parse_while(parser);
    case TOKEN_DO:
        return parse_do(parser);
    case TOKEN_FOR:
        return parse_for(parser);
    case TOKEN_BREAK:
        return finish(parser, take_keyword(parser, SYN_BREAK));
    case TOKEN_CONTINUE:
        return finish(parser, take_keyword(parser, SYN_CONTINUE));
    case TOKEN_RETURN:
        return parse_return(parser);
    case TOKEN_FOREIGN:
        return parse_foreign_statement(parser);
    case TOKEN_EMIT:
        return parse_signal(parser, SYN_EMIT, "the name of an event");
    default:
        return parse_unmarked(parser);
    }
}

/* statement = block | "unchecked" block | if | while | do | for | ("break" | "continue" | "_") ";"
 *           | return | signal | relay | skip | simple ";" */
static const SynStmt *parse_statement(Parser *parser) {
    const Token *token = parser->token;
    if (token->kind == TOKEN_FUNCTION && token[1].kind == TOKEN_IDENTIFIER) {
        parser_fail(parser, token->at, "a function cannot start here; is a '}' missing above?");
    }
    parser_descend(parser);
    const SynStmt *statement = parse_by_keyword(parser);
    parser_ascend(parser);
    return statement;
}
