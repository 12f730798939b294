/* Derivations as outlines: a conclusion on each line, with its premises indented below it. */
#ifndef CHECKER_DERIVATION_OUTLINE_H
#define CHECKER_DERIVATION_OUTLINE_H

#include <cJSON.h>

#include "checker/derivation/judgement.h"

void derived_print(const Derived *derived, unsigned margin, Text *out);

/* The same lines, as docs/paper/derivations.md describes them. */
cJSON *derived_to_json(const Derived *derived);

#endif
