/* One run of a random case against the theorems. Its contract's own properties do not count. */
#ifndef CHECKER_FUZZ_PROGRAMS_TRIAL_H
#define CHECKER_FUZZ_PROGRAMS_TRIAL_H

#include "checker/chain/chain.h"
#include "checker/fuzz/programs/sketch.h"

typedef uint32_t Theorems; /* a bit for each Theorem */

static inline Theorems only_theorem(Theorem theorem) {
    return (Theorems)1 << theorem;
}

/* A zeroed Trial is ready. Each run overwrites what the last one left. */
typedef struct {
    /* The caller's choice: a transaction reverts after so many loop passes and calls. 0 is the real
     * bound. */
    unsigned most_passes;
    bool checks_derivations; /* also the caller's: see LockstepOptions */
    bool refused;
    Diagnostic error; /* if it is refused, and then the rest means nothing */
    Case subject;
    ChainStatus status; /* CHAIN_RUNNING if it settled */
    Theorems violated;
    Text messages[THEOREM_COUNT]; /* for those violated */
    Text reason;                  /* as in Chain */
    uint64_t transactions;
    Arena arena;
    Text source;
} Trial;

/* With a NULL scheduler it follows the sketch's own schedule. */
void trial_run(Trial *trial, const Sketch *sketch, Depth depth, const Scheduler *scheduler,
               Tally *tally);
/* Whether the compiler makes the sketch's objection to its forbidden members. If not, the trial
 * counts as `refused`, and `error` says why. */
bool trial_refuses_forbidden(Trial *trial, const Sketch *sketch);
void trial_free(Trial *trial);

#endif
