/* What the rules for .xtlts scripts share. The simulator keeps every value of a script as text, and
 * reads that text by the type of the parameter that it is given for. */
#ifndef CHECKER_LINT_SCRIPT_LINTER_H
#define CHECKER_LINT_SCRIPT_LINTER_H

#include "checker/input/script/send.h"
#include "checker/lint/linter.h"

typedef struct {
    Collector collector;
    struct ScriptVariable *variables;
    const char *deployed; /* the file's name, without its folder and extension */
    Position deployed_at;
    Position last_run; /* of chain.run, or 0 */
    uint64_t users;    /* the longest evmc::address[n] */
    Linter contract;   /* open from the first call on */
} ScriptLinter;

void script_report(ScriptLinter *linter, LintKind kind, Position at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

Lexer script_lexer_at(const ScriptLinter *linter, Position at);

/* The text that the simulator holds for the value that starts here: a constant as it is written,
 * without its quotes; one like it, for a random value or a list; or NULL for a variable whose
 * definition has been reported. */
const char *text_of_value(const ScriptLinter *linter, Position at);

bool is_plain_decimal(const char *text);
bool is_script_keyword(const char *word);
bool starts_like_extension(const char *name); /* so that a dot must not stand right before it */

/* script_calls.c: a SendObserver's callback, whose `self` is the ScriptLinter. */
void lint_script_call(void *self, const MatchedSend *call);

/* Of the public functions with one name, the simulator keeps only the last by signature. */
bool is_hidden_overload(const Linter *linter, const Function *function);

/* The two kinds of list that the simulator can encode. */
bool is_list_of_strings(const Type *type);
bool is_list_of_flat_structs(const Type *type);

#endif
