/* State variables, and the cells of Psi_i and G below them. */
#ifndef ORIGINAL_STATE_H
#define ORIGINAL_STATE_H

#include "lang/store/storage.h"
#include "original/run.h"

/* What is being assigned. Storage needs the shape, to copy an aggregate from where it is. */
typedef struct {
    const Word *word;
    Shape shape;
    Position at; /* of the assignment */
} Assigned;

/* The cell that a variable names for the running code. NO_CELL, and stuck, if it cannot see it. */
RULE_LINKAGE Cell original_locate_variable(Run *run, const Variable *variable, Position at);

/* `cell` is the one located. */
RULE_LINKAGE void original_read_variable(Run *run, const Variable *variable, Cell cell, Word *out);
RULE_LINKAGE bool original_assign_variable(Run *run, const Variable *variable, Cell cell,
                                           const Assigned *assigned);

/* E[[id]]: locates and reads. */
RULE_LINKAGE bool original_evaluate_variable(Run *run, const Expr *expr, Word *out);

/* What a reference to storage refers to, in Psi_i or in G. */
RULE_LINKAGE Stored original_stored(const Run *run, Cell cell, const Type *type);

/* The premise of every change made through a reference. */
RULE_LINKAGE bool original_may_change(Run *run, const Stored *place, Rule rule, Position at);

RULE_LINKAGE bool original_write_cell(Run *run, const Stored *place, const Assigned *assigned);

/* A cell of reference type reads as a reference to itself. */
static inline void read_cell(const Store *store, Cell cell, const Type *type, Word *out) {
    *out = type_is_value(type) ? store_get(store, cell) : storage_reference(cell);
}

#endif
