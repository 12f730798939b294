/* Chooses what inferred invariants may speak of: the state's scalars, their totals, the arguments
 * of pending relays, and the entries and comparisons that the code and the properties have. */
#ifndef CHECKER_PROVE_INFERENCE_FEATURES_H
#define CHECKER_PROVE_INFERENCE_FEATURES_H

#include "checker/prove/encoding/system.h"
#include "checker/prove/inference/shares.h"

/* Adds predicates and features to a system that is not yet built, going by one that is. Shares
 * are dear, and are left out unless asked for. */
void choose_features(System *system, const System *plain, bool with_shares);

/* The numbers that a predicate's features may be bounded by, in rising order. */
void choose_thresholds(const System *system, size_t predicate, SmtTerms *out);

#endif
