/* Translation of operators and conversions. */
#include "checker/properties/translator.h"

bool token_operator(TokenKind token, BinaryOp *op) {
    static const struct {
        TokenKind token;
        BinaryOp op;
    } OPERATORS[] = {
        {TOKEN_PLUS, OP_ADD},
        {TOKEN_MINUS, OP_SUBTRACT},
        {TOKEN_STAR, OP_MULTIPLY},
        {TOKEN_SLASH, OP_DIVIDE},
        {TOKEN_PERCENT, OP_MODULO},
        {TOKEN_POWER, OP_POWER},
        {TOKEN_SHIFT_LEFT, OP_SHIFT_LEFT},
        {TOKEN_SHIFT_RIGHT, OP_SHIFT_RIGHT},
        {TOKEN_AMPERSAND, OP_BIT_AND},
        {TOKEN_BAR, OP_BIT_OR},
        {TOKEN_CARET, OP_BIT_XOR},
        {TOKEN_EQUAL, OP_EQUAL},
        {TOKEN_NOT_EQUAL, OP_NOT_EQUAL},
        {TOKEN_LESS, OP_LESS},
        {TOKEN_LESS_EQUAL, OP_LESS_EQUAL},
        {TOKEN_GREATER, OP_GREATER},
        {TOKEN_GREATER_EQUAL, OP_GREATER_EQUAL},
    };
    for (size_t i = 0; i < COUNT_OF(OPERATORS); i++) {
        if (OPERATORS[i].token == token) {
            *op = OPERATORS[i].op;
            return true;
        }
    }
    return false;
}

static Term *combine(Translator *translator, const SynExpr *syntax, BinaryOp op, const Type *type,
                     Term *left, Term *right) {
    Term *term = term_new(translator, syntax, TERM_BINARY, type, left, right);
    term->op = op;
    return term;
}

Term *translate_unary(Translator *translator, const SynExpr *syntax) {
    TokenKind op = syntax->unary.op;
    if (op == TOKEN_NOT) {
        Term *operand = translate_condition(translator, syntax->unary.operand);
        return operand ? term_new(translator, syntax, TERM_NOT, type_bool(), operand, NULL) : NULL;
    }
    if (op != TOKEN_MINUS && op != TOKEN_TILDE) {
        return translator_refuse(translator, syntax->at, "a property cannot have an effect");
    }
    Term *operand = translate_value(translator, syntax->unary.operand);
    if (!operand) {
        return NULL;
    }
    const Type *type = operand->type;
    if (!type_is_integer(type) && !(op == TOKEN_TILDE && type->kind == TYPE_FIXED_BYTES)) {
        return translator_refuse(translator, syntax->at, "type mismatch: '%s' does not apply to %s",
                                 token_spelling(op), translator_describe(translator, type));
    }
    /* -x is 0 - x, and ~x is all ones less x. */
    Word from = type->kind == TYPE_INT ? word_of_signed(-1) : word_max(type);
    if (op == TOKEN_MINUS) {
        from = word_of(0);
        type = type_int(256);
    }
    return combine(translator, syntax, OP_SUBTRACT, type,
                   term_constant(translator, syntax, type, from), operand);
}

/* Gives two operands one type. A literal takes the other's. */
static bool translate_pair(Translator *translator, const SynExpr *left, const SynExpr *right,
                           Term *out[2]) {
    const SynExpr *pair[2] = {left, right};
    size_t lead = left->kind == SYN_NUMBER || left->kind == SYN_TEXT;
    out[lead] = translate_value(translator, pair[lead]);
    out[!lead] = out[lead] ? translate_as(translator, pair[!lead], out[lead]->type) : NULL;
    return out[!lead] != NULL;
}

static bool applies(BinaryOp op, const Type *type) {
    if (op == OP_EQUAL || op == OP_NOT_EQUAL) {
        return type_is_value(type) || type_is_text(type);
    }
    if (op_is_comparison(op)) {
        return type_is_value(type) && type->kind != TYPE_BOOL;
    }
    return type_is_integer(type) || (type->kind == TYPE_FIXED_BYTES && op >= OP_SHIFT_LEFT);
}

/* Only `~` can tell integer types apart, so only bit operations keep one. */
static const Type *result_type(BinaryOp op, const Term *left, const Term *right) {
    if (op_is_comparison(op)) {
        return type_bool();
    }
    if (left->type->kind == TYPE_FIXED_BYTES) {
        return left->type;
    }
    if (op >= OP_BIT_AND && left->type->kind == TYPE_UINT && right->type->kind == TYPE_UINT) {
        return left->type->bits > right->type->bits ? left->type : right->type;
    }
    return type_int(256);
}

static Term *translate_logical(Translator *translator, const SynExpr *syntax) {
    Term *left = translate_condition(translator, syntax->binary.left);
    Term *right = left ? translate_condition(translator, syntax->binary.right) : NULL;
    if (!right) {
        return NULL;
    }
    if (syntax->binary.op == TOKEN_IMPLIES) {
        return term_new(translator, syntax, TERM_IMPLIES, type_bool(), left, right);
    }
    Term *term = term_new(translator, syntax, TERM_LOGICAL, type_bool(), left, right);
    term->is_and = syntax->binary.op == TOKEN_AND;
    return term;
}

static Term *refuse_whole(Translator *translator, const SynExpr *syntax, const Term *whole) {
    const Type *type = whole->type;
    const char *name =
        translator_quote(translator, &(SynExpr){.start = whole->start, .end = whole->end});
    return translator_refuse(
        translator, syntax->at, "type mismatch: '%s' does not apply to %s; %s",
        token_spelling(syntax->binary.op), translator_describe(translator, type),
        type->kind == TYPE_STRUCT
            ? arena_format(translator->arena, "speak of its members, as in %s.%s", name,
                           type->fields.items[0].name)
            : arena_format(translator->arena,
                           "speak of its elements, as in all(k in %s: %s[k] ...)", name, name));
}

Term *translate_binary(Translator *translator, const SynExpr *syntax) {
    BinaryOp op = OP_ADD;
    if (!token_operator(syntax->binary.op, &op)) {
        return translate_logical(translator, syntax);
    }
    Term *pair[2] = {NULL, NULL};
    if (op == OP_SHIFT_LEFT || op == OP_SHIFT_RIGHT) {
        pair[0] = translate_value(translator, syntax->binary.left);
        pair[1] = pair[0] ? translate_integer(translator, syntax->binary.right) : NULL;
    } else {
        translate_pair(translator, syntax->binary.left, syntax->binary.right, pair);
    }
    const Term *first = pair[0] ? pair[0] : pair[1];
    if (first && !type_is_value(first->type) && !type_is_text(first->type)) {
        return refuse_whole(translator, syntax, first);
    }
    if (!pair[0] || !pair[1]) {
        return NULL;
    }
    if (!applies(op, pair[0]->type)) {
        return translator_refuse(translator, syntax->at, "type mismatch: '%s' does not apply to %s",
                                 token_spelling(syntax->binary.op),
                                 translator_describe(translator, pair[0]->type));
    }
    return combine(translator, syntax, op, result_type(op, pair[0], pair[1]), pair[0], pair[1]);
}

Term *translate_conditional(Translator *translator, const SynExpr *syntax) {
    Term *condition = translate_condition(translator, syntax->conditional.condition);
    Term *arms[2] = {NULL, NULL};
    if (!condition || !translate_pair(translator, syntax->conditional.then,
                                      syntax->conditional.otherwise, arms)) {
        return NULL;
    }
    const Type *type = arms[0]->type;
    if (type_is_integer(type)) {
        type = result_type(OP_BIT_OR, arms[0], arms[1]);
    }
    Term *term = term_new(translator, syntax, TERM_CONDITIONAL, type, condition, arms[0]);
    term->operands[2] = arms[1];
    term_depend(term, arms[1]);
    return term;
}

static bool convertible(const Type *from, const Type *to) {
    if (type_is_text(from) || type_is_text(to)) {
        return type_is_text(from) && type_is_text(to);
    }
    if (!type_is_value(from) || from->kind == TYPE_BOOL || to->kind == TYPE_BOOL) {
        return type_is_value(from) && from->kind == to->kind;
    }
    if (from->kind == TYPE_ENUM || to->kind == TYPE_ENUM) {
        return type_is_integer(from) || type_is_integer(to) || from == to;
    }
    return true;
}

Term *translate_conversion(Translator *translator, const SynExpr *call, const Type *type) {
    const SynExpr *argument = call->call.arguments.values.items[0];
    if (argument->kind == SYN_TEXT && type->kind == TYPE_FIXED_BYTES) {
        return translate_as(translator, argument, type);
    }
    Term *operand = translate_value(translator, argument);
    if (!operand) {
        return NULL;
    }
    if (!convertible(operand->type, type)) {
        return translator_refuse(translator, call->start, "type mismatch: cannot convert %s to %s",
                                 translator_describe(translator, operand->type),
                                 translator_describe(translator, type));
    }
    if (type_is_text(type)) {
        return operand;
    }
    Word unused;
    if (syntax_is_literal(argument) && !exact_to_word(operand->constant, type, &unused)) {
        return translator_refuse(translator, argument->start, "this number does not fit the type");
    }
    return term_new(translator, call, TERM_CONVERT, type, operand, NULL);
}
