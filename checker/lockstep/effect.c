/* Takes an effect, and knows it again where a run made the same writes in another order. */
#include "checker/lockstep/effect.h"

void effect_capture(Effect *effect, const Journal *journal, Mark since) {
    size_t count = journal_mark(journal) - since;
    vec_reserve(effect, count);
    effect->count = count;
    const Entry *entry = journal_entries_since(journal, since);
    for (Alteration *out = effect->items, *end = out + count; out < end; out++, entry++) {
        out->site = site_of(entry);
        switch (entry->kind) {
        case ENTRY_CELL:
            out->after.word = store_get(entry->container, entry->cell);
            break;
        case ENTRY_ADD:
        case ENTRY_REMOVE:
            out->after.tx = entry->tx;
            break;
        case ENTRY_PROGRAM:
            out->after.program = *(const Program *)entry->container;
            break;
        }
    }
}

static bool ends_alike(const Entry *entry, const Content *after) {
    switch (entry->kind) {
    case ENTRY_CELL:
        return word_equal(store_get(entry->container, entry->cell), after->word);
    case ENTRY_PROGRAM:
        return programs_coincide(entry->container, &after->program);
    case ENTRY_ADD:
    case ENTRY_REMOVE:
        break;
    }
    return true;
}

/* Whether the entries pair off with the alterations, site for site. False decides nothing.
 * Two runs mostly differ in the order of a few long stretches, so the search for a partner starts
 * after the last one found, and gives up after a few laps. */
static bool pairs_off(Effect *earlier, const Journal *journal, Mark since) {
    enum { MOST_LAPS = 8 };
    size_t count = earlier->count;
    if (count != journal_mark(journal) - since) {
        return false;
    }
    Alteration *first = earlier->items;
    Alteration *end = first + count;
    for (Alteration *each = first; each < end; each++) {
        each->paired = false;
    }
    Alteration *partner = first;
    unsigned laps = 0;
    for (const Entry *entry = journal_entries_since(journal, since); count-- > 0; entry++) {
        Site site = site_of(entry);
        while (partner->paired || !sites_equal(partner->site, site)) {
            if (++partner == end) {
                partner = first;
                if (++laps == MOST_LAPS) {
                    return false;
                }
            }
        }
        if (!ends_alike(entry, &partner->after)) {
            return false;
        }
        partner->paired = true;
    }
    return true;
}

bool effect_recurs(Effect *earlier, const CompositionalConfig *config, Mark since,
                   Comparison *how) {
    return pairs_off(earlier, config->journal, since) ||
           effect_compare_by_site(earlier, config, since, how);
}
