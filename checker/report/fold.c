#include "checker/report/fold.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "checker/properties/tally.h"
#include "checker/report/register.h"
#include "checker/report/sum.h"

static bool is_inconclusive_for(const cJSON *entry, const char *reason) {
    return verdict_of(entry) == VERDICT_INCONCLUSIVE &&
           strncmp(text_of(entry, "reason"), reason, strlen(reason)) == 0;
}

/* A small shard may test nothing by itself. That is no doubt about what the others tested. */
static bool tested_nothing(const cJSON *entry) {
    return is_inconclusive_for(entry, REASON_EMPTY_SHARD) ||
           is_inconclusive_for(entry, REASON_NO_TRANSACTION_COMMITTED) ||
           is_inconclusive_for(entry, REASON_NO_CASE_RUN) ||
           is_inconclusive_for(entry, REASON_NO_CALL_COMMITTED);
}

/* These doubts are about the whole campaign, so judge_whole() raises them again. */
static Verdict own_verdict(const cJSON *entry) {
    bool deferred = is_inconclusive_for(entry, REASON_NEVER_SETTLED) ||
                    is_inconclusive_for(entry, REASON_NEVER_REACHED) ||
                    is_inconclusive_for(entry, REASON_STRICT);
    return deferred ? VERDICT_PASS : verdict_of(entry);
}

/* The first entry with the verdict of the whole. */
static const cJSON *deciding_entry(const Documents *entries) {
    const cJSON *deciding = NULL;
    for (size_t i = 0; i < entries->count; i++) {
        const cJSON *entry = entries->items[i];
        if (!tested_nothing(entry) &&
            (!deciding ||
             verdict_worse(own_verdict(deciding), own_verdict(entry)) != own_verdict(deciding))) {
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

/* Such as that a function never committed, or that a premise was never true. */
static bool says_never(const cJSON *warning) {
    return strstr(text_of(warning, "message"), " never ") != NULL;
}

/* Its figures differ from shard to shard, and so may all the detail of one that says "never". */
static const char *gist_of(Arena *arena, const cJSON *warning) {
    char *gist = arena_format(arena, "%s", says_never(warning) ? "" : text_of(warning, "message"));
    size_t length = 0;
    for (const char *next = gist; *next; next++) {
        gist[length] = *next;
        length += !isdigit((unsigned char)*next);
    }
    return arena_format(arena, "%s:%" PRIu64 ":%" PRIu64 "\n%.*s", text_of(warning, "file"),
                        count_of(warning, "line"), count_of(warning, "column"), (int)length, gist);
}

/* "Never" is true of the campaign only if each shard that ran anything says it. */
static cJSON *fold_warnings(const Documents *entries) {
    Register all = {0};
    uint64_t active = 0;
    for (size_t i = 0; i < entries->count; i++) {
        bool is_active = transactions_of(entries->items[i]) > 0;
        Register own = {0};
        active += is_active;
        for (cJSON *item = first_of(entries->items[i], "warnings"); item; item = item->next) {
            const char *gist = gist_of(&own.arena, item);
            uint64_t repeat = register_enter(&own, gist)->count++;
            Record *record =
                register_enter(&all, arena_format(&own.arena, "%" PRIu64 " %s", repeat, gist));
            record->item = record->item ? record->item : item;
            record->count += is_active;
        }
        register_free(&own);
    }
    cJSON *list = cJSON_CreateArray();
    for (const Record *record = all.first; record; record = record->hh.next) {
        if (!says_never(record->item) || record->count == active) {
            cJSON_AddItemToArray(list, cJSON_Duplicate(record->item, true));
        }
    }
    register_free(&all);
    return list;
}

/* A shard may have checked the property once, at the start, without any case settling. One in
 * which nothing committed settles at once, which shows nothing either. */
static bool is_never_settled(const Documents *entries, const cJSON *property) {
    for (size_t i = 0; i < entries->count; i++) {
        const cJSON *entry = entries->items[i];
        uint64_t checks = count_of(property_in(entry, text_of(property, "name")), "checks");
        if (verdict_of(entry) == VERDICT_PASS || (checks > 1 && !tested_nothing(entry))) {
            return false;
        }
    }
    return true;
}

static void judge_whole(const Documents *entries, cJSON *folded) {
    if (own_verdict(folded) != VERDICT_PASS) {
        return;
    }
    set_verdict(folded, VERDICT_PASS);
    cJSON_DeleteItemFromObjectCaseSensitive(folded, "reason");
    Arena arena = {0};
    for (const cJSON *row = first_of(folded, "properties"); row; row = row->next) {
        const char *name = text_of(row, "name");
        if (has_text(row, "kind", "settled") && is_never_settled(entries, row)) {
            withhold_pass(
                folded,
                arena_format(&arena, REASON_NEVER_SETTLED "'%s' was not really tested", name));
        } else if (has_text(row, "kind", "reachable") && count_of(row, "reached") == 0) {
            withhold_pass(folded, arena_format(&arena, REASON_NEVER_REACHED "'%s'", name));
        }
    }
    arena_free(&arena);
    for (size_t i = 0; i < entries->count && first_of(folded, "warnings"); i++) {
        if (is_inconclusive_for(entries->items[i], REASON_STRICT)) {
            withhold_pass(folded, REASON_STRICT);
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
    set_member(folded, "warnings", fold_warnings(entries));
    judge_whole(entries, folded);
    return folded;
}
