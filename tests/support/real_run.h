/* A transaction that the interpreters ran, as constant SMT terms. */
#ifndef TESTS_SUPPORT_REAL_RUN_H
#define TESTS_SUPPORT_REAL_RUN_H

#include "checker/chain/chain.h"
#include "checker/symbolic/symbolic.h"

typedef struct {
    unsigned leaf;
    SmtTerm indices[MAX_DIMENSIONS];
} RealCell;

typedef struct {
    const Function *function;
    SmtTerm target; /* NULL unless the function is keyed */
    const SmtTerm *arguments;
} RealRelay;

typedef struct {
    SymbolicCall call;
    Fault fault;
    Position at;
    const SmtTerm *state, *results;
    VEC(RealCell) cells; /* those that held something before or after */
    VEC(RealRelay) relays;
} RealRun;

/* Of the step that the chain has just made. False if a value is too large or too deep for terms. */
bool real_run_read(Smt *smt, const Layout *layout, const Chain *chain, RealRun *out);
void real_run_free(RealRun *run);

SmtTerm select_at(Smt *smt, SmtTerm array, const SmtTerm *indices);
SmtTerm store_at(Smt *smt, SmtTerm array, const SmtTerm *indices, SmtTerm value);

#endif
