/* Values, the choice between two of them, and the temporaries that hold them. */
#include "checker/symbolic/evaluator.h"

SymValue sym_nothing(SymEvaluator *ev, const Type *type) {
    SmtSort sort = type->kind == TYPE_BOOL ? SMT_BOOL : SMT_INT;
    return sym_scalar(type, type_is_value(type) ? smt_zero(ev->smt, sort) : NULL);
}

static SymValue single_target(SymEvaluator *ev, const Type *type, SymTarget target) {
    target.guard = smt_bool(ev->smt, true);
    return (SymValue){type, NULL, {arena_copy(smt_arena(ev->smt), &target, 1, sizeof target), 1}};
}

SymValue sym_unknown(SymEvaluator *ev, const Type *type) {
    return single_target(ev, type, (SymTarget){0});
}

SymValue sym_reference(SymEvaluator *ev, SymObject *object, const LayoutPart *root) {
    return single_target(ev, root->type, (SymTarget){.object = object, .part = root});
}

/* Only a bytesN changes its number, since it is padded on the right. */
SmtTerm sym_coerce(SymEvaluator *ev, SymValue value, const Type *to) {
    const Type *from = value.type;
    if (from->kind != TYPE_FIXED_BYTES || to->kind != TYPE_FIXED_BYTES || from->bits >= to->bits) {
        return value.term;
    }
    return smt_multiply(ev->smt, value.term, smt_power_of_two(ev->smt, to->bits - from->bits));
}

/* Two targets that differ only in their indices become one. */
static size_t add_target(Smt *smt, SymTarget *targets, size_t count, SymTarget added) {
    if (smt_is_false(added.guard)) {
        return count;
    }
    for (SymTarget *known = targets; known < targets + count; known++) {
        if (known->object == added.object && known->part == added.part) {
            for (unsigned i = 0; added.part && i < added.part->dimensions; i++) {
                known->indices[i] = smt_ite(smt, known->guard, known->indices[i], added.indices[i]);
            }
            known->guard = smt_or(smt, known->guard, added.guard);
            return count;
        }
    }
    targets[count] = added;
    return count + 1;
}

SymValue sym_choose(SymEvaluator *ev, const Type *type, SmtTerm condition, SymValue then,
                    SymValue otherwise) {
    Smt *smt = ev->smt;
    if (type_is_value(type)) {
        SmtTerm first = sym_coerce(ev, then, type);
        return sym_scalar(type, smt_ite(smt, condition, first, sym_coerce(ev, otherwise, type)));
    }
    if (smt_is_constant(condition)) {
        SymValue chosen = smt_is_true(condition) ? then : otherwise;
        chosen.type = type;
        return chosen;
    }
    size_t most = then.targets.count + otherwise.targets.count;
    SymTarget *targets = arena_allocate(smt_arena(smt), most, sizeof *targets);
    size_t count = 0;
    for (size_t i = 0; i < most; i++) {
        bool first = i < then.targets.count;
        SymTarget target =
            first ? then.targets.items[i] : otherwise.targets.items[i - then.targets.count];
        target.guard = smt_and(smt, first ? condition : smt_not(smt, condition), target.guard);
        count = add_target(smt, targets, count, target);
    }
    ev->steps += most;
    return (SymValue){type, NULL, {targets, count}};
}

static SymValue as_local(SymEvaluator *ev, SymValue value, const Type *type) {
    return sym_choose(ev, type, smt_bool(ev->smt, true), value, value);
}

void sym_declare(SymEvaluator *ev, const Local *local, SymValue value) {
    ev->frame->slots[local->slot] =
        (SymSlot){as_local(ev, value, local->shape.type), local, ev->control.guard, ev->age++};
}

SymValue sym_read_slot(SymEvaluator *ev, const SymSlot *slot) {
    SymValue value = slot->value;
    value.term = value.term ? smt_assuming(ev->control.guard, value.term) : NULL;
    return value;
}

void sym_write_slot(SymEvaluator *ev, SymSlot *slot, SymValue value) {
    if (sym_is_dead(ev)) {
        return;
    }
    vec_push(&ev->journal, (SymChange){CHANGED_SLOT, slot->age, .slot = slot, .old = slot->value});
    SmtTerm guard = ev->control.guard == slot->guard ? smt_bool(ev->smt, true) : ev->control.guard;
    slot->value = sym_choose(ev, slot->value.type, guard, value, slot->value);
}
