/* What each semantics did in a step, in words. Each label is read from that semantics' own program,
 * outcome, stores and mempools. */
#ifndef CHECKER_EXPLORE_LABELS_H
#define CHECKER_EXPLORE_LABELS_H

#include "checker/explore/explore.h"
#include "checker/explore/space.h"

/* Between a label's transaction and each of its effects. No printed value holds one. */
#define LABEL_BREAK '\n'

typedef struct {
    Id of[SEMANTICS_COUNT];
} StepLabels;

/* The step that violated a theorem, if one did. It leads to no state of the graph. */
typedef struct {
    bool happened;
    Id source;
    StepLabels labels;
} Parting;

typedef struct {
    Interner texts;
    VEC(StepLabels) of_edges;
    Parting parting;

    /* Of the step that is running. */
    Choice choice;
    Checkpoint before;
    const Tx *txs[SEMANTICS_COUNT];
    Text text;
    Changes changes;
} Labels;

Labels labels_for(Budget *budget);
void labels_free(Labels *labels);

/* Just before a step, and just after it. */
void labels_begin(Labels *labels, const Lockstep *lockstep, Checkpoint before, Choice choice);
StepLabels labels_end(Labels *labels, const Lockstep *lockstep);

static inline const char *label_text(const Labels *labels, Id label) {
    return interned(&labels->texts, label);
}

#endif
