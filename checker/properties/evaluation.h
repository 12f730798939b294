/* The inside of an evaluator, which the monitor shares.
 *
 * An aggregate's value is kept in a ledger. From scratch, every ledger is stale and is added up
 * again. The monitor instead takes a touched item's old contribution out, and puts its new one in.
 * That is sound only while the other items' contributions stand, so each input records the range
 * in which it may move without changing any comparison that an item made with it. */
#ifndef CHECKER_PROPERTIES_EVALUATION_H
#define CHECKER_PROPERTIES_EVALUATION_H

#include "checker/properties/evaluator.h"
#include "checker/properties/term.h"

/* What an aggregate's body is being evaluated for. */
typedef struct {
    const Aggregate *aggregate; /* NULL outside all aggregates */
    Word owner;                 /* a key, or an engine's number */
    Component engine;
    const Tx *relay;
} Item;

/* Why a term has no value. */
typedef struct {
    const Term *term;
    const char *why;
    Item item;
} Failure;

typedef struct {
    bool set, strict;
    Exact at;
} Bound;

typedef struct {
    Exact value;
    Failure failure; /* its term is NULL if there is a value */
    bool pinned;     /* some item used the value itself */
    Bound low, high;
} Input;

typedef struct {
    bool stale;
    Exact total;
    int64_t undefined; /* how many items have no value */
    Failure failure;   /* of the first such, if nothing has been posted since adding up */
    Input *inputs;     /* by input, then by engine */
} Ledger;

/* Told of each comparison of two values, with their low 256 bits. */
typedef struct {
    void *self;
    void (*compare)(void *self, const Term *comparison, const Word *left, const Word *right);
} Watcher;

struct Evaluator {
    const Properties *properties;
    StateView view;
    const AddressBook *book;
    uint64_t height;
    const Step *step;
    bool relayed;
    Word initiator;
    PropertyTally *tallies;
    Watcher watcher;     /* may be zeroed */
    uint64_t effort;     /* so far, in about the time of one term */
    uint64_t recounting; /* the part of that which went into adding up stale ledgers */

    /* Where the outstanding relays are found, when a stale ledger needs them. */
    Outstanding (*relays)(void *source);
    void *relay_source;
    Outstanding given;

    Exact *registers; /* by Term.id */
    Packer *texts;    /* likewise */
    Ledger *ledgers;  /* by Aggregate.id */
    Exact truths[2];
    Changes *beginning; /* by Component: the initial state, if a property reads it */
    Words *founders;    /* by Aggregate.id: the owners at the start, if it remembers */
    Words named;        /* the book's addresses in order, once an aggregate has needed them */

    Item item;
    Failure failure;
    const Changes *undone; /* if not NULL, these changes to `undone_in` are read as not made */
    Component undone_in;
};

/* Where a value of reference type is: in a store, or packed in a relay's arguments. */
typedef struct {
    bool stored, initial;
    Component component;
    Cell cell;
    Packed packed;
    bool literal; /* `packed` is a string's raw bytes */
} Spot;

/* These give NULL or false, with `failure` set, if there is no value. A value lasts until its term
 * is next evaluated. */
const Exact *evaluate_term(Evaluator *evaluator, const Term *term);
bool evaluate_spot(Evaluator *evaluator, const Term *term, Spot *out);
bool evaluate_text(Evaluator *evaluator, const Term *term, Packed *out);
const Exact *evaluate_aggregate(Evaluator *evaluator, const Aggregate *aggregate);
const Exact *evaluation_fails(Evaluator *evaluator, const Term *term, const char *why);

Word spot_word(const Evaluator *evaluator, Spot spot); /* a value, or a sequence's length */

Truth evaluate_property(Evaluator *evaluator, const Property *property);
void evaluator_forget(Evaluator *evaluator, Outstanding relays); /* makes the ledgers stale */

Ledger *ledgers_create(const Properties *properties, unsigned engines);
void ledgers_copy(const Evaluator *evaluator, Ledger *into, const Ledger *from);
void ledgers_destroy(const Evaluator *evaluator, Ledger *ledgers);

Item item_of_owner(const Evaluator *evaluator, const Aggregate *aggregate, Word owner);
Item item_of_relay(const Aggregate *aggregate, const Tx *relay);
typedef VEC(Item) Items;
void aggregate_items(Evaluator *evaluator, const Aggregate *aggregate, Items *out);

/* Whether an owner is in range even while it holds nothing. */
bool item_is_permanent(const Evaluator *evaluator, const Item *item);

/* What an item adds to the total. */
const Exact *item_contribution(Evaluator *evaluator, const Item *item);

/* Adds a contribution, or takes it out. NULL stands for one that has no value. */
void ledger_post(Ledger *ledger, const Exact *contribution, bool adding);

/* Evaluates the inputs again, and marks the ledger stale if one has left its range. */
void ledger_review(Evaluator *evaluator, const Aggregate *aggregate);

Input *input_of(const Evaluator *evaluator, const Term *input);

/* An item has decided `input op other`, and `order` is how the two compare. */
void input_narrow(Input *input, BinaryOp op, int order, const Exact *other);

#endif
