/* Reads a scenario's `schedule` and `other_schedule`. */
#include <string.h>

#include "checker/input/literals.h"
#include "checker/input/scenario/reader.h"

/* An optional list of small numbers. */
static bool read_numbers(Reader *reader, const cJSON *object, const char *key, uint32_t least,
                         uint32_t most, const uint32_t **items, size_t *count) {
    const cJSON *list = json_member(object, key);
    if (list && !json_require(&reader->json, object, key, JSON_ARRAY)) {
        return false;
    }
    *count = child_count(list);
    uint32_t *numbers = arena_allocate(reader->arena, *count, sizeof *numbers);
    *items = numbers;
    const cJSON *value = NULL;
    cJSON_ArrayForEach (value, list) {
        uint64_t number = 0;
        if (!json_bounded(&reader->json, value, least, most,
                          least ? "an engine" : "a relay's place", &number)) {
            return false;
        }
        *numbers++ = (uint32_t)number;
    }
    return true;
}

static int compare_places(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static bool places_are_unique(Reader *reader, const cJSON *object, const Arrangement *arrangement) {
    size_t first = arrangement->first.count;
    size_t count = first + arrangement->hold.count;
    uint32_t *places = arena_allocate(&reader->scratch, count, sizeof *places);
    for (size_t i = 0; i < count; i++) {
        places[i] = i < first ? arrangement->first.items[i] : arrangement->hold.items[i - first];
    }
    qsort(places, count, sizeof *places, compare_places);
    for (size_t i = 1; i < count; i++) {
        if (places[i] == places[i - 1]) {
            return json_fail(&reader->json, object, "relay %u is listed twice", places[i]);
        }
    }
    return true;
}

static bool read_arrangement(Reader *reader, const cJSON *member, Arrangement *out) {
    static const char *const keys[] = {"first", "hold", NULL};
    const JsonDocument *json = &reader->json;
    uint64_t component = GLOBAL;
    cJSON key = key_as_value(reader, member);
    if (strcmp(member->string, "global") != 0 &&
        (*member->string == '0' ||
         !json_bounded(json, &key, 1, reader->loaded->engines, "an engine", &component))) {
        return json_fail(json, &key, "expected 'global' or an engine from 1 to %u, not '%.80s'%s",
                         reader->loaded->engines, member->string,
                         word_hint("global", member->string).text);
    }
    out->component = (Component)component;
    return json_object(json, member, keys, "an arrangement of relays") &&
           read_numbers(reader, member, "first", 0, UINT32_MAX, &out->first.items,
                        &out->first.count) &&
           read_numbers(reader, member, "hold", 0, UINT32_MAX, &out->hold.items,
                        &out->hold.count) &&
           places_are_unique(reader, member, out);
}

static bool read_early_run(Reader *reader, const cJSON *object, EarlyRun *out) {
    static const char *const keys[] = {"after", "from", "relay", NULL};
    const JsonDocument *json = &reader->json;
    if (!json_object(json, object, keys, "an early relay")) {
        return false;
    }
    for (const char *const *key = keys; *key; key++) {
        if (!json_member(object, *key)) {
            return json_fail(json, object, "the key '%s' is missing", *key);
        }
    }
    const cJSON *sender = json_member(object, "from");
    bool global = cJSON_IsString(sender) && strcmp(sender->valuestring, "global") == 0;
    uint64_t after = 0;
    uint64_t from = GLOBAL;
    uint64_t relay = 0;
    if (!global && !json_bounded(json, sender, 1, reader->loaded->engines, "'from'", &from)) {
        return json_fail(json, sender, "'from' must be \"global\" or an engine from 1 to %u",
                         reader->loaded->engines);
    }
    bool read =
        json_bounded(json, json_member(object, "after"), 1, UINT32_MAX, "'after'", &after) &&
        json_bounded(json, json_member(object, "relay"), 0, UINT32_MAX, "'relay'", &relay);
    *out = (EarlyRun){(uint32_t)after, (Component)from, (uint32_t)relay};
    return read;
}

static bool read_early_runs(Reader *reader, const cJSON *object, BlockSchedule *out) {
    const cJSON *list = json_member(object, "early");
    if (list && !json_require(&reader->json, object, "early", JSON_ARRAY)) {
        return false;
    }
    EarlyRun *next = arena_allocate(reader->arena, child_count(list), sizeof *next);
    out->early.items = next;
    const cJSON *member = NULL;
    cJSON_ArrayForEach (member, list) {
        if (!read_early_run(reader, member, next)) {
            return false;
        }
        if (out->early.count++ && next->after <= next[-1].after) {
            return json_fail(&reader->json, json_member(member, "after"),
                             "'after' must rise from one early relay to the next, since it counts "
                             "them too");
        }
        next++;
    }
    return true;
}

static bool read_block_schedule(Reader *reader, const cJSON *object, BlockSchedule *out) {
    static const char *const keys[] = {"block", "relays", "turns", "early", NULL};
    const JsonDocument *json = &reader->json;
    if (!json_object(json, object, keys, "a block's schedule")) {
        return false;
    }
    const cJSON *block = json_member(object, "block");
    const cJSON *relays = json_member(object, "relays");
    if (!block) {
        return json_fail(json, object, "the key 'block' is missing");
    }
    if (!json_bounded(json, block, 1, UINT64_MAX, "'block'", &out->block) ||
        (relays && !json_expect(json, relays, JSON_OBJECT, "'relays'"))) {
        return false;
    }
    out->arrangements.count = child_count(relays);
    Arrangement *next = arena_allocate(reader->arena, out->arrangements.count, sizeof *next);
    out->arrangements.items = next;
    const cJSON *member = NULL;
    cJSON_ArrayForEach (member, relays) {
        if (!read_arrangement(reader, member, next++)) {
            return false;
        }
    }
    return read_numbers(reader, object, "turns", 1, reader->loaded->engines, &out->turns.items,
                        &out->turns.count) &&
           read_early_runs(reader, object, out);
}

static bool read_schedule(Reader *reader, const char *key, Schedule *out) {
    const JsonDocument *json = &reader->json;
    const cJSON *list = json_member(json->root, key);
    if (list && !json_require(json, json->root, key, JSON_ARRAY)) {
        return false;
    }
    BlockSchedule *blocks = arena_allocate(reader->arena, child_count(list), sizeof *blocks);
    size_t count = 0;
    const cJSON *object = NULL;
    cJSON_ArrayForEach (object, list) {
        if (!read_block_schedule(reader, object, &blocks[count])) {
            return false;
        }
        if (count && blocks[count].block <= blocks[count - 1].block) {
            return json_fail(json, json_member(object, "block"),
                             "a schedule lists its blocks once each, in ascending order");
        }
        count++;
    }
    *out = (Schedule){blocks, count};
    return true;
}

bool read_schedules(Reader *reader) {
    Case *loaded = reader->loaded;
    Schedule *other = json_member(reader->json.root, "other_schedule")
                          ? arena_new(reader->arena, Schedule)
                          : NULL;
    loaded->other_schedule = other;
    return read_schedule(reader, "schedule", &loaded->schedule) &&
           (!other || read_schedule(reader, "other_schedule", other));
}
