/* The inside of an evaluator, which the monitor shares. */
#ifndef CHECKER_PROPERTIES_EVALUATION_H
#define CHECKER_PROPERTIES_EVALUATION_H

#include "checker/properties/evaluator.h"
#include "checker/properties/term.h"

/* What an aggregate's body is evaluated for. */
typedef struct {
    Word key; /* an owner, an engine's number, an index, a mapping's step, or a relay's target */
    const Tx *relay;
} Item;

typedef VEC(Item) Items;

typedef struct {
    const Aggregate *aggregate;
    Item item;
} BoundItem;

/* Why a term has no value. */
typedef struct {
    const Term *term;
    const char *why;
} Failure;

/* An aggregate's value. If it reads no outer item, that stands for the rest of the turn. */
typedef struct {
    uint64_t turn;
    Exact sum;
    Failure failure; /* its term is NULL if there is a value */
} Total;

/* Told of each comparison of two values, with their low 256 bits. For one inside a function that a
 * property calls, the term has only an `op`, its operands' types, and an `id` past all others. */
typedef struct {
    void *self;
    void (*compare)(void *self, const Term *comparison, const Word *left, const Word *right);
} Watcher;

typedef enum { WHEN_INITIAL, WHEN_BEFORE, WHEN_NOW } When;

/* A ledger evaluates an item as though nothing had just happened: see ledger.h. */
typedef enum {
    AS_WRITTEN,
    AS_STEADY_BEFORE, /* old or not, every read is of the state before the transaction */
    AS_STEADY_NOW,    /* every read is of the present state */
} EvaluationMode;

#define WHY_TOO_COSTLY "the limit on evaluating properties was reached"
#define WHY_NO_TRANSACTION "no transaction has run"

#define OUT_OF_LINE __attribute__((noinline))

enum { MUTE_ALL = 1 << 16 };

struct Evaluator {
    const Properties *properties;
    StateView view;
    const AddressBook *book;
    uint64_t height;
    Watcher watcher;        /* may be zeroed */
    PropertyTally *tallies; /* may be NULL */
    uint64_t premises;      /* those found true in the property or item being evaluated */

    /* In about the time of one term. */
    uint64_t effort;
    uint64_t recounting; /* the part that went into going through ranges, and into calls */
    uint64_t allowance;  /* how far that may go */
    uint64_t other_effort;
    unsigned recounts; /* under way */

    /* The transaction. */
    const Step *step; /* NULL if there is none */
    bool relayed;
    Word initiator;
    Changes changes;

    /* Where the outstanding relays are found, when they must be listed. */
    Outstanding (*relays)(void *source);
    void *relay_source;
    Outstanding given;

    /* The initial state, as far as a property reads it. */
    Store **first_stores; /* by Component; or NULL */
    Journal first_journal;
    VEC(const Tx *) first_relays;

    Exact *registers; /* by Term.id */
    Packer *texts;    /* likewise */
    Item *items;      /* by Aggregate.id: where each now is */
    Total *totals;    /* likewise */
    uint64_t turn;
    Exact truths[2];
    Words named;                   /* the book's addresses in order, once they are needed */
    struct FunctionRunner *runner; /* once a function is called */

    /* Only a monitor's evaluator has these, and it uses them only while `incremental`. */
    bool incremental;
    struct Ledger *ledgers; /* by Aggregate.id */
    const struct Holdings *holdings;
    EvaluationMode mode;
    unsigned muted; /* the watcher is not told of comparisons that depend on these */

    Failure failure;
    VEC(BoundItem) failed_at; /* innermost first */
};

/* Where a value of reference type is: in a store, or packed. */
typedef struct {
    bool stored;
    When when;
    Component component;
    Cell cell;
    Packed packed;
    bool literal; /* `packed` is a string's raw bytes */
} Spot;

/* The state that is read by a term or an aggregate with these marks. */
static inline When evaluation_when(const Evaluator *evaluator, bool initial, bool old) {
    if (initial) {
        return WHEN_INITIAL;
    }
    bool before = evaluator->mode == AS_WRITTEN ? old : evaluator->mode == AS_STEADY_BEFORE;
    return before ? WHEN_BEFORE : WHEN_NOW;
}

/* evaluator.c */

/* From now on it evaluates from scratch, on what the view now holds and these relays. */
void evaluator_forget(Evaluator *evaluator, Outstanding relays);

/* Around what counts as `recounting`. */
void recount_begin(Evaluator *evaluator);
void recount_end(Evaluator *evaluator);

static inline bool recount_is_spent(const Evaluator *evaluator) {
    return evaluator->effort - evaluator->other_effort > evaluator->allowance;
}

/* evaluate.c. These give NULL or false, with `failure` set, if there is no value. A value lasts
 * until its term is next evaluated. */
const Exact *evaluate_term(Evaluator *evaluator, const Term *term);
const Exact *evaluation_fails(Evaluator *evaluator, const Term *term, const char *why);
bool evaluate_word(Evaluator *evaluator, const Term *term, const Type *type, const char *why,
                   Word *out); /* `why` is for a value outside the type */
Truth evaluate_property(Evaluator *evaluator, const Property *property);

static inline bool evaluator_is_watched(const Evaluator *evaluator, const Term *term) {
    return evaluator->watcher.compare && !((term->depends | MUTE_ALL) & evaluator->muted);
}

/* Of a list of packed values, from the one with this number on. */
static inline Packed values_from(Packed values, Locals locals, unsigned number) {
    for (unsigned i = 0; i < number; i++) {
        unpack_value(&values, locals.items[i]->shape.type);
    }
    return values;
}

static inline Packed argument_of(const Tx *tx, unsigned number) {
    return values_from(tx_arguments(tx), tx->function->parameters, number);
}

/* spot.c */
bool evaluate_spot(Evaluator *evaluator, const Term *term, Spot *out);
bool evaluate_text(Evaluator *evaluator, const Term *term, Packed *out);
bool evaluate_packed(Evaluator *evaluator, const Term *term, Packer *out); /* a reference type */

/* A variable's or a call's owner, in this scope: a key, or an engine's number. */
bool evaluate_owner(Evaluator *evaluator, const Term *term, Scope scope, Word *out);

Spot spot_of_variable(const Evaluator *evaluator, const Variable *variable, When when, Word owner);
bool spot_descend(Evaluator *evaluator, const Term *part, Spot *spot); /* a member or an index */
Word spot_word(const Evaluator *evaluator, Spot spot); /* a value, or a dynamic sequence's length */
Word spot_length(const Evaluator *evaluator, Spot spot, const Type *sequence);
bool spot_holds_something(const Evaluator *evaluator, Spot spot);

/* describe.c. The last appends, after a comma, when the property was judged. */
void describe_text(const Evaluator *evaluator, const Type *type, Packed text, Text *out);
void describe_item(const Evaluator *evaluator, const Aggregate *aggregate, Item item, Text *out);
void describe_occasion(const Evaluator *evaluator, const Property *property, Text *out);

/* function_call.c */
bool evaluate_call(Evaluator *evaluator, const Term *term, Packed *result);

/* hash.c */
const Exact *evaluate_hash(Evaluator *evaluator, const Term *term);

/* range.c */
bool aggregate_items(Evaluator *evaluator, const Aggregate *aggregate, Items *out); /* in order */

/* Whether it ranges over a key. This moves it to that item. Not for pending(). */
bool aggregate_has(Evaluator *evaluator, const Aggregate *aggregate, Word key);

/* aggregate.c */
const Exact *evaluate_aggregate(Evaluator *evaluator, const Aggregate *aggregate);

/* What an item adds to the total. */
const Exact *item_contribution(Evaluator *evaluator, const Aggregate *aggregate, Item item);

#endif
