/* Assignment in all its forms. The place decides which rule makes the write: TA for a temporary,
 * SA for a state variable, APART for a part of something. */
#include "original/assignments.h"

#include "original/expressions.h"
#include "original/objects.h"
#include "original/places.h"
#include "original/temporaries.h"

OUT_OF_LINE static bool assign_any_place(Run *run, const Expr *expr, Word *out) {
    const Assign *assign = &expr->assign;
    Assigned assigned = {out, assign->value->shape, expr->at};
    Place place;
    if (!evaluate_often_leaf(run, assign->value, out) ||
        !original_locate(run, assign->place, &place) ||
        !original_write_place(run, &place, &assigned)) {
        return false;
    }
    /* Storage took a copy, and the copy is what the assignment yields. */
    Stored copy;
    if (!type_is_value(assigned.shape.type) && original_place_in_storage(run, &place, &copy)) {
        *out = storage_reference(copy.cell);
    }
    return true;
}

/* A temporary needs no locating, and takes the word whatever its type. */
IN_LINE bool assign(Run *run, const Expr *expr, Word *out) {
    const Expr *place = expr->assign.place;
    if (place->kind != EXPR_TEMPORARY) {
        return assign_any_place(run, expr, out);
    }
    return evaluate_often_leaf(run, expr->assign.value, out) &&
           original_assign_temporary(run, place->temporary, out, expr->at);
}

bool original_evaluate_assign(Run *run, const Expr *expr, Word *out) {
    return assign(run, expr, out);
}

Flow original_execute_assign(Run *run, const Expr *expr) {
    Word value;
    open_phrase(run->recorder, (Phrase){PHRASE_EXPRESSION, .expression = expr});
    return next_if(close_with(run->recorder, assign(run, expr, &value), &value, 1));
}

/* UPDATE: `place op= exp`, `place++` and the like, which find the place once.
 *   E[[exp]] = w    E[[place]] = v    place := v op w */
bool original_evaluate_update(Run *run, const Expr *expr, Word *out) {
    const Update *update = &expr->update;
    Word value;
    Word old;
    Place place;
    Assigned assigned = {out, update->place->shape, expr->at};
    if (!evaluate_often_leaf(run, update->value, &value) ||
        !original_locate(run, update->place, &place) ||
        !original_read_place(run, &place, expr->at, &old) ||
        !succeeds(run, operate(&update->operation, &old, &value, out), expr->at) ||
        !original_write_place(run, &place, &assigned)) {
        return false;
    }
    if (update->yields_old) {
        *out = old;
    }
    return conclude(run, RULE_UPDATE);
}

/* DELETE: storage is cleared where it is, and any other place takes a new init(Type).
 *   the running code may change the place */
bool original_evaluate_delete(Run *run, const Expr *expr) {
    Place place;
    if (!original_locate(run, expr->operand, &place)) {
        return false;
    }
    Stored stored;
    if (original_place_in_storage(run, &place, &stored)) {
        return original_may_change(run, &stored, RULE_DELETE, expr->at) &&
               succeeds(run, storage_delete(stored, &run->meter), expr->at) &&
               conclude(run, RULE_DELETE);
    }
    Recipe recipe = {.kind = RECIPE_DEFAULT, .type = expr->operand->shape.type};
    Word fresh;
    Assigned assigned = {&fresh, expr->operand->shape, expr->at};
    return original_make_object(run, &recipe, expr->at, &fresh) &&
           original_write_place(run, &place, &assigned) && conclude(run, RULE_DELETE);
}

/* POP: an array in storage loses its last element.
 *   E[[array]] = a    the running code may change a    a is not empty */
bool original_evaluate_pop(Run *run, const Expr *expr) {
    Word reference;
    if (!original_evaluate(run, expr->operand, &reference)) {
        return false;
    }
    Stored array = original_stored(run, storage_cell(reference), expr->operand->shape.type);
    return original_may_change(run, &array, RULE_POP, expr->at) &&
           succeeds(run, storage_pop(array, &run->meter), expr->at) && conclude(run, RULE_POP);
}

/* All of them come before the first write, so that `(m, s) = (s, m)` swaps. */
static bool copy_components(Run *run, const Stmt *statement, Word *values) {
    const Unpack *unpack = &statement->unpack;
    const Shape *shapes = unpack->value->shape.type->components.items;
    for (size_t i = 0; i < unpack->places.count; i++) {
        const Expr *target = unpack->places.items[i];
        if (target && shape_needs_copy(shapes[i], target->shape)) {
            Word reference = values[i];
            if (!original_copy_to_memory(run, shapes[i], &reference, statement->at, &values[i])) {
                return false;
            }
        }
    }
    return true;
}

static bool store_components(Run *run, const Stmt *statement, const Word *values) {
    const Unpack *unpack = &statement->unpack;
    const Shape *shapes = unpack->value->shape.type->components.items;
    Place places[MAX_ARITY];
    for (size_t i = 0; i < unpack->places.count; i++) {
        const Expr *target = unpack->places.items[i];
        if (target && !original_locate(run, target, &places[i])) {
            return false;
        }
    }
    for (size_t i = unpack->places.count; i-- > 0;) {
        Assigned component = {&values[i], shapes[i], statement->at};
        if (unpack->places.items[i] && !original_write_place(run, &places[i], &component)) {
            return false;
        }
    }
    return true;
}

/* UNPACK: assigns a tuple.
 *   T id; for each new name    E[[exp]] = (v_1, ..., v_t)    the copies into memory
 *   the places, from the left    place_t := v_t; ...; place_1 := v_1 */
Flow original_execute_unpack(Run *run, const Stmt *statement) {
    const Unpack *unpack = &statement->unpack;
    for (size_t i = 0; i < unpack->declared.count; i++) {
        if (!original_declare(run, unpack->declared.items[i])) {
            return FLOW_FAILED;
        }
    }
    Word values[MAX_ARITY];
    return next_if(original_evaluate(run, unpack->value, values) &&
                   copy_components(run, statement, values) &&
                   store_components(run, statement, values) && conclude(run, RULE_UNPACK));
}
