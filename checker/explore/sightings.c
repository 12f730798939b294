#include "checker/explore/sightings.h"

#include "checker/result/case_result.h"

bool claim_is_expectation(Claim claim) {
    return !claim.property && strcmp(claim.name, EXPECTATION) == 0;
}

static uint64_t rank_of(Claim claim) {
    if (!claim.property) {
        return claim_is_expectation(claim) ? UINT64_MAX : 0;
    }
    return (claim.property->index + (uint64_t)1) << 32 | claim.site;
}

static size_t place_for(const Sightings *sightings, Claim claim) {
    size_t low = 0;
    for (size_t high = sightings->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (rank_of(sightings->items[middle]->claim) < rank_of(claim)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

Sighting *sightings_find(const Sightings *sightings, Claim claim) {
    size_t place = place_for(sightings, claim);
    return place < sightings->count && rank_of(sightings->items[place]->claim) == rank_of(claim)
               ? sightings->items[place]
               : NULL;
}

Sighting *sightings_add(Sightings *sightings, Claim claim) {
    if (sightings_find(sightings, claim)) {
        return NULL;
    }
    size_t place = place_for(sightings, claim);
    vec_push(sightings, NULL);
    for (size_t i = sightings->count - 1; i > place; i--) {
        sightings->items[i] = sightings->items[i - 1];
    }
    sightings->items[place] = allocate(1, sizeof(Sighting));
    sightings->items[place]->claim = claim;
    return sightings->items[place];
}

void sightings_free(Sightings *sightings) {
    for (size_t i = 0; i < sightings->count; i++) {
        Sighting *sighting = sightings->items[i];
        text_free(&sighting->message);
        vec_free(&sighting->trail);
        vec_free(&sighting->other);
        vec_free(&sighting->loop);
        free(sighting);
    }
    vec_free(sightings);
}
