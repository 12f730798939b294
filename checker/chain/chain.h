/* The protocol around the lockstep: deployment, block assembly and settling. It is outside both
 * interpreters, and treats them alike. */
#ifndef CHECKER_CHAIN_CHAIN_H
#define CHECKER_CHAIN_CHAIN_H

#include <stdatomic.h>

#include "checker/lockstep/lockstep.h"

typedef struct Chain Chain;

/* A relay in a mempool, with what the configurations do not record. */
typedef struct {
    const Tx *tx;
    uint64_t cause; /* the number of the transaction that sent it */
    uint64_t block; /* in which it was sent */
    Component sender;
    uint32_t place;   /* in the label of that transaction */
    const Tx *origin; /* the user's call, or the step of deployment, that began its chain */
} Pending;

typedef VEC(Pending) Pendings;

/* A relay that the running block has sent. */
typedef struct {
    Pending relay;
    Component to;
    bool ran; /* early */
} Posted;

/* A transaction that has just run. At most one of `call` and `relay` is set. */
typedef struct {
    uint64_t number; /* from 1, in order of running; 0 in deployment */
    const Step *step;
    const Call *call;
    const Pending *relay;
} Transaction;

static inline const Tx *transaction_origin(const Transaction *transaction) {
    return transaction->relay ? transaction->relay->origin : transaction->step->tx;
}

/* The user whose call began its chain of relays: the deployer, for the constructor's. */
static inline Word transaction_initiator(const Transaction *transaction) {
    return tx_sender(transaction_origin(transaction));
}

/* Told of every transaction, also of one that violates a theorem. False stops the chain. */
typedef struct {
    void *self;
    bool (*transaction)(void *self, const Chain *chain, const Transaction *transaction);
} Listener;

typedef enum { ORDER_ANY, ORDER_FIFO } Order;

/* What --order, --delay and --early allow. */
typedef struct {
    Order order;
    unsigned delay;
    bool early;
} Freedom;

/* Asked before each block, with `height` and `pending` already that block's. NULL is the default:
 * every pending relay in the default order, and the engines taking turns. */
typedef struct {
    const void *fixed;
    void *self;
    const BlockSchedule *(*next)(const void *fixed, void *self, const Chain *chain, size_t calls);
    /* If set, it stands in for the schedule's `early`. Asked after each transaction, with
     * `run->after` given. True if it has filled in a relay, which early_relay() allows, to run
     * next.
     */
    bool (*early)(void *self, const Chain *chain, EarlyRun *run);
    const Freedom *freedom; /* if set, `block-assembly` holds the blocks to it */
} Scheduler;

typedef enum {
    CHAIN_RUNNING,
    CHAIN_VIOLATED,    /* a theorem: see Lockstep.violations */
    CHAIN_UNDEPLOYED,  /* an initialiser or the constructor failed */
    CHAIN_UNSETTLED,   /* relays go on for too many blocks, or come round to an earlier state */
    CHAIN_LIMIT,       /* one of the checker's limits, or the budget */
    CHAIN_INTERRUPTED, /* by `stop` */
    CHAIN_STOPPED,     /* by the listener */
} ChainStatus;

/* How far the blocks run so far were from the default schedule. */
typedef struct {
    bool reordered;         /* some relays ran out of the default order */
    bool overtook;          /* and in a way that --order fifo does not allow */
    bool early;             /* some relay ran in the block that sent it */
    unsigned longest_delay; /* the least --delay that allows it */
} Departure;

/* Two chains that play one case on two threads share its commutativity checks, a stretch of
 * transactions at a time. Whichever reaches a stretch first takes it, so neither waits. */
typedef struct {
    atomic_uint_fast64_t *taken; /* the last stretch that either has taken; NULL if it is alone */
    bool pairs_only;             /* see LockstepOptions */
} PairSharing;

typedef struct {
    Depth depth;
    bool checks_derivations; /* see LockstepOptions */
    PairSharing sharing;
    bool calls_are_drawn;  /* by a fuzzer, so that they get no lockstep_refund() */
    unsigned passes_spent; /* see Environment */
    Tally *tally;
    const Observer *observer;    /* may be NULL */
    struct Recorders *recorders; /* may be NULL */
    Listener listener;           /* may be zeroed */
    uint64_t budget;             /* transactions since deployment; 0 is no bound of the caller's */
    const atomic_bool *stop;     /* may be NULL */
} ChainOptions;

/* Callers read these members, and change only `options.listener`, `options.budget` and `credit`. */
struct Chain {
    const Case *subject;
    ChainOptions options;
    Lockstep *lockstep;
    ChainStatus status;
    Text reason; /* for CHAIN_UNDEPLOYED, CHAIN_UNSETTLED and CHAIN_LIMIT */
    Position at; /* in the contract: what `reason` is about */
    uint64_t height;
    uint64_t transactions; /* since deployment */
    uint64_t effort;       /* of those, in steps */
    int64_t credit;        /* the effort left for relays */
    uint64_t outstanding;  /* relays sent and not yet run; at 0 the system is settled */
    Pendings *pending;     /* between blocks: by Component, each in the default order */
    Components receivers;  /* those for which any is pending, and perhaps others */
    Departure departure;
    struct Assembly *assembly;
};

/* Deploys the case's contract and sets its state: see `status`. Its actions are not run.
 * Deployment counts rules, but no transaction and no check. */
Chain *chain_create(const Case *subject, const ChainOptions *options);
void chain_destroy(Chain *chain);

/* These are false, and do nothing more, once the status is not CHAIN_RUNNING. The scheduler may be
 * NULL. A block checks each local transaction's commutativity with another engine's, if any has
 * one. */
bool chain_block(Chain *chain, const Call *calls, size_t count, const Scheduler *scheduler);
bool chain_settle(Chain *chain, const Scheduler *scheduler);

/* So many empty blocks. Those in which no relay is pending only add to the height. */
bool chain_wait(Chain *chain, uint64_t blocks, const Scheduler *scheduler);

/* The exact comparison that ends a run, whatever the status. False if a theorem is violated. */
bool chain_finish(Chain *chain);

/* Backtracking to one point between blocks, from any status. A later save replaces the earlier.
 * The pool only grows, so a long search makes a new chain now and then: see pool_bytes(). */
void chain_save(Chain *chain);
void chain_rewind(Chain *chain);

/* Where a user's call runs. */
static inline Component call_component(const Call *call, unsigned engines) {
    return function_is_global_transaction(call->function) ? GLOBAL
                                                          : engine_of(call_scope(call), engines);
}

#endif
