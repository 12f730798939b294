/* What is counted of each property, and what the counts say in a result. */
#ifndef CHECKER_PROPERTIES_TALLY_H
#define CHECKER_PROPERTIES_TALLY_H

#include "checker/properties/property.h"
#include "checker/result/case_result.h"

typedef struct {
    uint64_t checks, violations;
    uint64_t reached;  /* of a `reachable`: the checks at which it was true */
    uint64_t premises; /* a bit for each of Property.implications whose premise has been true */
} PropertyTally;

static inline void property_tally_add(PropertyTally *into, const PropertyTally *from) {
    into->checks += from->checks;
    into->violations += from->violations;
    into->reached += from->reached;
    into->premises |= from->premises;
}

/* How these reasons begin. The property's name follows, in quotes. Another shard can cure them. */
#define REASON_NEVER_SETTLED "no case settled, so "
#define REASON_NEVER_REACHED "no state was seen that satisfies "

/* Lists the properties that are not allowed, with their counts, and adds the warnings about them.
 * A result that is so far a pass becomes inconclusive if a `settled` property has no check, or a
 * `reachable` one has checks and was never true. So call it after any better reason is given. */
void properties_report(const Properties *properties, const PropertyTally *tallies,
                       CaseResult *result);

#endif
