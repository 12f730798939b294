/* The paper's theorems and lemmas, by their names in results, and the counts of one run. */
#ifndef CHECKER_LOCKSTEP_THEOREM_H
#define CHECKER_LOCKSTEP_THEOREM_H

#include "checker/input/case.h"

typedef enum {
    THEOREM_BISIMULATION,
    THEOREM_INVERSE,
    THEOREM_WELL_FORMED,
    THEOREM_LOCALITY,
    THEOREM_ISOLATION,
    THEOREM_COMMUTATIVITY,
    THEOREM_ATOMICITY,
    THEOREM_MONOTONIC,
    THEOREM_RECEPTION,
    THEOREM_MEMPOOL_AGREEMENT,
    THEOREM_PROGRAM_SPLIT,
    THEOREM_EMPTY_STACKS,
    THEOREM_ASSEMBLY, /* not the paper's, which leaves blocks to the protocol */
    /* These need a look inside transactions. */
    THEOREM_CODE_LOCAL,
    THEOREM_CODE_GLOBAL,
    THEOREM_STACK_AGREEMENT,
    THEOREM_COUNT,
} Theorem;

const char *theorem_name(Theorem theorem);
const char *theorem_statement(Theorem theorem); /* in words */
bool theorem_named(const char *name, Theorem *out);

const char *count_name(CountKind kind); /* its key under "transactions" */

enum { MAX_RULES = 104 }; /* of either interpreter */

/* A zeroed Tally has counted nothing. */
typedef struct {
    uint64_t transactions[COUNT_KINDS];
    uint64_t checks[THEOREM_COUNT], violations[THEOREM_COUNT];
    uint64_t nontrivial[THEOREM_COUNT]; /* the checks with something to tell apart */
    uint64_t original[MAX_RULES], compositional[MAX_RULES];
} Tally;

void tally_add(Tally *into, const Tally *other);

#endif
