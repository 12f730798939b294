#include "checker/report/fold.h"

#include <string.h>

#include "checker/report/register.h"
#include "checker/report/sum.h"

/* A small shard may test nothing by itself. That is no doubt about what the others tested. */
static bool tested_nothing(const cJSON *entry) {
    static const char *const reasons[] = {REASON_EMPTY_SHARD, REASON_NO_TRANSACTION_COMMITTED,
                                          REASON_NO_CASE_RUN, REASON_NO_CALL_COMMITTED};
    for (size_t i = 0; i < COUNT_OF(reasons); i++) {
        if (has_text(entry, "reason", reasons[i])) {
            return verdict_of(entry) == VERDICT_INCONCLUSIVE;
        }
    }
    return false;
}

/* The first entry with the verdict of the whole. */
static const cJSON *deciding_entry(const Documents *entries) {
    const cJSON *deciding = NULL;
    for (size_t i = 0; i < entries->count; i++) {
        const cJSON *entry = entries->items[i];
        if (!tested_nothing(entry) &&
            (!deciding ||
             verdict_worse(verdict_of(deciding), verdict_of(entry)) != verdict_of(deciding))) {
            deciding = entry;
        }
    }
    return deciding ? deciding : entries->items[0];
}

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

static cJSON *fold_findings(const Documents *entries) {
    Register best = {0};
    for (size_t i = 0; i < entries->count; i++) {
        cJSON *finding = NULL;
        cJSON_ArrayForEach (finding, member_of(entries->items[i], "findings")) {
            Record *record = register_enter(&best, text_of(finding, "property"));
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

/* That a function never committed is no longer true if it did in another shard. */
static void drop_outdated_warnings(cJSON *entry) {
    cJSON *warnings = member_of(entry, "warnings");
    for (cJSON *warning = first_of(entry, "warnings"), *next = NULL; warning; warning = next) {
        next = warning->next;
        const cJSON *function = first_of(member_of(entry, "details"), "functions");
        while (function && count_of(function, "line") != count_of(warning, "line")) {
            function = function->next;
        }
        if (count_of(function, "commits") && strstr(text_of(warning, "message"), "never commit")) {
            cJSON_Delete(cJSON_DetachItemViaPointer(warnings, warning));
        }
    }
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
    drop_outdated_warnings(folded);
    return folded;
}
