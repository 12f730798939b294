/* The command line. */
#ifndef CHECKER_CLI_OPTIONS_H
#define CHECKER_CLI_OPTIONS_H

#include "checker/chain/schedule.h"
#include "checker/fuzz/contracts/senders.h"
#include "checker/input/load.h"
#include "checker/result/result.h"

#define PROGRAM_NAME "xtlcheck"
#define DEFAULT_OUT "xtlcheck-out"
#define PROGRAM_VERSION "0.1.0"

typedef enum {
    COMMAND_CHECK,
    COMMAND_RUN,
    COMMAND_FUZZ,
    COMMAND_EXPLORE,
    COMMAND_PROVE,
    COMMAND_LINT,
    COMMAND_REPORT,
} Command;

typedef struct {
    Command command;
    bool has_command;
    VEC(const char *) paths;
    bool help, version;
    bool json;
    const char *out; /* NULL if not given */
    unsigned jobs;   /* at least 1 */
    Reading repairs; /* as --repairs lists them; load.reading is the outcome */
    LoadOptions load;
    bool random_seed;
    bool full;
    VEC(Definition) definitions; /* owns load.definitions */
    VEC(const char *) properties;
    uint64_t cases; /* 0 if not given; for `prove`, 0 is none */
    double seconds; /* 0 if not given */
    Shard shard;
    const char *script; /* NULL if not given */
    const char *latex;  /* likewise */
    const char *corpus; /* NULL if not given */
    Freedom freedom;    /* with the command's default delay */
    SenderRules senders;
    bool fail_fast, strict;
    bool reduce, aut, dot, derive;
    uint64_t max_states; /* 0 if not given */
    uint64_t budget;
    bool queries;
    Arena arena;
} Options;

/* False, with `error` set, for bad usage; `json` is right even then. */
bool options_parse(int argc, char **argv, Options *options, Diagnostic *error);

const char *command_name(Command command);
void options_help(const Options *options, Text *out); /* of its command, if it has one */

static inline const char *options_out(const Options *options) {
    return options->out ? options->out : DEFAULT_OUT;
}

#endif
