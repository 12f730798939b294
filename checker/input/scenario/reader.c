/* Reads a scenario, or a sequence: the top level. */
#include "checker/input/scenario/reader.h"

#include "checker/input/load.h"
#include "checker/input/save.h"
#include "lang/base/limits.h"

const char *const COUNT_WORDS[] = {"user", "relayed", "reverted", "stuck", NULL};
const char *const ACTION_WORDS[] = {"settle", "stopwatch.restart", "stopwatch.report", NULL};

bool reader_open(Reader *reader, Arena *arena, const Source *source, Case *into,
                 Diagnostic *error) {
    *reader = (Reader){.arena = arena, .arena_start = arena->total, .loaded = into};
    mpz_init(reader->number);
    return json_read(&reader->json, source, error);
}

void reader_close(Reader *reader) {
    json_free(&reader->json);
    arena_free(&reader->scratch);
    vec_free(&reader->packed);
    mpz_clear(reader->number);
}

bool reader_keep(Reader *reader, const cJSON *value, Packed *out) {
    Packer *packed = &reader->packed;
    *out = (Packed){arena_copy(reader->arena, packed->items, packed->count, 1), packed->count};
    packed->count = 0;
    return reader->arena->total - reader->arena_start <= MAX_CASE_BYTES ||
           json_fail(&reader->json, value, "the case is larger than the limit of %d MiB",
                     MAX_CASE_BYTES >> 20);
}

/* `repairs` are made to the literal reading, which then need not be named. */
static bool read_reading(const JsonDocument *json, Reading *out) {
    static const char *const names[] = {
        [READING_REPAIRED] = "repaired", [READING_LITERAL] = "literal", NULL};
    const cJSON *named = json_member(json->root, "reading");
    const cJSON *repairs = json_member(json->root, "repairs");
    size_t choice = repairs ? READING_LITERAL : READING_REPAIRED;
    if ((named && !json_choice(json, named, names, "'reading'", &choice)) ||
        (repairs && !json_expect(json, repairs, JSON_ARRAY, "'repairs'"))) {
        return false;
    }
    if (repairs && choice == READING_REPAIRED) {
        return json_fail_key(json, repairs,
                             "'repairs' are made to the literal reading, and 'reading' is "
                             "'repaired', which has them all");
    }
    *out = (Reading)choice;
    const cJSON *repair = NULL;
    cJSON_ArrayForEach (repair, repairs) {
        if (!json_choice(json, repair, REPAIR_NAMES, "a repair", &choice)) {
            return false;
        }
        *out = reading_with(*out, (Repair)choice);
    }
    return true;
}

static bool read_settings(Reader *reader, const LoadOptions *options) {
    const JsonDocument *json = &reader->json;
    const cJSON *engines = json_member(json->root, "engines");
    const cJSON *full = json_member(json->root, "full");
    const cJSON *description = json_member(json->root, "description");
    uint64_t engine_count = 0;
    Reading reading = READING_REPAIRED;
    if (!engines) {
        return json_fail(json, json->root, "the key 'engines' is missing");
    }
    if (!json_bounded(json, engines, 1, MAX_ENGINES, "'engines'", &engine_count) ||
        !read_reading(json, &reading) || (full && !json_expect(json, full, JSON_BOOL, "'full'")) ||
        (description && !json_expect(json, description, JSON_STRING, "'description'"))) {
        return false;
    }
    reader->loaded->engines = (unsigned)engine_count;
    reader->loaded->reading = options->has_reading ? options->reading : reading;
    reader->loaded->full = cJSON_IsTrue(full);
    return true;
}

/* The format comes first: a newer one explains every key that is unknown here. */
static bool read_keys(const JsonDocument *json, const char *const *keys, const char *what) {
    if (json_member(json->root, "verdict")) {
        return json_fail(json, json->root, "this is a result, not %s; `report` reads results",
                         what);
    }
    return json_format(json, SCENARIO_FORMAT) && json_object(json, json->root, keys, what);
}

Case *scenario_load(Arena *arena, const Source *source, const LoadOptions *options,
                    Diagnostic *error) {
    static const char *const keys[] = {
        "format", "description", "contract",       "source",      "reading",    "properties",
        "full",   "engines",     "state",          "addresses",   "deployment", "blocks",
        "expect", "schedule",    "other_schedule", "source_file", "repairs",    NULL};
    Case *loaded = arena_new(arena, Case);
    loaded->kind = CASE_SCENARIO;
    loaded->source = source;
    Reader reader;
    bool opened = reader_open(&reader, arena, source, loaded, error);
    reader.has_positions = true;
    bool valid = opened && read_keys(&reader.json, keys, "a scenario") &&
                 read_settings(&reader, options) && read_contract(&reader, options->contract) &&
                 read_properties(&reader) && read_addresses(&reader) && read_deployment(&reader) &&
                 read_state(&reader) && read_blocks(&reader) && read_schedules(&reader) &&
                 read_expect(&reader);
    reader_close(&reader);
    return valid ? loaded : NULL;
}

bool sequence_read(Arena *arena, const Source *source, Case *into, Diagnostic *error) {
    static const char *const keys[] = {"format",   "deployment",     "blocks",
                                       "schedule", "other_schedule", NULL};
    Case changed = *into;
    Reader reader;
    bool valid = reader_open(&reader, arena, source, &changed, error) &&
                 read_keys(&reader.json, keys, "a sequence") &&
                 (!json_member(reader.json.root, "deployment") || read_deployment(&reader)) &&
                 read_blocks(&reader) && read_schedules(&reader);
    reader_close(&reader);
    if (valid) {
        *into = changed;
    }
    return valid;
}
