/* Compares the states in which two runs settled. */
#include "checker/properties/settlement.h"

#include "checker/state/print.h"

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

bool settlements_equal(const Settlement *a, const Settlement *b) {
    return !next_difference(&(Walk){.sides = {a, b}});
}

const Variable *settlements_describe(const Settlement *a, const Settlement *b, const Pool *pool,
                                     const AddressBook *book, Text *out) {
    Walk walk = {.sides = {a, b}};
    const Variable *first = NULL;
    size_t count = 0;
    while (next_difference(&walk)) {
        const Variable *variable = cell_variable(pool, walk.cell);
        first = first ? first : variable;
        if (count++ >= MOST_CELLS_SHOWN) {
            continue;
        }
        text_add(out, "\n  ");
        const Type *type = print_cell(book, pool, walk.cell, out);
        if (variable->scope.kind == SCOPE_ENGINE) {
            text_format(out, " of engine %u", walk.component);
        }
        text_add(out, " is ");
        print_word(book, type, walk.values[0], out);
        text_add(out, " under one, and ");
        print_word(book, type, walk.values[1], out);
        text_add(out, " under the other");
    }
    if (count > MOST_CELLS_SHOWN) {
        text_format(out, "\n  and %zu more", count - MOST_CELLS_SHOWN);
    }
    return first;
}
