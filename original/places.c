/* Finding places, and the rules that read and write the parts of structs, arrays and mappings. */
#include "original/places.h"

#include "original/expressions.h"
#include "original/objects.h"

static Place part_in_storage(const Stored *whole, Cell cell, const Type *type) {
    return (Place){.kind = PLACE_CELL, .stored = {whole->store, cell, type}};
}

OUT_OF_LINE static bool locate_member(Run *run, const Expr *expr, Place *out) {
    const Expr *base = expr->member.base;
    Word reference;
    if (!evaluate_often_leaf(run, base, &reference)) {
        return false;
    }
    if (base->shape.location != LOCATION_STORAGE) {
        *out = (Place){.kind = PLACE_MEMORY, .offset = memory_field(reference, expr->member.field)};
        return true;
    }
    Stored whole = original_stored(run, storage_cell(reference), base->shape.type);
    Cell cell = storage_field(run->environment->pool, whole.cell, expr->member.field);
    *out = part_in_storage(&whole, cell, expr->shape.type);
    return true;
}

OUT_OF_LINE static bool locate_index(Run *run, const Expr *expr, Place *out) {
    const Expr *base = expr->index.base;
    Word reference;
    Word index;
    if (!evaluate_often_leaf(run, base, &reference) ||
        !evaluate_often_leaf(run, expr->index.index, &index)) {
        return false;
    }
    if (base->shape.location != LOCATION_STORAGE) {
        out->kind = PLACE_MEMORY;
        return succeeds(run, memory_element(leading_memory(run), reference, index, &out->offset),
                        expr->at);
    }
    Stored whole = original_stored(run, storage_cell(reference), base->shape.type);
    Cell cell = NO_CELL;
    if (whole.type->kind == TYPE_MAPPING) {
        Fault fault = storage_charge_key(whole, leading_memory(run), index, &run->meter);
        if (!succeeds(run, fault, expr->at)) {
            return false;
        }
        cell = storage_entry(whole, leading_memory(run), index);
    } else if (!succeeds(run, storage_element(whole, index, &cell), expr->at)) {
        return false;
    }
    *out = part_in_storage(&whole, cell, expr->shape.type);
    return true;
}

/* PUSH: an array in storage grows by one element, which takes the value if there is one.
 *   E[[array]] = a    E[[exp]] = v    the running code may change a */
OUT_OF_LINE static bool push_element(Run *run, const Expr *expr, Place *element) {
    const Expr *array = expr->push.array;
    const Expr *value = expr->push.value;
    Word reference;
    Word word;
    if (!original_evaluate(run, array, &reference) ||
        (value && !original_evaluate(run, value, &word))) {
        return false;
    }
    Stored whole = original_stored(run, storage_cell(reference), array->shape.type);
    Cell cell = NO_CELL;
    if (!original_may_change(run, &whole, RULE_PUSH, expr->at) ||
        !succeeds(run, storage_push(whole, &run->meter, &cell), expr->at)) {
        return false;
    }
    *element = part_in_storage(&whole, cell, whole.type->array.element);
    if (value) {
        Assigned assigned = {&word, value->shape, expr->at};
        if (!original_write_cell(run, &element->stored, &assigned)) {
            return false;
        }
    }
    return conclude(run, RULE_PUSH);
}

bool original_locate_part(Run *run, const Expr *expr, Place *out) {
    switch (expr->kind) {
    case EXPR_MEMBER:
        return locate_member(run, expr, out);
    case EXPR_INDEX:
        return locate_index(run, expr, out);
    case EXPR_PUSH:
        return push_element(run, expr, out);
    default:
        return stuck(run, RULE_WRITE_PART, "only a place can be assigned", expr->at);
    }
}

/* EPART: reads a member, an element or an entry, in storage or in every runner's memory.
 *   E[[base]] = r    E[[index]] = k    k is within r    [r.k] = v */
bool original_read_part(Run *run, const Place *place, Position at, Word *out) {
    if (place->kind == PLACE_CELL) {
        read_cell(place->stored.store, place->stored.cell, place->stored.type, out);
    } else if (!original_read_memory(run, place->offset, at, out)) {
        return false;
    }
    return conclude(run, RULE_READ_PART);
}

/* APART: assigns a member, an element or an entry.
 *   E[[exp]] = v    E[[base]] = r    E[[index]] = k    k is within r
 *   the running code may change r    [r.k]' = v */
bool original_write_part(Run *run, const Place *place, const Assigned *assigned) {
    if (place->kind == PLACE_MEMORY) {
        original_write_memory(run, place->offset, assigned->word);
    } else if (!original_may_change(run, &place->stored, RULE_WRITE_PART, assigned->at) ||
               !original_write_cell(run, &place->stored, assigned)) {
        return false;
    }
    return conclude(run, RULE_WRITE_PART);
}

bool original_place_in_storage(const Run *run, const Place *place, Stored *out) {
    switch (place->kind) {
    case PLACE_VARIABLE:
        *out = original_stored(run, place->state.cell, place->state.variable->type);
        return true;
    case PLACE_CELL:
        *out = place->stored;
        return true;
    case PLACE_TEMPORARY:
    case PLACE_MEMORY:
        return false;
    }
    __builtin_unreachable();
}

bool original_evaluate_part(Run *run, const Expr *expr, Word *out) {
    Place place;
    return original_locate_part(run, expr, &place) &&
           original_read_part(run, &place, expr->at, out);
}

bool original_evaluate_push(Run *run, const Expr *expr, Word *out) {
    if (!expr->push.value) {
        return original_evaluate_part(run, expr, out);
    }
    Place element;
    return push_element(run, expr, &element);
}
