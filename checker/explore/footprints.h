/* What each transaction has been seen to read, write and send, over all its runs in a search. */
#ifndef CHECKER_EXPLORE_FOOTPRINTS_H
#define CHECKER_EXPLORE_FOOTPRINTS_H

#include "checker/explore/space.h"
#include "checker/explore/visibility.h"

/* A cell, or something else by which the order of two steps can matter. */
typedef uint64_t Resource;
typedef VEC(Resource) Resources; /* in order, without repeats */

/* Of one transaction on one component. Whatever it writes, it also reads.
 *
 * A cell that it only raises is neither read nor written. Two additions commute unless one
 * overflows. If one does in some order, one does in every order, and that run counts as a read. */
typedef struct {
    bool has_run;
    bool unbounded; /* it touches too much to list, so it conflicts with all others */
    Resources reads, writes, raises;
    Resources sends; /* the numbers of the relays' footprints */
    Exposure exposure;
} Footprint;

typedef struct {
    const Space *space;
    const Visibility *visibility;
    Interner keys;
    VEC(Footprint) items; /* by the number of their key */
    uint64_t version;     /* goes up whenever a footprint grows */
    bool **added_to;      /* by Function.index: variables_only_added_to(), or NULL */
    bool affects_steps;   /* some exposure says so */

    /* Of the step that is running. */
    StoreWatcher watcher;
    Component component;
    const bool *adds_to;
    Resources raised;
    Footprint draft;
} Footprints;

Footprints footprints_for(Budget *budget, const Space *space, const Visibility *visibility);
void footprints_free(Footprints *footprints);

/* The number of a transaction's footprint, which is empty until it has run. */
Id footprint_id(Footprints *footprints, uint32_t tx, Component component);

/* Just before a step, and just after it. */
void footprints_watch(Footprints *footprints, const Lockstep *lockstep, Component component,
                      const Tx *tx);
void footprints_unwatch(Footprints *footprints, const Lockstep *lockstep);

/* Adds the step that was watched to its transaction's footprint. */
void footprints_record(Footprints *footprints, const Lockstep *lockstep, Exposure exposure);

/* Whether either writes or raises something that the other reads. */
bool footprints_conflict(const Footprints *footprints, Id one, Id other);

/* Whether some transaction may begin a chain of that many relays, each sent by the one before. */
bool footprints_have_chain(const Footprints *footprints, size_t length);

#endif
