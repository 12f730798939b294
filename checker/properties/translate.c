/* Translation: the dispatch, literals, and what every part of it uses. */
#include <string.h>

#include "checker/input/functions.h"
#include "checker/properties/translator.h"
#include "lang/base/limits.h"

enum { ADDRESS_LITERAL_LENGTH = 42 };

Term *translator_refuse(Translator *translator, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdiagnose(translator->error, translator->source, at, format, arguments);
    va_end(arguments);
    return NULL;
}

Term *translator_refuse_in_state(Translator *translator, Position at, const char *what) {
    return translator_refuse(translator, at,
                             "%s has no value in '%s', which is judged between transactions: to "
                             "judge each transaction, write 'step NAME: ...;', or 'after FUNCTION "
                             "NAME: ...;'",
                             what, property_kind_name(translator->kind));
}

const char *translator_quote(Translator *translator, const SynExpr *syntax) {
    Text text = {0};
    print_property_text(translator->source, syntax->start, syntax->end, &text);
    const char *words = arena_format(translator->arena, "%.100s", text_string(&text));
    text_free(&text);
    return words;
}

unsigned translator_state(const Translator *translator) {
    return translator->names.initial ? 0 : translator->names.old ? ON_STATE | ON_OLD : ON_STATE;
}

void term_depend(Term *term, const Term *part) {
    if (!part) {
        return;
    }
    term->depends |= part->depends;
    if (part->outermost && (!term->outermost || part->outermost < term->outermost)) {
        term->outermost = part->outermost;
    }
    term->innermost = part->innermost > term->innermost ? part->innermost : term->innermost;
}

const char *translator_describe(Translator *translator, const Type *type) {
    if (type_is_integer(type)) {
        return "an integer";
    }
    Text name = {0};
    type_print(type, &name);
    const char *words = arena_format(translator->arena, "a value of type %s", text_string(&name));
    text_free(&name);
    return words;
}

Term *term_new(Translator *translator, const SynExpr *syntax, TermKind kind, const Type *type,
               Term *first, Term *second) {
    Term *term = arena_new(translator->arena, Term);
    *term = (Term){
        .kind = kind,
        .id = (unsigned)translator->terms.count,
        .type = type,
        .initial = translator->names.initial,
        .old = translator->names.old,
        .source = translator->source,
        .at = syntax->at,
        .start = syntax->start,
        .end = syntax->end,
        .operands = {first, second},
    };
    term_depend(term, first);
    term_depend(term, second);
    vec_push(&translator->terms, term);
    return term;
}

Term *term_of_item(Translator *translator, const SynExpr *syntax, TermKind kind, const Type *type,
                   const Aggregate *binder) {
    Term *term = term_new(translator, syntax, kind, type, NULL, NULL);
    term->binder = binder;
    term->depends = ON_ITEM;
    term->outermost = term->innermost = binder->level;
    return term;
}

Term *term_constant(Translator *translator, const SynExpr *syntax, const Type *type, Word value) {
    Exact number;
    exact_init(&number);
    exact_from_word(&number, type, value);
    Term *term = term_new(translator, syntax, TERM_CONSTANT, type, NULL, NULL);
    term->constant = exact_frozen(translator->arena, &number);
    exact_clear(&number);
    return term;
}

bool syntax_is_name(const SynExpr *syntax, const char *name) {
    return syntax->kind == SYN_NAME && strcmp(syntax->name->text, name) == 0;
}

bool syntax_is_literal(const SynExpr *syntax) {
    BinaryOp op = OP_ADD;
    switch (syntax->kind) {
    case SYN_NUMBER:
        return true;
    case SYN_UNARY:
        return syntax->unary.op == TOKEN_MINUS && syntax_is_literal(syntax->unary.operand);
    case SYN_BINARY:
        return token_operator(syntax->binary.op, &op) && !op_is_comparison(op) &&
               syntax_is_literal(syntax->binary.right) && syntax_is_literal(syntax->binary.left);
    default:
        return false;
    }
}

static bool fold_literal(Translator *translator, const SynExpr *syntax, Rational *out) {
    const char *why = NULL;
    if (syntax->kind == SYN_NUMBER) {
        why = rational_from_literal(translator->arena, &syntax->number, out);
    } else {
        bool negated = syntax->kind == SYN_UNARY;
        Rational left = {0};
        Rational right = {0};
        BinaryOp op = OP_SUBTRACT;
        if ((!negated && !(token_operator(syntax->binary.op, &op) &&
                           fold_literal(translator, syntax->binary.left, &left))) ||
            !fold_literal(translator, negated ? syntax->unary.operand : syntax->binary.right,
                          &right)) {
            return false;
        }
        why = rational_operate(translator->arena, op, left, right, out);
    }
    return !why || translator_refuse(translator, syntax->at, "%s", why);
}

static Term *translate_literal(Translator *translator, const SynExpr *syntax) {
    Rational value = {0};
    if (!fold_literal(translator, syntax, &value)) {
        return NULL;
    }
    if (!rational_is_integer(value)) {
        return translator_refuse(translator, syntax->at,
                                 "this is a fraction, and a property has only integers");
    }
    mpq_t fraction;
    Exact number;
    mpq_init(fraction);
    exact_init(&number);
    rational_to_mpq(value, fraction);
    exact_set_mpz(&number, mpq_numref(fraction));
    Term *term = term_new(translator, syntax, TERM_CONSTANT, type_int(256), NULL, NULL);
    term->constant = exact_frozen(translator->arena, &number);
    exact_clear(&number);
    mpq_clear(fraction);
    return term;
}

Term *translate_value(Translator *translator, const SynExpr *syntax) {
    if (translator->terms.count > MAX_PROPERTY_TERMS) {
        return translator_refuse(translator, syntax->at,
                                 "the properties are too long: the limit is %d terms",
                                 MAX_PROPERTY_TERMS);
    }
    if (syntax_is_literal(syntax)) {
        return translate_literal(translator, syntax);
    }
    switch (syntax->kind) {
    case SYN_BOOL:
        return term_constant(translator, syntax, type_bool(), word_of(syntax->truth));
    case SYN_TEXT: {
        Term *term = term_new(translator, syntax, TERM_TEXT, type_string(), NULL, NULL);
        term->text = syntax->text;
        return term;
    }
    case SYN_NAME:
        return translate_name(translator, syntax);
    case SYN_MEMBER:
        return translate_member(translator, syntax);
    case SYN_INDEX:
        return translate_index(translator, syntax);
    case SYN_CALL:
        return translate_call(translator, syntax);
    case SYN_UNARY:
        return translate_unary(translator, syntax);
    case SYN_BINARY:
        return translate_binary(translator, syntax);
    case SYN_CONDITIONAL:
        return translate_conditional(translator, syntax);
    case SYN_ASSIGN:
        return translator_refuse(translator, syntax->at,
                                 "a property cannot assign; to compare, write '=='");
    case SYN_ELEMENTARY:
    case SYN_TYPE_INFO:
    case SYN_TYPES:
        return translator_refuse(translator, syntax->at, "this is a type, and a value is needed");
    case SYN_NUMBER:
    case SYN_NEW:
    case SYN_TUPLE:
    case SYN_ARRAY:
        break;
    }
    return translator_refuse(translator, syntax->at,
                             "tuples, array literals and 'new' are not supported in a property");
}

static bool comparable(const Type *a, const Type *b) {
    return type_equal(a, b) || (a->kind == TYPE_ADDRESS && b->kind == TYPE_ADDRESS) ||
           (type_is_integer(a) && type_is_integer(b)) || (type_is_text(a) && type_is_text(b));
}

/* Whether Solidity would take this literal for a value of the type. */
static bool spells(const SynExpr *syntax, const Term *term, const Type *type) {
    if (syntax->kind != SYN_NUMBER) {
        return false;
    }
    const SynNumber *number = &syntax->number;
    bool hexadecimal = number->length > 2 && number->digits[1] == 'x';
    if (type->kind == TYPE_ADDRESS) {
        return hexadecimal && number->length == ADDRESS_LITERAL_LENGTH;
    }
    return type->kind == TYPE_FIXED_BYTES &&
           (exact_is_zero(term->constant) || (hexadecimal && number->length == 2 + type->bits / 4));
}

static Word leading_bytes(Packed text) {
    Word word = {0};
    for (size_t i = 0; i < text.size; i++) {
        word.limb[3 - i / 8] |= (uint64_t)text.bytes[i] << (56 - 8 * (i % 8));
    }
    return word;
}

Term *translate_as(Translator *translator, const SynExpr *syntax, const Type *type) {
    Term *term = translate_value(translator, syntax);
    if (!term || comparable(term->type, type)) {
        return term;
    }
    if (spells(syntax, term, type)) {
        term->type = type;
        return term;
    }
    if (type->kind == TYPE_FIXED_BYTES) {
        if (term->kind == TERM_TEXT && term->text.size <= type->bits / 8) {
            return term_constant(translator, syntax, type, leading_bytes(term->text));
        }
        if (term->type->kind == TYPE_FIXED_BYTES && term->type->bits < type->bits) {
            return term_new(translator, syntax, TERM_CONVERT, type, term, NULL);
        }
    }
    return translator_refuse(
        translator, syntax->start, "type mismatch: expected %s, but this is %s",
        translator_describe(translator, type), translator_describe(translator, term->type));
}

Term *translate_condition(Translator *translator, const SynExpr *syntax) {
    return translate_as(translator, syntax, type_bool());
}

Term *translate_integer(Translator *translator, const SynExpr *syntax) {
    return translate_as(translator, syntax, type_int(256));
}

static Term *translate_after(Translator *translator, const SynExpr *syntax,
                             const Function *function) {
    Owner owner = {.scope = function->scope};
    translator->function = function;
    translator->names.owner = function_is_global_transaction(function) ? NULL : &owner;
    Term *condition = translate_condition(translator, syntax);
    owner_close(&owner);
    translator->names.owner = NULL;
    translator->function = NULL;
    return condition;
}

const Term *translate_property(Translator *translator, const SynExpr *syntax, PropertyKind kind,
                               FunctionList functions) {
    translator->kind = kind;
    if (kind != PROPERTY_AFTER) {
        return translate_condition(translator, syntax);
    }
    Term *whole = NULL;
    for (size_t i = 0; i < functions.count; i++) {
        Term *condition = translate_after(translator, syntax, functions.items[i]);
        if (!condition) {
            Text hint = {0};
            if (functions.count > 1) {
                text_add(&hint, "; this is for the overload ");
                function_signature(functions.items[i], &hint);
                text_add(&hint, ", and a signature after 'after' picks one");
            }
            diagnostic_append(translator->error, text_string(&hint));
            text_free(&hint);
            return NULL;
        }
        if (whole) {
            Term *runs = term_new(translator, syntax, TERM_RUNS, type_bool(), NULL, NULL);
            runs->function = functions.items[i];
            runs->depends = ON_TRANSACTION;
            condition =
                term_new(translator, syntax, TERM_CONDITIONAL, type_bool(), runs, condition);
            condition->operands[2] = whole;
            term_depend(condition, whole);
        }
        whole = condition;
    }
    return whole;
}
