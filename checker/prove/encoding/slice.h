/* A *slice* is a set of state variables, by Variable.index. Invariants about a slice alone are far
 * cheaper to find. Global scalars cost little, and count as part of every slice. */
#ifndef CHECKER_PROVE_ENCODING_SLICE_H
#define CHECKER_PROVE_ENCODING_SLICE_H

#include "checker/prove/encoding/vocabulary.h"

bool *slice_create(const Vocabulary *vocabulary); /* empty; lives as long as the vocabulary */

/* Adds the variables that a term reads, also through ghosts. */
void slice_add(const Vocabulary *vocabulary, bool *slice, SmtTerm term);

/* A slice that is NULL has every variable. */
bool slice_covers(const Vocabulary *vocabulary, const bool *slice, SmtTerm term);

#endif
