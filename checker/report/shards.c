#include "checker/report/shards.h"

#include <inttypes.h>
#include <string.h>

#include "checker/report/fold.h"
#include "checker/report/sum.h"

typedef LIST(Part) Batch;

static uint64_t shard_figure(const Part *part, const char *name) {
    return count_of(member_of(part->document, "shard"), name);
}

static int compare_counts(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

static int compare_campaigns(const Part *a, const Part *b) {
    int order = compare_counts(shard_figure(a, "count"), shard_figure(b, "count"));
    order =
        order ? order : strcmp(text_of(a->document, "command"), text_of(b->document, "command"));
    order = order ? order : strcmp(text_of(a->document, "seed"), text_of(b->document, "seed"));
    return order ? order
                 : strcmp(text_of(member_of(a->document, "shard"), "campaign"),
                          text_of(member_of(b->document, "shard"), "campaign"));
}

static int compare_shards(const void *left, const void *right) {
    const Part *a = left;
    const Part *b = right;
    int order = compare_campaigns(a, b);
    order = order ? order : compare_counts(shard_figure(a, "index"), shard_figure(b, "index"));
    return order ? order : strcmp(a->path, b->path);
}

/* Of sorted parts. A part that is no shard stands alone. */
static Batch campaign_at(const Parts *parts, size_t first) {
    Batch batch = {&parts->items[first], 1};
    while (shard_figure(batch.items, "count") && first + batch.count < parts->count &&
           compare_campaigns(batch.items, &batch.items[batch.count]) == 0) {
        batch.count++;
    }
    return batch;
}

static bool has_no_repeat(Batch batch, Diagnostic *error) {
    for (const Part *part = batch.items + 1; part < batch.items + batch.count; part++) {
        if (shard_figure(part, "index") == shard_figure(part - 1, "index")) {
            return diagnose_file(
                error, part->path, "shard %" PRIu64 "/%" PRIu64 " is repeated: it is also in %s",
                shard_figure(part, "index"), shard_figure(part, "count"), part[-1].path);
        }
    }
    return true;
}

static void describe_missing(Batch batch, Text *out) {
    const uint64_t most_named = 8;
    uint64_t count = shard_figure(batch.items, "count");
    uint64_t missing = count - batch.count;
    text_format(out, "shard%s", plural_of(missing));
    size_t present = 0;
    for (uint64_t index = 1, named = 0; named < missing && named < most_named; index++) {
        if (present < batch.count && shard_figure(&batch.items[present], "index") == index) {
            present++;
        } else {
            text_format(out, "%s %" PRIu64 "/%" PRIu64, named++ ? "," : "", index, count);
        }
    }
    if (missing > most_named) {
        text_format(out, " and %" PRIu64 " more", missing - most_named);
    }
    text_format(out, " of this campaign %s missing", missing == 1 ? "is" : "are");
}

static const char *what_differs(const Part *a, const Part *b) {
    if (!has_text(a->document, "command", text_of(b->document, "command"))) {
        return "its command differs";
    }
    if (shard_figure(a, "count") != shard_figure(b, "count")) {
        return "its number of shards differs";
    }
    return has_text(a->document, "seed", text_of(b->document, "seed"))
               ? "its files, budget or flags differ"
               : "its seed differs";
}

/* `other` is a shard of another campaign, which may have been meant for this one; or NULL. */
static bool refuse_incomplete(Batch batch, const Part *other, Diagnostic *error) {
    Text message = {0};
    describe_missing(batch, &message);
    if (other) {
        text_format(&message, "; %s is shard %" PRIu64 "/%" PRIu64 " of a different campaign: %s",
                    other->path, shard_figure(other, "index"), shard_figure(other, "count"),
                    what_differs(batch.items, other));
    }
    diagnose_file(error, batch.items->path, "%s", message.items);
    text_free(&message);
    return false;
}

static bool all_are_whole(const Parts *parts, Diagnostic *error) {
    Batch incomplete = {0};
    for (size_t i = 0; i < parts->count;) {
        Batch batch = campaign_at(parts, i);
        if (!has_no_repeat(batch, error)) {
            return false;
        }
        if (batch.count < shard_figure(batch.items, "count")) {
            if (incomplete.count) {
                return refuse_incomplete(incomplete, batch.items, error);
            }
            incomplete = batch;
        }
        i += batch.count;
    }
    return !incomplete.count || refuse_incomplete(incomplete, NULL, error);
}

/* Cases are dealt to the shards in turn, so taking one from each in turn restores their order. */
static cJSON *interleave(const Documents *shards) {
    cJSON *entries = cJSON_CreateArray();
    for (bool taken = true; taken;) {
        taken = false;
        for (size_t i = 0; i < shards->count; i++) {
            cJSON *entry = cJSON_DetachItemFromArray(member_of(shards->items[i], "results"), 0);
            if (entry) {
                cJSON_AddItemToArray(entries, entry);
                taken = true;
            }
        }
    }
    return entries;
}

/* Takes over the entries, and folds those with the first one's name. */
static cJSON *fold_campaign(cJSON *entries) {
    Documents alike = {0};
    cJSON *folded = cJSON_CreateArray();
    for (cJSON *entry = entries->child, *next = NULL; entry; entry = next) {
        next = entry->next;
        if (has_text(entry, "name", text_of(entries->child, "name"))) {
            vec_push(&alike, entry);
        } else {
            cJSON_AddItemToArray(folded, cJSON_DetachItemViaPointer(entries, entry));
        }
    }
    if (alike.count) {
        cJSON_AddItemToArray(folded, fold_entries(&alike));
    }
    vec_free(&alike);
    cJSON_Delete(entries);
    return folded;
}

static cJSON *join(Batch batch) {
    Documents shards = {0};
    for (size_t i = 0; i < batch.count; i++) {
        vec_push(&shards, batch.items[i].document);
    }
    const cJSON *first = batch.items->document;
    cJSON *entries = interleave(&shards);
    if (batch.count > 1 && has_text(first, "command", "fuzz")) {
        entries = fold_campaign(entries);
    }
    cJSON *joined = sum_documents(text_of(first, "command"), &shards, entries);
    set_copy(joined, "runs", member_of(first, "runs"));
    part_complete(joined);
    vec_free(&shards);
    return joined;
}

bool shards_join(Parts *parts, Diagnostic *error) {
    qsort(parts->items, parts->count, sizeof *parts->items, compare_shards);
    if (!all_are_whole(parts, error)) {
        return false;
    }
    Parts joined = {0};
    for (size_t i = 0; i < parts->count;) {
        Batch batch = campaign_at(parts, i);
        vec_push(&joined, (Part){batch.items->path, join(batch)});
        i += batch.count;
    }
    parts_free(parts);
    *parts = joined;
    return true;
}
