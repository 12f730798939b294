/* A case's user transactions, by block and by the component that runs them. */
#ifndef CHECKER_EXPLORE_PLAN_H
#define CHECKER_EXPLORE_PLAN_H

#include "checker/input/case.h"
#include "lang/store/program.h"

typedef struct {
    Program program;
    LIST(const Call *) calls; /* the same, as the case lists them */
} Share;

/* One listed block, a wait, or blocks without users until no relay is pending. */
typedef struct {
    bool settles;
    uint64_t blocks; /* how many; 0 if it settles */
    size_t calls;
    const Share *shares; /* by Component */
} Phase;

typedef struct {
    Arena arena;
    VEC(Phase) phases; /* the last one settles */
} Plan;

Plan plan_for(const Case *subject, Pool *pool);
void plan_free(Plan *plan);

#endif
