#include "encdec/difference.h"

#include "lang/base/limits.h"

const Component NO_ENGINES[1] = {MAX_ENGINES + 1};

static Difference *found(Comparison *how, Part part, Owners owners) {
    how->difference = (Difference){.part = part, .owners = {owners.left, owners.right}};
    return &how->difference;
}

bool compare_stores(const Store *a, const Store *b, Part part, Owners owners, Comparison *how) {
    Cell cell = store_difference(a, b, how->extent);
    return cell == NO_CELL ||
           differ_in_cell(cell, store_get(a, cell), store_get(b, cell), part, owners, how);
}

static bool frames_equal(const Frame *a, const Frame *b) {
    return a->function == b->function && scope_equal(a->scope, b->scope) &&
           word_equal(a->key, b->key) && a->first == b->first;
}

static bool bindings_equal(const Binding *a, const Binding *b) {
    return a->local == b->local && (!a->local || word_equal(a->value, b->value));
}

static bool same_content(const Stack *a, const Stack *b) {
    if (a->frames.count != b->frames.count || a->bindings.count != b->bindings.count ||
        a->memory.words.count != b->memory.words.count) {
        return false;
    }
    for (size_t i = 0; i < a->frames.count; i++) {
        if (!frames_equal(&a->frames.items[i], &b->frames.items[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < a->bindings.count; i++) {
        if (!bindings_equal(&a->bindings.items[i], &b->bindings.items[i])) {
            return false;
        }
    }
    /* No reference is 0, so that word means nothing. */
    for (size_t i = 1; i < a->memory.words.count; i++) {
        if (!word_equal(a->memory.words.items[i], b->memory.words.items[i])) {
            return false;
        }
    }
    return true;
}

__attribute__((noinline)) bool compare_stacks(const Stack *a, const Stack *b, Owners owners,
                                              Comparison *how) {
    if (same_content(a, b)) {
        return true;
    }
    Difference *difference = found(how, PART_STACK, owners);
    difference->stacks[0] = a;
    difference->stacks[1] = b;
    return false;
}

bool compare_mempools(const Bag *a, const Bag *b, Owners owners, Comparison *how) {
    const Tx *tx = bag_difference(a, b, how->extent);
    return !tx || differ_in_mempool(tx, bag_count_of(a, tx), bag_count_of(b, tx), owners, how);
}

__attribute__((noinline)) bool compare_programs(const Program *a, const Program *b, Owners owners,
                                                Comparison *how) {
    size_t index = 0;
    if (program_equal(a, b, &index)) {
        return true;
    }
    Difference *difference = found(how, PART_PROGRAM, owners);
    difference->program.txs[0] = program_at(a, index);
    difference->program.txs[1] = program_at(b, index);
    difference->program.index = index;
    return false;
}

__attribute__((noinline)) bool differ_in_cell(Cell cell, Word left, Word right, Part part,
                                              Owners owners, Comparison *how) {
    Difference *difference = found(how, part, owners);
    difference->store.cell = cell;
    difference->store.values[0] = left;
    difference->store.values[1] = right;
    return false;
}

__attribute__((noinline)) bool differ_in_mempool(const Tx *tx, size_t left, size_t right,
                                                 Owners owners, Comparison *how) {
    Difference *difference = found(how, PART_MEMPOOL, owners);
    difference->mempool.tx = tx;
    difference->mempool.counts[0] = left;
    difference->mempool.counts[1] = right;
    return false;
}

__attribute__((noinline)) bool differ_by_misplacing(const Tx *tx, Component owner,
                                                    Comparison *how) {
    found(how, PART_MISPLACED, (Owners){owner, owner})->misplaced = tx;
    return false;
}
