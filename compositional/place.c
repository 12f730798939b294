/* Finding and writing places: variables, and the parts of structs, arrays and mappings. */
#include "compositional/component.h"

/* Member by member, since a whole Place is slow to clear and to copy. */
static inline void at_offset(Place *out, size_t offset) {
    out->kind = PLACE_MEMORY;
    out->rule = RULE_MASSIGN;
    out->offset = offset;
}

static inline void at_cell(Place *out, Store *store, Cell cell, const Type *type) {
    out->kind = PLACE_CELL;
    out->rule = RULE_CASSIGN;
    out->stored = (Stored){store, cell, type};
}

OUT_OF_LINE static void find_field_in_storage(const Running *run, const Expr *expression,
                                              const Word *reference, Place *out) {
    Stored whole = referent(run, reference, expression->member.base->shape.type);
    Cell cell = storage_field(run->environment->pool, whole.cell, expression->member.field);
    at_cell(out, whole.store, cell, expression->shape.type);
}

/* EMEMBER: a field of a struct.
 *   E[[base]] = a reference */
static inline bool locate_member(Running *run, const Expr *expression, Place *out) {
    const Expr *base = expression->member.base;
    Word reference;
    if (!component_evaluate(run, base, &reference)) {
        return false;
    }
    if (base->shape.location == LOCATION_STORAGE) {
        find_field_in_storage(run, expression, &reference, out);
    } else {
        at_offset(out, memory_field(reference, expression->member.field));
    }
    return conclude(run, RULE_EMEMBER);
}

OUT_OF_LINE static Fault find_in_storage(Running *run, const Type *type, const Word *reference,
                                         const Word *index, Place *out) {
    Stored whole = referent(run, reference, type);
    if (whole.type->kind == TYPE_MAPPING) {
        Cell entry = storage_entry(whole, &run->stack->memory, *index);
        at_cell(out, whole.store, entry, whole.type->mapping.value);
        return storage_charge_key(whole, &run->stack->memory, *index, &run->meter);
    }
    at_cell(out, whole.store, NO_CELL, whole.type->array.element);
    return storage_element(whole, *index, &out->stored.cell);
}

/* EINDEX: an element of a sequence, or an entry of a mapping.
 *   E[[base]] = a reference    E[[index]] = v    in a sequence, v < its length */
static inline bool locate_index(Running *run, const Expr *expression, Place *out) {
    const Expr *base = expression->index.base;
    Word reference;
    Word index;
    if (!component_evaluate(run, base, &reference) ||
        !component_evaluate(run, expression->index.index, &index)) {
        return false;
    }
    Fault fault;
    if (base->shape.location == LOCATION_STORAGE) {
        fault = find_in_storage(run, base->shape.type, &reference, &index, out);
    } else {
        at_offset(out, 0);
        fault = memory_element(&run->stack->memory, reference, index, &out->offset);
    }
    return succeeds(run, fault, expression->at) && conclude(run, RULE_EINDEX);
}

/* A reference can lead into G_i, which no rule of an engine writes. */
bool component_may_write(const Running *run, Stored place, Rule rule, Position at) {
    return place.store == own_store(run) ||
           stuck(run, rule, "the cell is in Psi_i: only a global function writes global state", at);
}

/* PUSH: a storage array grows by one element.
 *   E[[array]] = a reference    the component may write it */
bool component_grow(Running *run, Stored array, Position at, Place *element) {
    at_cell(element, array.store, NO_CELL, array.type->array.element);
    return component_may_write(run, array, RULE_PUSH, at) &&
           succeeds(run, storage_push(array, &run->meter, &element->stored.cell), at) &&
           conclude(run, RULE_PUSH);
}

OUT_OF_LINE static bool locate_pushed(Running *run, const Expr *expression, Place *out) {
    const Expr *array = expression->push.array;
    Word reference;
    return component_evaluate(run, array, &reference) &&
           component_grow(run, referent(run, &reference, array->shape.type), expression->at, out);
}

OUT_OF_LINE static bool locate_part(Running *run, const Expr *expression, Place *out) {
    open_phrase(run->environment, (Phrase){PHRASE_PLACE, .expression = expression});
    bool located = expression->kind == EXPR_MEMBER  ? locate_member(run, expression, out)
                   : expression->kind == EXPR_INDEX ? locate_index(run, expression, out)
                                                    : locate_pushed(run, expression, out);
    return close_phrase(run->environment, located, NULL, 0);
}

bool component_locate(Running *run, const Expr *expression, Place *out) {
    switch (expression->kind) {
    case EXPR_TEMPORARY:
        return component_locate_temporary(run, expression->temporary, expression->at, out);
    case EXPR_STATE:
        return component_locate_variable(run, expression, out);
    case EXPR_MEMBER:
    case EXPR_INDEX:
    case EXPR_PUSH:
        return locate_part(run, expression, out);
    default:
        return stuck(run, RULE_CASSIGN, "the left side is a place", expression->at);
    }
}

static inline bool read_located(const Running *run, const Place *place, Word *out) {
    *out = read_place(run, place);
    return true;
}

FLATTEN bool component_read_member(Running *run, const Expr *expression, Word *out) {
    Place place;
    return locate_member(run, expression, &place) && read_located(run, &place, out);
}

FLATTEN bool component_read_element(Running *run, const Expr *expression, Word *out) {
    Place place;
    return locate_index(run, expression, &place) && read_located(run, &place, out);
}

bool component_read_pushed(Running *run, const Expr *expression, Word *out) {
    Place place;
    return locate_pushed(run, expression, &place) && read_located(run, &place, out);
}

OUT_OF_LINE static Fault put_copy(Running *run, const Stored *place, Shape from, Word *value) {
    Word source = *value;
    *value = storage_reference(place->cell);
    return from.location == LOCATION_STORAGE
               ? storage_from_storage(*place, referent(run, &source, from.type), &run->meter)
               : storage_from_memory(*place, &run->stack->memory, &run->meter, from.type, source);
}

static Fault put(Running *run, const Stored *place, Shape from, Word *value) {
    if (!type_is_value(place->type)) {
        return put_copy(run, place, from, value);
    }
    Fault fault = meter_write(&run->meter);
    if (fault == FAULT_NONE) {
        store_put(place->store, place->cell, value);
    }
    return fault;
}

/* CASSIGN: a function assigns a cell that it reached through a reference. This is also the last
 * premise of the SASSIGN rules. A cell of reference type takes a deep copy.
 *   E[[exp]] = v    the component may write the cell    [cell] = v */
OUT_OF_LINE static bool assign_cell(Running *run, const Place *place, Shape from, Position at,
                                    Word *value) {
    return component_may_write(run, place->stored, place->rule, at) &&
           succeeds(run, put(run, &place->stored, from, value), at) && conclude(run, place->rule);
}

/* MASSIGN: a function assigns a part of an object in memory.
 *   E[[exp]] = v    [offset] = v */
static bool assign_memory(const Running *run, const Place *place, const Word *value) {
    *memory_at(&run->stack->memory, place->offset) = *value;
    return conclude(run, RULE_MASSIGN);
}

bool component_write(Running *run, const Place *place, Shape from, Position at, Word *value) {
    switch (place->kind) {
    case PLACE_TEMPORARY:
        return assign_temporary(run, place, value);
    case PLACE_MEMORY:
        return assign_memory(run, place, value);
    case PLACE_CELL:
        break;
    }
    return assign_cell(run, place, from, at, value);
}
