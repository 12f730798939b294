#include "checker/run/held_fixed.h"

#include "checker/result/json.h"

static void add_schedule(cJSON *object, const HeldFixed *fixed, Text *summary) {
    const Freedom *freedom = fixed->freedom;
    if (!freedom) {
        bool listed = fixed->subject->schedule.count || fixed->subject->other_schedule;
        json_add_text(object, "order", listed ? "listed" : "default");
        if (!listed) {
            json_add_count(object, "delay", 0);
        }
        text_add(summary, listed ? "the listed relay order and delays"
                                 : "the default relay order, no delay");
        return;
    }
    const char *order = freedom->order == ORDER_FIFO ? "fifo" : "any";
    json_add_text(object, "order", order);
    json_add_count(object, "delay", freedom->delay);
    text_format(summary, "%s relay order, ", order);
    if (freedom->delay) {
        text_format(summary, "delay up to %u block%s", freedom->delay,
                    freedom->delay == 1 ? "" : "s");
    } else {
        text_add(summary, "no delay");
    }
    cJSON_AddBoolToObject(object, "early", freedom->early);
    text_add(summary, freedom->early ? ", early relays too" : "");
}

/* `list` is a member of the object, and its name is its heading. */
static void add_entry(cJSON *list, const char *entry, Text *summary) {
    if (list->child) {
        text_format(summary, ", %s", entry);
    } else {
        text_format(summary, "; %s: %s", list->string, entry);
    }
    cJSON_AddItemToArray(list, cJSON_CreateString(entry));
}

void held_fixed_record(const HeldFixed *fixed, CaseResult *result) {
    unsigned engines = fixed->subject->engines;
    Text summary = {0};
    cJSON *object = cJSON_CreateObject();
    json_add_count(object, "engines", engines);
    text_format(&summary, "%u engine%s, ", engines, engines == 1 ? "" : "s");
    add_schedule(object, fixed, &summary);
    if (fixed->more) {
        text_format(&summary, ", %s", fixed->more);
    }
    const Properties *properties = fixed->properties;
    cJSON *excluded = cJSON_AddArrayToObject(object, "excluded");
    for (size_t i = 0; properties && fixed->draws_calls && i < properties->excluded.count; i++) {
        add_entry(excluded, properties->excluded.items[i], &summary);
    }
    cJSON *allowed = cJSON_AddArrayToObject(object, "allowed");
    for (size_t i = 0; properties && i < properties->allowed.count; i++) {
        add_entry(allowed, properties->allowed.items[i], &summary);
    }
    json_add_text(object, "summary", text_string(&summary));
    text_free(&summary);
    cJSON_Delete(result->held_fixed);
    result->held_fixed = object;
}

const char *held_fixed_summary(const CaseResult *result) {
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(result->held_fixed, "summary"));
}
