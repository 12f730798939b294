/* The first violation of each property at each site, and how to get there. */
#ifndef CHECKER_EXPLORE_SIGHTINGS_H
#define CHECKER_EXPLORE_SIGHTINGS_H

#include "checker/explore/graph.h"
#include "checker/properties/property.h"

/* What is violated. */
typedef struct {
    const char *name;
    const Property *property; /* NULL for a theorem, and for EXPECTATION */
    Position site;
} Claim;

static inline Claim claim_of(const Property *property, Position site) {
    return (Claim){property->name, property, site};
}

typedef struct {
    Claim claim;
    Text message;
    Trail trail;
    Trail other;              /* order-dependence: to another settled state */
    Trail loop;               /* relays-settle: from the trail's end back to it */
    bool at_the_end;          /* it shows only once the run is over */
    bool by_default;          /* it has no trail: the default schedule shows it */
    const Phase *whole_block; /* if set, the last block keeps the calls that have not run */
} Sighting;

/* A theorem's, then the properties' in their order and by site, and then the expectation's. */
typedef VEC(Sighting *) Sightings;

bool claim_is_expectation(Claim claim);

Sighting *sightings_find(const Sightings *sightings, Claim claim); /* or NULL */
Sighting *sightings_add(Sightings *sightings, Claim claim);        /* NULL if it has one */
void sightings_free(Sightings *sightings);

#endif
