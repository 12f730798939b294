/* Which parts of the configurations a check must look at. What has changed is read from the
 * journals and from a count of the stacks in use, which the containers keep themselves. */
#ifndef CHECKER_LOCKSTEP_TOUCHED_H
#define CHECKER_LOCKSTEP_TOUCHED_H

#include "checker/lockstep/lockstep.h"
#include "encdec/difference.h"

typedef struct {
    Component *next; /* as in Engines; 0 for one that is not listed */
    unsigned count;
} EngineList;

typedef struct {
    EngineList stores, mempools, programs;
    size_t stacks_in_use;
} Touched;

/* Also tells each container whose it is. */
void touched_start(Touched *touched, const Lockstep *lockstep);
void touched_free(Touched *touched);

/* The parts in which either side has changed something since its journal's base. With those come
 * the mempools for which these relays are, and the program of `active` unless that is NO_COMPONENT.
 * Valid until the next call. */
Parts touched_parts(Touched *touched, const Lockstep *lockstep, Component active, const Sent *sent,
                    size_t count);

/* A measure of how long comparing them takes. */
unsigned touched_engines(const Touched *touched, const Parts *parts, unsigned engines);

#endif
