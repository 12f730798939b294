#include "tests/support/same_run.h"

#include "checker/symbolic/smt_print.h"

enum { MOST_PASSES = 600 };

typedef struct {
    Smt *smt;
    const SymbolicOutcome *outcome;
    const RealRun *real;
    Assignments values;
    SmtSubstitution substitution;
    SmtTerm effects;   /* that the writes and relays so far are the real ones */
    SmtTerm relays;    /* how many were sent */
    SmtTerm *replayed; /* the state, by the writes; NULL for a leaf that had a bulk write */
    VEC(RealCell) written;
    size_t passes;
} Comparison;

static SmtTerm given(Comparison *c, SmtTerm term) {
    return smt_substitute(c->smt, &c->substitution, term);
}

static void bind_all(Comparison *c) {
    smt_substitution_free(&c->substitution);
    for (size_t i = c->values.count; i-- > 0;) {
        const Assignment *latest = &c->values.items[i];
        if (given(c, latest->variable) == latest->variable) {
            smt_bind(&c->substitution, latest->variable, latest->value);
        }
    }
}

/* What is over-approximated inside a loop may be something else in each pass. */
static void renew_unknowns(Comparison *c, const SymbolicLoop *loop) {
    SmtTerms terms = {0};
    vec_push(&terms, loop->repeats);
    for (size_t i = 0; i < loop->carried.count; i++) {
        vec_push(&terms, loop->carried.items[i].next);
    }
    SmtTerms symbols = {0};
    smt_symbols(terms.items, terms.count, &symbols);
    for (size_t i = 0; i < symbols.count; i++) {
        SmtTerm old = symbols.items[i];
        if (old->kind == SMT_VARIABLE && given(c, old) == old) {
            SmtTerm fresh = smt_ranged_variable(c->smt, "", old->sort, old->least, old->greatest);
            vec_push(&c->values, (Assignment){old, fresh});
        }
    }
    vec_free(&terms);
    vec_free(&symbols);
    bind_all(c);
}

static SmtTerm same_part(Comparison *c, const LayoutPart *part, const SmtTerm *actual,
                         const SmtTerm *real, SmtTerm *indices) {
    Smt *smt = c->smt;
    const Type *type = part->type;
    SmtTerm same = smt_bool(smt, true);
    size_t count = type_is_value(type) || type_is_dynamic(type) ? 0 : type_part_count(type);
    if (type_is_value(type) || type_is_dynamic(type)) {
        SmtTerm wanted = select_at(smt, real[part->leaf], indices);
        same = smt_equal(smt, given(c, select_at(smt, actual[part->leaf], indices)), wanted);
        count = type_is_dynamic(type) ? mpz_get_ui(wanted->number) : 0;
    }
    for (size_t i = 0; i < count; i++) {
        bool is_field = type->kind == TYPE_STRUCT;
        if (!is_field) {
            indices[part->dimensions] = smt_int(smt, (int64_t)i);
        }
        same =
            smt_and(smt, same, same_part(c, &part->parts[is_field ? i : 0], actual, real, indices));
    }
    return same;
}

static SmtTerm same_values(Comparison *c, Locals locals, const SmtTerm *actual,
                           const SmtTerm *real) {
    const Layout *layout = layout_of_locals(c->smt, locals);
    SmtTerm same = smt_bool(c->smt, true);
    SmtTerm indices[MAX_DIMENSIONS] = {0};
    for (size_t i = 0; i < locals.count; i++) {
        same = smt_and(c->smt, same, same_part(c, &layout->roots.items[i], actual, real, indices));
    }
    return same;
}

static void send_relay(Comparison *c, const SymbolicRelay *relay) {
    Smt *smt = c->smt;
    const Function *function = relay->statement->relay.call.function;
    SmtTerm guard = given(c, relay->guard);
    SmtTerm found = smt_bool(smt, false);
    for (size_t i = 0; !smt_is_false(guard) && i < c->real->relays.count; i++) {
        const RealRelay *real = &c->real->relays.items[i];
        SmtTerm same = smt_equal(smt, c->relays, smt_int(smt, (int64_t)i));
        if (real->function != function || smt_is_false(same)) {
            continue;
        }
        if (real->target) {
            same = smt_and(smt, same, smt_equal(smt, given(c, relay->target), real->target));
        }
        same = smt_and(smt, same,
                       same_values(c, function->parameters, relay->arguments, real->arguments));
        found = smt_or(smt, found, same);
    }
    c->effects = smt_and(smt, c->effects, smt_implies(smt, guard, found));
    c->relays = smt_add(smt, c->relays, symbolic_index(smt, guard));
}

static void replay_write(Comparison *c, const SymbolicWrite *write) {
    Smt *smt = c->smt;
    SmtTerm guard = given(c, write->guard);
    SmtTerm *leaf = &c->replayed[write->leaf];
    if (smt_is_false(guard)) {
        return;
    }
    if (write->bulk) {
        *leaf = NULL;
        return;
    }
    RealCell cell = {.leaf = write->leaf};
    for (unsigned i = 0; i < c->real->state[write->leaf]->sort.dimensions; i++) {
        cell.indices[i] = given(c, write->indices[i]);
    }
    vec_push(&c->written, cell);
    if (*leaf) {
        SmtTerm old = select_at(smt, *leaf, cell.indices);
        SmtTerm same = smt_equal(smt, old, given(c, write->old_value));
        c->effects = smt_and(smt, c->effects, smt_implies(smt, guard, same));
        SmtTerm now = smt_ite(smt, guard, given(c, write->new_value), old);
        *leaf = store_at(smt, *leaf, cell.indices, now);
    }
}

static void replay(Comparison *c, SymbolicSpan writes, SymbolicSpan relays) {
    for (size_t i = writes.first; !c->real->fault && i < writes.end; i++) {
        replay_write(c, &c->outcome->writes.items[i]);
    }
    for (size_t i = relays.first; !c->real->fault && i < relays.end; i++) {
        send_relay(c, &c->outcome->relays.items[i]);
    }
}

static bool run_spans(Comparison *c, SymbolicSpan writes, SymbolicSpan relays, SymbolicSpan loops);

/* Leaves the heads bound as they are in the last pass. */
static bool run_loop(Comparison *c, const SymbolicLoop *loop) {
    size_t first = c->values.count;
    for (size_t i = 0; i < loop->carried.count; i++) {
        const SymbolicCarried *carried = &loop->carried.items[i];
        vec_push(&c->values, (Assignment){carried->head, given(c, carried->entry)});
    }
    while (c->passes++ < MOST_PASSES) {
        bind_all(c);
        renew_unknowns(c, loop);
        if (!run_spans(c, loop->writes, loop->relays, loop->loops)) {
            return false;
        }
        SmtTerm repeats = given(c, loop->repeats);
        if (!smt_is_true(repeats)) {
            return smt_is_false(repeats);
        }
        for (size_t i = 0; i < loop->carried.count; i++) {
            c->values.items[first + i].value = given(c, loop->carried.items[i].next);
        }
        c->values.count = first + loop->carried.count;
    }
    return false;
}

static bool run_spans(Comparison *c, SymbolicSpan writes, SymbolicSpan relays, SymbolicSpan loops) {
    while (loops.first < loops.end) {
        const SymbolicLoop *loop = &c->outcome->loops.items[loops.first];
        replay(c, (SymbolicSpan){writes.first, loop->writes.first},
               (SymbolicSpan){relays.first, loop->relays.first});
        if (!run_loop(c, loop)) {
            return false;
        }
        writes.first = loop->writes.end;
        relays.first = loop->relays.end;
        loops.first = loop->loops.end;
    }
    replay(c, writes, relays);
    return true;
}

static SmtTerm same_cell(Comparison *c, const RealCell *cell, bool by_writes) {
    Smt *smt = c->smt;
    SmtTerm real = select_at(smt, c->real->state[cell->leaf], cell->indices);
    SmtTerm actual = given(c, select_at(smt, c->outcome->state[cell->leaf], cell->indices));
    SmtTerm same = smt_equal(smt, actual, real);
    if (by_writes && c->replayed[cell->leaf]) {
        actual = select_at(smt, c->replayed[cell->leaf], cell->indices);
        same = smt_and(smt, same, smt_equal(smt, actual, real));
    }
    return same;
}

/* At each cell that either side wrote, just past each real one, and at the start of every leaf. */
static SmtTerm same_state(Comparison *c, bool by_writes) {
    Smt *smt = c->smt;
    for (unsigned i = 0; i < c->real->call.layout->leaves.count; i++) {
        RealCell cell = {.leaf = i};
        for (unsigned j = 0; j < MAX_DIMENSIONS; j++) {
            cell.indices[j] = smt_int(smt, 0);
        }
        vec_push(&c->written, cell);
    }
    for (size_t i = 0; i < c->real->cells.count; i++) {
        RealCell cell = c->real->cells.items[i];
        unsigned dimensions = c->real->state[cell.leaf]->sort.dimensions;
        vec_push(&c->written, cell);
        if (dimensions) {
            SmtTerm *last = &cell.indices[dimensions - 1];
            *last = smt_add(smt, *last, smt_int(smt, 1));
            vec_push(&c->written, cell);
        }
    }
    SmtTerm same = smt_bool(smt, true);
    for (size_t i = 0; i < c->written.count; i++) {
        same = smt_and(smt, same, same_cell(c, &c->written.items[i], by_writes));
    }
    return same;
}

static SmtTerm same_ending(Comparison *c, bool with_effects) {
    Smt *smt = c->smt;
    const RealRun *real = c->real;
    SmtTerm found = smt_bool(smt, !real->fault);
    SmtTerm same = smt_equal(smt, given(c, c->outcome->commits), found);
    for (size_t i = 0; i < c->outcome->faults.count; i++) {
        const SymbolicFault *fault = &c->outcome->faults.items[i];
        SmtTerm condition = given(c, fault->condition);
        if (fault->fault == real->fault && fault->at == real->at) {
            found = smt_or(smt, found, condition);
        } else {
            same = smt_and(smt, same, smt_not(smt, condition));
        }
    }
    if (real->fault) {
        return smt_and(smt, same, found);
    }
    if (with_effects) {
        same = smt_and(smt, same, c->effects);
        same = smt_and(smt, same,
                       smt_equal(smt, c->relays, smt_int(smt, (int64_t)real->relays.count)));
    }
    same = smt_and(smt, same, same_state(c, with_effects));
    return smt_and(
        smt, same,
        same_values(c, real->call.function->results, c->outcome->results, real->results));
}

SmtTerm same_run_given(Smt *smt, const SymbolicOutcome *outcome, const RealRun *real,
                       const Assignments *inputs) {
    Comparison c = {smt, outcome, real, .effects = smt_bool(smt, true), .relays = smt_int(smt, 0)};
    c.replayed = arena_copy(smt_arena(smt), real->call.state, real->call.layout->leaves.count,
                            sizeof(SmtTerm));
    for (size_t i = 0; inputs && i < inputs->count; i++) {
        vec_push(&c.values, inputs->items[i]);
    }
    bind_all(&c);
    bool with_effects = inputs || outcome->loops.count == 0;
    bool ended = !with_effects || run_spans(&c, (SymbolicSpan){0, outcome->writes.count},
                                            (SymbolicSpan){0, outcome->relays.count},
                                            (SymbolicSpan){0, outcome->loops.count});
    SmtTerm unmodelled = given(&c, outcome->unmodelled);
    SmtTerm same = ended && !smt_is_true(unmodelled)
                       ? smt_or(smt, unmodelled, same_ending(&c, with_effects))
                       : NULL;
    smt_substitution_free(&c.substitution);
    vec_free(&c.values);
    vec_free(&c.written);
    return same;
}

SmtTerm same_run(Smt *smt, const SymbolicOutcome *outcome, const RealRun *real) {
    SmtTerm same = same_run_given(smt, outcome, real, NULL);
    return same ? same : smt_bool(smt, true);
}
