/* Reads a formula of linear arithmetic back from the solver. */
#include <string.h>

#include "checker/prove/inference/horn.h"

typedef struct {
    const char *name;
    SmtTerm value;
} Name;

typedef struct {
    Smt *smt;
    VEC(Name) names; /* a later one hides an earlier */
} Parser;

static SmtTerm greater(Smt *smt, SmtTerm a, SmtTerm b) {
    return smt_less(smt, b, a);
}

static SmtTerm at_least(Smt *smt, SmtTerm a, SmtTerm b) {
    return smt_at_most(smt, b, a);
}

typedef enum { OF_BOOLEANS, OF_INTEGERS, OF_EITHER } Operands;

static const struct {
    const char *name;
    SmtTerm (*apply)(Smt *smt, SmtTerm a, SmtTerm b);
    Operands operands;
} operators[] = {
    {"and", smt_and, OF_BOOLEANS},    {"or", smt_or, OF_BOOLEANS},
    {"=>", smt_implies, OF_BOOLEANS}, {"=", smt_equal, OF_EITHER},
    {"<=", smt_at_most, OF_INTEGERS}, {"<", smt_less, OF_INTEGERS},
    {">=", at_least, OF_INTEGERS},    {">", greater, OF_INTEGERS},
    {"+", smt_add, OF_INTEGERS},      {"-", smt_subtract, OF_INTEGERS},
    {"*", smt_multiply, OF_INTEGERS}, {"div", smt_divide, OF_INTEGERS},
    {"mod", smt_modulo, OF_INTEGERS},
};

static SmtTerm parse_term(Parser *parser, const Sexpr *sexpr);

static SmtTerm parse_atom(Parser *parser, const Sexpr *sexpr) {
    for (size_t i = parser->names.count; i-- > 0;) {
        if (sexpr_is(sexpr, parser->names.items[i].name)) {
            return parser->names.items[i].value;
        }
    }
    if (sexpr_is(sexpr, "true") || sexpr_is(sexpr, "false")) {
        return smt_bool(parser->smt, sexpr_is(sexpr, "true"));
    }
    mpz_t number;
    mpz_init(number);
    SmtTerm term = sexpr_number(sexpr, number) ? smt_number(parser->smt, number) : NULL;
    mpz_clear(number);
    return term;
}

/* Z3 gives each name once, so binding them one by one is the same as binding them together. */
static SmtTerm parse_let(Parser *parser, const Sexpr *bindings, const Sexpr *body) {
    size_t count = parser->names.count;
    bool fine = true;
    for (size_t i = 0; fine && i < bindings->list.count; i++) {
        const Sexpr *binding = &bindings->list.items[i];
        SmtTerm value = binding->list.count == 2 && binding->list.items[0].atom
                            ? parse_term(parser, &binding->list.items[1])
                            : NULL;
        fine = value != NULL;
        if (fine) {
            vec_push(&parser->names, (Name){binding->list.items[0].atom, value});
        }
    }
    SmtTerm term = fine ? parse_term(parser, body) : NULL;
    parser->names.count = count;
    return term;
}

static SmtTerm apply_operator(Smt *smt, const Sexpr *head, const SmtTerm *operands, size_t count) {
    bool is_boolean = operands[0]->sort.boolean;
    if (count == 1 && sexpr_is(head, is_boolean ? "not" : "-")) {
        return is_boolean ? smt_not(smt, operands[0])
                          : smt_subtract(smt, smt_int(smt, 0), operands[0]);
    }
    if (count == 3 && sexpr_is(head, "ite")) {
        return is_boolean && operands[1]->sort.boolean == operands[2]->sort.boolean
                   ? smt_ite(smt, operands[0], operands[1], operands[2])
                   : NULL;
    }
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        if (sexpr_is(head, operators[i].name) &&
            operators[i].operands != (is_boolean ? OF_INTEGERS : OF_BOOLEANS)) {
            SmtTerm result = operands[0];
            for (size_t j = 1; result && j < count; j++) {
                bool fits =
                    result->sort.boolean == is_boolean && operands[j]->sort.boolean == is_boolean;
                result = fits ? operators[i].apply(smt, result, operands[j]) : NULL;
            }
            return result;
        }
    }
    return NULL;
}

static SmtTerm parse_term(Parser *parser, const Sexpr *sexpr) {
    const Sexpr *items = sexpr->list.items;
    if (sexpr->atom) {
        return parse_atom(parser, sexpr);
    }
    if (sexpr->list.count == 3 && sexpr_applies(sexpr, "let")) {
        return parse_let(parser, &items[1], &items[2]);
    }
    SmtTerms operands = {0};
    bool fine = sexpr->list.count > 1;
    for (size_t i = 1; fine && i < sexpr->list.count; i++) {
        SmtTerm operand = parse_term(parser, &items[i]);
        vec_push(&operands, operand);
        fine = operand != NULL;
    }
    SmtTerm term =
        fine ? apply_operator(parser->smt, &items[0], operands.items, operands.count) : NULL;
    vec_free(&operands);
    return term;
}

SmtTerm read_definition(Smt *smt, const Sexpr *definition, const SmtTerms *parameters) {
    enum { PARAMETERS = 2, BODY = 4 };
    if (definition->list.count != BODY + 1 ||
        definition->list.items[PARAMETERS].list.count != parameters->count) {
        return NULL;
    }
    Parser parser = {.smt = smt};
    for (size_t i = 0; i < parameters->count; i++) {
        const Sexpr *parameter = &definition->list.items[PARAMETERS].list.items[i];
        if (parameter->list.count && parameter->list.items[0].atom) {
            vec_push(&parser.names, (Name){parameter->list.items[0].atom, parameters->items[i]});
        }
    }
    SmtTerm body = parse_term(&parser, &definition->list.items[BODY]);
    vec_free(&parser.names);
    return body && body->sort.boolean ? body : NULL;
}
