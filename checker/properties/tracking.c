/* Follows what each transaction changed, and finds whose contributions that concerns. */
#include "checker/properties/tracking.h"

#include "checker/properties/holdings.h"
#include "checker/properties/ledger.h"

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
    bool touched; /* some ledger may have been, by the last transaction */
    Holdings *holdings;
    Words path; /* the steps to a changed cell, last first */

    VEC(Movement) movements;
    size_t movements_limit;
    VEC(uint32_t) runs; /* by Tx.id; all zero between uses */
    Txs outstanding;

    Ledger *saved_ledgers; /* NULL until the first save */
    VEC(Movement) saved_movements;
    uint64_t saved_height;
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

Tracking *tracking_create(const Properties *properties, const Chain *chain, Evaluator **evaluator) {
    const Contract *contract = properties->contract;
    const StateView *view = &chain->lockstep->view;
    Tracking *tracking = allocate(1, sizeof *tracking);
    tracking->variable_turns = allocate(contract->variables.count, sizeof(uint64_t));
    tracking->function_turns = allocate(contract->functions.count, sizeof(uint64_t));
    tracking->watched = allocate(contract->functions.count, sizeof(bool));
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
    tracking->evaluator->ledgers = ledgers_create(properties, view->engines);
    tracking->evaluator->holdings = tracking->holdings = holdings_create(properties, view);
    return tracking;
}

void tracking_destroy(Tracking *tracking) {
    if (tracking->saved_ledgers) {
        ledgers_destroy(tracking->evaluator, tracking->saved_ledgers);
    }
    ledgers_destroy(tracking->evaluator, tracking->evaluator->ledgers);
    evaluator_destroy(tracking->evaluator);
    holdings_destroy(tracking->holdings);
    free(tracking->variable_turns);
    free(tracking->function_turns);
    free(tracking->watched);
    vec_free(&tracking->path);
    vec_free(&tracking->movements);
    vec_free(&tracking->runs);
    vec_free(&tracking->outstanding);
    vec_free(&tracking->saved_movements);
    free(tracking);
}

static void touch(Ledger *ledger, Word key) {
    Words *touched = &ledger->touched;
    if (touched->count == 0 || !word_equal(touched->items[touched->count - 1], key)) {
        vec_push(touched, key);
    }
}

static void touch_by(const Access *access, const Words *path, const Change *change,
                     Ledger *ledger) {
    size_t depth = access->steps.count;
    for (size_t i = 0; i < depth && i < path->count; i++) {
        int step = access->steps.items[i];
        if (step != ANY_STEP && path->items[path->count - 1 - i].limb[0] != (uint64_t)step) {
            return;
        }
    }
    if (!access->by_item || path->count < depth) {
        ledger->all_touched = true;
    } else if (path->count > depth) {
        touch(ledger, path->items[path->count - 1 - depth]);
    } else {
        /* The length of an array that the items index: some have come into bounds, or left. */
        uint64_t old = change->old.limb[0];
        uint64_t now = change->now.limb[0];
        for (uint64_t index = old < now ? old : now; index < old || index < now; index++) {
            touch(ledger, word_of(index));
        }
    }
}

static void find_path(Tracking *tracking, const Variable *variable, Cell cell) {
    const Pool *pool = tracking->evaluator->view.pool;
    tracking->path.count = 0;
    for (; cell != cell_of_variable(variable); cell = cell_parent(pool, cell)) {
        vec_push(&tracking->path, cell_step(pool, cell));
    }
    if (variable->scope.kind == SCOPE_ENGINE) {
        vec_push(&tracking->path, word_of(tracking->evaluator->step->component));
    }
}

static void note_change(Tracking *tracking, const Change *change) {
    Evaluator *evaluator = tracking->evaluator;
    const Variable *variable = cell_variable(evaluator->view.pool, change->cell);
    tracking->variable_turns[variable->index] = tracking->turn;
    bool found = false;
    for (size_t i = 0; i < evaluator->properties->aggregates.count; i++) {
        const Aggregate *aggregate = evaluator->properties->aggregates.items[i];
        if (aggregate->summed == variable) {
            ledger_add_change(evaluator, aggregate, change);
        }
        const Access *access = aggregate->kept ? aggregate->accesses[variable->index] : NULL;
        if (access && !found) {
            find_path(tracking, variable, change->cell);
            found = tracking->touched = true;
        }
        for (; access; access = access->next) {
            touch_by(access, &tracking->path, change, &evaluator->ledgers[i]);
        }
    }
}

static void forget_touches(Evaluator *evaluator) {
    for (size_t i = 0; i < evaluator->properties->aggregates.count; i++) {
        evaluator->ledgers[i].touched.count = 0;
        evaluator->ledgers[i].all_touched = false;
    }
}

void tracking_follow(Tracking *tracking, const Chain *chain, const Transaction *transaction) {
    Evaluator *evaluator = tracking->evaluator;
    const Properties *properties = evaluator->properties;
    const Step *step = transaction->step;
    tracking->turn++;
    tracking->height_changed = evaluator->height != chain->height;
    evaluator->height = chain->height;
    evaluator_set_step(evaluator, step, transaction->relay != NULL,
                       properties->reads_initiator ? transaction_initiator(transaction)
                                                   : word_of(0));
    holdings_follow(tracking->holdings, &evaluator->changes);
    if (tracking->touched) {
        forget_touches(evaluator);
        tracking->touched = false;
    }
    for (size_t i = 0; i < evaluator->changes.count; i++) {
        note_change(tracking, &evaluator->changes.items[i]);
    }
    if (transaction->relay) {
        note_movement(tracking, step->tx, false);
    }
    for (size_t i = 0; i < step->received->count; i++) {
        note_movement(tracking, step->received->items[i].tx, true);
    }
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        const Aggregate *aggregate = properties->aggregates.items[i];
        Ledger *ledger = &evaluator->ledgers[i];
        if (aggregate->inputs_by_engine && evaluator->changes.count) {
            inputs_note_writer(ledger, step->component, evaluator->view.engines);
        }
        bool moved = aggregate->function &&
                     tracking->function_turns[aggregate->function->index] == tracking->turn;
        if (aggregate->kept && (moved || ledger->touched.count || ledger->all_touched)) {
            ledger_follow(evaluator, aggregate);
        }
    }
}

bool tracking_affects(const Tracking *tracking, const Property *property) {
    for (size_t i = 0; i < property->variables.count; i++) {
        if (tracking->variable_turns[property->variables.items[i]->index] == tracking->turn) {
            return true;
        }
    }
    for (size_t i = 0; i < property->pending.count; i++) {
        if (tracking->function_turns[property->pending.items[i]->index] == tracking->turn) {
            return true;
        }
    }
    return property->reads_height && tracking->height_changed;
}

/* So that each run from the saved point need not add them up for itself. */
static void refresh_stale_ledgers(Evaluator *evaluator) {
    evaluator->step = NULL;
    evaluator->changes.count = 0;
    evaluator->incremental = true;
    evaluator->turn++;
    forget_touches(evaluator);
    for (size_t i = 0; i < evaluator->properties->aggregates.count; i++) {
        const Aggregate *aggregate = evaluator->properties->aggregates.items[i];
        if (aggregate->kept && evaluator->ledgers[i].stale) {
            ledger_refresh(evaluator, aggregate);
        }
    }
}

void tracking_save(Tracking *tracking) {
    Evaluator *evaluator = tracking->evaluator;
    holdings_save(tracking->holdings);
    refresh_stale_ledgers(evaluator);
    if (!tracking->saved_ledgers) {
        tracking->saved_ledgers = ledgers_create(evaluator->properties, evaluator->view.engines);
    }
    ledgers_copy(evaluator, tracking->saved_ledgers, evaluator->ledgers);
    cancel_movements(tracking);
    tracking->saved_movements.count = 0;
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
    holdings_rewind(tracking->holdings);
    tracking->evaluator->height = tracking->saved_height;
}
