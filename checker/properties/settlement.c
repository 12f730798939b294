/* Compares the states in which two runs settled. */
#include "checker/properties/settlement.h"

#include "checker/properties/exemptions.h"
#include "checker/state/changes.h"

enum { MOST_CELLS_SHOWN = 8 };

void settlement_take(Settlement *settlement, const StateView *view, Mark since) {
    settlement->changes.count = settlement->ends.count = 0;
    for (Component c = GLOBAL; c <= view->engines; c++) {
        store_changes(view->stores[c], since, &settlement->changes);
        vec_push(&settlement->ends, settlement->changes.count);
    }
}

void settlement_free(Settlement *settlement) {
    vec_free(&settlement->changes);
    vec_free(&settlement->ends);
}

/* A walk through two settlements at once. */
typedef struct {
    const Settlement *sides[2];
    size_t next[2];
    Component component;
    Cell cell;
    Word values[2];
} Walk;

static const Change *peek(const Walk *walk, size_t side) {
    const Settlement *settlement = walk->sides[side];
    return walk->next[side] < settlement->ends.items[walk->component]
               ? &settlement->changes.items[walk->next[side]]
               : NULL;
}

/* A cell that only one run changed has its old value in the other. */
static bool next_difference(Walk *walk) {
    while (walk->component < walk->sides[0]->ends.count) {
        const Change *heads[2] = {peek(walk, 0), peek(walk, 1)};
        const Change *least =
            heads[0] && (!heads[1] || heads[0]->cell <= heads[1]->cell) ? heads[0] : heads[1];
        if (!least) {
            walk->component++;
            continue;
        }
        walk->cell = least->cell;
        for (size_t side = 0; side < 2; side++) {
            bool changed = heads[side] && heads[side]->cell == least->cell;
            walk->values[side] = changed ? heads[side]->now : least->old;
            walk->next[side] += changed;
        }
        if (!word_equal(walk->values[0], walk->values[1])) {
            return true;
        }
    }
    return false;
}

static int by_index(const void *a, const void *b) {
    return (*(const Variable *const *)a)->index < (*(const Variable *const *)b)->index ? -1 : 1;
}

void settlements_compare(const Settlement *a, const Settlement *b, const Pool *pool,
                         const Properties *properties, Variables *out) {
    out->count = 0;
    for (Walk walk = {.sides = {a, b}}; next_difference(&walk);) {
        const Variable *variable = cell_variable(pool, walk.cell);
        size_t later = out->count;
        while (later > 0 && out->items[later - 1] != variable) {
            later--;
        }
        if (later == 0 && !variable_is_allowed(properties, variable)) {
            vec_push(out, variable);
        }
    }
    if (out->count > 1) {
        qsort((void *)out->items, out->count, sizeof *out->items, by_index);
    }
}

void settlements_describe(const Settlement *a, const Settlement *b, const Variable *variable,
                          const StateView *view, const AddressBook *book, Text *out) {
    Walk walk = {.sides = {a, b}};
    Changes changes = {0};
    size_t count = 0;
    for (bool more = next_difference(&walk); more;) {
        Component component = walk.component;
        for (changes.count = 0; more && walk.component == component;
             more = next_difference(&walk)) {
            if (cell_variable(view->pool, walk.cell) == variable) {
                vec_push(&changes, (Change){walk.cell, walk.values[0], walk.values[1]});
            }
        }
        ShownChanges shown = changes_show(book, view->stores[component], &changes,
                                          count < MOST_CELLS_SHOWN ? MOST_CELLS_SHOWN - count : 0);
        for (const ShownChange *change = shown.items; change < shown.items + shown.count;
             change++) {
            text_format(out, "\n  %s", change->name);
            if (variable->scope.kind == SCOPE_ENGINE) {
                text_format(out, " of engine %u", component);
            }
            text_format(out, " is %s under one, and %s under the other", change->old, change->now);
        }
        count += shown.count + shown.omitted;
        arena_free(&shown.arena);
    }
    if (count > MOST_CELLS_SHOWN) {
        text_format(out, "\n  and %zu more", count - MOST_CELLS_SHOWN);
    }
    vec_free(&changes);
}
