/* Decides when the contract fuzzer asks Z3, and about what. The *frontier* is the branches, and
 * the comparisons in properties, that have gone only one way. One that stays there while many cases
 * run is worth a try, and each time that Z3 rules it out, it waits four times as long. All of this
 * goes by counts, and changes only between rounds. */
#ifndef CHECKER_FUZZ_CONCOLIC_FRONTIER_H
#define CHECKER_FUZZ_CONCOLIC_FRONTIER_H

#include "checker/fuzz/contracts/guide.h"

typedef enum {
    ATTEMPT_NONE, /* the batch had no time for it */
    ATTEMPT_DECIDED,
    ATTEMPT_UNDECIDED, /* a query ran out of its budget, so other guesses may succeed */
} Attempt;

/* What a batch is to try. */
typedef struct {
    enum {
        OBJECTIVE_NONE,
        OBJECTIVE_BRANCH,
        OBJECTIVE_FAULT,      /* any overflow or the like that would be a new finding */
        OBJECTIVE_COMPARISON, /* in a property */
    } kind;
    unsigned branch;
    bool wanted;    /* the condition's value that no case has had */
    uint32_t slot;  /* of the comparison's known answer */
    size_t place;   /* in Frontier.waiting */
    unsigned tries; /* before this one */

    /* The batch sets these. */
    Attempt attempt;
    uint64_t work;
} Objective;

enum { MOST_OBJECTIVES = 12 };

/* Of one batch. They share a solver, which is slow to start. */
typedef struct {
    Objective items[MOST_OBJECTIVES];
    size_t count;
} Objectives;

/* A zeroed SolverTotals has counted nothing. */
typedef struct {
    uint64_t queries;
    uint64_t
        reached; /* branches, faults and answers that were new to the batch that solved for them */
    uint64_t failures; /* after which Z3 is asked no more */
    uint64_t work;     /* in the units of Totals.work */
} SolverTotals;

typedef struct {
    struct Waiting *waiting; /* by branch, then by Term.id, then one for faults; NULL without Z3 */
    size_t count;
    SolverTotals totals;
    uint64_t due; /* the work before which no batch is planned */
} Frontier;

Frontier frontier_for(const Properties *properties);
void frontier_free(Frontier *frontier);

/* For one batch of the next round, as far as the solver's share of the work allows. */
Objectives frontier_plan(Frontier *frontier, const Guide *guide, const Totals *totals);

void frontier_count(Frontier *frontier, const Objectives *tried, const SolverTotals *batch,
                    uint64_t work);

/* What the user should know of a solver that is missing or has failed, or NULL. */
const char *frontier_warning(const Frontier *frontier);

#endif
