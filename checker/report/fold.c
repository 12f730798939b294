#include "checker/report/fold.h"

#include <inttypes.h>
#include <string.h>

#include "checker/report/fold_verdict.h"
#include "checker/report/register.h"
#include "checker/report/sum.h"

/* A row is a line and its counts. */
static void fold_rows(cJSON *into, const cJSON *other) {
    for (; into && other; into = into->next, other = other->next) {
        if (!into->child || !other->child || count_in(into->child) != count_in(other->child)) {
            continue;
        }
        cJSON *cell = into->child->next;
        for (const cJSON *added = other->child->next; cell && added; added = added->next) {
            cJSON *sum = json_count(count_sum(count_in(cell), count_in(added)));
            cJSON_ReplaceItemViaPointer(into, cell, sum);
            cell = sum->next;
        }
    }
}

void fold_coverage(cJSON *into, const cJSON *other) {
    fold_rows(first_of(into, "lines"), first_of(other, "lines"));
    fold_rows(first_of(into, "branches"), first_of(other, "branches"));
}

static void fold_figures(cJSON *into, const cJSON *other) {
    static const char *const counted[] = {"programs", "rejected", "cut_short", "undeployed",
                                          "replayed", "limited",  "shortened", "calls",
                                          "relays",   "commits",  "reverts"};
    for (size_t i = 0; i < COUNT_OF(counted); i++) {
        if (member_of(into, counted[i])) {
            raise_count(into, counted[i], count_of(other, counted[i]));
        }
    }
}

static void fold_commonest_revert(cJSON *into, const cJSON *other) {
    cJSON *ours = member_of(into, "commonest_revert");
    const cJSON *theirs = member_of(other, "commonest_revert");
    if (cJSON_IsObject(ours) && count_of(ours, "line") == count_of(theirs, "line") &&
        has_text(ours, "cause", text_of(theirs, "cause"))) {
        raise_count(ours, "count", count_of(theirs, "count"));
    } else if (cJSON_IsObject(into) && count_of(theirs, "count") > count_of(ours, "count")) {
        set_copy(into, "commonest_revert", theirs);
    }
}

static void fold_details(cJSON *into, const cJSON *other) {
    fold_figures(into, other);
    cJSON *ours = first_of(into, "functions");
    const cJSON *theirs = first_of(other, "functions");
    for (; ours && theirs; ours = ours->next, theirs = theirs->next) {
        fold_figures(ours, theirs);
        fold_commonest_revert(ours, theirs);
    }
}

static bool is_better_witness(const cJSON *finding, const cJSON *than) {
    if (is_expected(finding) != is_expected(than)) {
        return is_expected(than);
    }
    if (!member_of(finding, "trace") != !member_of(than, "trace")) {
        return member_of(finding, "trace") != NULL;
    }
    return count_of(finding, "transaction") < count_of(than, "transaction");
}

static const char *site_of(Arena *arena, const cJSON *finding) {
    const cJSON *place = is_of_failing_place(finding) ? place_of(finding) : NULL;
    return arena_format(arena, "%s\n%s\n%" PRIu64 ":%" PRIu64, text_of(finding, "property"),
                        text_of(finding, "variable"), count_of(place, "line"),
                        count_of(place, "column"));
}

static cJSON *fold_findings(const Documents *entries) {
    Register best = {0};
    for (size_t i = 0; i < entries->count; i++) {
        cJSON *finding = NULL;
        cJSON_ArrayForEach (finding, member_of(entries->items[i], "findings")) {
            Record *record = register_enter(&best, site_of(&best.arena, finding));
            if (!record->item || is_better_witness(finding, record->item)) {
                record->item = finding;
            }
        }
    }
    cJSON *list = cJSON_CreateArray();
    for (const Record *record = best.first; record; record = record->hh.next) {
        cJSON_AddItemToArray(list, cJSON_Duplicate(record->item, true));
    }
    register_free(&best);
    return list;
}

cJSON *fold_entries(const Documents *entries) {
    const cJSON *deciding = deciding_entry(entries);
    cJSON *folded = cJSON_Duplicate(deciding, true);
    for (size_t i = 0; i < entries->count; i++) {
        const cJSON *other = entries->items[i];
        if (other != deciding) {
            sum_transactions(folded, other);
            fold_coverage(member_of(folded, "contract"), member_of(other, "contract"));
            fold_details(member_of(folded, "details"), member_of(other, "details"));
        }
    }
    set_member(folded, "properties", sum_properties(entries));
    set_member(folded, "findings", fold_findings(entries));
    fold_verdict(entries, folded);
    return folded;
}
