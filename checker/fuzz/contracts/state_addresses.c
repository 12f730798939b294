#include "checker/fuzz/contracts/state_addresses.h"

#include "checker/fuzz/contracts/setting.h"
#include "checker/state/path.h"

enum { MOST_FOR_A_VARIABLE = 6 };

typedef struct {
    unsigned variable;
    Word address;
} Mention;

typedef struct {
    const Pool *pool;
    const Senders *senders;
    VEC(Mention) mentions;
    VEC(Cell) path;
} Scan;

static void mention(Scan *scan, const Variable *variable, const Type *type, Word word) {
    if (type->kind != TYPE_ADDRESS) {
        return;
    }
    for (size_t i = 0; i < scan->senders->known.count; i++) {
        if (word_equal(scan->senders->known.items[i], word)) {
            return;
        }
    }
    vec_push(&scan->mentions, (Mention){variable->index, word});
}

static void scan_cell(Scan *scan, const Change *change) {
    const Variable *variable = cell_variable(scan->pool, change->cell);
    for (Cell cell = change->cell; cell_parent(scan->pool, cell) != NO_CELL;
         cell = cell_parent(scan->pool, cell)) {
        vec_push(&scan->path, cell);
    }
    if (scope_is_keyed(variable->scope) && scan->path.count) {
        mention(scan, variable, scope_key_type(variable->scope),
                cell_step(scan->pool, scan->path.items[--scan->path.count]));
    }
    const Type *type = variable->type;
    while (scan->path.count) {
        Word step = cell_step(scan->pool, scan->path.items[--scan->path.count]);
        mention(scan, variable, path_step_type(type), step);
        type = path_part_type(type, step);
    }
    mention(scan, variable, type, change->now);
}

static int by_variable(const void *a, const void *b) {
    const Mention *left = a;
    const Mention *right = b;
    if (left->variable != right->variable) {
        return left->variable < right->variable ? -1 : 1;
    }
    return word_compare(left->address, right->address, false);
}

/* Spread evenly over the variable's, so that the least and the greatest are among them. */
static void take_some(const Mention *mentions, size_t count, Words *out) {
    Words own = {0};
    for (size_t i = 0; i < count; i++) {
        vec_push(&own, mentions[i].address);
    }
    words_make_set(&own);
    for (size_t i = 0; i < MOST_FOR_A_VARIABLE && own.count; i++) {
        vec_push(out, own.items[i * (own.count - 1) / (MOST_FOR_A_VARIABLE - 1)]);
    }
    vec_free(&own);
}

Words addresses_in_state(const StateView *view, const Mark *since, const Senders *senders) {
    Scan scan = {view->pool, senders, .mentions = {0}};
    Changes cells = {0};
    for (Component c = GLOBAL; c <= view->engines; c++) {
        cells.count = 0;
        if (since) {
            store_changes(view->stores[c], *since, &cells);
        } else {
            store_contents(view->stores[c], &cells);
        }
        for (size_t i = 0; i < cells.count; i++) {
            scan_cell(&scan, &cells.items[i]);
        }
    }
    Mention *mentions = scan.mentions.items;
    if (scan.mentions.count) {
        qsort(mentions, scan.mentions.count, sizeof *mentions, by_variable);
    }
    Words found = {0};
    for (size_t first = 0, end = 0; first < scan.mentions.count; first = end) {
        while (end < scan.mentions.count && mentions[end].variable == mentions[first].variable) {
            end++;
        }
        take_some(mentions + first, end - first, &found);
    }
    words_make_set(&found);
    vec_free(&cells);
    vec_free(&scan.mentions);
    vec_free(&scan.path);
    return found;
}
