/* The tables of commands and flags, which the parser and --help share. */
#ifndef CHECKER_CLI_FLAGS_H
#define CHECKER_CLI_FLAGS_H

#include "checker/cli/options.h"

typedef enum {
    FLAG_JSON,
    FLAG_OUT,
    FLAG_JOBS,
    FLAG_SEED,
    FLAG_READING,
    FLAG_REPAIRS,
    FLAG_ENGINES,
    FLAG_FULL,
    FLAG_DEFINE,
    FLAG_PROPERTIES,
    FLAG_CASES,
    FLAG_TIME,
    FLAG_SHARD,
    FLAG_CORPUS,
    FLAG_ORDER,
    FLAG_DELAY,
    FLAG_EARLY,
    FLAG_ZERO_SENDS,
    FLAG_CALLERS,
    FLAG_FAIL_FAST,
    FLAG_STRICT,
    FLAG_CONTRACT,
    FLAG_SCRIPT,
    FLAG_DERIVE,
    FLAG_LATEX,
    FLAG_REDUCE,
    FLAG_MAX_STATES,
    FLAG_AUT,
    FLAG_DOT,
    FLAG_BUDGET,
    FLAG_QUERIES,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT,
} FlagId;

enum {
    FOR_CHECK = 1 << COMMAND_CHECK,
    FOR_RUN = 1 << COMMAND_RUN,
    FOR_FUZZ_FILE = 1 << COMMAND_FUZZ,
    FOR_EXPLORE = 1 << COMMAND_EXPLORE,
    FOR_PROVE = 1 << COMMAND_PROVE,
    FOR_LINT = 1 << COMMAND_LINT,
    FOR_REPORT = 1 << COMMAND_REPORT,
    FOR_FUZZ_PROGRAMS = FOR_REPORT << 1,
    FOR_FUZZ = FOR_FUZZ_FILE | FOR_FUZZ_PROGRAMS,
    FOR_CASES = FOR_CHECK | FOR_RUN | FOR_FUZZ_FILE | FOR_EXPLORE | FOR_PROVE,
    FOR_ALL = FOR_CASES | FOR_FUZZ_PROGRAMS | FOR_LINT | FOR_REPORT,
};

enum { MAX_SHARDS = 1000000 };

typedef struct {
    const char *name;
    const char *value; /* its placeholder; NULL if it takes none */
    unsigned users;
    const char *help;
    const char *takes;    /* for the error about a bad value */
    uint64_t least, most; /* or, if it is a whole number, its range */
} Flag;

typedef struct {
    const char *name, *usage, *help;
    size_t fewest_paths, most_paths;
    const char *needs;
} CommandForm;

const Flag *flag_with_id(FlagId id);
const CommandForm *command_form(Command command);

#endif
