/* Parses a file: the contract and its declarations. */
#include "lang/base/suggest.h"
#include "lang/syntax/parser.h"

static Scope scope_named(Parser *parser, const Token *token) {
    static const char *const known[] = {"global", "engine", "local", "address"};
    const Type *type = token->kind == TOKEN_ELEMENTARY ? token->name->elementary : NULL;
    if (token_is(token, "engine") || token_is(token, "local")) {
        return (Scope){SCOPE_ENGINE, 0};
    }
    if (type && type->kind == TYPE_ADDRESS) {
        return (Scope){SCOPE_ADDRESS, 0};
    }
    if (type && type->kind == TYPE_UINT) {
        return (Scope){SCOPE_KEY, type->bits};
    }
    if (!token_is(token, "global")) {
        Suggestion suggestion = suggestion_for(token->name->text);
        suggestion_offer_all(&suggestion, known, COUNT_OF(known));
        if (!type) {
            suggest_types(&suggestion);
        }
        parser_refuse(parser, token->at,
                      "the scope '@%s' is not supported; write @global, @engine (or @local), "
                      "@address or @uintN%s",
                      token->name->text, suggestion_hint(&suggestion));
    }
    return (Scope){SCOPE_GLOBAL, 0};
}

/* scope = "@" ("global" | "engine" | "local" | "address" | uintN) */
static bool accept_scope(Parser *parser, SynDeclaration *declaration) {
    Position at = parser->token->at;
    if (!parser_accept(parser, TOKEN_AT)) {
        return false;
    }
    if (declaration->scope.kind != SCOPE_CALLER) {
        parser_fail(parser, at, "the scope is already given");
    } else if (token_is_word(parser->token->kind)) {
        declaration->scope = scope_named(parser, parser_take(parser));
    } else {
        parser_expected(parser, "a scope after '@'");
    }
    return true;
}

/* visibility = "public" | "external" | "internal" | "private" */
static bool accept_visibility(Parser *parser, SynDeclaration *declaration) {
    static const TokenKind words[] = {
        [VISIBILITY_PUBLIC] = TOKEN_PUBLIC,
        [VISIBILITY_EXTERNAL] = TOKEN_EXTERNAL,
        [VISIBILITY_INTERNAL] = TOKEN_INTERNAL,
        [VISIBILITY_PRIVATE] = TOKEN_PRIVATE,
    };
    Position at = parser->token->at;
    for (Visibility visibility = VISIBILITY_PUBLIC; visibility <= VISIBILITY_PRIVATE;
         visibility++) {
        if (parser_accept(parser, words[visibility])) {
            if (declaration->visibility != VISIBILITY_UNSTATED) {
                parser_fail(parser, at, "the visibility is already given");
            }
            declaration->visibility = visibility;
            return true;
        }
    }
    return false;
}

static bool accept_constancy(Parser *parser, SynDeclaration *declaration) {
    const Token *token = parser->token;
    if (token_is(token, "transient") && token_is_word(token[1].kind)) {
        parser_refuse(
            parser, parser_take(parser)->at,
            "transient storage is not supported; use a state variable, and reset it at the end");
        return true;
    }
    if (!parser_accept(parser, TOKEN_CONSTANT) && !parser_accept(parser, TOKEN_IMMUTABLE)) {
        return false;
    }
    if (declaration->kind != SYN_STATE) {
        parser_fail(parser, token->at, "the variable is already constant or immutable");
    }
    declaration->kind = token->kind == TOKEN_CONSTANT ? SYN_CONSTANT : SYN_IMMUTABLE;
    return true;
}

/* state = [scope] type {scope | visibility | "constant" | "immutable"} identifier
 *         ["=" expression] ";" */
static void parse_state(Parser *parser, SynDeclaration *declaration) {
    declaration->kind = SYN_STATE;
    accept_scope(parser, declaration);
    declaration->state.type = parse_type(parser);
    while (accept_scope(parser, declaration) || accept_visibility(parser, declaration) ||
           accept_constancy(parser, declaration) || accept_foreign_attribute(parser)) {
    }
    declaration->id = parse_identifier(parser, "a name for the state variable");
    if (parser_accept(parser, TOKEN_ASSIGN)) {
        declaration->state.value = parse_expression(parser);
    }
    parser_expect(parser, TOKEN_SEMICOLON);
}

/* struct = "struct" identifier "{" type identifier ";" {type identifier ";"} "}" */
static void parse_struct(Parser *parser, SynDeclaration *declaration) {
    declaration->kind = SYN_STRUCT;
    declaration->id = parse_identifier(parser, "a name for the struct");
    size_t start = parser->pending.count;
    parser_expect(parser, TOKEN_OPEN_BRACE);
    do {
        SynVariable field = {.type = parse_type(parser)};
        field.id = parse_identifier(parser, "a name for the member");
        list_add(parser, &field, sizeof field);
        parser_expect(parser, TOKEN_SEMICOLON);
    } while (!parser->failed && !parser_accept(parser, TOKEN_CLOSE_BRACE));
    declaration->fields.items =
        list_finish(parser, start, sizeof(SynVariable), &declaration->fields.count);
}

/* enum = "enum" identifier "{" identifier {"," identifier} "}" */
static void parse_enum(Parser *parser, SynDeclaration *declaration) {
    declaration->kind = SYN_ENUM;
    declaration->id = parse_identifier(parser, "a name for the enum");
    size_t start = parser->pending.count;
    parser_expect(parser, TOKEN_OPEN_BRACE);
    do {
        Identifier member = parse_identifier(parser, "a name for the member");
        list_add(parser, &member, sizeof member);
    } while (parser_accept(parser, TOKEN_COMMA));
    parser_expect(parser, TOKEN_CLOSE_BRACE);
    declaration->members.items =
        list_finish(parser, start, sizeof(Identifier), &declaration->members.count);
}

/* parameter = type location ["indexed"] [identifier] */
static SynVariable parse_parameter(Parser *parser, bool of_event) {
    SynVariable parameter = {.type = parse_type(parser)};
    parameter.location = parse_location(parser);
    parameter.indexed = of_event && parser_accept(parser, TOKEN_INDEXED);
    parameter.id.at = parameter.type->at;
    if (parser_sees(parser, TOKEN_IDENTIFIER)) {
        parameter.id = parse_identifier(parser, "a name");
    }
    return parameter;
}

/* parameters = "(" [parameter {"," parameter}] ")" */
static SynVariables parse_parameters(Parser *parser, bool of_event) {
    size_t start = parser->pending.count;
    parser_expect(parser, TOKEN_OPEN_PAREN);
    if (!parser_sees(parser, TOKEN_CLOSE_PAREN)) {
        do {
            SynVariable parameter = parse_parameter(parser, of_event);
            list_add(parser, &parameter, sizeof parameter);
        } while (parser_accept(parser, TOKEN_COMMA));
    }
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    SynVariables parameters;
    parameters.items = list_finish(parser, start, sizeof(SynVariable), &parameters.count);
    return parameters;
}

/* results = "returns" [parameters | type location] */
static SynVariables parse_results(Parser *parser) {
    if (!parser_accept(parser, TOKEN_RETURNS) || parser_sees(parser, TOKEN_OPEN_BRACE)) {
        return (SynVariables){0};
    }
    if (parser_sees(parser, TOKEN_OPEN_PAREN)) {
        return parse_parameters(parser, false);
    }
    SynVariable *result = arena_new(parser->arena, SynVariable);
    result->id.at = parser->token->at;
    result->type = parse_type(parser);
    result->location = parse_location(parser);
    return (SynVariables){result, 1};
}

static bool accept_mutability(Parser *parser, SynCallable *callable) {
    const Token *token = parser->token;
    if (!parser_accept(parser, TOKEN_VIEW) && !parser_accept(parser, TOKEN_PURE) &&
        !parser_accept(parser, TOKEN_PAYABLE)) {
        return false;
    }
    if (callable->mutability != MUTABILITY_ANY || callable->payable) {
        parser_fail(parser, token->at, "the function is already view, pure or payable");
    }
    callable->payable = token->kind == TOKEN_PAYABLE;
    if (!callable->payable) {
        callable->mutability = token->kind == TOKEN_VIEW ? MUTABILITY_VIEW : MUTABILITY_PURE;
    }
    return true;
}

/* invocation = path [arguments] */
static bool accept_invocation(Parser *parser) {
    if (!parser_sees(parser, TOKEN_IDENTIFIER)) {
        return false;
    }
    SynUse use = {.path = parse_path(parser, "a modifier")};
    if (parser_sees(parser, TOKEN_OPEN_PAREN)) {
        use.arguments = parse_arguments(parser);
    }
    list_add(parser, &use, sizeof use);
    return true;
}

static const SynStmt *parse_body(Parser *parser) {
    if (!parser_sees(parser, TOKEN_SEMICOLON)) {
        return parse_block(parser);
    }
    SynStmt *nothing = arena_new(parser->arena, SynStmt);
    nothing->at = parser_take(parser)->at;
    parser_refuse(parser, nothing->at,
                  "a declaration without a body (for inheritance) is not supported; give it a "
                  "body" NOR_IN_TOOLCHAIN);
    return nothing;
}

/* function = ("function" identifier | "constructor") parameters
 *            {scope | visibility | "view" | "pure" | "payable" | invocation} [results] block */
static void parse_function(Parser *parser, SynDeclaration *declaration) {
    SynCallable *callable = &declaration->callable;
    const Token *keyword = parser_take(parser);
    if (keyword->kind == TOKEN_CONSTRUCTOR) {
        declaration->kind = SYN_CONSTRUCTOR;
        declaration->id = (Identifier){keyword->name, keyword->at};
    } else if (keyword->kind == TOKEN_IDENTIFIER) {
        parser_refuse(parser, keyword->at,
                      "a '%s' function (for ether and external calls) is not supported; write a "
                      "payable function with a name",
                      keyword->name->text);
        declaration->kind = SYN_FUNCTION;
        declaration->id = (Identifier){keyword->name, keyword->at};
    } else {
        declaration->kind = SYN_FUNCTION;
        declaration->id = parse_identifier(parser, "a name for the function");
    }
    callable->parameters = parse_parameters(parser, false);
    callable->mutability = MUTABILITY_ANY;
    size_t start = parser->pending.count;
    while (accept_scope(parser, declaration) || accept_visibility(parser, declaration) ||
           accept_mutability(parser, callable) || accept_invocation(parser) ||
           accept_foreign_attribute(parser)) {
    }
    callable->modifiers.items =
        list_finish(parser, start, sizeof(SynUse), &callable->modifiers.count);
    callable->results = parse_results(parser);
    callable->body = parse_body(parser);
}

/* modifier = "modifier" identifier [parameters] block */
static void parse_modifier(Parser *parser, SynDeclaration *declaration) {
    declaration->kind = SYN_MODIFIER;
    declaration->id = parse_identifier(parser, "a name for the modifier");
    if (parser_sees(parser, TOKEN_OPEN_PAREN)) {
        declaration->callable.parameters = parse_parameters(parser, false);
    }
    while (accept_foreign_attribute(parser)) {
    }
    if (parser_sees(parser, TOKEN_AT)) {
        parser_refuse(parser, parser_take(parser)->at,
                      "a scope on a modifier is not supported; delete it, since a modifier runs in "
                      "its function's scope" NOR_IN_TOOLCHAIN);
        parser_take(parser);
    }
    parser->in_modifier = true;
    declaration->callable.body = parse_body(parser);
    parser->in_modifier = false;
}

/* event = "event" identifier parameters ["anonymous"] ";"
 * error = "error" identifier parameters ";" */
static void parse_signal(Parser *parser, SynDeclaration *declaration) {
    bool is_event = parser_take(parser)->kind == TOKEN_EVENT;
    declaration->kind = is_event ? SYN_EVENT : SYN_ERROR;
    declaration->id = parse_identifier(parser, "a name");
    declaration->callable.parameters = parse_parameters(parser, is_event);
    declaration->callable.anonymous = is_event && parser_accept(parser, TOKEN_ANONYMOUS);
    parser_expect(parser, TOKEN_SEMICOLON);
}

/* `fuction f(` would otherwise read as a state variable, and fail further on. */
static void refuse_unknown_declaration(Parser *parser) {
    const Token *word = parser->token;
    if (word->kind != TOKEN_IDENTIFIER) {
        return;
    }
    TokenKind next = word[word[1].kind == TOKEN_IDENTIFIER ? 2 : 1].kind;
    if (next == TOKEN_OPEN_PAREN || next == TOKEN_OPEN_BRACE) {
        parser_expected(parser, "a declaration");
    }
}

/* `function (` starts a variable's type. */
static bool starts_function(const Token *token) {
    bool has_no_name = token_after(token)->kind == TOKEN_OPEN_PAREN;
    return token->kind == TOKEN_CONSTRUCTOR ||
           (has_no_name ? token_is(token, "receive") || token_is(token, "fallback")
                        : token->kind == TOKEN_FUNCTION);
}

/* declaration = function | modifier | struct | enum | event | error | state */
static void parse_declaration(Parser *parser, bool in_contract) {
    SynDeclaration declaration = {.in_contract = in_contract, .scope.kind = SCOPE_CALLER};
    const Token *token = parser->token;
    if (accept_foreign_declaration(parser)) {
        return;
    }
    if (starts_function(token)) {
        parse_function(parser, &declaration);
    } else if (parser_accept(parser, TOKEN_MODIFIER)) {
        parse_modifier(parser, &declaration);
    } else if (parser_accept(parser, TOKEN_STRUCT)) {
        parse_struct(parser, &declaration);
    } else if (parser_accept(parser, TOKEN_ENUM)) {
        parse_enum(parser, &declaration);
    } else if (token->kind == TOKEN_EVENT ||
               (token_is(token, "error") && token[1].kind == TOKEN_IDENTIFIER &&
                token[2].kind == TOKEN_OPEN_PAREN)) {
        parse_signal(parser, &declaration);
    } else if (token->kind == TOKEN_IDENTIFIER || token->kind == TOKEN_ELEMENTARY ||
               token->kind == TOKEN_MAPPING || token->kind == TOKEN_FUNCTION ||
               token->kind == TOKEN_AT) {
        refuse_unknown_declaration(parser);
        parse_state(parser, &declaration);
    } else {
        parser_expected(parser, "a declaration");
    }
    declaration.end = parser_reached(parser);
    list_add(parser, &declaration, sizeof declaration);
}

/* contract = "contract" identifier "{" {declaration} "}" */
static Identifier parse_contract(Parser *parser, bool is_first) {
    Position at = parser_take(parser)->at;
    Identifier name = parse_identifier(parser, "a name for the contract");
    if (accept_foreign(parser, "is")) {
        parser_skip_to(parser, TOKEN_OPEN_BRACE);
    } else if (!is_first) {
        parser_refuse(parser, at,
                      "several contracts in one file are not supported; merge them, or give each a "
                      "file" NOR_IN_TOOLCHAIN);
    }
    parser_expect(parser, TOKEN_OPEN_BRACE);
    while (!parser_sees(parser, TOKEN_CLOSE_BRACE) && !token_is_last(parser->token)) {
        parse_declaration(parser, true);
    }
    parser_expect(parser, TOKEN_CLOSE_BRACE);
    return name;
}

/* file = {pragma | declaration} contract {pragma | declaration} */
static Identifier parse_top_level(Parser *parser) {
    Identifier contract = {0};
    while (!parser->failed && !parser_sees(parser, TOKEN_END)) {
        if (parser_sees(parser, TOKEN_PRAGMA)) {
            parse_pragma(parser);
        } else if (parser_sees(parser, TOKEN_CONTRACT)) {
            contract = parse_contract(parser, !contract.name);
        } else if (!accept_foreign(parser, "abstract")) {
            parse_declaration(parser, false);
        }
    }
    return contract;
}

static Parser open_file(Arena *arena, const Source *source, Diagnostic *error) {
    Tokens tokens = tokenize(arena, source, 0, (Position)source->length, error);
    return parser_open(arena, source, tokens, error);
}

Position parse_reach(Arena *arena, const Source *source) {
    Diagnostic ignored;
    Parser parser = open_file(arena, source, &ignored);
    parse_top_level(&parser);
    /* A failure at the very end must not count as having read everything. */
    Position reach = parser.failed ? parser.stopped->at - (parser.stopped->kind == TOKEN_END)
                                   : (Position)source->length;
    parser_close(&parser);
    return reach;
}

const SynFile *parse_file(Arena *arena, const Source *source, Diagnostic *error) {
    Parser parser = open_file(arena, source, error);
    SynFile *file = arena_new(arena, SynFile);
    file->contract = parse_top_level(&parser);
    file->has_first_abi_coder = parser.has_first_abi_coder;
    if (parser.failed) {
        blame_misspelt_keyword(&parser);
    } else if (!file->contract.name) {
        parser_fail(&parser, parser.refusals.count ? (Position)source->length : 0,
                    "there is no contract in this file");
    }
    if (parser.failed) {
        diagnostics_add_error(&parser.refusals, error);
        *error = diagnostics_link(arena, &parser.refusals);
    }
    vec_publish(arena, file->refusals, parser.refusals);
    file->declarations.items =
        list_finish(&parser, 0, sizeof(SynDeclaration), &file->declarations.count);
    file->annotations.count = parser.tokens.annotations.count;
    file->annotations.items = arena_copy(arena, parser.tokens.annotations.items,
                                         file->annotations.count, sizeof(Position));
    file->name_count = parser.tokens.name_count;
    return parser_close(&parser) ? file : NULL;
}
