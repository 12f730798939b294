#include "checker/lockstep/effect.h"

enum { FEW_ENTRIES = 24, KIND_SHIFT = 32 };

static uint64_t key_of(const Entry *entry) {
    uint64_t kind = (uint64_t)entry->kind << KIND_SHIFT;
    switch (entry->kind) {
    case ENTRY_CELL:
        return kind | entry->cell;
    case ENTRY_ADD:
    case ENTRY_REMOVE:
        return kind | entry->tx->id;
    case ENTRY_PROGRAM:
        break;
    }
    return kind;
}

static EntryKind kind_of(const Alteration *alteration) {
    return (EntryKind)(alteration->key >> KIND_SHIFT);
}

/* By place, and within one place by age. */
static bool precedes(const Entry *a, const Entry *b) {
    if (a->container != b->container) {
        return (uintptr_t)a->container < (uintptr_t)b->container;
    }
    return key_of(a) != key_of(b) ? key_of(a) < key_of(b) : a < b;
}

static int by_place(const void *a, const void *b) {
    const Entry *left = *(const Entry *const *)a;
    const Entry *right = *(const Entry *const *)b;
    return precedes(right, left) - precedes(left, right);
}

static void sort_entries(const Entry **entries, size_t count) {
    if (count > FEW_ENTRIES) {
        qsort((void *)entries, count, sizeof *entries, by_place);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const Entry *entry = entries[i];
        size_t place = i;
        for (; place > 0 && precedes(entry, entries[place - 1]); place--) {
            entries[place] = entries[place - 1];
        }
        entries[place] = entry;
    }
}

/* From the oldest of a place's entries. False if the place is as it was. */
static bool summarise(const Entry *oldest, size_t entries, Alteration *out) {
    switch (oldest->kind) {
    case ENTRY_CELL:
        out->old = oldest->old;
        out->now = store_get(oldest->container, oldest->cell);
        return !word_equal(out->old, out->now);
    case ENTRY_ADD:
    case ENTRY_REMOVE:
        out->tx = oldest->tx;
        out->count = entries;
        break;
    case ENTRY_PROGRAM:
        out->before = oldest->program;
        out->after = *(const Program *)oldest->container;
        break;
    }
    return true;
}

void effect_capture(Effect *effect, const Journal *journal, Mark since) {
    size_t count = journal_mark(journal) - since;
    vec_reserve(&effect->entries, count);
    const Entry **entries = effect->entries.items;
    for (size_t i = 0; i < count; i++) {
        entries[i] = journal_entry_before(journal, since + i + 1);
    }
    sort_entries(entries, count);

    effect->alterations.count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        vec_reserve(&effect->alterations, effect->alterations.count + 1);
        Alteration *next = &effect->alterations.items[effect->alterations.count];
        next->container = entries[first]->container;
        next->key = key_of(entries[first]);
        do {
            end++;
        } while (end < count && entries[end]->container == next->container &&
                 key_of(entries[end]) == next->key);
        effect->alterations.count += summarise(entries[first], end - first, next);
    }
}

void effect_free(Effect *effect) {
    vec_free(&effect->alterations);
    vec_free(&effect->entries);
}

/* Of one place. NULL stands for a run that left it alone. */
static bool alterations_equal(const Alteration *a, const Alteration *b, Part part, Owners owners,
                              Comparison *how) {
    const Alteration *known = a ? a : b;
    switch (kind_of(known)) {
    case ENTRY_CELL:
        return (a && b && word_equal(a->now, b->now)) ||
               differ_in_cell((Cell)known->key, a ? a->now : known->old, b ? b->now : known->old,
                              part, owners, how);
    case ENTRY_ADD:
    case ENTRY_REMOVE:
        return (a && b && a->count == b->count) ||
               differ_in_mempool(known->tx, a ? a->count : 0, b ? b->count : 0, owners, how);
    case ENTRY_PROGRAM:
        break;
    }
    return programs_equal(a ? &a->after : &known->before, b ? &b->after : &known->before, owners,
                          how);
}

static size_t skip_others(const Effect *effect, size_t i, const void *container) {
    while (i < effect->alterations.count && effect->alterations.items[i].container != container) {
        i++;
    }
    return i;
}

static bool equal_in(const Effect *a, const Effect *b, const void *container, Part part,
                     Component owner, Comparison *how) {
    for (size_t i = 0, j = 0;;) {
        i = skip_others(a, i, container);
        j = skip_others(b, j, container);
        const Alteration *left = i < a->alterations.count ? &a->alterations.items[i] : NULL;
        const Alteration *right = j < b->alterations.count ? &b->alterations.items[j] : NULL;
        if (!left && !right) {
            return true;
        }
        if (left && right && left->key < right->key) {
            right = NULL;
        } else if (left && right && right->key < left->key) {
            left = NULL;
        }
        if (!alterations_equal(left, right, part, (Owners){owner, owner}, how)) {
            return false;
        }
        i += left != NULL;
        j += right != NULL;
    }
}

/* Goes by the configuration, so that what is reported does not depend on addresses in memory. */
static bool equal_part_by_part(const Effect *a, const Effect *b, const CompositionalConfig *config,
                               Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        const Engine *engine = &config->engines[i - 1];
        if (!equal_in(a, b, engine->store, PART_STORE, i, how) ||
            !equal_in(a, b, engine->globals, PART_GLOBALS, i, how) ||
            !equal_in(a, b, &engine->program, PART_PROGRAM, i, how) ||
            !equal_in(a, b, config->mempools[i], PART_MEMPOOL, i, how)) {
            return false;
        }
    }
    return equal_in(a, b, config->global.globals, PART_GLOBALS, GLOBAL, how) &&
           equal_in(a, b, &config->global.program, PART_PROGRAM, GLOBAL, how) &&
           equal_in(a, b, config->mempools[GLOBAL], PART_MEMPOOL, GLOBAL, how);
}

bool effects_equal(const Effect *a, const Effect *b, const CompositionalConfig *config,
                   Comparison *how) {
    bool alike = a->alterations.count == b->alterations.count;
    for (size_t i = 0; alike && i < a->alterations.count; i++) {
        const Alteration *left = &a->alterations.items[i];
        const Alteration *right = &b->alterations.items[i];
        alike = left->container == right->container && left->key == right->key &&
                alterations_equal(left, right, PART_STORE, (Owners){GLOBAL, GLOBAL}, how);
    }
    return alike || equal_part_by_part(a, b, config, how);
}
