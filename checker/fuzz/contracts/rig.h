/* Runs sequences from the starting point, on one chain that it rewinds, with every check on. What a
 * run breaks never depends on the runs before it. A rig serves one thread at a time. */
#ifndef CHECKER_FUZZ_CONTRACTS_RIG_H
#define CHECKER_FUZZ_CONTRACTS_RIG_H

#include "checker/fuzz/concolic/recording.h"
#include "checker/fuzz/contracts/ordering.h"
#include "checker/fuzz/contracts/setting.h"
#include "checker/fuzz/contracts/signals.h"
#include "checker/properties/settlement.h"

enum { LONGEST_BATCH = 64 }; /* runs, of which the last at least ends with the whole comparison */

/* Callers read the first members, and may empty `totals` and set the four after `ready`. */
typedef struct {
    const Setting *setting;
    Totals totals;
    bool ready;            /* its chain has reached the starting point */
    bool patient;          /* wait for relays as long as `relays-settle` does */
    const bool *stand_ins; /* see senders_conform() */
    Effort *efforts;       /* if not NULL, a run adds to these too, by Function.index */
    Recording *recording;  /* if not NULL, a run adds its transactions, a drawn deployment's too */

    /* Of the last run; after rig_create(), of the way to the starting point. */
    Chain *chain;
    Signals signals; /* a broken target is a claim */
    Ordering ordering;
    uint64_t work;
    uint64_t move_work[MAX_MOVES + 1]; /* by root */
    uint64_t heights[MAX_MOVES];       /* of the moves' blocks */
    bool settled;
    bool limited; /* one of the checker's limits cut its moves short */

    const atomic_bool *stop;
    Case base;                   /* the setting's, with the deployment that the chain has */
    Packer deployed_with;        /* owns a drawn deployment's arguments */
    Word deployed_value;         /* and its value */
    VEC(size_t) broken_at_start; /* targets */
    bool had_stand_in;           /* in the run so far */
    Monitor *monitor;
    Observer observer;
    const Sequence *sequence; /* NULL on the way to the starting point */
    Call calls[MAX_MOVES];
    uint32_t reached;         /* how many moves the run has needed so far */
    uint32_t called;          /* how many of them have run */
    int64_t full_credit;      /* the lockstep's, after the transaction before */
    uint64_t property_effort; /* the evaluator's, likewise */
    Mark start;
    size_t start_bytes;
    uint64_t start_work; /* a run's share of comparing the starting point whole */
    Settlement settlements[2];
    Variables differing;
    unsigned kept_liberty; /* of the run whose settlement is kept */
    uint64_t kept_height;  /* of its last call */
} Rig;

/* `stop` may be NULL. */
Rig *rig_create(const Setting *setting, const atomic_bool *stop);
void rig_destroy(Rig *rig);

/* Frees what old runs left behind, if that is much. It forgets the last run. */
void rig_refresh(Rig *rig);

/* Runs that have the same drawn deployment in a row share it, so only the first shows and counts
 * it. This goes back to the setting's, uncounted, so that what follows owes nothing to earlier
 * runs. */
void rig_reset_deployment(Rig *rig);

static inline bool rig_can_run(const Rig *rig) {
    return rig->ready || rig->setting->draws_deployments;
}

/* It first makes the sequence's senders lawful, and its gaps what they turn out to be.
 * With `whole` it ends with the comparison of whole configurations, which a large starting point
 * cannot afford every time. */
void rig_run(Rig *rig, Sequence *sequence, bool whole);
bool rig_start_is_large(const Rig *rig);

bool rig_broke(const Rig *rig, size_t target);

/* For `order-dependence`: whether the last run is one of two that can show it. */
bool rig_may_depend_on_order(const Rig *rig);

/* Keeps the state in which the last run settled. */
void rig_keep_settlement(Rig *rig);

/* Judges `order-dependence` on the last run and the kept one, if they had the same blocks. */
void rig_compare_settlements(Rig *rig);

#endif
