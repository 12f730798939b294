/* Follows and orders paths into state variables. */
#include "checker/state/path.h"

const Type *path_step_type(const Type *container) {
    return container->kind == TYPE_MAPPING ? container->mapping.key : type_uint(256);
}

const Type *path_part_type(const Type *container, Word step) {
    if (container->kind == TYPE_STRUCT) {
        return container->fields.items[step.limb[0]].type;
    }
    return container->kind == TYPE_MAPPING ? container->mapping.value : container->array.element;
}

bool contract_has_scope(const Contract *contract, Scope scope) {
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (scope_equal(contract->variables.items[i]->scope, scope)) {
            return true;
        }
    }
    return false;
}

static int compare_sizes(size_t a, size_t b) {
    return (a > b) - (a < b);
}

int scope_compare(Scope a, Scope b) {
    int order = compare_sizes(a.kind, b.kind);
    return order ? order : compare_sizes(a.key_bits, b.key_bits);
}

static int compare_paths(const StateItem *a, const StateItem *b) {
    const Type *type = a->variable->type;
    for (size_t i = 0; i < a->path.count && i < b->path.count; i++) {
        Packed step = a->path.items[i];
        int order = packed_compare_keys(path_step_type(type), step, b->path.items[i]);
        if (order) {
            return order;
        }
        type = path_part_type(type, type->kind == TYPE_STRUCT ? unpack_word(&step) : word_of(0));
    }
    return compare_sizes(a->path.count, b->path.count);
}

int state_item_compare(const StateItem *a, const StateItem *b) {
    int order = scope_compare(a->variable->scope, b->variable->scope);
    if (!order) {
        order = word_compare(a->owner, b->owner, false);
    }
    if (!order) {
        order = compare_sizes(a->variable->index, b->variable->index);
    }
    return order ? order : compare_paths(a, b);
}

static int compare_for_sorting(const void *left, const void *right) {
    const StateItem *a = left;
    const StateItem *b = right;
    int order = state_item_compare(a, b);
    return order ? order : compare_sizes(a->at, b->at);
}

void state_items_sort(StateItem *items, size_t count) {
    if (count > 1) {
        qsort(items, count, sizeof *items, compare_for_sorting);
    }
}
