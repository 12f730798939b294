/* A loop is unrolled if folding shows that it soon ends, and is otherwise cut. Both begin as
 * trials, which the journal undoes. */
#include "checker/symbolic/evaluator.h"

enum {
    MAX_UNROLLED = 256,  /* passes whose condition is surely true... */
    MAX_OPEN_PASSES = 8, /* ...and those that only some paths make */
    MAX_UNROLLED_TERMS = 20000,
};

typedef struct {
    SymControl control;
    size_t journal, objects, faults, writes, relays, loops, approximations;
    unsigned age;
} Checkpoint;

typedef VEC(SymChange) SymChanges;

static Checkpoint checkpoint(const SymEvaluator *ev) {
    return (Checkpoint){ev->control,      ev->journal.count,        ev->objects.count,
                        ev->faults.count, ev->writes.count,         ev->relays.count,
                        ev->loops.count,  ev->approximations.count, ev->age};
}

static void roll_back(SymEvaluator *ev, const Checkpoint *to) {
    while (ev->journal.count > to->journal) {
        const SymChange *change = &ev->journal.items[--ev->journal.count];
        switch (change->kind) {
        case CHANGED_SLOT:
            change->slot->value = change->old;
            break;
        case CHANGED_LEAF:
            change->object->leaves[change->leaf] = change->old.term;
            break;
        case CHANGED_ALIASES:
            change->object->aliases = change->old_aliases;
            break;
        }
    }
    ev->control = to->control;
    ev->objects.count = to->objects;
    ev->faults.count = to->faults;
    ev->writes.count = to->writes;
    ev->relays.count = to->relays;
    ev->loops.count = to->loops;
    ev->approximations.count = to->approximations;
}

/* The paths on which the condition is false leave as if by `break`. Returns whether some do and
 * some do not. */
static bool test(SymEvaluator *ev, const Loop *loop) {
    Smt *smt = ev->smt;
    SymControl *control = &ev->control;
    if (!loop->condition) {
        return false;
    }
    SmtTerm holds = sym_condition(ev, loop->condition, loop->branch);
    control->broken =
        smt_or(smt, control->broken, smt_and(smt, control->guard, smt_not(smt, holds)));
    control->guard = smt_and(smt, control->guard, holds);
    return !smt_is_constant(holds);
}

/* Leaves the guard of the paths that go round again. Returns as test() does. */
static bool run_pass(SymEvaluator *ev, const Stmt *statement) {
    const Loop *loop = &statement->loop;
    SymControl *control = &ev->control;
    bool open = !loop->body_first && test(ev, loop);
    sym_count_pass(ev, statement->at);
    control->continued = smt_bool(ev->smt, false);
    SymControl before = *control;
    sym_execute(ev, loop->body);
    control->guard = control->broken == before.broken && control->returned == before.returned
                         ? before.guard
                         : smt_or(ev->smt, control->guard, control->continued);
    if (loop->step) {
        sym_execute(ev, loop->step);
    }
    return loop->body_first ? test(ev, loop) : open;
}

static bool was_cut(const SymEvaluator *ev, const Stmt *statement) {
    for (size_t i = 0; i < ev->cut.count; i++) {
        if (ev->cut.items[i] == statement) {
            return true;
        }
    }
    return false;
}

/* A loop that failed once is likely to again, and in a nest the trials would multiply. */
static bool unroll(SymEvaluator *ev, const Stmt *statement) {
    size_t first_term = smt_size(ev->smt);
    size_t first_loop = ev->loops.count;
    unsigned open_allowed = was_cut(ev, statement) ? 0 : MAX_OPEN_PASSES;
    unsigned open = 0;
    for (unsigned passes = 0; !sym_is_dead(ev); passes++) {
        if (!ev->call->path && (passes > MAX_UNROLLED || open > open_allowed ||
                                ev->loops.count - first_loop > MAX_OPEN_PASSES ||
                                smt_size(ev->smt) - first_term > MAX_UNROLLED_TERMS)) {
            vec_push(&ev->cut, statement);
            return false;
        }
        open += run_pass(ev, statement);
    }
    return true;
}

static bool same_place(const SymChange *a, const SymChange *b) {
    return a->kind == b->kind && a->slot == b->slot && a->object == b->object &&
           a->leaf == b->leaf && a->part == b->part;
}

/* Adds what is older than the loop and has changed since. False if there is nothing new. */
static bool collect_changes(SymEvaluator *ev, const Checkpoint *start, SymChanges *changed) {
    size_t known = changed->count;
    for (size_t i = start->journal; i < ev->journal.count; i++) {
        const SymChange *change = &ev->journal.items[i];
        bool listed = change->age >= start->age;
        for (size_t j = 0; !listed && j < changed->count; j++) {
            listed = same_place(change, &changed->items[j]);
        }
        if (!listed) {
            vec_push(changed, *change);
        }
    }
    return changed->count > known;
}

/* Where a change is of a term, and not of a reference: the term that is there now. */
static SmtTerm term_at(SymEvaluator *ev, const SymChange *change) {
    if (change->kind == CHANGED_SLOT) {
        return sym_read_slot(ev, change->slot).term;
    }
    return change->kind == CHANGED_LEAF
               ? smt_assuming(ev->control.guard, change->object->leaves[change->leaf])
               : NULL;
}

/* An object that this path never made may hold anything, even values outside their types. */
static SmtTerm carried_term(SymEvaluator *ev, const SymChange *change, SmtTerm condition) {
    SmtTerm term = term_at(ev, change);
    if (change->kind == CHANGED_LEAF) {
        condition = smt_and(ev->smt, condition, change->object->guard);
    }
    return smt_ite(ev->smt, condition, term, smt_zero(ev->smt, term->sort));
}

static SmtTerm forget_term(SymEvaluator *ev, const SymChange *change) {
    if (change->kind == CHANGED_LEAF) {
        const LayoutLeaf *leaf = &change->object->layout->leaves.items[change->leaf];
        SmtTerm head = symbolic_array(ev->smt, leaf->name, leaf->type, leaf->sort.dimensions);
        sym_replace_leaf(ev, change->object, change->leaf, head);
        return head;
    }
    const Local *local = change->slot->local;
    const Type *type = change->slot->value.type;
    const char *name = !local ? "passes" : local->name ? local->name : "result";
    SmtTerm head = symbolic_variable(ev->smt, name, type);
    sym_write_slot(ev, change->slot, sym_scalar(type, head));
    return head;
}

static bool is_storage_pointer(const SymChange *change) {
    return change->kind == CHANGED_SLOT && change->slot->local &&
           change->slot->local->shape.location == LOCATION_STORAGE;
}

/* A storage pointer keeps its parts, and may then be at any of them and at any indices. */
static SymValue anywhere_in_parts(SymEvaluator *ev, SymValue pointer) {
    Smt *smt = ev->smt;
    SymValue result = sym_nothing(ev, pointer.type);
    for (size_t i = 0; i < pointer.targets.count; i++) {
        SymTarget target = pointer.targets.items[i];
        target.guard = smt_bool(smt, true);
        for (unsigned j = 0; j < target.part->dimensions; j++) {
            target.indices[j] = smt_variable(smt, "pointer", SMT_INT);
        }
        SymValue one = {
            pointer.type, NULL, {arena_copy(smt_arena(smt), &target, 1, sizeof target), 1}};
        SmtTerm chosen = i == 0 ? target.guard : smt_variable(smt, "pointer", SMT_BOOL);
        result = sym_choose(ev, pointer.type, chosen, one, result);
    }
    return result;
}

static void forget_reference(SymEvaluator *ev, const SymChange *change) {
    if (change->kind == CHANGED_ALIASES) {
        sym_forget_aliases(ev, change->object, change->part);
    } else {
        sym_write_slot(ev, change->slot,
                       is_storage_pointer(change) ? anywhere_in_parts(ev, change->old)
                                                  : sym_unknown(ev, change->old.type));
    }
}

/* In the list of changes, a storage pointer's `old` gathers the parts that it has pointed to. False
 * if there is no new one. */
static bool collect_parts(SymEvaluator *ev, SymChanges *changed) {
    bool grown = false;
    for (SymChange *change = changed->items; change < changed->items + changed->count; change++) {
        if (is_storage_pointer(change)) {
            size_t known = change->old.targets.count;
            SmtTerm either = smt_variable(ev->smt, "pointer", SMT_BOOL);
            change->old =
                sym_choose(ev, change->old.type, either, change->old, change->slot->value);
            grown = grown || change->old.targets.count > known;
        }
    }
    return grown;
}

static SmtTerm *copy_of_state(SymEvaluator *ev) {
    return arena_copy(smt_arena(ev->smt), ev->state.leaves, ev->state.layout->leaves.count,
                      sizeof(SmtTerm));
}

/* One pass, from any values of what is known to change. */
static void run_any_pass(SymEvaluator *ev, const Stmt *statement, const SymChanges *changed) {
    Smt *smt = ev->smt;
    SymControl *control = &ev->control;
    SymbolicCarried *carried = arena_allocate(smt_arena(smt), changed->count, sizeof *carried);
    SmtTerm *head_state = copy_of_state(ev);
    SymbolicLoop loop = {statement, smt_and(smt, control->alive, control->guard),
                         .carried.items = carried, .entry_state = copy_of_state(ev),
                         .head_state = head_state};
    sym_approximate(ev, "a loop that may make many passes", statement->at);
    for (size_t i = 0; i < changed->count; i++) {
        const SymChange *change = &changed->items[i];
        if (!term_at(ev, change)) {
            forget_reference(ev, change);
            continue;
        }
        SymbolicCarried *one = &carried[loop.carried.count++];
        one->entry = carried_term(ev, change, loop.reached);
        one->head = forget_term(ev, change);
        if (change->object == &ev->state) {
            head_state[change->leaf] = one->head;
        }
    }
    size_t index = ev->loops.count;
    vec_push(&ev->loops, loop);
    Checkpoint head = checkpoint(ev);
    run_pass(ev, statement);
    for (size_t i = 0; i < changed->count; i++) {
        if (term_at(ev, &changed->items[i])) {
            (carried++)->next = carried_term(ev, &changed->items[i], smt_bool(smt, true));
        }
    }
    loop.repeats = smt_and(smt, control->alive, control->guard);
    loop.next_state = copy_of_state(ev);
    loop.writes = (SymbolicSpan){head.writes, ev->writes.count};
    loop.relays = (SymbolicSpan){head.relays, ev->relays.count};
    loop.loops = (SymbolicSpan){head.loops, ev->loops.count};
    ev->loops.items[index] = loop;
    control->alive = smt_and(smt, control->alive, smt_not(smt, control->guard));
}

/* Forgetting more can make a pass change more, so the trials go on until it does not. */
static void cut(SymEvaluator *ev, const Stmt *statement, const Checkpoint *start) {
    SymChanges changed = {0};
    collect_changes(ev, start, &changed);
    bool grown = true;
    while (grown) {
        roll_back(ev, start);
        run_any_pass(ev, statement, &changed);
        grown = collect_changes(ev, start, &changed);
        grown = collect_parts(ev, &changed) || grown;
    }
    vec_free(&changed);
}

void sym_loop(SymEvaluator *ev, const Stmt *statement) {
    SymControl *control = &ev->control;
    SymControl outside = *control;
    control->broken = smt_bool(ev->smt, false);
    Checkpoint start = checkpoint(ev);
    if (!unroll(ev, statement)) {
        cut(ev, statement, &start);
    }
    control->guard = control->returned == outside.returned ? outside.guard : control->broken;
    control->broken = outside.broken;
    control->continued = outside.continued;
}
