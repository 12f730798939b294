/* What the lockstep's own files share. Tests use it to corrupt a step before it is judged. */
#ifndef CHECKER_LOCKSTEP_WORKINGS_H
#define CHECKER_LOCKSTEP_WORKINGS_H

#include "checker/lockstep/effect.h"
#include "checker/lockstep/lockstep.h"
#include "checker/lockstep/touched.h"
#include "encdec/encdec.h"

/* Two steps whose other order, and Para, have been run and undone. */
typedef struct {
    unsigned steps_left; /* 0 if it is not open */
    Component first, second;
    Mark start;
    Effect reversed;
    CompositionalConfig reached; /* under DEPTH_FULL, a copy of where the other order ended */
    bool both_act;               /* each step wrote or sent something */
    Text failure; /* kept until both steps have had their own checks, which are more telling */
} Diamond;

typedef struct Workings {
    Environment original, compositional;
    Environment rerun; /* counts nothing, and nobody watches */
    uint64_t uncounted[MAX_RULES];
    Extent extent;
    Touched touched;
    unsigned checkpoints;
    int64_t refundable; /* of the last step's toll */
    size_t fullest; /* the most cells that a store has held under DEPTH_FULL, since any restore */

    /* The step being judged, and where it started. */
    Checkpoint before;
    /* As in encdec/progress.h: under DEPTH_FULL these copies, and otherwise the configurations. */
    const OriginalConfig *original_then;
    const CompositionalConfig *compositional_then;
    OriginalConfig original_copy;
    CompositionalConfig compositional_copy;
    uint64_t undone;                 /* of the original's journal */
    Program *original_programs;      /* by engine, from 0 */
    Program *compositional_programs; /* by Component: see program_before() */
    Outcome outcome;                 /* in the original semantics */
    Transition transition;
    bool premise_failed; /* mu */
    bool reception_checked;
    Label received, previous_label;

    struct RecordedRun *recorded; /* NULL unless derivations are checked */

    Encoded encoded, encoded_again;
    Decoded decoded, decoded_again;

    Diamond diamonds[2]; /* a step closes one and opens the next */
    Transition reruns[2];
    Label united;
    Effect received_in_turn;
    CompositionalConfig received_copy; /* the same, under DEPTH_FULL */
} Workings;

/* The three stages of lockstep_step(). */
void step_begin(Lockstep *lockstep, Component component);
void step_execute(Lockstep *lockstep);
bool step_judge(Lockstep *lockstep);

/* step_execute() with the code-level theorems. */
void step_execute_by_statement(Lockstep *lockstep);

/* Starts EXTENT_RECENT here, and lets the journals drop what nothing needs. */
void lockstep_advance(Lockstep *lockstep);

/* After a faulty interpreter has left frames behind. */
void lockstep_empty_stacks(Lockstep *lockstep);

void diamonds_after_step(Lockstep *lockstep);
void check_reception(Lockstep *lockstep, const Label *first, const Label *second);
void compare_receptions(Lockstep *lockstep, const Label *first, const Label *second,
                        const Label *united);

static inline const Program *program_of_component(const CompositionalConfig *config, Component c) {
    return c == GLOBAL ? &config->global.program : &config->engines[c - 1].program;
}

/* `nontrivial` is as in Tally. */
static inline void count_check(Lockstep *lockstep, Theorem theorem, bool nontrivial) {
    lockstep->options.tally->checks[theorem]++;
    lockstep->options.tally->nontrivial[theorem] += nontrivial;
}

/* For the checks at a boundary. Those of DEPTH_TRANSACTIONS trust the journals to name the parts.
 */
static inline void compare_touched(Lockstep *lockstep, Component active, const Label *label,
                                   Comparison *how) {
    Workings *workings = lockstep->workings;
    how->extent = workings->extent;
    how->parts = lockstep->options.depth == DEPTH_TRANSACTIONS
                     ? touched_parts(&workings->touched, lockstep, active,
                                     label ? label->items : NULL, label ? label->count : 0)
                     : (Parts){0};
}

#endif
