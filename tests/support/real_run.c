#include "tests/support/real_run.h"

enum { MOST_CELLS = 600, LONGEST_PATH = 64 };

SmtTerm select_at(Smt *smt, SmtTerm array, const SmtTerm *indices) {
    return array->sort.dimensions ? select_at(smt, smt_select(smt, array, *indices), indices + 1)
                                  : array;
}

SmtTerm store_at(Smt *smt, SmtTerm array, const SmtTerm *indices, SmtTerm value) {
    if (array->sort.dimensions == 0) {
        return value;
    }
    SmtTerm element = store_at(smt, smt_select(smt, array, *indices), indices + 1, value);
    return smt_store(smt, array, *indices, element);
}

static SmtTerm index_of(Smt *smt, const Pool *pool, const Type *container, Word step) {
    const Type *type = container->kind == TYPE_MAPPING ? container->mapping.key : type_uint(256);
    if (type_is_value(type)) {
        return symbolic_index(smt, symbolic_constant(smt, type, step));
    }
    Packed text = pool_step_text(pool, step);
    mpz_t number;
    mpz_init(number);
    mpz_import(number, text.size, 1, 1, 0, 0, text.bytes);
    mpz_setbit(number, 8 * text.size);
    SmtTerm index = smt_number(smt, number);
    mpz_clear(number);
    return index;
}

/* False if the transaction cannot see the cell, or it has no leaf. */
static bool locate(Smt *smt, const Layout *layout, const Pool *pool, const Tx *tx, Cell cell,
                   RealCell *out) {
    const Variable *variable = cell_variable(pool, cell);
    Word steps[LONGEST_PATH];
    size_t count = 0;
    for (; cell_parent(pool, cell) != NO_CELL; cell = cell_parent(pool, cell)) {
        if (count == LONGEST_PATH) {
            return false;
        }
        steps[count++] = cell_step(pool, cell);
    }
    if (scope_is_keyed(variable->scope) &&
        (count == 0 || !word_equal(steps[--count], tx_who(tx)))) {
        return false;
    }
    const LayoutPart *part = &layout->roots.items[variable->index];
    while (count-- > 0 && !part->omitted) {
        bool is_field = part->type->kind == TYPE_STRUCT;
        if (!is_field) {
            out->indices[part->dimensions] = index_of(smt, pool, part->type, steps[count]);
        }
        part = &part->parts[is_field ? steps[count].limb[0] : 0];
    }
    out->leaf = part->leaf;
    return !part->omitted;
}

static void put(Smt *smt, const Layout *layout, const RealCell *cell, Word word, SmtTerm *state) {
    SmtTerm value = symbolic_constant(smt, layout->leaves.items[cell->leaf].type, word);
    state[cell->leaf] = store_at(smt, state[cell->leaf], cell->indices, value);
}

static bool read_state(Smt *smt, const Layout *layout, const Lockstep *lockstep, RealRun *out) {
    const Step *step = &lockstep->step;
    Changes cells = {0};
    store_contents(lockstep->view.stores[GLOBAL], &cells);
    if (step->component != GLOBAL) {
        store_contents(lockstep->view.stores[step->component], &cells);
    }
    size_t contents = cells.count;
    store_changes(lockstep->view.stores[step->component], step->before, &cells);
    SmtTerm *before = layout_initial_state(smt, layout, lockstep->view.contract);
    SmtTerm *after = layout_initial_state(smt, layout, lockstep->view.contract);
    bool few = cells.count <= MOST_CELLS;
    for (size_t i = 0; few && i < cells.count; i++) {
        const Change *change = &cells.items[i];
        RealCell cell = {0};
        if (locate(smt, layout, lockstep->pool, step->tx, change->cell, &cell)) {
            put(smt, layout, &cell, i < contents ? change->now : change->old, before);
            put(smt, layout, &cell, change->now, after);
            vec_push(&out->cells, cell);
        }
    }
    out->call.state = before;
    out->state = after;
    vec_free(&cells);
    return few;
}

static const SmtTerm *unpacked(Smt *smt, Locals locals, Packed packed) {
    const Layout *layout = layout_of_locals(smt, locals);
    SmtTerm *leaves = layout_zeros(smt, layout);
    for (size_t i = 0; i < locals.count; i++) {
        if (!layout_unpack(smt, &layout->roots.items[i], &packed, leaves)) {
            return NULL;
        }
    }
    return leaves;
}

static bool read_relays(Smt *smt, const Label *label, RealRun *out) {
    for (size_t i = 0; i < label->count; i++) {
        const Tx *tx = label->items[i].tx;
        bool keyed = scope_is_keyed(tx->function->scope);
        if (!keyed && label->items[i].to > 1) {
            continue; /* a relay to the engines is listed for each */
        }
        RealRelay relay = {tx->function,
                           keyed ? symbolic_constant(smt, type_uint(256), tx_who(tx)) : NULL,
                           unpacked(smt, tx->function->parameters, tx_arguments(tx))};
        if (!relay.arguments) {
            return false;
        }
        vec_push(&out->relays, relay);
    }
    return true;
}

bool real_run_read(Smt *smt, const Layout *layout, const Chain *chain, RealRun *out) {
    const Step *step = &chain->lockstep->step;
    const Function *function = step->tx->function;
    *out = (RealRun){.fault = step->outcome->fault, .at = step->outcome->at};
    out->call = (SymbolicCall){
        .function = function,
        .layout = layout,
        .arguments = unpacked(smt, function->parameters, tx_arguments(step->tx)),
        .sender = symbolic_constant(smt, type_address(), tx_sender(step->tx)),
        .scope = symbolic_constant(smt, type_uint(256), tx_who(step->tx)),
        .height = symbolic_constant(smt, type_uint(64), word_of(chain->height)),
        .shard_order = smt_int(smt, __builtin_ctz(chain->subject->engines)),
        .value = symbolic_constant(smt, type_uint(256), tx_value(step->tx)),
    };
    if (!out->fault) {
        out->results = unpacked(smt, function->results, packer_view(&step->outcome->returned));
    }
    return fault_status(out->fault) <= STATUS_REVERT && out->call.arguments &&
           (out->fault || out->results) && read_state(smt, layout, chain->lockstep, out) &&
           read_relays(smt, step->label, out);
}

void real_run_free(RealRun *run) {
    vec_free(&run->cells);
    vec_free(&run->relays);
}
