/* What the Crystality toolchain cannot build, or builds with another meaning. It turns a contract
 * into Solidity, has solc 0.8.19 compile that without the optimiser, and runs the code on its
 * simulator. docs/guide/toolchain.md lists the rules; tests/lint/constructs.txt has an example of
 * each. */
#ifndef CHECKER_LINT_LINT_H
#define CHECKER_LINT_LINT_H

#include "checker/input/load.h"
#include "checker/properties/property.h"

#define TOOLCHAIN_REJECTS "toolchain-rejects"
#define TOOLCHAIN_CHANGES "toolchain-changes"

typedef enum { LINT_REJECTS, LINT_CHANGES, LINT_WARNING } LintKind;

typedef struct {
    LintKind kind;
    const Source *source;
    Position at;
    const char *message;      /* what happens there, and how to write it instead */
    const Function *function; /* the declared one that holds the place, or NULL */
    const Variable *variable; /* the one declared there, or NULL */
    bool stops_deployment;    /* the simulator crashes on it, though it builds */
} LintFinding;

typedef LIST(const LintFinding) LintFindings;

/* These give findings in the order of their places, and at most one of a kind for a place, apart
 * from warnings. The arena owns them. */
LintFindings lint_contract(Arena *arena, const Contract *contract);

/* Has every LINT_CHANGES of the above, and costs less. */
LintFindings lint_contract_changes(Arena *arena, const Contract *contract);

/* Of an .xtlts script that loads with these options, without those of its contract. */
LintFindings lint_script(Arena *arena, const Source *script, const LoadOptions *options);

/* Whether an `allow` line accepts it. `allow toolchain-changes` accepts warnings too. */
bool lint_is_allowed(const Properties *properties, const LintFinding *finding);

#endif
