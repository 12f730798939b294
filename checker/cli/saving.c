#include "checker/cli/saving.h"

#include <unistd.h>

#include "checker/system/files.h"
#include "checker/system/paths.h"

typedef VEC(Draft) Drafts;

static bool is_input(const Options *options, const char *path) {
    Text inside = {0};
    bool found = false;
    for (size_t i = 0; !found && i < options->paths.count; i++) {
        text_clear(&inside);
        text_format(&inside, "%s/result.json", options->paths.items[i]);
        found = paths_coincide(path, options->paths.items[i]) ||
                (options->command == COMMAND_REPORT && paths_coincide(path, inside.items));
    }
    text_free(&inside);
    return found;
}

static bool add_draft(const Options *options, const char *name, const Document *content,
                      Drafts *drafts, Diagnostic *error) {
    Text path = {0};
    text_format(&path, "%s/%s", options_out(options), name);
    bool written = true;
    if (!is_input(options, path.items)) {
        Draft draft;
        written = draft_open(&draft, path.items, error);
        if (written) {
            document_print(content, draft.stream);
            written = draft_close(&draft, error);
        }
        if (written) {
            vec_push(drafts, draft);
        }
    }
    text_free(&path);
    return written;
}

bool outputs_wanted(const Options *options, const Result *result) {
    bool wanted = options->out != NULL;
    for (size_t i = 0; i < result->attachments.count; i++) {
        wanted |= !result->attachments.items[i].only_with_out;
    }
    return wanted || access(DEFAULT_OUT "/result.json", F_OK) == 0;
}

bool save_outputs(const Options *options, const Result *result, const Document *document,
                  Diagnostic *error) {
    Drafts drafts = {0};
    bool saved = true;
    for (size_t i = 0; saved && i < result->attachments.count; i++) {
        Attachment *attachment = &result->attachments.items[i];
        Document whole = {.items = &attachment->content, .count = 1};
        saved = add_draft(options, attachment->name, &whole, &drafts, error);
    }
    saved = saved && add_draft(options, "result.json", document, &drafts, error);
    for (size_t i = 0; i < drafts.count; i++) {
        saved = saved && draft_publish(&drafts.items[i], error);
        draft_discard(&drafts.items[i]);
    }
    vec_free(&drafts);
    return saved;
}
