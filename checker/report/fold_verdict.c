#include "checker/report/fold_verdict.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "checker/properties/tally.h"
#include "checker/report/register.h"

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

const cJSON *deciding_entry(const Documents *entries) {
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

void fold_verdict(const Documents *entries, cJSON *folded) {
    set_member(folded, "warnings", fold_warnings(entries));
    judge_whole(entries, folded);
}
