/* The symbolic evaluation of one transaction, under the repaired reading.
 *
 * All paths are evaluated at once. The result is a set of terms over the inputs and over new
 * variables, which stand for what is over-approximated. For any real run there are values of the
 * new variables under which either `unmodelled` holds, or the terms describe that run: `commits` or
 * exactly one fault holds, and if it commits, the state, results, writes and relays are its own.
 * Other values may make none of these hold, and then describe no run.
 *
 * It assumes that no array in storage reaches 2^64 elements. The checker's own limits
 * (STATUS_LIMIT) are no part of a contract's meaning, and are ignored. */
#ifndef CHECKER_SYMBOLIC_SYMBOLIC_H
#define CHECKER_SYMBOLIC_SYMBOLIC_H

#include "checker/symbolic/layout.h"

/* Makes the evaluation follow one run, as concolic testing does. No loop is then cut. */
typedef struct {
    void *self;
    /* The constant that a term is in that run. */
    SmtTerm (*value)(void *self, SmtTerm term);
    /* The run depends on `holds`, which may be just true. It decides Contract.branches[branch] as
     * `taken`; or `branch` is NO_BRANCH, and it decides whether there is a fault at `at`. */
    void (*decided)(void *self, SmtTerm holds, unsigned branch, bool taken, Position at);
    /* `hash` is the smt_hash() of these, which may have folded. This one may be NULL. */
    void (*hashed)(void *self, SmtTerm digits, HashFunction function, SmtTerm hash);
} SymbolicPath;

#define NO_BRANCH (~0U)

typedef struct {
    const Function *function;
    const Layout *layout;     /* layout_of_state() */
    const SmtTerm *state;     /* by its leaves */
    const SmtTerm *arguments; /* by the leaves of layout_of_locals(function->parameters) */
    SmtTerm sender;           /* msg.sender */
    SmtTerm scope;            /* msg.scope; may be NULL unless the function is keyed */
    SmtTerm height;           /* block.number */
    SmtTerm shard_order;      /* block.shardorder: log2 of the number of engines */
    const SymbolicPath *path; /* may be NULL */
    /* msg.value. NULL is any that does not revert: a new variable, or 0 if it is not payable. */
    SmtTerm value;
} SymbolicCall;

/* The condition includes that nothing failed earlier. A place may have several. */
typedef struct {
    Fault fault;
    Position at;
    const Function *function; /* that was running */
    SmtTerm condition;
} SymbolicFault;

/* A write to one leaf of the state. It happens if `guard` holds, and lasts if `commits` does. */
typedef struct {
    SmtTerm guard;
    unsigned leaf;
    SmtTerm indices[MAX_DIMENSIONS]; /* one for each of the leaf's dimensions */
    SmtTerm old_value, new_value;
    /* A copy or delete of many elements at once. Some indices are then variables of its own, and it
     * stands for a write at each of their values that satisfies the guard. */
    bool bulk;
    Position at;
} SymbolicWrite;

/* It is sent if `guard` and `commits` hold. */
typedef struct {
    SmtTerm guard;
    const Stmt *statement;    /* its `relay` has the kind and the function */
    SmtTerm target;           /* for RELAY_TO_KEY */
    const SmtTerm *arguments; /* as in SymbolicCall */
} SymbolicRelay;

/* Something that a loop changes: a leaf of the state or of memory, a temporary, or the count of
 * passes and calls. */
typedef struct {
    SmtTerm entry; /* before the first pass; zero unless the loop is reached */
    SmtTerm head;  /* a new variable: before some pass */
    SmtTerm next;  /* after that pass, if `repeats` holds */
} SymbolicCarried;

typedef struct {
    size_t first, end;
} SymbolicSpan;

/* A loop that could not be unrolled is *cut*: what it changes is replaced by new variables, and one
 * pass is evaluated from there. All that follows includes that this pass was the last. That is
 * sound with no more said, and an invariant I of the heads makes it precise, if
 *
 *   reached => I(entry)      and      I(head) && repeats => I(next).
 *
 * Then `reached => I(head)` may be assumed. The first may rely on earlier loops' invariants, and
 * the second on those of all loops before `loops.end`.
 *
 * BEWARE that the writes and relays in a cut loop's spans are those of that one pass. The earlier
 * passes made any number of others, each under `repeats && guard` for some values of the heads. */
typedef struct {
    const Stmt *statement;
    SmtTerm reached, repeats; /* both include that nothing has failed */
    LIST(const SymbolicCarried) carried;
    const SmtTerm *entry_state, *head_state, *next_state; /* the same, by leaves of the state */
    SymbolicSpan writes, relays, loops;                   /* what is inside it */
} SymbolicLoop;

typedef struct {
    const char *construct; /* such as "a power with a variable base and exponent" */
    Position at;
    /* NULL if new variables stand for it. Otherwise the evaluation stops here under this
     * condition, which is a part of `unmodelled`. */
    SmtTerm stops;
} SymbolicApproximation;

/* Every list is in the order of execution. All of it lives as long as the Smt. */
typedef struct {
    SmtTerm commits;
    /* Where this holds, ANYTHING may happen: any fault, write or relay. It is mostly false. */
    SmtTerm unmodelled;
    const SmtTerm *state;   /* if it commits; a leaf that is never written keeps its term */
    const SmtTerm *results; /* likewise; by the leaves of layout_of_locals(function->results) */
    LIST(const SymbolicFault) faults;
    LIST(const SymbolicWrite) writes;
    LIST(const SymbolicRelay) relays;
    LIST(const SymbolicLoop) loops; /* an outer one before those inside it */
    LIST(const SymbolicApproximation) approximations;
} SymbolicOutcome;

SymbolicOutcome symbolic_evaluate(Smt *smt, const SymbolicCall *call);

#endif
