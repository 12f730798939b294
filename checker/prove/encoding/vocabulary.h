/* The variables in which a formula speaks of the whole system, whatever its size.
 *
 * A state is a list of *slots*. A leaf of a keyed or engine variable is an array over its owners.
 * The pending relays to a function are arrays over arbitrary numbers that tell them apart. A total
 * over owners, keys or relays is a *ghost*: a slot of its own, which axioms.c ties to the rest. */
#ifndef CHECKER_PROVE_ENCODING_VOCABULARY_H
#define CHECKER_PROVE_ENCODING_VOCABULARY_H

#include "checker/symbolic/layout.h"

enum { MAX_GHOST_PARAMETERS = 4, NO_SLOT = ~0U >> 1, MOST_ENGINE_BITS = 64 };

typedef enum { TIME_NOW, TIME_OLD, TIME_INITIAL, TIME_COUNT } Time;

typedef struct {
    SmtTerm at[TIME_COUNT];
    const Type *type; /* of its values; NULL for an integer of any size */
} Slot;

/* A function that relays are sent to, and the slots of those that are pending. */
typedef struct {
    const Function *function;
    const Layout *parameters;
    unsigned copies; /* 0 if there is no such relay; a relay to all engines is sent as n copies */
    bool has_copies; /* one statement may send it more than once */
    unsigned target, initiator;
    unsigned arguments; /* the first, by the leaves of `parameters` */
} Handler;

/* The sum of `contribution` over all values of Vocabulary.item; or, if that is a Boolean, whether
 * any makes it true. Its slot is an array over its parameters. */
typedef struct {
    SmtTerm contribution;
    unsigned parameters; /* it reads so many of Vocabulary.parameters */
    const char *name;
    const Handler *handler; /* if the items are its relays */
    bool over_engines;
    SmtTerm length; /* if the items are the indices below this */
    bool inferred;  /* no property asks for it */

    /* Set by vocabulary_ghost(). */
    unsigned slot;
    unsigned holds; /* the slot that stands for Vocabulary.holds, or NO_SLOT */
    bool transient; /* it reads a transaction, so only the state after one has it */
} Ghost;

typedef struct {
    const Layout *parameters, *results;
    const SmtTerm *arguments, *returned;
} Signature;

typedef struct {
    Smt *smt;
    const Contract *contract;
    const Layout *layout;
    VEC(Slot) slots; /* first, one for each of the layout's leaves */
    unsigned height;
    unsigned transactions; /* how many have committed */
    VEC(Handler) handlers;
    VEC(Ghost) ghosts; /* one that another reads comes before it */

    /* These never change. */
    SmtTerm engines, shard_order;
    SmtTerm engine_of; /* by address or key; any function will do, as n is arbitrary */
    SmtTerm named;     /* by address: whether the case names it */

    /* The transaction. */
    SmtTerm sender, initiator, target, value;
    Signature *signatures; /* by Function.index */

    /* Bound by a ghost or a predicate. */
    SmtTerm item, parameters[MAX_GHOST_PARAMETERS];
    SmtTerm holds; /* whether the item holds something in a part that the formula cannot see */
} Vocabulary;

Vocabulary *vocabulary_create(const Contract *contract);
void vocabulary_destroy(Vocabulary *vocabulary);

const Handler *vocabulary_handler(const Vocabulary *vocabulary, const Function *function);

/* The ghost with the draft's contribution, which is new unless an earlier one has it too. Valid
 * until the next is added. */
const Ghost *vocabulary_ghost(Vocabulary *vocabulary, Ghost draft);

/* The slot that has this variable, or NO_SLOT. */
unsigned vocabulary_find(const Vocabulary *vocabulary, SmtTerm variable, Time *time);
bool vocabulary_is_fixed(const Vocabulary *vocabulary, SmtTerm variable);

SmtTerm variable_like(Smt *smt, SmtTerm model, const char *name); /* of that sort and range */

static inline SmtTerm slot_now(const Vocabulary *vocabulary, size_t slot) {
    return vocabulary->slots.items[slot].at[TIME_NOW];
}

static inline const Variable *leaf_variable(const Vocabulary *vocabulary, size_t leaf) {
    return vocabulary->contract->variables.items[vocabulary->layout->leaves.items[leaf].root];
}

/* How many of the handler's relays with this number are pending, times `each`. */
SmtTerm handler_weighted(const Vocabulary *vocabulary, const Handler *handler, SmtTerm copies,
                         SmtTerm each);

/* Whether a number is a value of the type. */
SmtTerm type_admits(Smt *smt, const Type *type, SmtTerm number);

#endif
