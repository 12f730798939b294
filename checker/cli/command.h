/* The commands, and what they share. A command fills in the result, and tells people of it with
 * say(). main() then reports its errors and warnings, saves its files, prints its JSON and exits
 * with its verdict. */
#ifndef CHECKER_CLI_COMMAND_H
#define CHECKER_CLI_COMMAND_H

#include "checker/cli/options.h"

/* What the streams can show. */
typedef struct {
    bool colour, progress;
} Terminal;

typedef struct {
    const Options *options;
    const atomic_bool *stop; /* set by Ctrl-C and SIGTERM */
    Result result;           /* `command`, `seed` and `shard` are set */
    /* Only `report` sets these, to stand for the result's document and verdict. */
    cJSON *document;
    Verdict verdict;
    Terminal terminal;
    size_t diagnosed;      /* how many results have had their warnings and errors shown */
    bool noted_toolchain;  /* one result's `toolchain_note` has been shown */
    double progress_shown; /* when; 0 if no progress line is showing */
} Invoked;

void command_check(Invoked *invoked);
void command_run(Invoked *invoked);
void command_fuzz_programs(Invoked *invoked);
void command_fuzz_contract(Invoked *invoked);
void command_explore(Invoked *invoked);
void command_prove(Invoked *invoked);
void command_lint(Invoked *invoked);
void command_report(Invoked *invoked);

/* Loads a case as the options say, with --properties and --full. Its warnings and notes go into the
 * result. NULL if it is refused, and then the result has the error. */
Case *command_load(const Options *options, Arena *arena, const char *path, CaseResult *result);

/* False if the file that this flag would write is one that the case was loaded from. */
bool spares_inputs(const Options *options, const Case *subject, const char *flag, const char *path,
                   Diagnostic *error);

/* Sets the result's `toolchain_note`, if lint would report a toolchain-changes. */
void look_for_toolchain_changes(const Case *subject, CaseResult *result);

/* For --script, once the case has run and ended in `state`. A refusal goes into the result. */
void save_as_script(Invoked *invoked, const Case *subject, const cJSON *state, CaseResult *result);

/* To standard output, unless --json. Control characters are shown as escapes. */
void say(Invoked *invoked, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The message, place, story and file of a finding. */
void say_finding(Invoked *invoked, const Finding *finding);

/* To standard error, the moment that a search or a case has found it. Any thread may call it. */
void note_found(Invoked *invoked, const char *property, Place place);

/* The properties, then the theorems, and the count of transactions and rules. */
void say_totals(Invoked *invoked);

/* The same, with a command's own figures before the theorems. */
void say_totals_with(Invoked *invoked, const char *figures);

/* Under --strict, makes each pass with a warning inconclusive. say_verdict() begins with it. */
void apply_strict(Invoked *invoked);

/* The warnings and errors of the results that are new since the last call, to standard error. */
void note_diagnostics(Invoked *invoked);

/* Those, then what a pass held fixed, and the last line: the verdict, and why if it is
 * inconclusive. */
void say_verdict(Invoked *invoked);

/* To standard error, also under --json. */
void note(Invoked *invoked, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* One line on standard error, redrawn at most ten times a second, and only on a terminal. Call it
 * from one thread at a time. */
void progress(Invoked *invoked, const char *format, ...) __attribute__((format(printf, 2, 3)));
void progress_end(Invoked *invoked);

#endif
