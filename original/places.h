/* Places: what an assignment can have on its left. */
#ifndef ORIGINAL_PLACES_H
#define ORIGINAL_PLACES_H

#include "original/state.h"

typedef enum { PLACE_TEMPORARY, PLACE_VARIABLE, PLACE_CELL, PLACE_MEMORY } PlaceKind;

/* It holds no pointer into a stack, so it outlasts the calls made while finding other places. */
typedef struct {
    PlaceKind kind;
    union {
        const Local *temporary;
        struct {
            const Variable *variable;
            Cell cell;
        } state;
        Stored stored; /* a member, element or entry of something in storage */
        size_t offset; /* likewise, in memory */
    };
} Place;

/* Evaluates the operands of a place, and checks its index. */
bool original_locate(Run *run, const Expr *expr, Place *out);

bool original_read_place(Run *run, const Place *place, Position at, Word *out);
bool original_write_place(Run *run, const Place *place, const Assigned *assigned);

/* False for a temporary or a word of memory, even one that refers to storage. */
bool original_place_in_storage(const Run *run, const Place *place, Stored *out);

/* E[[place]]: locates and reads. */
bool original_evaluate_place(Run *run, const Expr *expr, Word *out);

/* `array.push(value)`, and `array.push()`, which is a place. */
bool original_evaluate_push(Run *run, const Expr *expr, Word *out);

#endif
