/* A written property as a formula over the vocabulary. */
#ifndef CHECKER_PROVE_ENCODING_FORMULA_H
#define CHECKER_PROVE_ENCODING_FORMULA_H

#include "checker/properties/property.h"
#include "checker/prove/encoding/vocabulary.h"

typedef struct {
    SmtTerm truth, defined; /* the first means nothing unless the second holds */
    /* If not NULL, there is no formula, since the property has this construct at this place. */
    const char *unmodelled;
    Position at;
} Formula;

/* `function` is the transaction's, for an `after`; otherwise NULL. */
Formula formula_of(Vocabulary *vocabulary, const Property *property, const Function *function);

/* How many relays to the handler are pending. */
SmtTerm formula_pending(Vocabulary *vocabulary, const Handler *handler);

#endif
