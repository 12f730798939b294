#include "checker/cli/derive.h"

#include "checker/cli/terminal.h"
#include "checker/result/json.h"
#include "checker/system/files.h"

DerivationForms derivation_forms(const Options *options) {
    return (DerivationForms){.text = options->derive && !options->json,
                             .json = options->derive && options->json,
                             .latex = options->latex != NULL};
}

void say_derived(Invoked *invoked, Text *text) {
    if (text->count && !ferror(stdout)) {
        say(invoked, "%s", text_string(text));
    }
    text_clear(text);
}

static void save_latex(Invoked *invoked, const Case *subject, const Text *latex,
                       CaseResult *result) {
    const char *path = invoked->options->latex;
    Diagnostic error;
    if (spares_inputs(invoked->options, subject, "--latex", path, &error) &&
        file_replace(path, latex->items, latex->count, &error)) {
        note(invoked, "wrote %s\n", single_line(&result->arena, path));
    } else {
        case_result_error(result, &error);
    }
}

void conclude_derivations(Invoked *invoked, const Case *subject, Derivations *derivations,
                          CaseResult *result) {
    derivations_finish(derivations);
    say_derived(invoked, &derivations->before);
    if (derivations->json) {
        cJSON *member = cJSON_CreateObject();
        cJSON_AddItemToObject(member, "shown", derivations->json);
        json_add_count(member, "omitted", derivations->unsaved);
        result_add_member(&invoked->result, "derivations", member);
        derivations->json = NULL;
    }
    if (derivations->forms.latex && result->verdict != VERDICT_ERROR) {
        save_latex(invoked, subject, &derivations->latex.text, result);
    }
    derivations_free(derivations);
}
