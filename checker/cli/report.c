/* `report`. */
#include "checker/cli/command.h"

void command_report(Invoked *invoked) {
    Diagnostic error;
    CaseResult refused = case_result_for(invoked->options->paths.items[0]);
    diagnose_file(&error, refused.name, "merging results is not supported");
    case_result_error(&refused, &error);
    vec_push(&invoked->result.results, refused);
}
