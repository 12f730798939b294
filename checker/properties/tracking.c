/* The incremental upkeep of aggregates. */
#include "checker/properties/tracking.h"

/* A cell that the last transaction changed. */
typedef struct {
    const Variable *variable;
    Word key;     /* the first step below the variable, if there is one: an owner or a key */
    Cell census;  /* where its owner's cells are counted, or NO_CELL */
    int32_t held; /* 1 if it left its default, and -1 if it returned to it */
} Touch;

typedef struct {
    Cell cell;
    int32_t change;
} Recount;

/* A relay sent, or run. Runs are cancelled against sendings only when the list is needed. */
typedef struct {
    const Tx *tx;
    bool sent;
} Movement;

struct Tracking {
    Evaluator *evaluator;
    uint64_t turn;
    uint64_t *variable_turns, *function_turns; /* when each last changed, by index */
    bool *watched;                             /* by Function.index: pending() reads it */
    bool height_changed;
    Changes changes;
    VEC(Touch) touches;

    /* How many cells each owner holds, under its cell of its scope's first variable. */
    const Variable **registers; /* by Variable.index; NULL where no aggregate needs it */
    VEC(int32_t) census;        /* by Cell */

    VEC(Movement) movements;
    size_t movements_limit;
    VEC(uint32_t) runs; /* by Tx.id; all zero between uses */
    Txs outstanding;

    Ledger *saved_ledgers; /* NULL until the first save */
    VEC(Movement) saved_movements;
    uint64_t saved_height;
    VEC(Recount) recounts; /* since the save */
};

enum { FEW_MOVEMENTS = 1024 };

static void cancel_movements(Tracking *tracking) {
    size_t kept = 0;
    for (size_t i = 0; i < tracking->movements.count; i++) {
        Movement movement = tracking->movements.items[i];
        while (tracking->runs.count <= movement.tx->id) {
            vec_push(&tracking->runs, 0);
        }
        tracking->runs.items[movement.tx->id] += !movement.sent;
    }
    for (size_t i = 0; i < tracking->movements.count; i++) {
        Movement movement = tracking->movements.items[i];
        uint32_t *runs = &tracking->runs.items[movement.tx->id];
        if (movement.sent && *runs) {
            --*runs;
        } else if (movement.sent) {
            tracking->movements.items[kept++] = movement;
        }
    }
    tracking->movements.count = kept;
    tracking->movements_limit = 2 * kept + FEW_MOVEMENTS;
}

static Outstanding list_outstanding(void *source) {
    Tracking *tracking = source;
    cancel_movements(tracking);
    tracking->outstanding.count = 0;
    for (size_t i = 0; i < tracking->movements.count; i++) {
        vec_push(&tracking->outstanding, tracking->movements.items[i].tx);
    }
    return (Outstanding){tracking->outstanding.items, tracking->outstanding.count};
}

static void note_movement(Tracking *tracking, const Tx *tx, bool sent) {
    if (tracking->watched[tx->function->index]) {
        tracking->function_turns[tx->function->index] = tracking->turn;
        vec_push(&tracking->movements, (Movement){tx, sent});
        if (tracking->movements.count > tracking->movements_limit) {
            cancel_movements(tracking);
        }
    }
}

static Touch touch_of(Tracking *tracking, const Change *change) {
    Pool *pool = tracking->evaluator->view.pool;
    Touch touch = {.variable = cell_variable(pool, change->cell)};
    Cell top = change->cell;
    Cell root = cell_of_variable(touch.variable);
    if (top == root) {
        return touch;
    }
    while (cell_parent(pool, top) != root) {
        top = cell_parent(pool, top);
    }
    touch.key = cell_step(pool, top);
    const Variable *first = tracking->registers[touch.variable->index];
    if (first) {
        Word usual = cell_default(pool, change->cell);
        touch.held = word_equal(change->old, usual) - word_equal(change->now, usual);
        touch.census =
            first == touch.variable ? top : cell_child(pool, cell_of_variable(first), &touch.key);
        while (tracking->census.count <= touch.census) {
            vec_push(&tracking->census, 0);
        }
    }
    return touch;
}

static void choose_registers(Tracking *tracking, const Aggregate *aggregate) {
    const Contract *contract = tracking->evaluator->properties->contract;
    const Variable *first = NULL;
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (scope_equal(contract->variables.items[i]->scope, aggregate->scope)) {
            first = first ? first : contract->variables.items[i];
            tracking->registers[i] = first;
        }
    }
}

static void take_census(Tracking *tracking) {
    const StateView *view = &tracking->evaluator->view;
    for (Component engine = 1; engine <= view->engines; engine++) {
        tracking->changes.count = 0;
        store_contents(view->stores[engine], &tracking->changes);
        for (size_t i = 0; i < tracking->changes.count; i++) {
            Touch touch = touch_of(tracking, &tracking->changes.items[i]);
            if (touch.census != NO_CELL) {
                tracking->census.items[touch.census]++;
            }
        }
    }
}

Tracking *tracking_create(const Properties *properties, const Chain *chain, Evaluator **evaluator) {
    const Contract *contract = properties->contract;
    const StateView *view = &chain->lockstep->view;
    Tracking *tracking = allocate(1, sizeof *tracking);
    tracking->variable_turns = allocate(contract->variables.count, sizeof(uint64_t));
    tracking->function_turns = allocate(contract->functions.count, sizeof(uint64_t));
    tracking->watched = allocate(contract->functions.count, sizeof(bool));
    tracking->registers = allocate(contract->variables.count, sizeof(Variable *));
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        const Function *function = properties->aggregates.items[i]->function;
        if (function) {
            tracking->watched[function->index] = true;
        }
    }
    for (Component i = 0; i <= view->engines; i++) {
        for (size_t j = 0; j < chain->pending[i].count; j++) {
            note_movement(tracking, chain->pending[i].items[j].tx, true);
        }
    }
    *evaluator = tracking->evaluator =
        evaluator_create(properties, view, &chain->subject->addresses, list_outstanding(tracking));
    tracking->evaluator->relays = list_outstanding;
    tracking->evaluator->relay_source = tracking;
    bool ranges_over_keys = false;
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        const Aggregate *aggregate = properties->aggregates.items[i];
        if (!aggregate->function && !aggregate->initial && scope_is_keyed(aggregate->scope)) {
            choose_registers(tracking, aggregate);
            ranges_over_keys = true;
        }
    }
    if (ranges_over_keys) {
        take_census(tracking);
    }
    return tracking;
}

void tracking_destroy(Tracking *tracking) {
    if (tracking->saved_ledgers) {
        ledgers_destroy(tracking->evaluator, tracking->saved_ledgers);
    }
    evaluator_destroy(tracking->evaluator);
    free(tracking->variable_turns);
    free(tracking->function_turns);
    free(tracking->watched);
    free((void *)tracking->registers);
    vec_free(&tracking->changes);
    vec_free(&tracking->touches);
    vec_free(&tracking->census);
    vec_free(&tracking->movements);
    vec_free(&tracking->runs);
    vec_free(&tracking->outstanding);
    vec_free(&tracking->saved_movements);
    vec_free(&tracking->recounts);
    free(tracking);
}

/* Replaces an owner's contribution. `before` and `after` are how many cells it holds. */
static void repost(Tracking *tracking, const Item *item, int32_t before, int32_t after) {
    Evaluator *evaluator = tracking->evaluator;
    for (int pass = 0; pass < 2; pass++) {
        bool now = pass == 1;
        evaluator->undone = now ? NULL : &tracking->changes;
        const Exact *contribution = item_contribution(evaluator, item);
        if ((!contribution || !exact_is_zero(contribution)) &&
            ((now ? after : before) > 0 || item_is_permanent(evaluator, item))) {
            ledger_post(&evaluator->ledgers[item->aggregate->id], contribution, now);
        }
    }
}

static int32_t cells_held(Tracking *tracking, const Aggregate *aggregate, const Word *key) {
    const Contract *contract = tracking->evaluator->properties->contract;
    const Variable *const *first = contract->variables.items;
    while (!scope_equal((*first)->scope, aggregate->scope)) {
        first++;
    }
    Cell cell = cell_find_child(tracking->evaluator->view.pool, cell_of_variable(*first), key);
    return cell != NO_CELL && cell < tracking->census.count ? tracking->census.items[cell] : 0;
}

static bool concerns(const Aggregate *aggregate, const Touch *touch) {
    return scope_equal(touch->variable->scope, aggregate->scope) ||
           aggregate->reach[touch->variable->index] == REACH_KEY;
}

/* The touches are ordered by key, so each owner's are together. */
static void follow_keys(Tracking *tracking, const Aggregate *aggregate) {
    const Touch *end = tracking->touches.items + tracking->touches.count;
    for (const Touch *touch = tracking->touches.items; touch < end;) {
        const Word *key = &touch->key;
        bool concerned = false;
        Cell census = NO_CELL;
        int32_t gained = 0;
        for (; touch < end && word_equal(touch->key, *key); touch++) {
            concerned |= concerns(aggregate, touch);
            if (scope_equal(touch->variable->scope, aggregate->scope)) {
                census = touch->census;
                gained += touch->held;
            }
        }
        if (concerned) {
            int32_t held = census != NO_CELL ? tracking->census.items[census]
                                             : cells_held(tracking, aggregate, key);
            Item item = item_of_owner(tracking->evaluator, aggregate, *key);
            repost(tracking, &item, held - gained, held);
        }
    }
}

static void follow_relay(Tracking *tracking, const Aggregate *aggregate, const Tx *tx, bool sent) {
    if (tx->function == aggregate->function) {
        Item item = item_of_relay(aggregate, tx);
        ledger_post(&tracking->evaluator->ledgers[aggregate->id],
                    item_contribution(tracking->evaluator, &item), sent);
    }
}

static void follow_aggregate(Tracking *tracking, const Aggregate *aggregate,
                             const Transaction *transaction) {
    Evaluator *evaluator = tracking->evaluator;
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    const Step *step = transaction->step;
    bool owner_wrote = false;
    for (size_t i = 0; i < tracking->touches.count; i++) {
        Reach reach = aggregate->reach[tracking->touches.items[i].variable->index];
        ledger->stale |= reach == REACH_ALL;
        owner_wrote |= reach == REACH_OWNER;
    }
    if (!ledger->stale && aggregate->inputs.count) {
        ledger_review(evaluator, aggregate);
    }
    if (ledger->stale) {
        return;
    }
    if (aggregate->function) {
        if (tracking->function_turns[aggregate->function->index] != tracking->turn) {
            return;
        }
        if (transaction->relay) {
            follow_relay(tracking, aggregate, step->tx, false);
        }
        for (size_t i = 0; i < step->received->count; i++) {
            follow_relay(tracking, aggregate, step->received->items[i].tx, true);
        }
    } else if (scope_is_keyed(aggregate->scope)) {
        follow_keys(tracking, aggregate);
    } else if (owner_wrote) {
        Item item = item_of_owner(evaluator, aggregate, word_of(step->component));
        repost(tracking, &item, 0, 0);
    }
}

static int by_key(const void *a, const void *b) {
    return word_compare(((const Touch *)a)->key, ((const Touch *)b)->key, false);
}

static void note_writes(Tracking *tracking, const Step *step) {
    tracking->changes.count = tracking->touches.count = 0;
    tracking->evaluator->undone_in = step->component;
    store_changes(tracking->evaluator->view.stores[step->component], step->before,
                  &tracking->changes);
    bool ordered = true;
    for (size_t i = 0; i < tracking->changes.count; i++) {
        Touch touch = touch_of(tracking, &tracking->changes.items[i]);
        tracking->variable_turns[touch.variable->index] = tracking->turn;
        if (touch.held) {
            tracking->census.items[touch.census] += touch.held;
        }
        if (touch.held && tracking->saved_ledgers) {
            vec_push(&tracking->recounts, (Recount){touch.census, touch.held});
        }
        ordered &= i == 0 || word_equal(tracking->touches.items[0].key, touch.key);
        vec_push(&tracking->touches, touch);
    }
    if (!ordered) {
        qsort(tracking->touches.items, tracking->touches.count, sizeof(Touch), by_key);
    }
}

void tracking_follow(Tracking *tracking, const Chain *chain, const Transaction *transaction) {
    Evaluator *evaluator = tracking->evaluator;
    const Step *step = transaction->step;
    tracking->turn++;
    tracking->height_changed = evaluator->height != chain->height;
    evaluator->height = chain->height;
    note_writes(tracking, step);
    if (transaction->relay) {
        note_movement(tracking, step->tx, false);
    }
    for (size_t i = 0; i < step->received->count; i++) {
        note_movement(tracking, step->received->items[i].tx, true);
    }
    /* Inner aggregates come first, so an outer one's inputs are up to date when it reads them. */
    for (size_t i = 0; i < evaluator->properties->aggregates.count; i++) {
        const Aggregate *aggregate = evaluator->properties->aggregates.items[i];
        bool idle =
            aggregate->inputs.count == 0 && tracking->touches.count == 0 && !aggregate->function;
        if (!aggregate->initial && !idle) {
            follow_aggregate(tracking, aggregate, transaction);
        }
    }
}

bool tracking_affects(const Tracking *tracking, const Property *property) {
    bool affects = property->reads_height && tracking->height_changed;
    for (size_t i = 0; i < property->variables.count; i++) {
        affects |= tracking->variable_turns[property->variables.items[i]->index] == tracking->turn;
    }
    for (size_t i = 0; i < property->pending.count; i++) {
        affects |= tracking->function_turns[property->pending.items[i]->index] == tracking->turn;
    }
    return affects;
}

void tracking_save(Tracking *tracking) {
    Evaluator *evaluator = tracking->evaluator;
    if (!tracking->saved_ledgers) {
        tracking->saved_ledgers = ledgers_create(evaluator->properties, evaluator->view.engines);
    }
    ledgers_copy(evaluator, tracking->saved_ledgers, evaluator->ledgers);
    cancel_movements(tracking);
    tracking->saved_movements.count = tracking->recounts.count = 0;
    for (size_t i = 0; i < tracking->movements.count; i++) {
        vec_push(&tracking->saved_movements, tracking->movements.items[i]);
    }
    tracking->saved_height = evaluator->height;
}

void tracking_rewind(Tracking *tracking) {
    ledgers_copy(tracking->evaluator, tracking->evaluator->ledgers, tracking->saved_ledgers);
    tracking->movements.count = 0;
    for (size_t i = 0; i < tracking->saved_movements.count; i++) {
        vec_push(&tracking->movements, tracking->saved_movements.items[i]);
    }
    for (size_t i = 0; i < tracking->recounts.count; i++) {
        tracking->census.items[tracking->recounts.items[i].cell] -=
            tracking->recounts.items[i].change;
    }
    tracking->recounts.count = 0;
    tracking->evaluator->height = tracking->saved_height;
}
