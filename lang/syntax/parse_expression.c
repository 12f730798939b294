/* Parses expressions. */
#include <string.h>

#include "lang/base/limits.h"
#include "lang/syntax/parser.h"

static SynExpr *new_expression(Parser *parser, SynExprKind kind, Position at) {
    SynExpr *expression = arena_new(parser->arena, SynExpr);
    expression->kind = kind;
    expression->at = expression->start = at;
    expression->end = parser_reached(parser);
    expression->height = 1;
    return expression;
}

/* A chain such as a + b + c deepens the tree without deepening the parser, so heights are kept. */
static const SynExpr *adopt(Parser *parser, SynExpr *parent, const SynExpr *child) {
    parent->end = parser_reached(parser);
    if (child) {
        parent->start = child->start < parent->start ? child->start : parent->start;
        parent->height = child->height >= parent->height ? child->height + 1 : parent->height;
    }
    if (parent->height + parser->depth > MAX_NESTING) {
        parser_too_deep(parser, parent->at);
    }
    return child;
}

static void adopt_all(Parser *parser, SynExpr *parent, SynExprs children) {
    parent->end = parser_reached(parser);
    for (size_t i = 0; i < children.count; i++) {
        adopt(parser, parent, children.items[i]);
    }
}

/* unit = "wei" | "gwei" | "ether" | "seconds" | "minutes" | "hours" | "days" | "weeks" */
static uint64_t parse_unit(Parser *parser, bool after_hex) {
    static const struct {
        const char *name;
        uint64_t factor;
    } units[] = {
        {"wei", 1},      {"gwei", 1000000000}, {"ether", 1000000000000000000},
        {"seconds", 1},  {"minutes", 60},      {"hours", 3600},
        {"days", 86400}, {"weeks", 604800},    {"years", 0},
        {"szabo", 0},    {"finney", 0},
    };
    const Token *token = parser->token;
    for (size_t i = 0; token->kind == TOKEN_IDENTIFIER && i < COUNT_OF(units); i++) {
        if (!token_is(token, units[i].name)) {
            continue;
        }
        parser_take(parser);
        if (after_hex) {
            parser_fail(parser, token->at, "a hexadecimal number cannot have a unit");
        } else if (units[i].factor == 0) {
            parser_refuse(
                parser, token->at,
                "the unit '%s' is not supported by Solidity 0.8; write it in days or gwei",
                units[i].name);
            return 1;
        }
        return units[i].factor;
    }
    return 1;
}

static SynExpr *parse_number(Parser *parser) {
    const Token *token = parser_take(parser);
    SynNumber number = {parser->source->text + token->at, token->end - token->at, 1};
    number.unit = parse_unit(parser, number.length > 2 && number.digits[1] == 'x');
    SynExpr *expression = new_expression(parser, SYN_NUMBER, token->at);
    expression->number = number;
    return expression;
}

/* text = string {string} | hex-string {hex-string} */
static SynExpr *parse_text(Parser *parser) {
    const Token *first = parser->token;
    size_t start = parser->pending.count;
    while (parser_sees(parser, first->kind)) {
        const Packed *piece = parser_take(parser)->text;
        list_add(parser, piece->bytes, piece->size);
    }
    SynExpr *expression = new_expression(parser, SYN_TEXT, first->at);
    expression->text.bytes = list_finish(parser, start, 1, &expression->text.size);
    return expression;
}

/* list = [expression {"," expression}] */
static SynExprs parse_list(Parser *parser, TokenKind close, bool with_gaps) {
    size_t start = parser->pending.count;
    if (!parser_sees(parser, close)) {
        do {
            bool gap =
                with_gaps && (parser_sees(parser, TOKEN_COMMA) || parser_sees(parser, close));
            const SynExpr *item = gap ? NULL : parse_expression(parser);
            list_add(parser, &item, sizeof item);
        } while (parser_accept(parser, TOKEN_COMMA));
    }
    parser_expect(parser, close);
    SynExprs list;
    list.items = list_finish(parser, start, sizeof *list.items, &list.count);
    return list;
}

/* group = "(" list ")" | "[" list "]" */
static SynExpr *parse_group(Parser *parser) {
    const Token *open = parser_take(parser);
    bool is_tuple = open->kind == TOKEN_OPEN_PAREN;
    SynExprs parts =
        parse_list(parser, is_tuple ? TOKEN_CLOSE_PAREN : TOKEN_CLOSE_BRACKET, is_tuple);
    SynExpr *group = new_expression(parser, is_tuple ? SYN_TUPLE : SYN_ARRAY, open->at);
    if (is_tuple && parts.count == 1) {
        *group = *parts.items[0];
        group->start = open->at;
        group->end = parser_reached(parser);
    } else {
        group->parts = parts;
        adopt_all(parser, group, parts);
    }
    return group;
}

static SynExpr *wrap_type(Parser *parser, SynExprKind kind, Position at, const SynType *type) {
    SynExpr *expression = new_expression(parser, kind, at);
    expression->type = type;
    return expression;
}

/* type-info = "type" "(" type ")" */
static SynExpr *parse_type_info(Parser *parser) {
    Position at = parser_take(parser)->at;
    parser_expect(parser, TOKEN_OPEN_PAREN);
    const SynType *type = parse_type(parser);
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    return wrap_type(parser, SYN_TYPE_INFO, at, type);
}

/* primary = identifier | number [unit] | text | "true" | "false" | group | elementary | type-info
 *         | "payable" | "new" type */
static SynExpr *parse_primary(Parser *parser) {
    const Token *token = parser->token;
    SynExpr *expression = NULL;
    switch (token->kind) {
    case TOKEN_IDENTIFIER:
        expression = new_expression(parser, SYN_NAME, parser_take(parser)->at);
        expression->name = token->name;
        return expression;
    case TOKEN_TRUE:
    case TOKEN_FALSE:
        expression = new_expression(parser, SYN_BOOL, parser_take(parser)->at);
        expression->truth = token->kind == TOKEN_TRUE;
        return expression;
    case TOKEN_NUMBER:
        return parse_number(parser);
    case TOKEN_STRING:
    case TOKEN_HEX_STRING:
        return parse_text(parser);
    case TOKEN_OPEN_PAREN:
    case TOKEN_OPEN_BRACKET:
        return parse_group(parser);
    case TOKEN_ELEMENTARY:
    case TOKEN_PAYABLE:
        return wrap_type(parser, SYN_ELEMENTARY, token->at, parse_elementary(parser));
    case TOKEN_TYPE:
        return parse_type_info(parser);
    case TOKEN_NEW:
        parser_take(parser);
        return wrap_type(parser, SYN_NEW, token->at, parse_type(parser));
    default:
        parser_expected(parser, "an expression");
        return new_expression(parser, SYN_BOOL, token->at);
    }
}

/* named = "{" [identifier ":" expression {"," identifier ":" expression}] "}" */
static SynArguments parse_named_arguments(Parser *parser) {
    typedef struct {
        Identifier name;
        const SynExpr *value;
    } Named;
    size_t start = parser->pending.count;
    if (!parser_sees(parser, TOKEN_CLOSE_BRACE)) {
        do {
            Named named = {.name = parse_identifier(parser, "the name of an argument")};
            parser_expect(parser, TOKEN_COLON);
            named.value = parse_expression(parser);
            list_add(parser, &named, sizeof named);
        } while (parser_accept(parser, TOKEN_COMMA));
    }
    parser_expect(parser, TOKEN_CLOSE_BRACE);
    size_t count = 0;
    const Named *pairs = list_finish(parser, start, sizeof *pairs, &count);
    Identifier *names = arena_allocate(parser->arena, count, sizeof *names);
    const SynExpr **values = arena_allocate(parser->arena, count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        names[i] = pairs[i].name;
        values[i] = pairs[i].value;
    }
    return (SynArguments){{values, count}, count > 0 ? names : NULL};
}

/* arguments = "(" (list | named) ")" */
SynArguments parse_arguments(Parser *parser) {
    parser_expect(parser, TOKEN_OPEN_PAREN);
    if (!parser_accept(parser, TOKEN_OPEN_BRACE)) {
        return (SynArguments){.values = parse_list(parser, TOKEN_CLOSE_PAREN, false)};
    }
    SynArguments arguments = parse_named_arguments(parser);
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    return arguments;
}

/* use = path arguments */
SynUse parse_use(Parser *parser, const char *what) {
    SynUse use = {.path = parse_path(parser, what)};
    use.arguments = parse_arguments(parser);
    use.end = parser_reached(parser);
    return use;
}

static SynExpr *parse_member(Parser *parser, const SynExpr *base) {
    Identifier id = parse_identifier(parser, "the name of a member");
    SynExpr *member = new_expression(parser, SYN_MEMBER, id.at);
    member->member.name = id.name;
    member->member.base = adopt(parser, member, base);
    return member;
}

static bool skip_slice(Parser *parser) {
    if (!parser_sees(parser, TOKEN_COLON)) {
        return false;
    }
    parser_refuse(parser, parser->token->at,
                  "array slices are not supported; copy the elements in a loop, or use abi.decode");
    parser_skip_to(parser, TOKEN_CLOSE_BRACKET);
    return true;
}

static SynExpr *parse_index(Parser *parser, const SynExpr *base) {
    SynExpr *index = new_expression(parser, SYN_INDEX, parser_take(parser)->at);
    if (parser_sees(parser, TOKEN_CLOSE_BRACKET)) {
        parser_fail(parser, index->at, "an index is missing; a type cannot stand here");
    }
    const SynExpr *key =
        skip_slice(parser) ? new_expression(parser, SYN_BOOL, index->at) : parse_expression(parser);
    skip_slice(parser);
    parser_expect(parser, TOKEN_CLOSE_BRACKET);
    index->index.base = adopt(parser, index, base);
    index->index.index = adopt(parser, index, key);
    return index;
}

static bool sees_quantifier(const Parser *parser) {
    const Token *name = token_after(parser->token);
    return parser->in_property && name->kind == TOKEN_IDENTIFIER &&
           token_is(token_after(name), "in");
}

/* quantifier = "(" identifier "in" expression ":" expression ")" */
static void parse_quantifier(Parser *parser, SynExpr *call) {
    const SynExpr **parts = arena_allocate(parser->arena, 2, sizeof *parts);
    parser_take(parser);
    call->call.bound = parse_identifier(parser, "a name");
    parser_take(parser);
    parts[0] = parse_expression(parser);
    if (!parser_accept(parser, TOKEN_COLON)) {
        parser_expected(parser, "':', as in 'all(k in xs: xs[k] > 0)'");
    }
    parts[1] = parse_expression(parser);
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    call->call.arguments.values = (SynExprs){parts, 2};
}

static bool is_decode(const SynExpr *callee) {
    const SynExpr *owner = callee->kind == SYN_MEMBER ? callee->member.base : NULL;
    return owner && owner->kind == SYN_NAME && strcmp(owner->name->text, "abi") == 0 &&
           callee->member.name && strcmp(callee->member.name->text, "decode") == 0;
}

/* decoding = "(" expression "," "(" [type {"," type}] ")" ")" */
static SynArguments parse_decoding(Parser *parser) {
    const SynExpr **parts = arena_allocate(parser->arena, 2, sizeof *parts);
    parser_take(parser);
    parts[0] = parse_expression(parser);
    Position at = token_after(parser->token)->at;
    if (!parser_accept(parser, TOKEN_COMMA) || !parser_accept(parser, TOKEN_OPEN_PAREN)) {
        parser_expected(parser, "types in parentheses, as in abi.decode(data, (uint, bool))");
    }
    size_t start = parser->pending.count;
    if (!parser_sees(parser, TOKEN_CLOSE_PAREN)) {
        do {
            const SynType *type = parse_type(parser);
            list_add(parser, &type, sizeof type);
            Position after = parser->token->at;
            if (parse_location(parser) != LOCATION_NONE) {
                parser_fail(parser, after,
                            "abi.decode takes no location: what it decodes is always in memory");
            }
        } while (parser_accept(parser, TOKEN_COMMA));
    }
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    SynExpr *types = new_expression(parser, SYN_TYPES, at);
    types->types.items =
        list_finish(parser, start, sizeof *types->types.items, &types->types.count);
    parts[1] = types;
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    return (SynArguments){.values = {parts, 2}};
}

static SynExpr *parse_call(Parser *parser, const SynExpr *callee) {
    SynExpr *call = new_expression(parser, SYN_CALL, callee->at);
    if (is_decode(callee)) {
        call->call.arguments = parse_decoding(parser);
    } else if (sees_quantifier(parser)) {
        parse_quantifier(parser, call);
    } else {
        call->call.arguments = parse_arguments(parser);
    }
    call->call.callee = adopt(parser, call, callee);
    adopt_all(parser, call, call->call.arguments.values);
    return call;
}

static SynExpr *new_unary(Parser *parser, const Token *op, const SynExpr *operand) {
    SynExpr *unary = new_expression(parser, SYN_UNARY, op->at);
    unary->unary.op = op->kind;
    unary->unary.postfix = op->at > operand->at;
    unary->unary.operand = adopt(parser, unary, operand);
    return unary;
}

static bool sees_call_options(const Parser *parser) {
    const Token *token = parser->token;
    return token->kind == TOKEN_OPEN_BRACE && token[1].kind == TOKEN_IDENTIFIER &&
           token[2].kind == TOKEN_COLON;
}

/* postfix = primary {"." identifier | "[" expression "]" | arguments | "++" | "--"}
 * A call statement needs no `;`, so after a call, `(` and `++x` start the next statement. */
static SynExpr *parse_postfix(Parser *parser) {
    SynExpr *base = parse_primary(parser);
    for (;;) {
        const Token *token = parser->token;
        bool after_call = base->kind == SYN_CALL;
        if (parser_accept(parser, TOKEN_DOT)) {
            base = parse_member(parser, base);
        } else if (token->kind == TOKEN_OPEN_BRACKET) {
            base = parse_index(parser, base);
        } else if (token->kind == TOKEN_OPEN_PAREN && token != parser->captures && !after_call) {
            base = parse_call(parser, base);
        } else if ((token->kind == TOKEN_INCREMENT || token->kind == TOKEN_DECREMENT) &&
                   !(after_call && token[1].kind == TOKEN_IDENTIFIER)) {
            base = new_unary(parser, parser_take(parser), base);
        } else if (!after_call && sees_call_options(parser)) {
            parser_refuse(parser, token->at,
                          "external calls and ether ({value: ...}) are not supported; pass the "
                          "amount as an argument");
            parser_skip_group(parser);
        } else {
            return base;
        }
    }
}

/* unary = ("-" | "!" | "~" | "++" | "--" | "delete") unary | postfix */
static SynExpr *parse_unary(Parser *parser) {
    TokenKind kind = parser->token->kind;
    if (kind != TOKEN_MINUS && kind != TOKEN_NOT && kind != TOKEN_TILDE &&
        kind != TOKEN_INCREMENT && kind != TOKEN_DECREMENT && kind != TOKEN_DELETE) {
        return parse_postfix(parser);
    }
    const Token *op = parser_take(parser);
    parser_descend(parser);
    const SynExpr *operand = parse_unary(parser);
    parser_ascend(parser);
    return new_unary(parser, op, operand);
}

/* 0 unless it is a binary operator. */
static unsigned precedence(TokenKind kind) {
    static const unsigned char levels[TOKEN_IDENTIFIER] = {
        [TOKEN_OR] = 1,          [TOKEN_AND] = 2,           [TOKEN_EQUAL] = 3,
        [TOKEN_NOT_EQUAL] = 3,   [TOKEN_LESS] = 4,          [TOKEN_LESS_EQUAL] = 4,
        [TOKEN_GREATER] = 4,     [TOKEN_GREATER_EQUAL] = 4, [TOKEN_BAR] = 5,
        [TOKEN_CARET] = 6,       [TOKEN_AMPERSAND] = 7,     [TOKEN_SHIFT_LEFT] = 8,
        [TOKEN_SHIFT_RIGHT] = 8, [TOKEN_PLUS] = 9,          [TOKEN_MINUS] = 9,
        [TOKEN_STAR] = 10,       [TOKEN_SLASH] = 10,        [TOKEN_PERCENT] = 10,
        [TOKEN_POWER] = 11,
    };
    return token_is_word(kind) ? 0 : levels[kind];
}

static SynExpr *new_binary(Parser *parser, SynExprKind kind, const Token *op, const SynExpr *left,
                           const SynExpr *right) {
    SynExpr *binary = new_expression(parser, kind, op->at);
    binary->binary.op = op->kind == TOKEN_UPDATE ? op->updating : op->kind;
    binary->binary.left = adopt(parser, binary, left);
    binary->binary.right = adopt(parser, binary, right);
    return binary;
}

/* binary = unary {operator unary}; only `**` groups to the right */
static SynExpr *parse_binary(Parser *parser, unsigned weakest) {
    SynExpr *left = parse_unary(parser);
    for (unsigned level; (level = precedence(parser->token->kind)) >= weakest;) {
        const Token *op = parser_take(parser);
        parser_descend(parser);
        const SynExpr *right = parse_binary(parser, op->kind == TOKEN_POWER ? level : level + 1);
        parser_ascend(parser);
        left = new_binary(parser, SYN_BINARY, op, left, right);
    }
    return left;
}

static SynExpr *parse_solidity(Parser *parser);

static SynExpr *parse_conditional(Parser *parser, const SynExpr *condition) {
    SynExpr *node = new_expression(parser, SYN_CONDITIONAL, parser_take(parser)->at);
    node->conditional.condition = adopt(parser, node, condition);
    node->conditional.then = adopt(parser, node, parse_expression(parser));
    parser_expect(parser, TOKEN_COLON);
    node->conditional.otherwise = adopt(parser, node, parse_solidity(parser));
    return node;
}

/* solidity = binary [("=" | ":=" | "+=" | ...) expression | "?" expression ":" solidity] */
static SynExpr *parse_solidity(Parser *parser) {
    parser_descend(parser);
    SynExpr *expression = parse_binary(parser, 1);
    if (parser_sees(parser, TOKEN_ASSIGN) || parser_sees(parser, TOKEN_UPDATE)) {
        const Token *op = parser_take(parser);
        expression = new_binary(parser, SYN_ASSIGN, op, expression, parse_expression(parser));
    } else if (parser_sees(parser, TOKEN_QUESTION)) {
        expression = parse_conditional(parser, expression);
    }
    parser_ascend(parser);
    return expression;
}

/* expression = solidity ["==>" expression] */
SynExpr *parse_expression(Parser *parser) {
    SynExpr *expression = parse_solidity(parser);
    if (parser_sees(parser, TOKEN_IMPLIES)) {
        const Token *op = parser_take(parser);
        parser_descend(parser);
        expression = new_binary(parser, SYN_BINARY, op, expression, parse_expression(parser));
        parser_ascend(parser);
    } else if (parser->in_property && parser_sees(parser, TOKEN_ARROW)) {
        parser_fail(parser, parser->token->at, "'=>' is no operator: for implication, write '==>'");
    }
    return expression;
}

const SynExpr *parse_lone_expression(Arena *arena, const Source *source, Position from, Position to,
                                     Diagnostic *error) {
    Tokens tokens = tokenize_property(arena, source, from, to, error);
    Parser parser = parser_open(arena, source, tokens, error);
    parser.in_property = true;
    const SynExpr *expression = parse_expression(&parser);
    if (!parser_sees(&parser, TOKEN_END)) {
        parser_expected(&parser, "an operator or the end of the expression");
    }
    return parser_close(&parser) ? expression : NULL;
}
