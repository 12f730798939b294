/* Stands in for quantifiers, so that a query has none: states what is true of each ghost that a
 * formula reads, and assumes each predicate, at the items that matter to that formula.
 *
 * Every axiom is true of finite sums, whichever items it is stated at, and whatever changed. One
 * that says "there is an item" has a new variable, the *witness*, for it. */
#ifndef CHECKER_PROVE_ENCODING_AXIOMS_H
#define CHECKER_PROVE_ENCODING_AXIOMS_H

#include "checker/prove/encoding/predicate.h"

/* The formula is the `seeds` and the worlds' constraints. Adds the axioms to the constraints, and
 * to `assumed` the predicates that hold before the transition. */
void instantiate(Worlds *worlds, const Predicates *predicates, const SmtTerms *seeds,
                 Applications *assumed);

#endif
