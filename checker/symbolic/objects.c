/* Finding, reading and writing the parts of the state and of objects in memory. */
#include "checker/symbolic/evaluator.h"

SymObject *sym_new_object(SymEvaluator *ev, const Layout *layout) {
    SymObject *object = arena_new(smt_arena(ev->smt), SymObject);
    object->layout = layout;
    object->leaves = layout_zeros(ev->smt, layout);
    object->guard = ev->control.guard;
    object->age = ev->age++;
    ev->steps += layout->leaves.count;
    vec_push(&ev->objects, object);
    return object;
}

static const Layout *layout_for(SymEvaluator *ev, const Type *type) {
    for (size_t i = 0; i < ev->layouts.count; i++) {
        if (type_equal(ev->layouts.items[i]->roots.items->type, type)) {
            return ev->layouts.items[i];
        }
    }
    const Layout *layout = layout_of_type(ev->smt, type);
    vec_push(&ev->layouts, layout);
    return layout;
}

SymValue sym_default(SymEvaluator *ev, const Type *type) {
    if (type_is_value(type)) {
        return sym_nothing(ev, type);
    }
    const Layout *layout = layout_for(ev, type);
    return sym_reference(ev, sym_new_object(ev, layout), layout->roots.items);
}

static SymValue descend(SymEvaluator *ev, SymValue whole, const Type *type, unsigned field,
                        SmtTerm index, Position at) {
    SymTarget *targets = arena_allocate(smt_arena(ev->smt), whole.targets.count, sizeof *targets);
    size_t count = 0;
    for (size_t i = 0; i < whole.targets.count; i++) {
        SymTarget target = whole.targets.items[i];
        if (target.object && index) {
            target.indices[target.part->dimensions] = index;
        }
        target.part = target.object ? &target.part->parts[field] : NULL;
        if (target.part && target.part->omitted) {
            sym_stop_if(ev, target.guard, "a recursive or very large type", at);
        } else {
            targets[count++] = target;
        }
    }
    ev->steps += count;
    return (SymValue){type, NULL, {targets, count}};
}

SymValue sym_field(SymEvaluator *ev, SymValue structure, unsigned field, Position at) {
    return descend(ev, structure, type_of_part(structure.type, field), field, NULL, at);
}

SymValue sym_element(SymEvaluator *ev, SymValue container, SmtTerm index, Position at) {
    const Type *type = container.type;
    type = type->kind == TYPE_MAPPING ? type->mapping.value : type->array.element;
    return descend(ev, container, type, 0, index, at);
}

static SmtTerm select_all(Smt *smt, SmtTerm array, const SmtTerm *indices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        array = smt_select(smt, array, indices[i]);
    }
    return array;
}

/* The leaf that is `offset` after each target's first, with `extra` dimensions left over. */
static SmtTerm read_leaf(SymEvaluator *ev, SymValue place, const Type *type, unsigned offset,
                         unsigned extra) {
    Smt *smt = ev->smt;
    SmtTerm result = smt_zero(smt, (SmtSort){type->kind == TYPE_BOOL, (uint8_t)extra});
    for (size_t i = 0; i < place.targets.count; i++) {
        const SymTarget *target = &place.targets.items[i];
        SmtTerm term = NULL;
        if (target->object) {
            term = select_all(smt, target->object->leaves[target->part->leaf + offset],
                              target->indices, target->part->dimensions);
        } else { /* in a bulk copy, each element is unknown by itself */
            term = symbolic_array(smt, "unknown", type, (unsigned)ev->bound.count + extra);
            term = select_all(smt, term, ev->bound.items, ev->bound.count);
        }
        result = i == 0 ? term : smt_ite(smt, target->guard, term, result);
    }
    return smt_assuming(ev->control.guard, result);
}

SmtTerm sym_length(SymEvaluator *ev, SymValue sequence) {
    return type_is_dynamic(sequence.type) ? read_leaf(ev, sequence, type_uint(64), 0, 0)
                                          : smt_int(ev->smt, (int64_t)sequence.type->array.length);
}

SmtTerm sym_bytes(SymEvaluator *ev, SymValue text) {
    return read_leaf(ev, text, type_fixed_bytes(1), 1, 1);
}

static SmtTerm alias_applies(Smt *smt, const SymAlias *alias, const SymTarget *target) {
    if (alias->place.part && alias->place.part != target->part) {
        return smt_bool(smt, false);
    }
    SmtTerm applies = alias->place.guard;
    for (unsigned i = 0; i < target->part->dimensions && alias->place.indices[i]; i++) {
        applies =
            smt_and(smt, applies, smt_equal(smt, alias->place.indices[i], target->indices[i]));
    }
    return applies;
}

/* The reference that one part of reference type holds. */
static SymValue resolve(SymEvaluator *ev, const Type *type, const SymTarget *target) {
    SymValue value = {type, NULL, {target, 1}};
    VEC(const SymAlias *) aliases = {0};
    const SymAlias *alias = target->object ? target->object->aliases : NULL;
    for (; alias; alias = alias->older) {
        vec_push(&aliases, alias);
    }
    ev->steps += aliases.count;
    for (size_t i = aliases.count; i-- > 0;) {
        alias = aliases.items[i];
        value = sym_choose(ev, type, alias_applies(ev->smt, alias, target), alias->value, value);
    }
    vec_free(&aliases);
    return value;
}

SymValue sym_read(SymEvaluator *ev, SymValue place) {
    if (type_is_value(place.type)) {
        return sym_scalar(place.type, read_leaf(ev, place, place.type, 0, 0));
    }
    SymValue value = sym_nothing(ev, place.type);
    for (size_t i = 0; i < place.targets.count; i++) {
        const SymTarget *target = &place.targets.items[i];
        value = sym_choose(ev, place.type, target->guard, resolve(ev, place.type, target), value);
    }
    return value;
}

static void set_leaf(SymEvaluator *ev, SymObject *object, unsigned leaf, SmtTerm term) {
    vec_push(&ev->journal, (SymChange){CHANGED_LEAF, object->age, .object = object, .leaf = leaf,
                                       .old.term = object->leaves[leaf]});
    object->leaves[leaf] = term;
}

/* An object is seen only where the guard that it was made under holds. */
static SmtTerm guard_within(const SymEvaluator *ev, const SymObject *object, SmtTerm guard) {
    return object->filling || guard == object->guard ? smt_bool(ev->smt, true) : guard;
}

void sym_replace_leaf(SymEvaluator *ev, SymObject *object, unsigned leaf, SmtTerm term) {
    SmtTerm guard = guard_within(ev, object, ev->control.guard);
    set_leaf(ev, object, leaf, smt_ite(ev->smt, guard, term, object->leaves[leaf]));
}

static bool is_bound(const SymEvaluator *ev, SmtTerm index) {
    for (size_t i = 0; i < ev->bound.count; i++) {
        if (ev->bound.items[i] == index) {
            return true;
        }
    }
    return false;
}

static SmtTerm updated(SymEvaluator *ev, SmtTerm array, const SmtTerm *indices, SmtTerm guard,
                       SmtTerm term) {
    Smt *smt = ev->smt;
    if (array->sort.dimensions == 0) {
        return smt_ite(smt, guard, term, array);
    }
    SmtTerm element = updated(ev, smt_select(smt, array, *indices), indices + 1, guard, term);
    return is_bound(ev, *indices) ? smt_lambda(smt, *indices, element)
                                  : smt_store(smt, array, *indices, element);
}

static void log_write(SymEvaluator *ev, const SymTarget *target, SmtTerm guard, SmtTerm term,
                      Position at) {
    const LayoutPart *part = target->part;
    SymbolicWrite write = {guard, part->leaf, .new_value = term, .bulk = ev->bound.count > 0,
                           .at = at};
    memcpy(write.indices, target->indices, sizeof write.indices);
    write.old_value =
        select_all(ev->smt, ev->state.leaves[part->leaf], target->indices, part->dimensions);
    vec_push(&ev->writes, write);
}

/* A write through an unknown reference may reach any value of its type in memory. */
static void forget_leaves(SymEvaluator *ev, const Type *type) {
    for (size_t i = 0; i < ev->objects.count; i++) {
        SymObject *object = ev->objects.items[i];
        ev->steps += object->layout->leaves.count;
        for (unsigned j = 0; j < object->layout->leaves.count; j++) {
            const LayoutLeaf *leaf = &object->layout->leaves.items[j];
            if (!leaf->is_length && type_equal(leaf->type, type)) {
                sym_replace_leaf(ev, object, j,
                                 symbolic_array(ev->smt, leaf->name, type, leaf->sort.dimensions));
            }
        }
    }
}

void sym_write_leaf(SymEvaluator *ev, SymValue place, SmtTerm term, Position at) {
    for (size_t i = 0; i < place.targets.count && !sym_is_dead(ev); i++) {
        const SymTarget *target = &place.targets.items[i];
        SymObject *object = target->object;
        SmtTerm guard = smt_and(ev->smt, ev->control.guard, target->guard);
        if (smt_is_false(guard)) {
            continue;
        }
        if (!object) {
            forget_leaves(ev, place.type);
            continue;
        }
        if (object == &ev->state) {
            log_write(ev, target, guard, term, at);
        }
        unsigned leaf = target->part->leaf;
        guard = guard_within(ev, object, guard);
        set_leaf(ev, object, leaf, updated(ev, object->leaves[leaf], target->indices, guard, term));
        sym_may_go_on(ev, object->leaves[leaf], at);
    }
}

static void add_alias(SymEvaluator *ev, SymTarget place, SymValue reference) {
    SymObject *object = place.object;
    vec_push(&ev->journal, (SymChange){CHANGED_ALIASES, object->age, .object = object,
                                       .part = place.part, .old_aliases = object->aliases});
    place.guard = guard_within(ev, object, smt_and(ev->smt, ev->control.guard, place.guard));
    SymAlias alias = {object->aliases, place, reference};
    object->aliases = arena_copy(smt_arena(ev->smt), &alias, 1, sizeof alias);
}

void sym_forget_aliases(SymEvaluator *ev, SymObject *object, const LayoutPart *part) {
    SymTarget place = {.guard = smt_bool(ev->smt, true), .object = object, .part = part};
    add_alias(ev, place, sym_unknown(ev, NULL));
}

void sym_write_alias(SymEvaluator *ev, SymValue place, SymValue reference, Position at) {
    for (size_t i = 0; i < place.targets.count && sym_may_go_on(ev, NULL, at); i++) {
        if (place.targets.items[i].object) {
            add_alias(ev, place.targets.items[i], reference);
            continue;
        }
        ev->steps += ev->objects.count;
        for (size_t j = 0; j < ev->objects.count; j++) {
            sym_forget_aliases(ev, ev->objects.items[j], NULL);
        }
    }
}
