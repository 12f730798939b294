/* Deep copies and `delete`. A short sequence of known length is gone through element by element,
 * and any other once, at a variable that stands for all its indices. */
#include "checker/symbolic/evaluator.h"

enum { MAX_REPETITIONS = 64 };

/* Copies the element, or clears it if there is nothing to copy from. */
static void visit_element(SymEvaluator *ev, SymValue place, const SymValue *from, SmtTerm index,
                          Position at) {
    SymValue element = sym_element(ev, place, index, at);
    if (from) {
        sym_copy(ev, element, sym_read(ev, sym_element(ev, *from, index, at)), at);
    } else {
        sym_clear(ev, element, at);
    }
}

static bool is_filling(SymValue place) {
    return place.targets.count == 1 && place.targets.items->object->filling;
}

static void visit_in_bulk(SymEvaluator *ev, SymValue place, const SymValue *from, SmtTerm first,
                          SmtTerm end, Position at) {
    Smt *smt = ev->smt;
    SymControl before = ev->control;
    SmtTerm index = smt_variable(smt, "index", SMT_INT);
    SmtTerm within = smt_at_most(smt, first, index);
    within = smt_and(smt, within, smt_less(smt, index, end));
    if (!is_filling(place)) {
        sym_approximate(ev, "a copy or delete of a whole array in storage", at);
    }
    ev->control.guard = smt_and(smt, before.guard, within);
    vec_push(&ev->bound, index);
    visit_element(ev, place, from, index, at);
    ev->bound.count--;
    ev->control.guard = before.guard;
}

static void visit_elements(SymEvaluator *ev, SymValue place, const SymValue *from, SmtTerm first,
                           SmtTerm end, Position at) {
    Smt *smt = ev->smt;
    size_t repetitions = ev->repetitions;
    size_t count = 0;
    if (smt_is_true(smt_at_most(smt, end, first))) {
        return;
    }
    if (!smt_is_small(smt_subtract(smt, end, first), MAX_REPETITIONS / repetitions, &count)) {
        visit_in_bulk(ev, place, from, first, end, at);
        return;
    }
    ev->repetitions *= count;
    for (size_t i = 0; i < count; i++) {
        visit_element(ev, place, from, smt_add(smt, first, smt_int(smt, (int64_t)i)), at);
    }
    ev->repetitions = repetitions;
}

void sym_clear(SymEvaluator *ev, SymValue place, Position at) {
    const Type *type = place.type;
    SmtTerm zero = smt_int(ev->smt, 0);
    if (type->kind == TYPE_MAPPING || place.targets.count == 0 || !sym_may_go_on(ev, NULL, at)) {
        return;
    }
    if (type_is_value(type)) {
        sym_write_leaf(ev, place, sym_nothing(ev, type).term, at);
    } else if (type->kind == TYPE_STRUCT) {
        for (unsigned i = 0; i < type->fields.count; i++) {
            sym_clear(ev, sym_field(ev, place, i, at), at);
        }
    } else {
        visit_elements(ev, place, NULL, zero, sym_length(ev, place), at);
        if (type_is_dynamic(type)) {
            sym_write_leaf(ev, place, zero, at);
        }
    }
}

/* In Solidity's order: the length, then each part, then what is left over. The place is in storage
 * or in an object that is being filled. Two parts that have leaves overlap only if they are one. */
void sym_copy(SymEvaluator *ev, SymValue place, SymValue from, Position at) {
    const Type *type = place.type;
    if (type->kind == TYPE_MAPPING || place.targets.count == 0 || !sym_may_go_on(ev, NULL, at)) {
        return;
    }
    if (type_is_value(type)) {
        sym_write_leaf(ev, place, sym_coerce(ev, from, type), at);
    } else if (type->kind == TYPE_STRUCT) {
        for (unsigned i = 0; i < type->fields.count; i++) {
            SymValue part = sym_read(ev, sym_field(ev, from, i, at));
            sym_copy(ev, sym_field(ev, place, i, at), part, at);
        }
    } else {
        SmtTerm count = sym_length(ev, from);
        SmtTerm old_count = sym_length(ev, place);
        if (type_is_dynamic(type)) {
            sym_write_leaf(ev, place, count, at);
        }
        visit_elements(ev, place, &from, smt_int(ev->smt, 0), count, at);
        if (!is_filling(place)) {
            visit_elements(ev, place, NULL, count, old_count, at);
        }
    }
}

static void fill(SymEvaluator *ev, SymValue root, SymValue from, Position at) {
    SymObject *object = root.targets.items->object;
    object->filling = true;
    sym_copy(ev, root, from, at);
    object->filling = false;
}

SymValue sym_copy_to_memory(SymEvaluator *ev, SymValue from, Position at) {
    SymValue copy = sym_default(ev, from.type);
    fill(ev, copy, from, at);
    return copy;
}

const SmtTerm *sym_flatten(SymEvaluator *ev, Locals locals, const SymValue *values, Position at) {
    const Layout *layout = layout_of_locals(ev->smt, locals);
    SymObject *object = sym_new_object(ev, layout);
    ev->objects.count--; /* nothing refers to it, so no unknown reference may change it */
    for (size_t i = 0; i < locals.count; i++) {
        fill(ev, sym_reference(ev, object, &layout->roots.items[i]), values[i], at);
    }
    return object->leaves;
}
