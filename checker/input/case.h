/* A case: a contract and what to send it. Scenarios, scripts, bare contracts and fuzzers all give
 * this one form. It names no Cell or Tx, so threads can share it. */
#ifndef CHECKER_INPUT_CASE_H
#define CHECKER_INPUT_CASE_H

#include "lang/step.h"

typedef struct {
    const char *name;
    Word address;
} NamedAddress;

typedef struct {
    const NamedAddress *items; /* in listed order, which need not be by number */
    size_t count;
    const struct AddressIndex *index; /* may be NULL; addresses.h makes it */
} AddressBook;

/* What a scenario says that a call gives. */
typedef struct {
    Status status; /* STATUS_OK if only `returns` is listed */
    bool has_returns;
    Packed returns;
} CallExpectation;

/* A user's transaction. A local one runs on the engine of call_scope(). */
typedef struct {
    const Function *function;
    Word from; /* zero if a global call names nobody; the key, for a @uintN function */
    Packed arguments;
    const CallExpectation *expected; /* may be NULL */
    Position at;                     /* in Case.source */
    const Word *runs_at; /* the address of an @address function, or NULL for the sender's */
    const Word *value;   /* msg.value; NULL is zero */
} Call;

static inline Word call_value(const Call *call) {
    return call->value ? *call->value : word_of(0);
}

/* The address or the key at which it runs. */
static inline Word call_scope(const Call *call) {
    return call->runs_at ? *call->runs_at : call->from;
}

static inline const Tx *call_transaction(Pool *pool, const Call *call) {
    return call->runs_at || call->value
               ? tx_make_from(pool, call->function, call->from, call_scope(call), call_value(call),
                              call->arguments)
               : tx_make(pool, call->function, call->from, call->arguments);
}

/* How one component's pending relays depart from the default in one block. The numbers are places
 * in the default order, from 0. Those in `first` run first, in that order; those in `hold` wait
 * for a later block; the rest follow in the default order. A number past the end is ignored, so a
 * schedule still applies after its contract is repaired. */
typedef struct {
    Component component;
    LIST(const uint32_t) first, hold;
} Arrangement;

/* A relay that runs in the block that sent it. */
typedef struct {
    uint32_t after; /* so many of the block's transactions */
    Component from;
    uint32_t relay; /* its place among those that `from` has sent in the block */
} EarlyRun;

typedef struct {
    uint64_t block; /* its height; the first after deployment is 1 */
    LIST(const Arrangement) arrangements;
    LIST(const Component) turns; /* the engines that step first; an idle one is passed over */
    LIST(const EarlyRun) early;  /* by `after` */
} BlockSchedule;

static inline bool block_schedule_is_default(const BlockSchedule *block) {
    return block->arrangements.count == 0 && block->turns.count == 0 && block->early.count == 0;
}

typedef LIST(const BlockSchedule) Schedule; /* by height; an unlisted block runs by default */

typedef enum {
    ACTION_BLOCK,  /* one block with these calls */
    ACTION_SETTLE, /* blocks until no relay is pending; every case also ends with this */
    ACTION_STOPWATCH_RESTART,
    ACTION_STOPWATCH_REPORT,
    ACTION_LOG,
    ACTION_WAIT, /* so many empty blocks */
} ActionKind;

typedef struct {
    ActionKind kind;
    union {
        LIST(const Call) calls;
        const char *log;
        uint64_t blocks;
    };
} Action;

/* A value that a scenario sets or expects: a variable of one owner, or a part of one. If the path
 * ends at a dynamic array and `type` is uint256, the value is that array's length. */
typedef struct {
    const Variable *variable;
    Word owner;              /* a key, an engine's number, or zero for a global variable */
    LIST(const Packed) path; /* field numbers, indices and mapping keys, each packed */
    const Type *type;        /* at the end of the path */
    Packed value;
    Position at;
} StateItem;

typedef LIST(const StateItem) StateItems;

typedef enum { COUNT_USER, COUNT_RELAYED, COUNT_REVERTED, COUNT_STUCK, COUNT_KINDS } CountKind;

typedef struct {
    bool listed;
    uint64_t count;
    Position at;
} ExpectedCount;

typedef struct {
    const char *name;
    Position at;
} ExpectedViolation;

typedef struct {
    StateItems state;
    ExpectedCount transactions[COUNT_KINDS];
    LIST(const ExpectedViolation) violates;
} Expectation;

typedef enum { CASE_SCENARIO, CASE_SCRIPT, CASE_BARE } CaseKind;

typedef struct {
    CaseKind kind;
    const Source *source; /* the file that the case came from */
    const Contract *contract;
    const char *source_file; /* where its contract is, or was before it was saved; may be NULL */
    LIST(const Source *const) properties; /* property lines from outside the contract */
    Reading reading;
    unsigned engines;
    bool full; /* it asks for --full */
    AddressBook addresses;
    Call deployment;  /* `from`, `value` and the constructor's arguments; `function` may be NULL */
    StateItems state; /* set after deployment */
    LIST(const Action) actions;
    Schedule schedule;
    const Schedule *other_schedule; /* a second one, which should settle alike; may be NULL */
    Expectation expect;
    LIST(const Diagnostic) notes; /* such as a script's skipped commands */
} Case;

#endif
