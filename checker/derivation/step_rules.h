/* The rules of a step that stand around its transaction. They have no twins, so each side's are
 * held to what the step did. */
#ifndef CHECKER_DERIVATION_STEP_RULES_H
#define CHECKER_DERIVATION_STEP_RULES_H

#include "checker/derivation/judgement.h"

typedef struct {
    bool global, fails, sends;
    bool has_successor; /* in the component's program */
} StepFacts;

/* Both add a text such as `step(transaction(fails) ABORT SEQtl)`, and the two must be the same. */
void step_rules_recorded(Semantics side, const Recorder *recorder, Text *out);
void step_rules_due(Semantics side, StepFacts facts, Text *out);

#endif
