/* A few cases that one thread runs in a row. What they are depends only on the batch's seed and on
 * what was known when the round began. */
#ifndef CHECKER_FUZZ_CONTRACTS_BATCH_H
#define CHECKER_FUZZ_CONTRACTS_BATCH_H

#include "checker/fuzz/concolic/frontier.h"
#include "checker/fuzz/contracts/guide.h"
#include "checker/fuzz/contracts/maker.h"

/* What every batch of a round sees. */
typedef struct {
    const Setting *setting;
    const Guide *guide;
    const Totals *totals;
    const bool *stand_ins; /* see senders_conform() */
    const atomic_bool *stop;
    bool found_order_dependence;
    double deadline;     /* 0 if there is none */
    uint64_t batch_work; /* past this a batch drops its remaining cases */
} Round;

typedef struct {
    Random random;
    size_t cases;
    const Sequence *replayed; /* if not NULL, it runs only this, under both relay orders */
    Objectives objectives;    /* for Z3, before the other cases */

    bool finished; /* it was not stopped */
    uint64_t work; /* as Totals.work */
    SolverTotals solver;
    VEC(Kept *) finds;
    Text limit; /* the first of the checker's limits that a case met */
} Batch;

/* A worker's view of one slot. */
typedef struct {
    uint64_t batch; /* in which `score` was set */
    uint32_t score;
    uint32_t hits, picks; /* since the round began */
} Note;

/* One thread's tools. A zeroed Worker is ready. */
typedef struct {
    const Round *round;
    Batch *batch;
    uint64_t stamp;
    size_t cases_left;
    Rig *rig;
    Maker maker;
    Arena arena;
    Effort *efforts;
    Note *notes; /* by slot */
    VEC(Claim) better;
    const Kept *lead; /* the batch's latest new find */
    uint32_t lead_moves;
    uint32_t inherited; /* how many of the sequence's moves were kept ones */
    bool refused;       /* the deployment that it inherited fails */
    Sequence sequence, twin, trial;
    Knobs knobs;
} Worker;

void batch_run(Worker *worker, const Round *round, Batch *batch);
void worker_free(Worker *worker);

/* Makes the worker's sequence a copy of its first moves, and its maker draw on what it saw. */
void worker_start_from(Worker *worker, const Kept *kept, uint32_t moves);

/* Whether the batch has a case left, and has been neither stopped nor outrun by the deadline. */
bool worker_may_go_on(Worker *worker);

/* Runs it as the batch's next case, and keeps it if it is new. False if no case is left. */
bool worker_try(Worker *worker, Sequence *sequence);

/* Whether any run so far has had the feature. */
bool worker_knows(const Worker *worker, uint32_t slot);

enum { NO_GOAL = 0 };

/* Tries to give one comparison of the last run, which was of `sequence`, the other answer: one with
 * this goal, if any is. True if it did, and then `sequence` is the one that does. */
bool worker_solve(Worker *worker, Sequence *sequence, uint32_t goal);

#endif
