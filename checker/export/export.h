/* From a case to an .xtlts script that shows it on the toolchain's simulator. */
#ifndef CHECKER_EXPORT_EXPORT_H
#define CHECKER_EXPORT_EXPORT_H

#include <stdatomic.h>

#include "checker/input/case.h"
#include "checker/result/case_result.h"

typedef struct {
    const Case *subject;
    const CaseResult *result; /* of running it */
    const cJSON *state;       /* that it ended in; may be NULL */
    const char *name;         /* of the script's file, without its folder */
    const atomic_bool *stop;  /* may be NULL */
} ExportRequest;

/* The simulator needs the contract in a file of its own name, so the script comes with a copy. */
typedef struct {
    const char *script, *contract;
    const char *contract_path; /* from the script's folder */
    const char *changed;       /* a warning that the toolchain changes the contract, or NULL */
    Position changed_at;
} ExportedScript;

/* What a script cannot say is left out or replaced by the nearest that it can. The result is then
 * run, and must violate what the case violates, or else end in the same state. False, with the
 * reason in `error`, if it does not. The arena owns the texts. */
bool export_script(Arena *arena, const ExportRequest *request, ExportedScript *out,
                   Diagnostic *error);

#endif
