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

/* What a comparison is asked, and where it answers. */
typedef struct {
    Extent extent;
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

/* The same, deciding in line the cases that need no look inside. Most engines are such a case
 * after any one step. */

/* A container that was last written before its side's horizon holds nothing to compare. */
typedef struct {
    Mark left, right;
} Horizons;

static inline Horizons horizons_of(const Journal *left, const Journal *right,
                                   const Comparison *how) {
    return how->extent == EXTENT_RECENT ? (Horizons){left->base + 1, right->base + 1}
                                        : (Horizons){0, 0};
}

#define MOSTLY(condition) __builtin_expect((condition), true)

static inline bool stores_equal(const Store *a, const Store *b, Horizons horizons, Part part,
                                Owners owners, Comparison *how) {
    return MOSTLY(a->written < horizons.left && b->written < horizons.right) || a == b ||
           compare_stores(a, b, part, owners, how);
}

static inline bool stacks_equal(const Stack *a, const Stack *b, Owners owners, Comparison *how) {
    return MOSTLY(stack_is_empty(a) && stack_is_empty(b)) || a == b ||
           compare_stacks(a, b, owners, how);
}

static inline bool mempools_equal(const Bag *a, const Bag *b, Horizons horizons, Owners owners,
                                  Comparison *how) {
    return MOSTLY(a->written < horizons.left && b->written < horizons.right) || a == b ||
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
