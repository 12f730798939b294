/* The strongest facts of some simple forms that are true of all the samples of one predicate:
 * linear equalities, bounds, comparisons of two features, and each of those where one Boolean
 * feature has a given value. */
#ifndef CHECKER_PROVE_INFERENCE_ABSTRACTION_H
#define CHECKER_PROVE_INFERENCE_ABSTRACTION_H

#include "checker/prove/encoding/predicate.h"

typedef struct Abstraction Abstraction;

/* A bound is one of the thresholds, which are numbers in rising order, and are borrowed. With no
 * sample, the one fact is false. */
Abstraction *abstraction_create(const Vocabulary *vocabulary, const Predicate *predicate,
                                const SmtTerms *thresholds, bool with_cases);
void abstraction_destroy(Abstraction *self);

void abstraction_add(Abstraction *self, const mpz_t *sample); /* a value for each feature */
void abstraction_facts(const Abstraction *self, SmtTerms *out);

#endif
