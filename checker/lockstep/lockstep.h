/* Both semantics side by side, with the theorems checked after every transaction. The caller picks
 * each step. A lockstep serves one thread, whose stack must be THREAD_STACK_BYTES. */
#ifndef CHECKER_LOCKSTEP_LOCKSTEP_H
#define CHECKER_LOCKSTEP_LOCKSTEP_H

#include "checker/lockstep/components.h"
#include "checker/lockstep/theorem.h"
#include "checker/state/view.h"
#include "compositional/compositional.h"
#include "original/original.h"

typedef enum {
    DEPTH_TRANSACTIONS, /* the transaction-level theorems */
    DEPTH_STATEMENTS,   /* and the code-level ones, on what each statement touched */
    DEPTH_FULL,         /* and every comparison is of whole configurations */
} Depth;

typedef struct {
    const Contract *contract;
    const AddressBook *addresses; /* for messages */
    Reading reading;
    unsigned engines;
    Depth depth;
    bool checks_derivations; /* at DEPTH_STATEMENTS; DEPTH_FULL always does: see recorded_run.h */
    unsigned passes_spent;   /* see Environment */
    /* It runs the compositional side alone, for a second thread that shares the commutativity
     * checks of a full lockstep. No other check is made, and the only rule counted is Para. */
    bool pairs_only;
    Tally *tally; /* rules and checks are added to it; counting transactions is the caller's job */
    const Observer *observer;    /* sees each transaction once, in the compositional semantics */
    struct Recorders *recorders; /* may be NULL; they are told of each rule that the tally counts */
} LockstepOptions;

/* The transaction that ran last, as the compositional semantics ran it. */
typedef struct {
    Component component;
    const Tx *tx;
    const Outcome *outcome;
    const Outcome *original_outcome; /* the same, unless bisimulation is violated */
    const Label *label;
    const Label *received; /* the label, less what merged into equal relays under `literal` */
    Mark before;           /* for store_writes() and store_changes() on the view's stores */
    unsigned engines_compared;
} Step;

typedef struct {
    Theorem theorem;
    Text message; /* the first part that differs, with both values */
    bool placed;  /* inside a transaction, at a statement */
    Position at;
} Violation;

#define REASON_FULL_EFFORT                                                                         \
    "the limit on what --full compares was reached: try fewer calls, a smaller state, or no "      \
    "--full"

/* Callers read these members, and change only `options.observer` and `full_credit`. They may also
 * set `options.pairs_only` for a step that they then undo: it is observed, and its rules count. */
typedef struct {
    LockstepOptions options;
    Pool *pool;
    OriginalConfig *original;
    CompositionalConfig *compositional;
    StateView view; /* of the compositional side; write with lockstep_put() */
    Step step;
    /* At most one for each theorem, the most specific first. Once there is one, the two sides may
     * have parted, and only lockstep_restore() and lockstep_destroy() make sense. */
    VEC(Violation) violations;
    /* What DEPTH_FULL may still compare. Below 0, a statement may have gone uncompared, so the
     * caller must end the run with REASON_FULL_EFFORT. */
    int64_t full_credit;
    struct Workings *workings;
} Lockstep;

/* Declares the state variables on both sides, and compares them: see `violations`. */
Lockstep *lockstep_create(const LockstepOptions *options);
void lockstep_destroy(Lockstep *lockstep);
void lockstep_stop_recording(Lockstep *lockstep);

static inline bool lockstep_holds(const Lockstep *lockstep) {
    return lockstep->violations.count == 0;
}

/* Whether the step that ran last did more than leave its program. */
static inline bool step_acted(const Lockstep *lockstep) {
    return journal_mark(lockstep->compositional->journal) > lockstep->step.before + 1;
}

/* What the protocol does between transactions, to both sides alike. None of it is a step. */

void lockstep_set_height(Lockstep *lockstep, uint64_t block);
void lockstep_set_state(Lockstep *lockstep, StateItems items);
void lockstep_put(Lockstep *lockstep, Component component, Cell cell, const Word *value);

/* Replaces one component's mempool by its first `keep` relays and then these. */
void lockstep_set_mempool(Lockstep *lockstep, Component component, size_t keep,
                          const Tx *const *txs, size_t count);

/* Replaces all programs: n + 1 of them, by Component, each of one span. Unless `changed` is NULL,
 * those that it lacks are as they were. */
void lockstep_load(Lockstep *lockstep, const Program *programs, const Components *changed);

/* The steps. Each is false if a theorem is violated. */

/* Whether both semantics enable the same steps. lockstep_step() ends with this; call it after
 * lockstep_load(). Then either side's *_enabled() gives the steps. */
bool lockstep_same_steps(Lockstep *lockstep);

/* The same, with R_T, the round trips and the split, for the programs just loaded: no step ends
 * in that configuration. These are not counted as checks. */
bool lockstep_begin_block(Lockstep *lockstep);

/* Runs an enabled transaction on both sides, checks every theorem but commutativity, and fills
 * `step`. A fault of STATUS_LIMIT in the outcome means that the run cannot go on. */
bool lockstep_step(Lockstep *lockstep, Component component);

/* After a call that a file lists, which bounds its own time: gives back to `full_credit` what its
 * statements would have cost on a small state. A spent credit stays spent. */
void lockstep_refund(Lockstep *lockstep);

/* Commutativity for two enabled engines: runs both orders and Para, and undoes them. */
bool lockstep_commute(Lockstep *lockstep, Component first, Component second);

/* The same, where the caller's next two steps will be `first` and then `second`. Those stand for
 * one of the orders, so the second of them gives the verdict. */
bool lockstep_foresee(Lockstep *lockstep, Component first, Component second);

/* In its place, where another lockstep checks that pair. */
void lockstep_leave_pair(Lockstep *lockstep);

/* The closure rules: Gs or Ls for the last step, and GL at the end of a block. */
bool lockstep_derive(Lockstep *lockstep, Derivation *derivation);
bool lockstep_conclude(Lockstep *lockstep, Derivation *derivation);

/* R_T on whole configurations, owing nothing to the journals. Every run ends with it. */
bool lockstep_compare_whole(Lockstep *lockstep);

/* The same for one mempool, before block assembly empties it. */
bool lockstep_compare_mempool(Lockstep *lockstep, Component component);

/* About how much memory it holds. It takes time for each engine. */
size_t lockstep_bytes(const Lockstep *lockstep);

/* Backtracking. While any checkpoint is unreleased the journals keep everything. Restoring clears
 * the violations, and keeps the checkpoint and older ones usable. The height is not restored. */
typedef struct {
    Mark original, compositional;
} Checkpoint;

Checkpoint lockstep_checkpoint(Lockstep *lockstep);
void lockstep_restore(Lockstep *lockstep, Checkpoint checkpoint);
void lockstep_release(Lockstep *lockstep); /* any one of them */

#endif
