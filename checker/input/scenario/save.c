/* Writes a case as a scenario. Calls go out one by one, so a large case is never one JSON tree. */
#include "checker/input/save.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>

#include "checker/input/addresses.h"
#include "checker/input/functions.h"
#include "checker/input/json_layout.h"
#include "checker/input/json_scan.h"
#include "checker/input/scenario/reader.h"
#include "checker/input/scenario/save_state.h"
#include "lang/base/limits.h"

/* Both delete the value. */
static void write_line(cJSON *value, Text *out) {
    json_lay_out(json_made(value), 0, 0, out);
    cJSON_Delete(value);
}

static void write_member(const char *key, cJSON *value, unsigned levels, Text *out) {
    text_format(out, ",\n  \"%s\": ", key);
    json_lay_out(json_made(value), 2, levels, out);
    cJSON_Delete(value);
}

/* A JSON number would be rounded from 2^53, but its digits are not. */
static cJSON *count_to_json(uint64_t count) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, count);
    return cJSON_CreateRaw(digits);
}

static cJSON *word_to_json(const AddressBook *book, const Type *type, Word word) {
    Packer packer = {0};
    pack_word(&packer, word);
    Packed packed = packer_view(&packer);
    cJSON *value = value_to_json(book, type, &packed);
    vec_free(&packer);
    return value;
}

static void add_values(cJSON *object, const char *key, const AddressBook *book, Locals locals,
                       Packed values) {
    cJSON *list = json_add(object, key, cJSON_CreateArray());
    for (size_t i = 0; i < locals.count; i++) {
        json_add(list, NULL, value_to_json(book, locals.items[i]->shape.type, &values));
    }
}

static void add_arguments(cJSON *object, const AddressBook *book, const Call *call) {
    if (call->function && call->function->parameters.count) {
        add_values(object, "args", book, call->function->parameters, call->arguments);
    }
    if (!word_is_zero(call_value(call))) {
        json_add(object, "value", word_to_json(book, type_uint(256), call_value(call)));
    }
}

static void add_sender(cJSON *object, const AddressBook *book, const Call *call) {
    const Function *function = call->function;
    bool is_global = !function || function_is_global_transaction(function);
    if (!is_global && function->scope.kind == SCOPE_KEY) {
        json_add(object, "key", word_to_json(book, scope_key_type(function->scope), call->from));
    } else if (!is_global || !word_is_zero(call->from)) {
        json_add(object, "from", word_to_json(book, type_address(), call->from));
    }
    if (!word_equal(call_scope(call), call->from)) {
        json_add(object, "at", word_to_json(book, type_address(), call_scope(call)));
    }
}

static cJSON *call_to_json(const Case *saved, const Call *call) {
    const Function *function = call->function;
    cJSON *object = json_made(cJSON_CreateObject());
    add_sender(object, &saved->addresses, call);
    Text name = {0};
    if (function_is_overloaded(saved->contract, function)) {
        function_signature(function, &name);
    }
    json_add(object, "call", cJSON_CreateString(name.count ? name.items : function->name));
    text_free(&name);
    add_arguments(object, &saved->addresses, call);
    const CallExpectation *expected = call->expected;
    if (expected) {
        json_add(object, "outcome", cJSON_CreateString(status_name(expected->status)));
    }
    if (expected && expected->has_returns && expected->status == STATUS_OK) {
        add_values(object, "returns", &saved->addresses, function->results, expected->returns);
    }
    return object;
}

static void write_action(const Case *saved, const Action *action, size_t most, Text *out) {
    switch (action->kind) {
    case ACTION_BLOCK:
        text_add(out, "[");
        for (size_t i = 0; i < action->calls.count && out->count <= most; i++) {
            text_add(out, i ? ",\n      " : "\n      ");
            write_line(call_to_json(saved, &action->calls.items[i]), out);
        }
        text_add(out, action->calls.count ? "\n    ]" : "]");
        return;
    case ACTION_SETTLE:
    case ACTION_STOPWATCH_RESTART:
    case ACTION_STOPWATCH_REPORT:
        write_line(cJSON_CreateString(ACTION_WORDS[action->kind - ACTION_SETTLE]), out);
        return;
    case ACTION_LOG:
        text_add(out, "{\"log\": ");
        write_line(cJSON_CreateString(action->log), out);
        text_add(out, "}");
        return;
    case ACTION_WAIT:
        /* Other programs read a JSON number as a double. */
        text_format(out,
                    action->blocks >> DBL_MANT_DIG ? "{\"wait\": \"%" PRIu64 "\"}"
                                                   : "{\"wait\": %" PRIu64 "}",
                    action->blocks);
        return;
    }
}

static void add_numbers(cJSON *object, const char *key, const uint32_t *numbers, size_t count) {
    cJSON *list = count ? json_add(object, key, cJSON_CreateArray()) : NULL;
    for (size_t i = 0; i < count; i++) {
        json_add(list, NULL, count_to_json(numbers[i]));
    }
}

static void add_arrangement(cJSON *relays, const Arrangement *arrangement) {
    char key[16] = "global";
    if (arrangement->component != GLOBAL) {
        snprintf(key, sizeof key, "%u", arrangement->component);
    }
    cJSON *object = json_add(relays, key, cJSON_CreateObject());
    add_numbers(object, "first", arrangement->first.items, arrangement->first.count);
    add_numbers(object, "hold", arrangement->hold.items, arrangement->hold.count);
}

static void add_early_runs(cJSON *object, const BlockSchedule *block) {
    cJSON *list = block->early.count ? json_add(object, "early", cJSON_CreateArray()) : NULL;
    for (size_t i = 0; i < block->early.count; i++) {
        EarlyRun run = block->early.items[i];
        cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
        json_add(entry, "after", count_to_json(run.after));
        json_add(entry, "from",
                 run.from == GLOBAL ? cJSON_CreateString("global") : count_to_json(run.from));
        json_add(entry, "relay", count_to_json(run.relay));
    }
}

static cJSON *schedule_to_json(const Schedule *schedule) {
    cJSON *list = json_made(cJSON_CreateArray());
    for (size_t i = 0; i < schedule->count; i++) {
        const BlockSchedule *block = &schedule->items[i];
        cJSON *object = json_add(list, NULL, cJSON_CreateObject());
        json_add(object, "block", count_to_json(block->block));
        size_t count = block->arrangements.count;
        cJSON *relays = count ? json_add(object, "relays", cJSON_CreateObject()) : NULL;
        for (size_t j = 0; j < count; j++) {
            add_arrangement(relays, &block->arrangements.items[j]);
        }
        add_numbers(object, "turns", block->turns.items, block->turns.count);
        add_early_runs(object, block);
    }
    return list;
}

static void write_sequence(const Case *saved, size_t most, Text *out) {
    text_add(out, ",\n  \"blocks\": [");
    for (size_t i = 0; i < saved->actions.count; i++) {
        text_add(out, i ? ",\n    " : "\n    ");
        write_action(saved, &saved->actions.items[i], most, out);
    }
    text_add(out, saved->actions.count ? "\n  ]" : "]");
    if (saved->schedule.count) {
        write_member("schedule", schedule_to_json(&saved->schedule), 1, out);
    }
    if (saved->other_schedule) {
        write_member("other_schedule", schedule_to_json(saved->other_schedule), 1, out);
    }
}

/* An address is given by its engine wherever reading that back yields its number. */
static cJSON *addresses_to_json(const Case *saved) {
    cJSON *object = json_made(cJSON_CreateObject());
    uint64_t *ranks = allocate(saved->engines + 1, sizeof *ranks);
    for (size_t i = 0; i < saved->addresses.count; i++) {
        const NamedAddress *named = &saved->addresses.items[i];
        Component engine = engine_of(named->address, saved->engines);
        bool is_next =
            word_equal(named->address, address_on_engine(engine, saved->engines, ranks[engine]));
        ranks[engine] += is_next;
        json_add(object, named->name,
                 is_next ? count_to_json(engine)
                         : word_to_json(&(AddressBook){0}, type_address(), named->address));
    }
    free(ranks);
    return object;
}

static cJSON *expectation_to_json(const Case *saved) {
    const Expectation *expect = &saved->expect;
    cJSON *object = items_to_json(&saved->addresses, expect->state);
    cJSON *counts = NULL;
    for (size_t kind = 0; kind < COUNT_KINDS; kind++) {
        if (expect->transactions[kind].listed) {
            counts = counts ? counts : json_add(object, "transactions", cJSON_CreateObject());
            json_add(counts, COUNT_WORDS[kind], count_to_json(expect->transactions[kind].count));
        }
    }
    cJSON *names =
        expect->violates.count ? json_add(object, "violates", cJSON_CreateArray()) : NULL;
    for (size_t i = 0; i < expect->violates.count; i++) {
        json_add(names, NULL, cJSON_CreateString(expect->violates.items[i].name));
    }
    return object;
}

static void write_unless_empty(const char *key, cJSON *value, unsigned levels, Text *out) {
    if (value->child) {
        write_member(key, value, levels, out);
    } else {
        cJSON_Delete(value);
    }
}

static void write_deployment(const Case *saved, Text *out) {
    Call deployment = saved->deployment;
    deployment.function = saved->contract->constructor;
    cJSON *object = json_made(cJSON_CreateObject());
    add_sender(object, &saved->addresses, &deployment);
    add_arguments(object, &saved->addresses, &deployment);
    write_unless_empty("deployment", object, 0, out);
}

static void write_setting(const Case *saved, Text *out) {
    write_member("engines", count_to_json(saved->engines), 0, out);
    write_member("reading", cJSON_CreateString(reading_name(saved->reading)), 0, out);
    const char *repairs[REPAIR_COUNT];
    size_t listed = reading_listed_repairs(saved->reading, repairs);
    write_unless_empty("repairs", json_made(cJSON_CreateStringArray(repairs, (int)listed)), 0, out);
    if (saved->full) {
        write_member("full", cJSON_CreateTrue(), 0, out);
    }
    write_member("addresses", addresses_to_json(saved), 1, out);
    write_deployment(saved, out);
    write_unless_empty("state", items_to_json(&saved->addresses, saved->state), 2, out);
}

static void write_texts(const Case *saved, Text *out) {
    cJSON *properties = json_made(cJSON_CreateArray());
    for (size_t i = 0; i < saved->properties.count; i++) {
        json_add(properties, NULL, cJSON_CreateString(saved->properties.items[i]->text));
    }
    write_unless_empty("properties", properties, 1, out);
    if (saved->source_file) {
        write_member("source_file", cJSON_CreateString(saved->source_file), 0, out);
    }
    write_member("source", cJSON_CreateString(saved->contract->source->text), 0, out);
}

/* Calls are left out once the text is longer than `most`. */
static void write_scenario(const Case *saved, size_t most, Text *out) {
    text_format(out, "{\n  \"format\": %d", SCENARIO_FORMAT);
    write_setting(saved, out);
    write_sequence(saved, most, out);
    write_unless_empty("expect", expectation_to_json(saved), 2, out);
    write_texts(saved, out);
    text_add(out, "\n}\n");
}

void scenario_write(const Case *saved, Text *out) {
    write_scenario(saved, SIZE_MAX, out);
}

bool scenario_write_loadable(const Case *saved, Text *out) {
    write_scenario(saved, MAX_FILE_BYTES, out);
    if (out->count > MAX_FILE_BYTES || out->count <= MAX_JSON_VALUES) {
        return out->count <= MAX_FILE_BYTES;
    }
    Arena arena = {0};
    JsonScan scan;
    Diagnostic excess;
    bool fits = json_scan(source_from_text(&arena, "", out->items, out->count), &scan, &excess);
    json_scan_free(&scan);
    arena_free(&arena);
    return fits;
}

void sequence_write(const Case *saved, bool with_deployment, Text *out) {
    text_format(out, "{\n  \"format\": %d", SCENARIO_FORMAT);
    if (with_deployment) {
        write_deployment(saved, out);
    }
    write_sequence(saved, SIZE_MAX, out);
    text_add(out, "\n}\n");
}
