/* From the syntax of a property's expression to its terms. A function that gives NULL has set the
 * error. */
#ifndef CHECKER_PROPERTIES_TRANSLATOR_H
#define CHECKER_PROPERTIES_TRANSLATOR_H

#include "checker/properties/term.h"
#include "lang/check/rational.h"

/* An aggregate around the place being translated. */
typedef struct Enclosing {
    Aggregate *aggregate;
    const struct Enclosing *outer;
} Enclosing;

/* What names mean at one place in a property. */
typedef struct {
    bool initial, old;
    struct Owner *owner; /* whose variables they are; NULL if nobody's */
    const Enclosing *enclosing;
} NameScope;

/* An owner is an aggregate's item, or is named by at(), or else is where the transaction ran. */
typedef struct Owner {
    Scope scope;      /* global until a variable says what it is */
    bool reads_keyed; /* whether a variable of a keyed scope has been read */
    const Aggregate *aggregate;
    const SynExpr *syntax; /* the aggregate's body, or at()'s first argument */
    NameScope around;      /* of that argument */
    VEC(Term *) engines;   /* the terms whose operand is the engine of this owner */
} Owner;

typedef struct {
    Arena *arena;
    const Case *subject;
    Diagnostic *error;
    VEC(Term *) terms;
    VEC(Aggregate *) aggregates;

    /* Where the translation is. */
    const Source *source;
    PropertyKind kind;
    const Function *function; /* of an `after`; otherwise NULL */
    NameScope names;
} Translator;

/* translate.c */

/* A whole property's condition. For an `after`, `functions` are its overloads. */
const Term *translate_property(Translator *translator, const SynExpr *syntax, PropertyKind kind,
                               FunctionList functions);
Term *translate_value(Translator *translator, const SynExpr *syntax);
Term *translate_condition(Translator *translator, const SynExpr *syntax);
Term *translate_integer(Translator *translator, const SynExpr *syntax);

/* As a value that can be compared with one of this type. Literals adapt to it. */
Term *translate_as(Translator *translator, const SynExpr *syntax, const Type *type);

/* Number literals and arithmetic on them alone, which may pass through fractions. */
bool syntax_is_literal(const SynExpr *syntax);
bool syntax_is_name(const SynExpr *syntax, const char *name);

/* Never NULL. The operands may be. */
Term *term_new(Translator *translator, const SynExpr *syntax, TermKind kind, const Type *type,
               Term *first, Term *second);
Term *term_constant(Translator *translator, const SynExpr *syntax, const Type *type, Word value);
Term *term_of_item(Translator *translator, const SynExpr *syntax, TermKind kind, const Type *type,
                   const Aggregate *binder);
void term_depend(Term *term, const Term *part); /* on what the part, if any, depends on */

/* What a read of the state depends on here. */
unsigned translator_state(const Translator *translator);

static inline bool translator_has_transaction(const Translator *translator) {
    return translator->kind == PROPERTY_STEP || translator->kind == PROPERTY_AFTER;
}

Term *translator_refuse(Translator *translator, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For what has a value only over a transaction. */
Term *translator_refuse_in_state(Translator *translator, Position at, const char *what);

/* For messages. An integer of any type is "an integer". */
const char *translator_describe(Translator *translator, const Type *type);
const char *translator_quote(Translator *translator, const SynExpr *syntax);

/* translate_name.c */
Term *translate_name(Translator *translator, const SynExpr *syntax);
Term *translate_environment(Translator *translator, const SynExpr *syntax); /* such as msg.scope */
bool name_has_value(const Translator *translator, const char *name);

/* The state variable that a name means here, or NULL. */
const Variable *variable_meant(const Translator *translator, const SynExpr *syntax);

/* The type of what a name means here, or NULL. */
const Type *type_of_name(const Translator *translator, const char *name);

/* translate_place.c */
Term *translate_member(Translator *translator, const SynExpr *syntax);
Term *translate_index(Translator *translator, const SynExpr *syntax);
const Type *enum_named(const Contract *contract, const char *name); /* or NULL */
void suggest_enums(const Contract *contract, Suggestion *suggestion);

/* Whether a known name is the one written. If not, it is offered. */
bool suggestion_matches(Suggestion *suggestion, const char *known);

/* translate_owner.c */
Term *translate_variable(Translator *translator, const SynExpr *syntax, const Variable *variable);
Term *translate_scope(Translator *translator, const SynExpr *syntax); /* msg.scope */
Term *translate_at(Translator *translator, const SynExpr *call);

/* Gives a variable or a call its owner, of this scope, as its operand. `what` is for the message,
 * as in "'x' is an @address variable". */
bool term_give_owner(Translator *translator, Term *term, Scope scope, const char *what);

/* Once all that an owner covers is translated. */
void owner_close(Owner *owner);

/* For `funds[who]` and the like, where `funds` is a variable with owners. */
Term *refuse_without_at(Translator *translator, Position at, const Variable *variable,
                        const SynExpr *who);
const char *describe_scope(Translator *translator, Scope scope);

/* translate_operator.c */
Term *translate_unary(Translator *translator, const SynExpr *syntax);
Term *translate_binary(Translator *translator, const SynExpr *syntax);
Term *translate_conditional(Translator *translator, const SynExpr *syntax);
Term *translate_conversion(Translator *translator, const SynExpr *call, const Type *type);
bool token_operator(TokenKind token, BinaryOp *op);

/* translate_call.c */
Term *translate_call(Translator *translator, const SynExpr *syntax);

/* outline.c */

/* A place, as far as its syntax alone says. */
typedef struct {
    const Type *type; /* NULL if it is no place */
    bool has_owner;   /* it is in a variable that needs an owner from around it */
} Outline;

Outline outline_of(const Translator *translator, const SynExpr *syntax);

static inline bool type_is_collection(const Type *type) {
    return type && (type->kind == TYPE_MAPPING || type_is_sequence(type));
}

/* hash.c */
Term *translate_hash(Translator *translator, const SynExpr *call, HashFunction function);

/* translate_aggregate.c */
Term *translate_aggregate(Translator *translator, const SynExpr *call, Fold fold);
Term *translate_pending(Translator *translator, const SynExpr *call);
bool function_is_relayed(const Contract *contract, const Function *function);

/* lifting.c: readies an aggregate for the monitor. Call it once all owners are closed, and for
 * inner aggregates first. */
void aggregate_lift(Translator *translator, Aggregate *aggregate);

#endif
