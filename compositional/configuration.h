/* A configuration of the compositional semantics: (Gamma, Omega, gamma_G). */
#ifndef COMPOSITIONAL_CONFIGURATION_H
#define COMPOSITIONAL_CONFIGURATION_H

#include "lang/step.h"
#include "lang/store/bag.h"
#include "lang/store/stack.h"
#include "lang/store/store.h"

/* gamma_i = ((Psi_i, M_i, G_i), Prog_i) */
typedef struct {
    Store *store;
    Stack *stack;
    Store *globals;
    Program program;
} Engine;

/* gamma_G = ((G, M_G), Prog_G) */
typedef struct {
    Store *globals;
    Stack *stack;
    Program program;
} GlobalComponent;

typedef struct {
    unsigned n;
    Engine *engines; /* Gamma: engine i is engines[i - 1] */
    Bag **mempools;  /* Omega, by Component: Omega_G, Omega_1, ..., Omega_n */
    GlobalComponent global;
    Journal *journal;
} CompositionalConfig;

/* A label ?(omega_1, ..., omega_n, omega_G), as its relays in the order sent. Empty, it is tau. */
typedef struct {
    Component to;
    const Tx *tx;
} Sent;

typedef VEC(Sent) Label;

#endif
