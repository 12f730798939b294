/* Equality of components and of configurations. Both sides have the same number of engines. */
#ifndef ENCDEC_EQUALITY_H
#define ENCDEC_EQUALITY_H

#include "compositional/configuration.h"
#include "encdec/difference.h"
#include "original/configuration.h"

bool engines_equal(const Engine *a, const Engine *b, Component i, Comparison *how);
bool global_components_equal(const GlobalComponent *a, const GlobalComponent *b, Comparison *how);

bool compositional_configs_equal(const CompositionalConfig *a, const CompositionalConfig *b,
                                 Comparison *how);
bool original_configs_equal(const OriginalConfig *a, const OriginalConfig *b, Comparison *how);

#endif
