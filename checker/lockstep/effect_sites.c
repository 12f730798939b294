/* Compares two runs at every site that either touched, and finds the first difference. */
#include "checker/lockstep/effect.h"

/* One write by either run. */
typedef struct {
    Site site;
    Mark age;            /* of the present run's entry; 0 for the earlier run */
    const void *content; /* what the earlier run left there, or what the entry replaced */
} Touch;

typedef LIST(Touch) Touches;

/* Within a site, the earlier run comes first, and then the present run's oldest entry. */
static int by_site(const void *first, const void *second) {
    const Touch *a = first;
    const Touch *b = second;
    if (a->site.container != b->site.container) {
        return (uintptr_t)a->site.container < (uintptr_t)b->site.container ? -1 : 1;
    }
    if (a->site.key != b->site.key) {
        return a->site.key < b->site.key ? -1 : 1;
    }
    return (a->age > b->age) - (a->age < b->age);
}

static Touches sorted_touches(const Effect *earlier, const Journal *journal, Mark since) {
    Touches touches = {allocate(earlier->count + (journal_mark(journal) - since), sizeof(Touch)),
                       0};
    for (size_t i = 0; i < earlier->count; i++) {
        touches.items[touches.count++] =
            (Touch){earlier->items[i].site, 0, &earlier->items[i].after};
    }
    for (Mark mark = since + 1; mark <= journal_mark(journal); mark++) {
        const Entry *entry = journal_entry_before(journal, mark);
        touches.items[touches.count++] = (Touch){site_of(entry), mark, &entry->old};
    }
    qsort(touches.items, touches.count, sizeof(Touch), by_site);
    return touches;
}

/* Where the earlier run left a site alone, it left what the present run's oldest entry replaced.
 * So either way the first touch tells what it left. */
static bool site_agrees(Touches touches, Part part, Owners owners, Comparison *how) {
    Site site = touches.items[0].site;
    const void *content = touches.items[0].content;
    if (part == PART_PROGRAM) {
        return programs_equal(content, site.container, owners, how);
    }
    if (part == PART_MEMPOOL) {
        size_t earlier = 0;
        while (earlier < touches.count && touches.items[earlier].age == 0) {
            earlier++;
        }
        return touches.count == 2 * earlier ||
               differ_in_mempool(*(const Tx *const *)content, earlier, touches.count - earlier,
                                 owners, how);
    }
    Word left = *(const Word *)content;
    Word right = store_get(site.container, (Cell)site.key);
    return word_equal(left, right) ||
           differ_in_cell((Cell)site.key, left, right, part, owners, how);
}

static size_t first_touch_of(Touches touches, const void *container) {
    size_t low = 0;
    for (size_t high = touches.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if ((uintptr_t)touches.items[middle].site.container < (uintptr_t)container) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool agrees_in(Touches touches, const void *container, Part part, Component owner,
                      Comparison *how) {
    Touch *items = touches.items;
    size_t end = first_touch_of(touches, container);
    while (end < touches.count && items[end].site.container == container) {
        size_t first = end;
        while (end < touches.count && sites_equal(items[end].site, items[first].site)) {
            end++;
        }
        if (!site_agrees((Touches){items + first, end - first}, part, (Owners){owner, owner},
                         how)) {
            return false;
        }
    }
    return true;
}

/* Goes by the configuration, so that what is reported does not depend on addresses in memory. */
static bool agrees_everywhere(Touches touches, const CompositionalConfig *config, Comparison *how) {
    for (Component i = 1; i <= config->n; i++) {
        const Engine *engine = &config->engines[i - 1];
        if (!agrees_in(touches, engine->store, PART_STORE, i, how) ||
            !agrees_in(touches, engine->globals, PART_GLOBALS, i, how) ||
            !agrees_in(touches, &engine->program, PART_PROGRAM, i, how) ||
            !agrees_in(touches, config->mempools[i], PART_MEMPOOL, i, how)) {
            return false;
        }
    }
    return agrees_in(touches, config->global.globals, PART_GLOBALS, GLOBAL, how) &&
           agrees_in(touches, &config->global.program, PART_PROGRAM, GLOBAL, how) &&
           agrees_in(touches, config->mempools[GLOBAL], PART_MEMPOOL, GLOBAL, how);
}

__attribute__((noinline)) bool effect_compare_by_site(const Effect *earlier,
                                                      const CompositionalConfig *config, Mark since,
                                                      Comparison *how) {
    Touches touches = sorted_touches(earlier, config->journal, since);
    bool agreed = agrees_everywhere(touches, config, how);
    free(touches.items);
    return agreed;
}
