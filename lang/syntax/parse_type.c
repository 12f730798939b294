/* Parses types and variables. */
#include "lang/syntax/parser.h"

static SynType *new_type(Parser *parser, SynTypeKind kind, Position at) {
    SynType *type = arena_new(parser->arena, SynType);
    type->kind = kind;
    type->at = at;
    return type;
}

SynType *parse_elementary(Parser *parser) {
    const Token *token = parser_take(parser);
    SynType *type = new_type(parser, SYN_TYPE_ELEMENTARY, token->at);
    type->elementary =
        token->kind == TOKEN_PAYABLE ? type_payable_address() : token->name->elementary;
    return type;
}

/* mapping = "mapping" "(" type [identifier] "=>" type [identifier] ")" */
static const SynType *parse_mapping(Parser *parser) {
    SynType *type = new_type(parser, SYN_TYPE_MAPPING, parser_take(parser)->at);
    parser_expect(parser, TOKEN_OPEN_PAREN);
    type->mapping.key = parse_type(parser);
    parser_accept(parser, TOKEN_IDENTIFIER);
    parser_expect(parser, TOKEN_ARROW);
    type->mapping.value = parse_type(parser);
    parser_accept(parser, TOKEN_IDENTIFIER);
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    return type;
}

/* Another type stands in for it. */
static const SynType *parse_foreign_type(Parser *parser) {
    SynType *type = new_type(parser, SYN_TYPE_ELEMENTARY, parser->token->at);
    type->elementary = type_bool();
    if (parser_accept(parser, TOKEN_VAR)) {
        parser_refuse(parser, type->at, "'var' is not supported outside captures; write the type");
    } else {
        skip_function_type(parser);
    }
    return type;
}

static const SynType *parse_base_type(Parser *parser) {
    if (parser_sees(parser, TOKEN_ELEMENTARY)) {
        const Token *token = parser->token;
        if (token->name->elementary->kind == TYPE_ADDRESS && token[1].kind == TOKEN_PAYABLE) {
            parser_take(parser);
        }
        SynType *type = parse_elementary(parser);
        type->at = token->at;
        return type;
    }
    if (parser_sees(parser, TOKEN_MAPPING)) {
        return parse_mapping(parser);
    }
    if (parser_sees(parser, TOKEN_FUNCTION) || parser_sees(parser, TOKEN_VAR)) {
        return parse_foreign_type(parser);
    }
    SynType *type = new_type(parser, SYN_TYPE_NAMED, parser->token->at);
    type->named = parse_path(parser, "a type");
    return type;
}

/* type = (elementary | "address" "payable" | mapping | path) {"[" [expression] "]"} */
const SynType *parse_type(Parser *parser) {
    unsigned depth = parser->depth;
    parser_descend(parser);
    const SynType *type = parse_base_type(parser);
    while (parser_accept(parser, TOKEN_OPEN_BRACKET)) {
        parser_descend(parser);
        SynType *array = new_type(parser, SYN_TYPE_ARRAY, type->at);
        array->array.element = type;
        if (!parser_sees(parser, TOKEN_CLOSE_BRACKET)) {
            array->array.length = parse_expression(parser);
        }
        parser_expect(parser, TOKEN_CLOSE_BRACKET);
        type = array;
    }
    parser->depth = depth;
    return type;
}

/* location = ["storage" | "memory" | "calldata"] */
Location parse_location(Parser *parser) {
    if (parser_accept(parser, TOKEN_STORAGE)) {
        return LOCATION_STORAGE;
    }
    if (parser_accept(parser, TOKEN_MEMORY)) {
        return LOCATION_MEMORY;
    }
    return parser_accept(parser, TOKEN_CALLDATA) ? LOCATION_CALLDATA : LOCATION_NONE;
}

/* variable = type location identifier */
SynVariable parse_variable(Parser *parser) {
    SynVariable variable = {.type = parse_type(parser)};
    variable.location = parse_location(parser);
    variable.id = parse_identifier(parser, "a name for the variable");
    return variable;
}

static const Token *skip_brackets(const Token *token) {
    size_t open = 0;
    while (!token_is_last(token) && (open > 0 || token->kind == TOKEN_OPEN_BRACKET)) {
        open += token->kind == TOKEN_OPEN_BRACKET;
        open -= token->kind == TOKEN_CLOSE_BRACKET;
        token++;
    }
    return token;
}

/* `a[1] b` declares and `a[1] = b` does not: what tells them apart is a word after the type. */
bool starts_variable(const Token *token) {
    if (token->kind == TOKEN_MAPPING || token->kind == TOKEN_FUNCTION || token->kind == TOKEN_VAR) {
        return true;
    }
    if (token->kind == TOKEN_ELEMENTARY) {
        TokenKind next = skip_brackets(token + 1)->kind;
        return next != TOKEN_OPEN_PAREN && next != TOKEN_DOT;
    }
    if (token->kind != TOKEN_IDENTIFIER) {
        return false;
    }
    token += token[1].kind == TOKEN_DOT && token[2].kind == TOKEN_IDENTIFIER ? 3 : 1;
    TokenKind next = skip_brackets(token)->kind;
    return next == TOKEN_IDENTIFIER || next == TOKEN_STORAGE || next == TOKEN_MEMORY ||
           next == TOKEN_CALLDATA;
}
