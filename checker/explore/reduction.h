/* Chooses some of a state's steps to stand for all of them: a stubborn set (Valmari, "Stubborn sets
 * for reduced state space generation", LNCS 483).
 *
 * A set serves if these hold:
 *   1. The block cannot end before one of its steps has run, so nothing is put off for ever.
 *   2. No step that can run before all of them conflicts with one. So in any run the first of them
 *      can move to the front, and the run still ends in the same state.
 *   3. One of them changes nothing that a property sees across owners. So a run with none of them
 *      can be begun with that one, and the properties still judge its end alike.
 *   4. No property judges one of them by what other owners' steps change.
 *
 * Conflicts are those of the footprints seen so far, so a choice may prove wrong later. It is the
 * caller's job to search until every choice stands under the final footprints. Then they cover all
 * runs: on a shortest run that exceeded them, every step but the last would be within them, so the
 * argument above would bring that last step into the search. */
#ifndef CHECKER_EXPLORE_REDUCTION_H
#define CHECKER_EXPLORE_REDUCTION_H

#include "checker/explore/footprints.h"

/* Some of a list of choices. */
typedef struct {
    VEC(uint32_t) members;    /* places in the list, in order */
    bool ends_waiting;        /* the state needs no step that follows from holding them back */
    const Property *obstacle; /* one but for which there would be fewer members, or NULL */
} Selection;

typedef struct {
    const Space *space;
    Footprints *footprints;
    bool delays_matter; /* if so, each relay is tried at every delay */

    /* Scratch. */
    VEC(Id) due, future;
    VEC(uint32_t) leaders, candidate;
    VEC(bool) joined, foreseen;
} Reduction;

Reduction reduction_for(const Space *space, Footprints *footprints);
void reduction_free(Reduction *reduction);

/* Takes account of what is too dear to follow as the footprints grow. */
void reduction_review(Reduction *reduction);

Id choice_footprint(Footprints *footprints, const State *state, Choice choice);

/* Of all the choices that are enabled in the state. */
void reduction_select(Reduction *reduction, const State *state, const Choices *choices,
                      Selection *out);

#endif
