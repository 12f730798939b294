/* Loads a case as the command line says. */
#include "checker/cli/command.h"
#include "checker/input/files.h"
#include "checker/result/json.h"
#include "checker/run/workload.h"
#include "checker/system/paths.h"

static bool add_property_files(const Options *options, Arena *arena, Case *loaded,
                               Diagnostic *error) {
    size_t own = loaded->properties.count;
    const Source **sources =
        arena_allocate(arena, own + options->properties.count, sizeof *sources);
    for (size_t i = 0; i < own; i++) {
        sources[i] = loaded->properties.items[i];
    }
    for (size_t i = 0; i < options->properties.count; i++) {
        sources[own + i] = source_read_named(arena, options->properties.items[i], error);
        if (!sources[own + i]) {
            return false;
        }
    }
    loaded->properties.items = sources;
    loaded->properties.count = own + options->properties.count;
    return true;
}

/* A counterexample records it, so that `run` can tell when the contract has moved on. */
static void name_source_file(Arena *arena, Case *loaded) {
    const Source *source = loaded->contract->source;
    if (source->host_line == 0) {
        cJSON *named = cJSON_CreateObject();
        json_add_path(named, "path", source->path);
        loaded->source_file = arena_format(arena, "%s", named->child->valuestring);
        cJSON_Delete(named);
    }
}

Case *command_load(const Options *options, Arena *arena, const char *path, CaseResult *result) {
    Diagnostic error;
    Case *loaded = case_load(arena, path, &options->load, &error);
    if (!loaded || !add_property_files(options, arena, loaded, &error)) {
        case_result_error(result, &error);
        return NULL;
    }
    name_source_file(arena, loaded);
    if (loaded->kind == CASE_BARE && loaded->properties.count) {
        workload_restrict(arena, loaded);
    }
    loaded->full |= options->full;
    result->reading = loaded->reading;
    for (size_t i = 0; i < loaded->contract->warnings.count; i++) {
        vec_push(&result->warnings, loaded->contract->warnings.items[i]);
    }
    for (size_t i = 0; i < loaded->notes.count; i++) {
        vec_push(&result->warnings, loaded->notes.items[i]);
    }
    if (options->command != COMMAND_LINT) {
        look_for_toolchain_changes(loaded, result);
    }
    return loaded;
}

bool spares_inputs(const Options *options, const Case *subject, const char *flag, const char *path,
                   Diagnostic *error) {
    bool is_input = paths_coincide(path, subject->source->path) ||
                    paths_coincide(path, subject->contract->source->path);
    for (size_t i = 0; i < options->properties.count; i++) {
        is_input |= paths_coincide(path, options->properties.items[i]);
    }
    return !is_input ||
           diagnose_file(error, path, "this is an input, so %s does not replace it", flag);
}
