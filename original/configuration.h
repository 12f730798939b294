/* A configuration of the original semantics:
 *   (sigma_1, Omega_1, Prog_1, ..., sigma_n, Omega_n, Prog_n, G),  sigma_i = (Psi_i, M_i) */
#ifndef ORIGINAL_CONFIGURATION_H
#define ORIGINAL_CONFIGURATION_H

#include "lang/store/bag.h"
#include "lang/store/stack.h"
#include "lang/store/store.h"

/* Omega_i, indexed by kind. Every engine has its own copy of each global relay. */
typedef struct {
    Bag *local, *global;
} OriginalMempool;

typedef struct {
    Store *store; /* Psi_i */
    Stack *stack; /* M_i */
    OriginalMempool mempool;
    Program program; /* the block's global transactions, then this engine's local ones */
} OriginalEngine;

typedef struct {
    unsigned n;
    OriginalEngine *engines; /* engine i is engines[i - 1] */
    Store *globals;          /* G */
    Journal *journal;
} OriginalConfig;

#endif
