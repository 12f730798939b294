/* `run --script`. */
#include <string.h>

#include "checker/cli/terminal.h"
#include "checker/export/export.h"
#include "checker/input/files.h"
#include "checker/system/files.h"

/* The contract goes first, so that no script is ever without its contract. */
static bool save(Invoked *invoked, Arena *arena, const ExportRequest *request, CaseResult *result,
                 Diagnostic *error) {
    const Options *options = invoked->options;
    const char *path = options->script;
    ExportedScript made;
    if (!path_has_extension(path, ".xtlts")) {
        return diagnose_file(error, path, "the simulator runs only a file that ends in .xtlts");
    }
    if (!export_script(arena, request, &made, error)) {
        return false;
    }
    const char *copy =
        arena_format(arena, "%.*s%s", (int)(request->name - path), path, made.contract_path);
    if (!spares_inputs(options, request->subject, "--script", path, error) ||
        !spares_inputs(options, request->subject, "--script", copy, error) ||
        !file_replace(copy, made.contract, strlen(made.contract), error) ||
        !file_replace(path, made.script, strlen(made.script), error)) {
        return false;
    }
    if (made.changed) {
        Diagnostic warning;
        diagnose(&warning, request->subject->contract->source, made.changed_at, "%s", made.changed);
        vec_push(&result->warnings, warning);
    }
    note(invoked, "wrote %s and %s\n", single_line(arena, path), single_line(arena, copy));
    return true;
}

void save_as_script(Invoked *invoked, const Case *subject, const cJSON *state, CaseResult *result) {
    const char *path = invoked->options->script;
    const char *slash = strrchr(path, '/');
    ExportRequest request = {subject, result, state, slash ? slash + 1 : path, invoked->stop};
    Arena arena = {0};
    Diagnostic error;
    if (!*invoked->stop && !save(invoked, &arena, &request, result, &error)) {
        case_result_error(result, &error);
    }
    arena_free(&arena);
}
