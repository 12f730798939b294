/* What a property's form says about how many owners it must see at once. An owner is an address or
 * a key, with its engine's variables and the global ones. */
#ifndef CHECKER_EXPLORE_LOCALITY_H
#define CHECKER_EXPLORE_LOCALITY_H

#include "checker/properties/term.h"

/* Whether, if an `always` or a `step` is false or a `reachable` is true, one owner makes it so,
 * whatever the others hold. Of a `step` or an `after`, that owner is the transaction's own. */
bool property_is_local(const Property *property);

/* The number `left - right`, which a step changes by an amount that its own owner decides. */
typedef struct {
    const Property *property;
    const Term *left, *right; /* `right` may be NULL */
} Quantity;

typedef VEC(Quantity) Quantities;

/* Appends quantities that decide all that is not local in a property of states. False, with nothing
 * appended, if it has another form.
 *
 * It is linear if no part is local, and the quantities only add up variables and relays' arguments.
 * What a step changes them by then follows from what the step itself read and wrote. */
bool property_quantities(const Property *property, Quantities *out, bool *linear);

#endif
