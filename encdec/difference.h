/* Equality of the parts of configurations. A comparison that fails says where. */
#ifndef ENCDEC_DIFFERENCE_H
#define ENCDEC_DIFFERENCE_H

#include "lang/step.h"
#include "lang/store/bag.h"
#include "lang/store/stack.h"
#include "lang/store/store.h"

typedef enum {
    PART_STORE,   /* Psi_i */
    PART_GLOBALS, /* G or G_i */
    PART_STACK,
    PART_MEMPOOL,
    PART_PROGRAM,
    PART_MISPLACED, /* a transaction in a mempool or a program where it has no business */
} Part;

/* Each pair is the left side, then the right. Read the stacks before they change. */
typedef struct {
    Part part;
    Component owners[2];
    union {
        struct {
            Cell cell;
            Word values[2]; /* equal if only one side declares the variable */
        } store;
        const Stack *stacks[2];
        struct {
            const Tx *tx;
            size_t counts[2];
        } mempool;
        struct {
            const Tx *txs[2]; /* NULL past the end */
            size_t index;
        } program;
        const Tx *misplaced;
    };
} Difference;

/* Some of the engines: by Component, the next of them, with the first after GLOBAL and a number
 * above n after the last. NULL is every component, the global one too. */
typedef const Component *Engines;

static inline Component next_engine(Engines engines, Component c) {
    return engines ? engines[c] : c + 1;
}

static inline Component first_component(Engines engines) {
    return engines ? engines[GLOBAL] : GLOBAL;
}

extern const Component NO_ENGINES[1];

/* The parts of two configurations to look at. Enc, Dec and the theorems treat the parts one by one,
 * so they still hold of any that has not changed. A zeroed Parts is all of them. */
typedef struct {
    Engines stores, mempools, programs;
    bool skips_globals, skips_stacks;
} Parts;

/* What a comparison is asked, and where it answers. */
typedef struct {
    Extent extent;
    Parts parts;
    Difference difference;
} Comparison;

/* Whose parts are being compared. */
typedef struct {
    Component left, right;
} Owners;

bool compare_stores(const Store *a, const Store *b, Part part, Owners owners, Comparison *how);
bool compare_stacks(const Stack *a, const Stack *b, Owners owners, Comparison *how);
bool compare_mempools(const Bag *a, const Bag *b, Owners owners, Comparison *how);
bool compare_programs(const Program *a, const Program *b, Owners owners, Comparison *how);

/* The same, deciding in line the cases that need no look inside. */

#define MOSTLY(condition) __builtin_expect((condition), true)

static inline bool stores_equal(const Store *a, const Store *b, Part part, Owners owners,
                                Comparison *how) {
    return a == b ||
           (how->extent == EXTENT_RECENT && a->written <= a->journal->base &&
            b->written <= b->journal->base) ||
           compare_stores(a, b, part, owners, how);
}

static inline bool stacks_equal(const Stack *a, const Stack *b, Owners owners, Comparison *how) {
    return MOSTLY(stack_is_empty(a) && stack_is_empty(b)) || a == b ||
           compare_stacks(a, b, owners, how);
}

static inline bool mempools_equal(const Bag *a, const Bag *b, Owners owners, Comparison *how) {
    return a == b ||
           (how->extent == EXTENT_RECENT && a->written <= a->journal->base &&
            b->written <= b->journal->base) ||
           compare_mempools(a, b, owners, how);
}

static inline bool programs_equal(const Program *a, const Program *b, Owners owners,
                                  Comparison *how) {
    return MOSTLY(programs_coincide(a, b)) || compare_programs(a, b, owners, how);
}

/* For a caller that found the difference itself. All are false. */
bool differ_in_cell(Cell cell, Word left, Word right, Part part, Owners owners, Comparison *how);
bool differ_in_mempool(const Tx *tx, size_t left, size_t right, Owners owners, Comparison *how);
bool differ_by_misplacing(const Tx *tx, Component owner, Comparison *how);

#endif
