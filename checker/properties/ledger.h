/* The running total of an aggregate, which a monitor keeps up to date.
 *
 * A ledger holds the *steady* total: the one that the aggregate would have if nothing had just
 * happened. In it an item's old(x) is x, and the item equals none of the `selectors`. When a
 * transaction touches an item, its old contribution is taken out and its new one is put in. The
 * aggregate's value is that total, corrected for the few items that are not steady: those just
 * touched, and those selected.
 *
 * The items see the values that they share, the `inputs`, as the ledger last saw them. Each input
 * records the range in which it may move without changing any comparison that an item made with it.
 * One that leaves its range makes the ledger stale, and it is added up again. */
#ifndef CHECKER_PROPERTIES_LEDGER_H
#define CHECKER_PROPERTIES_LEDGER_H

#include "checker/properties/evaluation.h"

typedef struct {
    bool set, strict;
    Exact at;
} InputBound;

typedef struct {
    Exact value;
    bool defined;
    bool pinned; /* some item used the value itself, or found that there is none */
    InputBound low, high;
} LedgerInput;

typedef struct {
    int64_t undefined;                   /* how many items have no value */
    int64_t premises[MOST_IMPLICATIONS]; /* for how many each of Aggregate.premises is true */
} ItemCounts;

typedef struct Ledger {
    bool stale;
    Exact total;
    ItemCounts counts;
    LedgerInput *inputs; /* by engine, if the aggregate's differ, then by input */

    /* Whose engine-bound inputs may have changed since they were reviewed. */
    VEC(Component) written;
    bool all_written;

    /* Of the last transaction. */
    Words touched;    /* the keys of the items that may read what it wrote */
    bool all_touched; /* or else any item may */
    Words unsteady;
} Ledger;

Ledger *ledgers_create(const Properties *properties, unsigned engines);
void ledgers_copy(const Evaluator *evaluator, Ledger *into, const Ledger *from);
void ledgers_destroy(const Evaluator *evaluator, Ledger *ledgers);

/* After the evaluator's transaction, with `touched` and `all_touched` set for it. */
void ledger_follow(Evaluator *evaluator, const Aggregate *aggregate);

/* Instead, for each change to the variable that it sums. */
void ledger_add_change(Evaluator *evaluator, const Aggregate *aggregate, const Change *change);

/* Takes the inputs' present values, and adds up again if need be. False if it stays stale. */
bool ledger_refresh(Evaluator *evaluator, const Aggregate *aggregate);

typedef enum { LEDGER_VALUE, LEDGER_NO_VALUE, LEDGER_CANNOT_SAY } LedgerAnswer;

LedgerAnswer ledger_evaluate(Evaluator *evaluator, const Aggregate *aggregate, Exact *out);

/* inputs.c */

LedgerInput *input_of(const Evaluator *evaluator, const Term *input);

/* An item has decided `input op other`, and `order` is how the two compare. */
void input_narrow(LedgerInput *input, BinaryOp op, int order, const Exact *other);

/* For an aggregate with inputs by engine: a transaction has changed that component's store. */
void inputs_note_writer(Ledger *ledger, Component writer, unsigned engines);

/* Evaluates the inputs again. False if one has left its range. */
bool inputs_review(Evaluator *evaluator, const Aggregate *aggregate);

/* These are of one ledger's inputs. */
LedgerInput *inputs_create(size_t count);
void inputs_release(LedgerInput *inputs, size_t count); /* from their ranges */
void inputs_copy(LedgerInput *into, const LedgerInput *from, size_t count);
void inputs_destroy(LedgerInput *inputs, size_t count);

#endif
