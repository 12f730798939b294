/* A property's expression, with its names resolved and its types checked.
 *
 * It is a tree, and a term's meaning needs no context: each variable has its owner as an operand,
 * each read says which state it is of, and each bound name points at its aggregate. Integers are
 * exact, a bool is 0 or 1, and a bytesN is a big-endian number. A term that needs an operand with
 * no value has none itself. */
#ifndef CHECKER_PROPERTIES_TERM_H
#define CHECKER_PROPERTIES_TERM_H

#include "checker/properties/exact.h"
#include "checker/properties/property.h"

typedef struct Term Term;
typedef struct Aggregate Aggregate;
typedef LIST(Term *) Terms;

/* Below, a, b and c are the operands. */
typedef enum {
    TERM_CONSTANT,
    TERM_TEXT,
    TERM_SHARD_ORDER, /* block.shardorder; `constant` is its value in this case */

    /* The state: the first if `initial`, that before the transaction if `old`, or the present. */
    TERM_VARIABLE, /* of the owner a: an address, a key or an engine's number. None if global */
    TERM_HEIGHT,   /* block.number: 0 if `initial`; old() does not change it */
    TERM_CALL,     /* `call`, at the owner a, if it needs one. No value if the call reverts */

    /* The item that the aggregate `binder` is at. */
    TERM_OWNER,     /* an address or key (msg.scope), an engine's number, or a relay's target */
    TERM_KEY,       /* the k of `k in xs` */
    TERM_PARAMETER, /* parameter `number` of the relay, in pending() */

    /* The transaction, in `step` and `after`. */
    TERM_SENDER,
    TERM_INITIATOR,
    TERM_VALUE,    /* msg.value */
    TERM_TARGET,   /* where it ran: its address or key, or else its engine's number */
    TERM_ARGUMENT, /* what was passed for parameter `number` */
    TERM_RESULT,   /* result `number` */
    TERM_RUNS,     /* whether its function is `function`: it chooses between overloads */

    TERM_ENGINE,      /* the number, from 1, of the engine on which the address or key a lives */
    TERM_MEMBER,      /* field `number` of a */
    TERM_INDEX,       /* a[b]. No value if b is out of bounds, or outside the key's type */
    TERM_LENGTH,      /* of a */
    TERM_CONVERT,     /* a, with its low bits; to an enum, no value unless it is a member */
    TERM_NOT,         /* !a */
    TERM_BINARY,      /* a `op` b. No value for a zero divisor, or a negative power or shift */
    TERM_LOGICAL,     /* a && b, or a || b; b is evaluated only if a does not decide */
    TERM_IMPLIES,     /* a ==> b; likewise */
    TERM_CONDITIONAL, /* a ? b : c; likewise */
    TERM_HASH,        /* `hash` */
    TERM_AGGREGATE,
    TERM_ANY_KEY, /* only in FunctionCall.reads: an index that is not known */

    /* These have the value of a. */
    TERM_INITIAL, /* for messages: the terms below it are marked `initial` */
    TERM_OLD,     /* likewise `old` */
    TERM_AT,      /* for messages: the variables below it have the owner b */
    TERM_INPUT,   /* for the monitor: a part of an aggregate's body that its items share */
} TermKind;

/* What a term's value depends on. */
enum {
    ON_STATE = 1,        /* the present state, or the one before the transaction */
    ON_OLD = 2,          /* the latter */
    ON_TRANSACTION = 4,  /* its sender, arguments and so on */
    ON_ITEM = 8,         /* the item of an aggregate around it */
    ON_ENGINE = 16,      /* the engine of such an item */
    ON_SURROUNDINGS = 32 /* an at() around it, so that equal text need not have an equal value */
};

/* A call of a `pure` or `view` function, which has one result. */
typedef struct {
    const Function *function;
    const Function *entry; /* the same, with the scope in which it runs here */
    Scope owner;           /* what the term's operand names; global if there is none */
    Terms arguments;       /* no value if one does not fit its parameter */
    Terms reads;           /* places that cover all the state that it can read */
    bool reads_height, reads_sender;
} FunctionCall;

/* keccak256 or sha256 of an encoding. No value if a number among the parts has over 256 bits. */
typedef struct {
    HashFunction function;
    AbiEncoding encoding;
    Terms parts;
} Hash;

/* An integer's type does not bound it: the results of arithmetic are all called int256. */
struct Term {
    TermKind kind;
    unsigned id;
    const Type *type;
    unsigned depends;
    /* Bounds on the Aggregate.level of those around it whose items it reads; both 0 if none. */
    unsigned outermost, innermost;
    bool initial, old; /* never both */
    bool selects;      /* for the monitor: it compares an item with one of the `selectors` */
    bool engine_bound; /* of an input: a local transaction changes it for its own engine alone */
    const Source *source;
    Position at, start, end;
    Term *operands[3];       /* the unused are NULL */
    const Aggregate *binder; /* of TERM_OWNER, TERM_KEY, TERM_PARAMETER and TERM_INPUT */
    union {
        const Exact *constant;
        Packed text;
        const Variable *variable;
        const Function *function;
        FunctionCall *call;
        Hash *hash;
        unsigned number; /* of a parameter, a result, a field or an input */
        BinaryOp op;
        bool is_and;
        Aggregate *aggregate;
        uint64_t premise; /* its bit in PropertyTally.premises; 0 if it is not counted */
    };
};

typedef enum { FOLD_SUM, FOLD_COUNT, FOLD_ALL, FOLD_ANY, FOLD_PENDING } Fold;

enum { ANY_STEP = -1 };

/* A way in which an aggregate's items read a variable. It says whose contribution a write can
 * change. Its steps lead down from the variable, and the first is the owner unless that is global.
 */
typedef struct Access {
    LIST(const int) steps; /* each a field's number, or ANY_STEP */
    bool by_item;          /* the next step is the item's key; otherwise any item may read there */
    const struct Access *next;
} Access;

/* sum, count, all, any or pending. Each adds up a number for every item; all() counts the items
 * that fail. It has no value if any item gives none. An entry or an owner *holds something* if any
 * value in it differs from its default. The items are:
 *
 *   with a `function`      its outstanding relays, each copy
 *   with a `collection`    an array's indices; or the keys whose entry holds something, in that
 *                          mapping, in `old_collection` or in one of the `mappings`
 *   the engine `scope`     all engines
 *   a keyed `scope`        the addresses that the case names, the owners that hold something, and
 *                          those whose entry in one of the `mappings` holds something
 *
 * Relays and owners are those of the aggregate's own state (`initial`, `old` or the present). */
struct Aggregate {
    unsigned id;
    unsigned level; /* 1, and 1 more for each aggregate around it */
    Fold fold;
    bool initial, old;
    Scope scope;              /* of its owners, or of its relays' targets */
    const Function *function; /* or NULL */
    Term *collection;         /* or NULL */
    Term *old_collection;     /* the same mapping under old(), if it `recalls`; or NULL */
    Term *body;
    const char *key_name; /* the k of `k in xs`; NULL for sum(xs) */

    /* The mappings that the body indexes by the item, each in the state that it is read in. Where
     * the way to one depends on an inner aggregate's item, it stands for all that it could
     * be. One with no value has no entries. */
    Terms mappings;
    bool remembers; /* it reads an owner's initial state, so it also has that state's owners */
    bool recalls;   /* likewise for the state before the transaction */

    const Term *term; /* the first that has it as its `aggregate` */

    /* For the monitor: see ledger.h. */
    bool kept;       /* it has a ledger; it then reads no item of an outer aggregate */
    bool two_states; /* its items read the state before the transaction */
    const Access *const *accesses; /* a list for each Variable.index */
    /* If not NULL, its total is that of all this variable's cells, and it has no accesses. */
    const Variable *summed;
    bool steady; /* its value is its ledger's total, with nothing to review or correct */
    Terms inputs;
    bool inputs_by_engine; /* some input has a value for each engine */
    uint64_t premises;     /* of the implications in its body */
    Terms selectors;       /* the values that the body compares the item itself with, by == or != */
};

static inline const Type *aggregate_key_type(const Aggregate *aggregate) {
    if (aggregate->collection && aggregate->collection->type->kind == TYPE_MAPPING) {
        return aggregate->collection->type->mapping.key;
    }
    return scope_is_keyed(aggregate->scope) ? scope_key_type(aggregate->scope) : type_uint(256);
}

static inline bool aggregate_is_of_owners(const Aggregate *aggregate) {
    return !aggregate->function && !aggregate->collection;
}

static inline bool term_varies(const Term *term) {
    return term->depends & (ON_STATE | ON_TRANSACTION);
}

static inline bool term_is_wrapper(const Term *term) {
    return term->kind >= TERM_INITIAL;
}

/* The places that hold a term's parts, from 0: its operands, and then those of its aggregate, call
 * or hash. A place may hold NULL. The result is NULL after the last. */
Term **term_part(const Term *term, size_t index);

/* Visits a term, and then its parts unless `visit` is false. */
void term_walk(const Term *term, bool (*visit)(void *self, const Term *term), void *self);

bool term_same_text(const Term *a, const Term *b);

bool conversion_keeps_value(const Type *from, const Type *to);

/* The TERM_OWNER or TERM_KEY that always has this term's value, or NULL. */
Term *term_as_item(Term *term);

/* Appends a part of a property on one line, without the `//@` and comments between its lines. */
void print_property_text(const Source *source, Position start, Position end, Text *out);

static inline void term_print(const Term *term, Text *out) {
    print_property_text(term->source, term->start, term->end, out);
}

#endif
