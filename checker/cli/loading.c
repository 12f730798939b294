/* Loads a case as the command line says. */
#include "checker/cli/command.h"
#include "checker/input/files.h"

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

Case *command_load(const Options *options, Arena *arena, const char *path, CaseResult *result) {
    Diagnostic error;
    Case *loaded = case_load(arena, path, &options->load, &error);
    if (!loaded || !add_property_files(options, arena, loaded, &error)) {
        case_result_error(result, &error);
        return NULL;
    }
    loaded->full |= options->full;
    result->reading = loaded->reading;
    for (size_t i = 0; i < loaded->contract->warnings.count; i++) {
        vec_push(&result->warnings, loaded->contract->warnings.items[i]);
    }
    for (size_t i = 0; i < loaded->notes.count; i++) {
        vec_push(&result->warnings, loaded->notes.items[i]);
    }
    return loaded;
}
