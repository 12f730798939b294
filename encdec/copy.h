/* Copies of configurations between transactions, made from the containers' contents and owing
 * nothing to the journals. A copy is only for comparing, with EXTENT_WHOLE. Its stacks are empty.
 * A zeroed one is ready to be filled, and it may be filled again. */
#ifndef ENCDEC_COPY_H
#define ENCDEC_COPY_H

#include "compositional/configuration.h"
#include "original/configuration.h"

void original_copy(OriginalConfig *copy, const OriginalConfig *config);
void compositional_copy(CompositionalConfig *copy, const CompositionalConfig *config);

void original_copy_free(OriginalConfig *copy);
void compositional_copy_free(CompositionalConfig *copy);

#endif
