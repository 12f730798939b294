#include "checker/report/members.h"

#include <string.h>

cJSON *member_of(const cJSON *object, const char *name) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
}

cJSON *first_of(const cJSON *object, const char *list) {
    const cJSON *member = member_of(object, list);
    return member ? member->child : NULL;
}

const char *text_of(const cJSON *object, const char *name) {
    const char *text = cJSON_GetStringValue(member_of(object, name));
    return text ? text : "";
}

bool has_text(const cJSON *object, const char *name, const char *text) {
    return strcmp(text_of(object, name), text) == 0;
}

uint64_t count_in(const cJSON *item) {
    if (cJSON_IsRaw(item)) {
        return strtoull(item->valuestring, NULL, 10);
    }
    return cJSON_IsNumber(item) && item->valuedouble > 0 ? (uint64_t)item->valuedouble : 0;
}

uint64_t count_of(const cJSON *object, const char *name) {
    return count_in(member_of(object, name));
}

Verdict verdict_of(const cJSON *object) {
    Verdict verdict = VERDICT_PASS;
    while (verdict < VERDICT_INCONCLUSIVE && !has_text(object, "verdict", verdict_name(verdict))) {
        verdict++;
    }
    return verdict;
}

bool is_expected(const cJSON *finding) {
    return cJSON_IsTrue(member_of(finding, "expected"));
}

const cJSON *place_of(const cJSON *object) {
    const cJSON *place = member_of(object, "place");
    return cJSON_IsObject(place) ? place : NULL;
}

const cJSON *property_in(const cJSON *entry, const char *name) {
    const cJSON *property = first_of(entry, "properties");
    while (property && !has_text(property, "name", name)) {
        property = property->next;
    }
    return property;
}

bool is_of_failing_place(const cJSON *finding) {
    return has_text(finding, "property", "assertion") ||
           has_text(finding, "property", "relay-reverts") ||
           (has_text(finding, "property", "panic") && member_of(finding, "function"));
}

uint64_t transactions_of(const cJSON *object) {
    const cJSON *counts = member_of(object, "transactions");
    return count_sum(count_of(counts, "user"), count_of(counts, "relayed"));
}

void set_member(cJSON *object, const char *name, cJSON *value) {
    if (member_of(object, name)) {
        cJSON_ReplaceItemInObjectCaseSensitive(object, name, value);
    } else {
        cJSON_AddItemToObject(object, name, value);
    }
}

void set_copy(cJSON *object, const char *name, const cJSON *value) {
    if (value) {
        set_member(object, name, cJSON_Duplicate(value, true));
    }
}

void set_verdict(cJSON *object, Verdict verdict) {
    set_member(object, "verdict", cJSON_CreateString(verdict_name(verdict)));
}

void withhold_pass(cJSON *entry, const char *reason) {
    if (verdict_of(entry) == VERDICT_PASS) {
        set_verdict(entry, VERDICT_INCONCLUSIVE);
        set_member(entry, "reason", cJSON_CreateString(reason));
    }
}

cJSON *list_in(cJSON *object, const char *name) {
    cJSON *list = member_of(object, name);
    return list ? list : cJSON_AddArrayToObject(object, name);
}

void raise_count(cJSON *object, const char *name, uint64_t amount) {
    set_member(object, name, json_count(count_sum(count_of(object, name), amount)));
}

void add_reading_of(const cJSON *entry, Text *out) {
    const cJSON *repairs = member_of(entry, "repairs");
    const cJSON *repair = NULL;
    text_add(out, text_of(entry, "reading"));
    cJSON_ArrayForEach (repair, repairs) {
        text_format(out, "%s%s", repair == repairs->child ? " with " : ", ", repair->valuestring);
    }
}
