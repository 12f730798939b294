/* Places: what an assignment can have on its left. */
#ifndef ORIGINAL_PLACES_H
#define ORIGINAL_PLACES_H

#include "original/state.h"
#include "original/temporaries.h"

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

/* For a part: a member, an element or an entry. Locating evaluates its operands, and checks its
 * index. */
RULE_LINKAGE bool original_locate_part(Run *run, const Expr *expr, Place *out);
RULE_LINKAGE bool original_read_part(Run *run, const Place *place, Position at, Word *out);
RULE_LINKAGE bool original_write_part(Run *run, const Place *place, const Assigned *assigned);

IN_LINE bool original_locate(Run *run, const Expr *expr, Place *out) {
    if (expr->kind == EXPR_TEMPORARY) {
        out->kind = PLACE_TEMPORARY;
        out->temporary = expr->temporary;
        return true;
    }
    if (expr->kind == EXPR_STATE) {
        Cell cell = original_locate_variable(run, expr->state, expr->at);
        out->kind = PLACE_VARIABLE;
        out->state.variable = expr->state;
        out->state.cell = cell;
        return cell != NO_CELL;
    }
    open_phrase(run->recorder, (Phrase){PHRASE_PLACE, .expression = expr});
    return close_phrase(run->recorder, original_locate_part(run, expr, out));
}

IN_LINE bool original_read_place(Run *run, const Place *place, Position at, Word *out) {
    switch (place->kind) {
    case PLACE_TEMPORARY:
        return original_read_temporary(run, place->temporary, at, out);
    case PLACE_VARIABLE:
        original_read_variable(run, place->state.variable, place->state.cell, out);
        return true;
    case PLACE_CELL:
    case PLACE_MEMORY:
        return original_read_part(run, place, at, out);
    }
    __builtin_unreachable();
}

IN_LINE bool original_write_place(Run *run, const Place *place, const Assigned *assigned) {
    switch (place->kind) {
    case PLACE_TEMPORARY:
        return original_assign_temporary(run, place->temporary, assigned->word, assigned->at);
    case PLACE_VARIABLE:
        return original_assign_variable(run, place->state.variable, place->state.cell, assigned);
    case PLACE_CELL:
    case PLACE_MEMORY:
        return original_write_part(run, place, assigned);
    }
    __builtin_unreachable();
}

/* False for a temporary or a word of memory, even one that refers to storage. */
RULE_LINKAGE bool original_place_in_storage(const Run *run, const Place *place, Stored *out);

/* E[[part]]: locates and reads. */
RULE_LINKAGE bool original_evaluate_part(Run *run, const Expr *expr, Word *out);

/* `array.push(value)`, and `array.push()`, which is a place. */
RULE_LINKAGE bool original_evaluate_push(Run *run, const Expr *expr, Word *out);

#endif
