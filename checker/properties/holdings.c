#include "checker/properties/holdings.h"

#include "checker/properties/term.h"

enum { KEYED_SCOPES = 33 }; /* address, and each width of key */

/* A transaction runs at one owner, so it changes at most one count. */
typedef struct {
    Cell cell;
    int32_t gained;
} Gain;

/* An owner's count is under its cell of its scope's first variable. */
struct Holdings {
    Pool *pool;
    const Variable *firsts[KEYED_SCOPES]; /* NULL for a scope that is not counted */
    bool needed;                          /* some scope is counted */
    VEC(int32_t) counts;                  /* by Cell */
    Gain last;
    Word last_owner;
    bool saved;
    VEC(Gain) gains; /* since the save */
};

static Gain count_change(Holdings *holdings, const Change *change) {
    Pool *pool = holdings->pool;
    const Variable *variable = cell_variable(pool, change->cell);
    const Variable *first =
        scope_is_keyed(variable->scope) ? holdings->firsts[variable->scope.key_bits / 8] : NULL;
    if (!first) {
        return (Gain){0};
    }
    Cell top = change->cell;
    while (cell_parent(pool, top) != cell_of_variable(variable)) {
        top = cell_parent(pool, top);
    }
    holdings->last_owner = cell_step(pool, top);
    Word usual = cell_default(pool, change->cell);
    Gain gain = {
        first == variable ? top : cell_child(pool, cell_of_variable(first), &holdings->last_owner),
        word_equal(change->old, usual) - word_equal(change->now, usual)};
    while (holdings->counts.count <= gain.cell) {
        vec_push(&holdings->counts, 0);
    }
    holdings->counts.items[gain.cell] += gain.gained;
    return gain;
}

static bool choose_scopes(Holdings *holdings, const Properties *properties) {
    const Contract *contract = properties->contract;
    bool any = false;
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        const Aggregate *aggregate = properties->aggregates.items[i];
        Scope scope = aggregate->scope;
        if (!aggregate->kept || aggregate->summed || !aggregate_is_of_owners(aggregate) ||
            !scope_is_keyed(scope)) {
            continue;
        }
        const Variable **first = &holdings->firsts[scope.key_bits / 8];
        for (size_t j = 0; !*first && j < contract->variables.count; j++) {
            const Variable *variable = contract->variables.items[j];
            *first = scope_equal(variable->scope, scope) ? variable : NULL;
        }
        any = true;
    }
    return any;
}

Holdings *holdings_create(const Properties *properties, const StateView *view) {
    Holdings *holdings = allocate(1, sizeof *holdings);
    holdings->pool = view->pool;
    holdings->needed = choose_scopes(holdings, properties);
    Changes contents = {0};
    for (Component engine = 1; holdings->needed && engine <= view->engines; engine++) {
        contents.count = 0;
        store_contents(view->stores[engine], &contents);
        for (size_t i = 0; i < contents.count; i++) {
            count_change(holdings, &contents.items[i]);
        }
    }
    vec_free(&contents);
    return holdings;
}

void holdings_destroy(Holdings *holdings) {
    vec_free(&holdings->counts);
    vec_free(&holdings->gains);
    free(holdings);
}

void holdings_follow(Holdings *holdings, const Changes *changes) {
    Gain *last = &holdings->last;
    *last = (Gain){0};
    for (size_t i = 0; holdings->needed && i < changes->count; i++) {
        Gain gain = count_change(holdings, &changes->items[i]);
        *last = gain.cell == NO_CELL ? *last : (Gain){gain.cell, last->gained + gain.gained};
    }
    if (last->gained && holdings->saved) {
        vec_push(&holdings->gains, *last);
    }
}

int32_t holdings_count(const Holdings *holdings, Scope scope, Word key, bool before) {
    const Variable *first = holdings->firsts[scope.key_bits / 8];
    if (!first) {
        return 0;
    }
    Cell root = cell_of_variable(first);
    Cell cell = holdings->last.cell;
    if (cell != NO_CELL && word_equal(key, holdings->last_owner) &&
        cell_parent(holdings->pool, cell) == root) {
        return holdings->counts.items[cell] - (before ? holdings->last.gained : 0);
    }
    cell = cell_find_child(holdings->pool, root, &key);
    return cell != NO_CELL && cell < holdings->counts.count ? holdings->counts.items[cell] : 0;
}

void holdings_save(Holdings *holdings) {
    holdings->saved = true;
    holdings->last = (Gain){0};
    holdings->gains.count = 0;
}

void holdings_rewind(Holdings *holdings) {
    for (size_t i = 0; i < holdings->gains.count; i++) {
        holdings->counts.items[holdings->gains.items[i].cell] -= holdings->gains.items[i].gained;
    }
    holdings->gains.count = 0;
    holdings->last = (Gain){0};
}
