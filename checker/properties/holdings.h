/* How many cells each owner holds, kept up to date along a chain. */
#ifndef CHECKER_PROPERTIES_HOLDINGS_H
#define CHECKER_PROPERTIES_HOLDINGS_H

#include "checker/properties/property.h"
#include "checker/state/view.h"

typedef struct Holdings Holdings;

/* For the keyed scopes that the properties' ledgers range over, from what the view holds. */
Holdings *holdings_create(const Properties *properties, const StateView *view);
void holdings_destroy(Holdings *holdings);

void holdings_follow(Holdings *holdings, const Changes *changes); /* of one transaction */

/* The cells that differ from their defaults: now, or before the last transaction. */
int32_t holdings_count(const Holdings *holdings, Scope scope, Word key, bool before);

void holdings_save(Holdings *holdings);
void holdings_rewind(Holdings *holdings);

#endif
