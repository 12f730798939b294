/* `block-assembly` for the search, which assembles blocks in its own way: over each transition, a
 * component keeps the relays that it had, gains those of the label, and loses only the one it ran.
 */
#include "checker/explore/search.h"
#include "checker/state/print.h"
#include "lang/store/census.h"

static void list_queue(const Space *space, Id id, Txs *out) {
    Queue queue = space_queue(space, id);
    for (size_t i = 0; i < queue.count; i++) {
        vec_push(out, tx_with_id(space->pool, queue.items[i].tx));
    }
}

static void list_waiting(const Space *space, const State *state, Component c, Txs *out) {
    out->count = 0;
    vec_reserve(out, 1);
    list_queue(space, state_part(space, state, c).due, out);
    list_queue(space, state_mempool(space, state, c), out);
}

static const Tx *first_missing(const Txs *wanted, const Txs *among) {
    Census present = {0};
    for (size_t i = 0; i < among->count; i++) {
        census_add(&present, among->items[i], 1);
    }
    size_t i = 0;
    while (i < wanted->count && census_count(&present, wanted->items[i]) > 0) {
        i++;
    }
    census_free(&present);
    return i < wanted->count ? wanted->items[i] : NULL;
}

/* Where equal relays merge, it cannot tell how many of each there should be. */
__attribute__((noinline)) static const Tx *unaccounted_at(Search *search, const State *source,
                                                          const State *target, Choice choice,
                                                          Component c) {
    const Step *step = &search->lockstep->step;
    Txs *owed = &search->owed;
    Txs *found = &search->outstanding;
    list_waiting(&search->space, source, c, owed);
    list_waiting(&search->space, target, c, found);
    for (size_t i = 0; i < step->label->count; i++) {
        if (step->label->items[i].to == c) {
            vec_push(owed, step->label->items[i].tx);
        }
    }
    if (c == choice.component && choice.place != NEXT_CALL) {
        vec_push(found, step->tx);
    }
    if (!reading_merges(search->subject->reading)) {
        return txs_difference(owed->items, owed->count, found->items, found->count);
    }
    const Tx *lost = first_missing(owed, found);
    return lost ? lost : first_missing(found, owed);
}

static bool is_receiver(const Label *label, Component c) {
    for (size_t i = 0; i < label->count; i++) {
        if (label->items[i].to == c) {
            return true;
        }
    }
    return false;
}

bool relays_are_conserved(Search *search, const Footing *footing, Choice choice,
                          const State *target) {
    const Space *space = &search->space;
    const State *source = graph_state(&search->graph, footing->source);
    const Label *label = search->lockstep->step.label;
    bool moves_relays = label->count > 0 || choice.place != NEXT_CALL;
    bool same_mempools = source->mempools == target->mempools;
    search->tally.checks[THEOREM_ASSEMBLY]++;
    search->tally.nontrivial[THEOREM_ASSEMBLY] += moves_relays || !same_mempools;
    for (Component c = GLOBAL, n = space->engines; c <= n; c++) {
        if (!moves_relays && same_mempools && source->parts[c] == target->parts[c]) {
            continue;
        }
        bool same_queues =
            (source->parts[c] == target->parts[c] ||
             state_part(space, source, c).due == state_part(space, target, c).due) &&
            (same_mempools || state_mempool(space, source, c) == state_mempool(space, target, c));
        if (same_queues && !(moves_relays && (c == choice.component || is_receiver(label, c)))) {
            continue;
        }
        const Tx *tx = unaccounted_at(search, source, target, choice, c);
        if (tx && !space->crowded && !search->budget.exhausted) {
            Text message = {0};
            print_component(c, &message);
            text_add(&message, ": the search loses or repeats ");
            print_tx(&search->subject->addresses, tx, &message);
            search_refute(search, footing, &choice, 1, THEOREM_ASSEMBLY, text_string(&message));
            text_free(&message);
            return false;
        }
    }
    return true;
}
