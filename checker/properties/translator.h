/* From the syntax of a property's expression to its terms. A function that gives NULL has set the
 * error. */
#ifndef CHECKER_PROPERTIES_TRANSLATOR_H
#define CHECKER_PROPERTIES_TRANSLATOR_H

#include "checker/properties/term.h"
#include "lang/check/rational.h"

typedef struct {
    Arena *arena;
    const Case *subject;
    Diagnostic *error;
    VEC(const Term *) terms;
    VEC(Aggregate *) aggregates;

    /* Where the translation is. */
    const Source *source;
    bool initial;
    Aggregate *within; /* the nearest around it, or NULL */
} Translator;

Term *translate_value(Translator *translator, const SynExpr *syntax);
Term *translate_condition(Translator *translator, const SynExpr *syntax);
Term *translate_integer(Translator *translator, const SynExpr *syntax);

/* As a value that can be compared with one of this type. Literals adapt to it. */
Term *translate_as(Translator *translator, const SynExpr *syntax, const Type *type);

Term *translate_name(Translator *translator, const SynExpr *syntax);
Term *translate_member(Translator *translator, const SynExpr *syntax);
Term *translate_index(Translator *translator, const SynExpr *syntax);
Term *translate_unary(Translator *translator, const SynExpr *syntax);
Term *translate_binary(Translator *translator, const SynExpr *syntax);
Term *translate_conditional(Translator *translator, const SynExpr *syntax);
Term *translate_call(Translator *translator, const SynExpr *syntax);
Term *translate_aggregate(Translator *translator, const SynExpr *call, Fold fold);
Term *translate_pending(Translator *translator, const SynExpr *call);

/* Number literals and arithmetic on them alone, which may pass through fractions. */
bool syntax_is_literal(const SynExpr *syntax);
Term *translate_literal(Translator *translator, const SynExpr *syntax);

bool token_operator(TokenKind token, BinaryOp *op);
bool syntax_is_name(const SynExpr *syntax, const char *name);
const Type *enum_named(const Contract *contract, const char *name);
void suggest_enums(const Contract *contract, Suggestion *suggestion); /* or NULL */

/* Never NULL. The operands may be. */
Term *term_new(Translator *translator, const SynExpr *syntax, TermKind kind, const Type *type,
               Term *first, Term *second);
Term *term_constant(Translator *translator, const SynExpr *syntax, const Type *type, Word value);

Term *translator_refuse(Translator *translator, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For a message. An integer of any type is "an integer". */
const char *translator_describe(Translator *translator, const Type *type);

#endif
