/* Decides when one engine's steps may stand for all the steps of a state.
 *
 * Engines commute, so a run in which an engine steps later in the block can be rearranged to begin
 * with that step. Every transaction, and every state at the end of a block, is then still reached.
 * What is lost are the states in which only other engines have stepped. If one of the engine's
 * steps changes nothing that a property spanning engines can see, each of those has a twin, after
 * that step, with the same verdicts. A block is finite, so no engine is put off for ever. */
#ifndef CHECKER_EXPLORE_REDUCTION_H
#define CHECKER_EXPLORE_REDUCTION_H

#include "checker/explore/space.h"
#include "checker/properties/property.h"

/* What the properties that span engines depend on. */
typedef struct {
    const bool *always_reads;   /* by Variable.index */
    const bool *always_pending; /* by Function.index */
    const bool *settled_reads;  /* by Variable.index */
    bool has_settled;
} Reduction;

Reduction reduction_for(Arena *arena, const Properties *properties);

/* One engine's steps in one state, as they are run. */
typedef struct {
    const Reduction *reduction;
    const Space *space;
    bool may_be_settled; /* in a state that is lost */
    bool must_move;      /* or the block could end without it */
    bool one_is_invisible;
} Ample;

Ample ample_for(const Reduction *reduction, const Space *space, const State *state,
                Component engine);
void ample_add(Ample *ample, Choice choice, const Lockstep *lockstep);

static inline bool ample_suffices(const Ample *ample) {
    return ample->must_move && ample->one_is_invisible;
}

#endif
