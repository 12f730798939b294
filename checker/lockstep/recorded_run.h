/* The code-level theorems, on derivations. Each interpreter's rules are compiled twice, and only
 * the second copy records. So a step is first taken by those copies and undone. Its two derivations
 * are then held to each other, and to the step that the ordinary copies take. */
#ifndef CHECKER_LOCKSTEP_RECORDED_RUN_H
#define CHECKER_LOCKSTEP_RECORDED_RUN_H

#include "checker/lockstep/effect.h"
#include "checker/lockstep/lockstep.h"
#include "lang/recorder.h"

typedef struct {
    Recorder *recorder;
    const Outcome *outcome;
    uint64_t fired[MAX_RULES];
    uint64_t tallied[MAX_RULES]; /* before the ordinary step */
} RecordedSide;

typedef struct RecordedRun {
    Recorders recorders;
    RecordedSide original, compositional;
    Outcome outcome; /* in the original semantics */
    Transition transition;
    Effect effect;
    Text found, due;
} RecordedRun;

/* It checks the derivations of the state variables' declarations: see Lockstep.violations. */
RecordedRun *recorded_run_create(Lockstep *lockstep);
void recorded_run_destroy(RecordedRun *run); /* may be NULL */

/* After step_begin(). */
void recorded_run_take(RecordedRun *run, Lockstep *lockstep);

/* After step_judge(), if every theorem holds so far. False if one is violated. */
bool recorded_run_judge(RecordedRun *run, Lockstep *lockstep);

#endif
