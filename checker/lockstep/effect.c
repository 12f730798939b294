#include "checker/lockstep/effect.h"

enum { FEW_ENTRIES = 24, KIND_SHIFT = 32 };

static Site site_of(const Entry *entry) {
    uint64_t name = entry->kind == ENTRY_CELL      ? entry->cell
                    : entry->kind == ENTRY_PROGRAM ? 0
                                                   : entry->tx->id;
    return (Site){entry->container, (uint64_t)entry->kind << KIND_SHIFT | name};
}

static EntryKind kind_of(const Alteration *alteration) {
    return (EntryKind)(alteration->site.key >> KIND_SHIFT);
}

static bool sites_equal(Site a, Site b) {
    return a.container == b.container && a.key == b.key;
}

static bool precedes(Site a, Site b) {
    return a.container == b.container ? a.key < b.key
                                      : (uintptr_t)a.container < (uintptr_t)b.container;
}

static int by_site_then_age(const void *a, const void *b) {
    const SitedEntry *left = a;
    const SitedEntry *right = b;
    if (sites_equal(left->site, right->site)) {
        return (left->entry > right->entry) - (left->entry < right->entry);
    }
    return precedes(left->site, right->site) ? -1 : 1;
}

static void sort_entries(const Entry *entries, size_t count, SitedEntry *out) {
    bool few = count <= FEW_ENTRIES;
    for (size_t i = 0; i < count; i++) {
        Site site = site_of(&entries[i]);
        size_t place = i;
        for (; few && place > 0 && precedes(site, out[place - 1].site); place--) {
            out[place] = out[place - 1];
        }
        out[place] = (SitedEntry){site, &entries[i]};
    }
    if (!few) {
        qsort(out, count, sizeof *out, by_site_then_age);
    }
}

/* From the oldest of a site's entries. False if the site is as it was. */
static bool summarise(const Entry *oldest, size_t entries, Alteration *out) {
    switch (oldest->kind) {
    case ENTRY_CELL:
        out->before.word = oldest->old;
        out->after.word = store_get(oldest->container, oldest->cell);
        return !word_equal(oldest->old, out->after.word);
    case ENTRY_ADD:
    case ENTRY_REMOVE:
        out->before.tx = oldest->tx;
        out->after.word = word_of(entries);
        break;
    case ENTRY_PROGRAM:
        out->before.program = oldest->program;
        out->after.program = *(const Program *)oldest->container;
        break;
    }
    return true;
}

void effect_capture(Effect *effect, const Journal *journal, Mark since) {
    size_t count = journal_mark(journal) - since;
    effect->alterations.count = 0;
    if (count == 0) {
        return;
    }
    vec_reserve(&effect->entries, count);
    vec_reserve(&effect->alterations, count);
    sort_entries(journal_entry_before(journal, since + 1), count, effect->entries.items);

    const SitedEntry *sorted = effect->entries.items;
    Alteration *next = effect->alterations.items;
    for (size_t first = 0, end = 0; first < count; first = end) {
        do {
            end++;
        } while (end < count && sites_equal(sorted[end].site, sorted[first].site));
        next->site = sorted[first].site;
        next += summarise(sorted[first].entry, end - first, next);
    }
    effect->alterations.count = (size_t)(next - effect->alterations.items);
}

void effect_free(Effect *effect) {
    vec_free(&effect->alterations);
    vec_free(&effect->entries);
}

/* Of one site. NULL stands for a run that left it alone. */
static bool alterations_equal(const Alteration *a, const Alteration *b, Part part, Owners owners,
                              Comparison *how) {
    const Alteration *known = a ? a : b;
    switch (kind_of(known)) {
    case ENTRY_CELL:
        return (a && b && word_equal(a->after.word, b->after.word)) ||
               differ_in_cell((Cell)known->site.key, a ? a->after.word : known->before.word,
                              b ? b->after.word : known->before.word, part, owners, how);
    case ENTRY_ADD:
    case ENTRY_REMOVE:
        return (a && b && word_equal(a->after.word, b->after.word)) ||
               differ_in_mempool(known->before.tx, a ? a->after.word.limb[0] : 0,
                                 b ? b->after.word.limb[0] : 0, owners, how);
    case ENTRY_PROGRAM:
        break;
    }
    return programs_equal(a ? &a->after.program : &known->before.program,
                          b ? &b->after.program : &known->before.program, owners, how);
}

static size_t skip_others(const Effect *effect, size_t i, const void *container) {
    while (i < effect->alterations.count &&
           effect->alterations.items[i].site.container != container) {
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
        if (left && right && left->site.key < right->site.key) {
            right = NULL;
        } else if (left && right && right->site.key < left->site.key) {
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
__attribute__((noinline)) static bool equal_part_by_part(const Effect *a, const Effect *b,
                                                         const CompositionalConfig *config,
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

_Static_assert(sizeof(Content) == sizeof(Word), "equal words must mean equal contents");

bool effects_equal(const Effect *a, const Effect *b, const CompositionalConfig *config,
                   Comparison *how) {
    bool alike = a->alterations.count == b->alterations.count;
    for (size_t i = 0; alike && i < a->alterations.count; i++) {
        const Alteration *left = &a->alterations.items[i];
        const Alteration *right = &b->alterations.items[i];
        alike =
            sites_equal(left->site, right->site) && word_equal(left->after.word, right->after.word);
    }
    return alike || equal_part_by_part(a, b, config, how);
}
