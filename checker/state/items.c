/* Sets and compares listed parts of the state, and finds who holds any. */
#include "checker/state/items.h"

#include <inttypes.h>

#include "checker/state/path.h"
#include "checker/state/print.h"
#include "lang/store/storage.h"

static Stored whole_variable(const StateView *view, const StateItem *item) {
    const Variable *variable = item->variable;
    return (Stored){view_store(view, variable, item->owner),
                    storage_variable(view->pool, variable, &item->owner), variable->type};
}

static Word step_word(Pool *pool, const Type *container, Packed step) {
    return type_is_text(path_step_type(container)) ? pool_text_step(pool, unpack_text(&step))
                                                   : unpack_word(&step);
}

static Stored part_of(Pool *pool, Stored whole, Word step) {
    return (Stored){whole.store, cell_child(pool, whole.cell, &step),
                    path_part_type(whole.type, step)};
}

static bool is_length(const StateItem *item, Stored place) {
    return place.type->kind == TYPE_DYNAMIC_ARRAY && type_is_value(item->type);
}

/* Each element has a meter of its own, since setting state is not a transaction. */
static void clear_elements(Pool *pool, Stored array) {
    for (Cell cell = cell_first_child(pool, array.cell); cell != NO_CELL;
         cell = cell_next_sibling(pool, cell)) {
        Meter meter = {0};
        (void)storage_delete((Stored){array.store, cell, array.type->array.element}, &meter);
    }
}

void state_item_set(const StateView *view, const StateItem *item) {
    Stored place = whole_variable(view, item);
    for (size_t i = 0; i < item->path.count; i++) {
        place = part_of(view->pool, place, step_word(view->pool, place.type, item->path.items[i]));
    }
    Packed value = item->value;
    if (is_length(item, place)) {
        Word length = unpack_word(&value);
        clear_elements(view->pool, place);
        store_put(place.store, place.cell, &length);
    } else {
        storage_unpack(place, &value);
    }
}

static void name_place(const StateView *view, const AddressBook *book, const StateItem *item,
                       Stored place, Text *why) {
    print_place(book, view->pool, place.cell, why);
    text_add(why, is_length(item, place) ? ".length" : "");
    if (item->variable->scope.kind == SCOPE_ENGINE) {
        text_format(why, " on engine %" PRIu64, item->owner.limb[0]);
    }
}

static bool holds_at(const StateView *view, const AddressBook *book, const StateItem *item,
                     Stored place, Text *why) {
    Packer found = {0};
    if (is_length(item, place)) {
        pack_word(&found, storage_length(place));
    } else if (!storage_pack(place, &found)) {
        name_place(view, book, item, place, why);
        text_add(why, " is nested too deeply to compare");
        vec_free(&found);
        return false;
    }
    Packed actual = packer_view(&found);
    Packed expected = item->value;
    bool holds = packed_equal(actual, expected);
    if (!holds) {
        name_place(view, book, item, place, why);
        text_add(why, " is ");
        print_value(book, item->type, &actual, why);
        text_add(why, ", expected ");
        print_value(book, item->type, &expected, why);
    }
    vec_free(&found);
    return holds;
}

bool state_item_holds(const StateView *view, const AddressBook *book, const StateItem *item,
                      Text *why) {
    Stored place = whole_variable(view, item);
    for (size_t i = 0; i < item->path.count; i++) {
        Word step = step_word(view->pool, place.type, item->path.items[i]);
        Stored part = part_of(view->pool, place, step);
        if (type_is_sequence(place.type) && word_compare(step, storage_length(place), false) >= 0) {
            name_place(view, book, item, part, why);
            text_format(why, " does not exist: the array's length is %" PRIu64,
                        storage_length(place).limb[0]);
            return false;
        }
        place = part;
    }
    return holds_at(view, book, item, place, why);
}

static int compare_owners(const void *a, const void *b) {
    return word_compare(*(const Word *)a, *(const Word *)b, false);
}

static void add_holders(const StateView *view, const Variable *variable, Words *out) {
    for (Cell cell = cell_first_child(view->pool, cell_of_variable(variable)); cell != NO_CELL;
         cell = cell_next_sibling(view->pool, cell)) {
        Word owner = cell_step(view->pool, cell);
        if (storage_holds_something(view_store(view, variable, owner), cell)) {
            vec_push(out, owner);
        }
    }
}

void state_owners(const StateView *view, Scope scope, Words *out) {
    size_t start = out->count;
    for (size_t i = 0; i < view->contract->variables.count; i++) {
        if (scope_equal(view->contract->variables.items[i]->scope, scope)) {
            add_holders(view, view->contract->variables.items[i], out);
        }
    }
    if (out->count == start) {
        return;
    }
    qsort(out->items + start, out->count - start, sizeof(Word), compare_owners);
    size_t kept = start + 1;
    for (size_t i = kept; i < out->count; i++) {
        if (!word_equal(out->items[i], out->items[kept - 1])) {
            out->items[kept++] = out->items[i];
        }
    }
    out->count = kept;
}
