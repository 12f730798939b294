/* The paper's projections of programs and mempools. None copies anything. */
#ifndef ENCDEC_PROJECTION_H
#define ENCDEC_PROJECTION_H

#include "original/configuration.h"

/* gprefix(Prog): the global transactions that it starts with. */
static inline Program gprefix(const Program *program) {
    if (!program_starts_globally(program)) {
        return (Program){0};
    }
    return program_slice(program, 0, program_leading_globals(program));
}

/* lsuffix(Prog): the local transactions that it ends with. It is not defined as what gprefix
 * leaves, so that Prog = gprefix(Prog) ; lsuffix(Prog) is something to check. */
static inline Program lsuffix(const Program *program) {
    size_t count = program_trailing_locals(program);
    if (count == program_length(program)) {
        return *program;
    }
    return program_slice(program, program_length(program) - count, count);
}

/* GTx(Omega_i) and LTx(Omega_i). A mempool is indexed by kind, and wf checks the index. */
static inline Bag *gtx(const OriginalMempool *mempool) {
    return mempool->global;
}

static inline Bag *ltx(const OriginalMempool *mempool) {
    return mempool->local;
}

#endif
