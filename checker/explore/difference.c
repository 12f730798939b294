/* Says in which values two states differ. */
#include "checker/explore/search.h"

#include "checker/state/print.h"

enum { MOST_LINES = 10 };

static void describe_change(const Search *search, Component component, const Change *change,
                            Text *out) {
    const AddressBook *book = &search->subject->addresses;
    const Pool *pool = search->space.pool;
    const Type *type = print_cell(book, pool, change->cell, out);
    if (cell_variable(pool, change->cell)->scope.kind == SCOPE_ENGINE) {
        text_add(out, " on ");
        print_component(component, out);
    }
    text_add(out, " is ");
    print_word(book, type, change->old, out);
    text_add(out, " in one and ");
    print_word(book, type, change->now, out);
    text_add(out, " in the other");
}

void search_describe_difference(const Search *search, Id first, Id second, Text *out) {
    const Space *space = &search->space;
    const State *one = graph_state(&search->graph, first);
    const State *other = graph_state(&search->graph, second);
    Changes changes = {0};
    for (Component component = GLOBAL; component <= space->engines; component++) {
        size_t line = changes.count;
        snapshot_difference(&space->snapshots, state_part(space, one, component).store,
                            state_part(space, other, component).store, &changes);
        for (; line < changes.count && line < MOST_LINES; line++) {
            text_add(out, line ? "\n" : "");
            describe_change(search, component, &changes.items[line], out);
        }
    }
    if (changes.count > MOST_LINES) {
        text_format(out, "\nand %zu more", changes.count - MOST_LINES);
    }
    vec_free(&changes);
}

void search_settled_difference(const Search *search, Text *out) {
    search_describe_difference(search, search->settled.items[0], search->settled.items[1], out);
}
