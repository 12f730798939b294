/* How often each statement of a contract began, and each branch went each way. */
#ifndef CHECKER_RUN_COVERAGE_H
#define CHECKER_RUN_COVERAGE_H

#include <cJSON.h>

#include "lang/step.h"

typedef struct {
    const Contract *contract;
    uint64_t *statements;    /* by Stmt.id */
    uint64_t (*branches)[2]; /* by branch, then by condition */
} Coverage;

Coverage coverage_for(const Contract *contract);
void coverage_free(Coverage *coverage);
void coverage_add(Coverage *into, const Coverage *other);
Observer coverage_observer(Coverage *coverage);

/* The same by line, in order. Only lines that hold a statement appear, each with its most run. */
typedef struct {
    unsigned line;
    uint64_t hits;
} LineHits;

typedef struct {
    unsigned line;
    uint64_t taken[2];
} BranchHits;

typedef struct {
    VEC(LineHits) lines;
    VEC(BranchHits) branches;
} LineCoverage;

LineCoverage coverage_by_line(const Coverage *coverage);
void line_coverage_free(LineCoverage *lines);

/* The contract's file, name and source, with its coverage by line. */
cJSON *coverage_json(const Coverage *coverage);

#endif
