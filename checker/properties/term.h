/* A property's expression, with its names resolved and its types checked. */
#ifndef CHECKER_PROPERTIES_TERM_H
#define CHECKER_PROPERTIES_TERM_H

#include "checker/properties/exact.h"
#include "checker/properties/property.h"

typedef struct Term Term;
typedef struct Aggregate Aggregate;

typedef enum {
    TERM_CONSTANT,
    TERM_TEXT,
    TERM_VARIABLE,
    TERM_PARAMETER, /* of the relay that pending() is at */
    TERM_OWNER,     /* msg.scope */
    TERM_HEIGHT,    /* block.number */
    TERM_MEMBER,
    TERM_INDEX,
    TERM_LENGTH,
    TERM_CONVERT,
    TERM_NOT,
    TERM_BINARY,
    TERM_LOGICAL,
    TERM_CONDITIONAL,
    TERM_INITIAL, /* only for messages: the terms below it are marked `initial` */
    TERM_AGGREGATE,
    TERM_INPUT, /* a part of an aggregate's body that its items share */
} TermKind;

/* What a term's value depends on. */
enum { ON_STATE = 1, ON_ENGINE = 2, ON_ITEM = 4 };

/* An integer's type does not bound it: the results of arithmetic are all called int256. */
struct Term {
    TermKind kind;
    unsigned id;
    const Type *type;
    unsigned depends;
    bool initial;
    const Source *source;
    Position at, start, end;
    Term *operands[3]; /* the unused are NULL */
    union {
        const Exact *constant;
        Packed text;
        const Variable *variable;
        unsigned number; /* of a parameter, a field or an input */
        BinaryOp op;
        bool is_and;
        const Aggregate *aggregate;
    };
};

typedef enum { FOLD_SUM, FOLD_COUNT, FOLD_ALL, FOLD_ANY, FOLD_PENDING } Fold;

/* A variable that an aggregate's body reads directly, and whose contribution a write changes. */
typedef enum {
    REACH_NONE,
    REACH_OWNER, /* that of the cell's owner */
    REACH_KEY,   /* that of the first key, as in limit[msg.scope] */
    REACH_ALL,
} Reach;

/* sum, count, all, any or pending. Each adds up a number for every item: an owner or a relay. For
 * all() it counts the items that fail. An aggregate never depends on the item of one around it. */
struct Aggregate {
    unsigned id;
    Fold fold;
    bool initial;
    Scope scope;              /* of its owners */
    const Function *function; /* of its relays; otherwise NULL */
    Term *body;
    const Reach *reach; /* by Variable.index */
    bool remembers;     /* it reads an owner's initial state */
    LIST(const Term *const) inputs;
};

#endif
