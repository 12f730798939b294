/* The forms that write: each evaluates its operands, finds its places and then writes them. */
#include "compositional/component.h"

OUT_OF_LINE static bool locate_and_write(Running *run, const Expr *expression, Word *value) {
    const Assign *assign = &expression->assign;
    Place place;
    return component_locate(run, assign->place, &place) &&
           component_write(run, &place, assign->value->shape, expression->at, value);
}

/* `place = exp`. The place decides whether this is TASSIGN, SASSIGN, CASSIGN or MASSIGN. */
bool component_assign(Running *run, const Expr *expression, Word *out) {
    const Assign *assign = &expression->assign;
    if (!component_evaluate(run, assign->value, out)) {
        return false;
    }
    if (assign->place->kind == EXPR_TEMPORARY && run->slots) {
        return assign_binding(run, slot_of(run, assign->place->temporary), out);
    }
    return locate_and_write(run, expression, out);
}

/* UPDATE: `place op= exp`, `place++` and the like.
 *   E[[exp]] = v    [place] = old    old op v = new    place = new, by its assignment rule */
bool component_update(Running *run, const Expr *expression, Word *out) {
    const Update *update = &expression->update;
    Place place;
    if (!component_evaluate(run, update->value, out) ||
        !component_locate(run, update->place, &place)) {
        return false;
    }
    Word old = read_place(run, &place);
    if (!succeeds(run, operate(&update->operation, &old, out, out), expression->at) ||
        !component_write(run, &place, update->place->shape, expression->at, out)) {
        return false;
    }
    if (update->yields_old) {
        *out = old;
    }
    return conclude(run, RULE_UPDATE);
}

static bool reset(Running *run, const Place *place, Shape shape, Position at) {
    if (place->kind == PLACE_CELL) {
        return component_may_write(run, place->stored, RULE_DELETE, at) &&
               succeeds(run, storage_delete(place->stored, &run->meter), at);
    }
    Word fresh;
    Fault fault = memory_default(&run->stack->memory, &run->meter, shape.type, &fresh);
    return succeeds(run, fault, at) && component_write(run, place, shape, at, &fresh);
}

/* DELETE: storage is cleared where it is, and any other place takes a new default.
 *   the component may write the place    [place] = init(Type) */
bool component_delete(Running *run, const Expr *expression) {
    Place place;
    return component_locate(run, expression->operand, &place) &&
           reset(run, &place, expression->operand->shape, expression->at) &&
           conclude(run, RULE_DELETE);
}

/* `array.push(exp)`: PUSH, then CASSIGN to the new element. */
bool component_push(Running *run, const Expr *expression) {
    const Expr *array = expression->push.array;
    const Expr *pushed = expression->push.value;
    Word reference;
    Word value;
    Place element;
    return component_evaluate(run, array, &reference) && component_evaluate(run, pushed, &value) &&
           component_grow(run, referent(run, &reference, array->shape.type), expression->at,
                          &element) &&
           component_write(run, &element, pushed->shape, expression->at, &value);
}

/* POP: a storage array loses its last element.
 *   E[[array]] = a reference    the component may write it    its length > 0 */
bool component_pop(Running *run, const Expr *expression) {
    Word reference;
    if (!component_evaluate(run, expression->operand, &reference)) {
        return false;
    }
    Stored array = referent(run, &reference, expression->operand->shape.type);
    return component_may_write(run, array, RULE_POP, expression->at) &&
           succeeds(run, storage_pop(array, &run->meter), expression->at) &&
           conclude(run, RULE_POP);
}

static Shape component_shape(const Unpack *unpack, size_t index) {
    return unpack->value->shape.type->components.items[index];
}

/* All before the first write, so that `(m, s) = (s, m)` swaps memory with storage. */
static bool copy_components(Running *run, const Stmt *statement, size_t first_operand) {
    Exprs targets = statement->unpack.places;
    for (size_t i = 0; i < targets.count; i++) {
        Shape from = component_shape(&statement->unpack, i);
        Word *reference = &run->scratch->operands.items[first_operand + i];
        if (targets.items[i] && shape_needs_copy(from, targets.items[i]->shape) &&
            !component_copy_to_memory(run, from, statement->at, reference)) {
            return false;
        }
    }
    return true;
}

static bool write_components(Running *run, const Stmt *statement, size_t first_operand) {
    Exprs targets = statement->unpack.places;
    Place places[MAX_ARITY];
    for (size_t i = 0; i < targets.count; i++) {
        if (targets.items[i] && !component_locate(run, targets.items[i], &places[i])) {
            return false;
        }
    }
    for (size_t i = targets.count; i-- > 0;) {
        Word value = *operand_at(run, first_operand + i);
        Shape from = component_shape(&statement->unpack, i);
        if (targets.items[i] && !component_write(run, &places[i], from, statement->at, &value)) {
            return false;
        }
    }
    return true;
}

/* UNPACK: `(place_1, ..., place_t) = exp`, where the places may be declarations.
 *   each declaration, by TVD    E[[exp]] = (v_1, ..., v_t)    place_l = v_l, from t down to 1 */
bool component_unpack(Running *run, const Stmt *statement) {
    const Unpack *unpack = &statement->unpack;
    for (size_t i = 0; i < unpack->declared.count; i++) {
        if (!component_declare(run, unpack->declared.items[i])) {
            return false;
        }
    }
    size_t first = operand_count(run);
    if (!component_yield(run, unpack->value) || !copy_components(run, statement, first) ||
        !write_components(run, statement, first)) {
        return false;
    }
    drop_operands_from(run, first);
    return conclude(run, RULE_UNPACK);
}
