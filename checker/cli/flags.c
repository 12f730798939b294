#include "checker/cli/flags.h"

enum { MAX_JOBS = 1024, MAX_DELAY = 100, MAX_SOLVER_BUDGET = 4000 };
#define MAX_BUDGET 100000000000000U

static const Flag flags[FLAG_COUNT] = {
    [FLAG_JSON] = {"--json", NULL, FOR_ALL, .help = "print the result document and nothing else"},
    [FLAG_OUT] = {"--out", "DIR", FOR_ALL,
                  "where files go (default xtlcheck-out, if there are any)", .takes = "a folder"},
    [FLAG_JOBS] = {"--jobs", "N", FOR_ALL, "threads (default all cores); never changes a result",
                   .least = 1, .most = MAX_JOBS},
    [FLAG_SEED] = {"--seed", "N|random", FOR_ALL, "seed of all random choices (default 1)",
                   .takes = "a whole number below 2^64, or 'random'"},
    [FLAG_READING] = {"--reading", "repaired|literal", FOR_CASES | FOR_FUZZ,
                      "the rules as repaired (default) or as printed",
                      .takes = "'repaired' or 'literal'"},
    [FLAG_REPAIRS] = {"--repairs", "LIST", FOR_CASES | FOR_FUZZ,
                      "the rules as printed, with just these of the eight repairs",
                      .takes = "names with commas between them: multisets, empty-frames, "
                               "caller-arguments, block-scope, global-relay, operand-effects, "
                               "discard or shadowing"},
    [FLAG_ENGINES] = {"--engines", "N", FOR_CASES | FOR_FUZZ,
                      "for scripts (default 4) and bare contracts (default 2)", .least = 1,
                      .most = MAX_ENGINES},
    [FLAG_FULL] = {"--full", NULL, FOR_CASES | FOR_FUZZ,
                   .help = "compare whole configurations after every statement"},
    [FLAG_DEFINE] = {"--define", "NAME=VALUE", FOR_CASES | FOR_LINT,
                     "give ~NAME in a .prdts script its value", .takes = "NAME=VALUE"},
    [FLAG_PROPERTIES] = {"--properties", "FILE", FOR_CASES | FOR_LINT,
                         "add the //@ lines of another file", .takes = "a file"},
    [FLAG_CASES] = {"--cases", "N", FOR_FUZZ | FOR_PROVE,
                    "budget, in programs or call sequences; for prove, 0 is none", .least = 1,
                    .most = MAX_BUDGET},
    [FLAG_TIME] = {"--time", "SECONDS", FOR_FUZZ,
                   "budget, in time; prints the --cases that repeats it",
                   .takes = "a positive number of seconds, such as 2.5"},
    [FLAG_SHARD] = {"--shard", "K/N", FOR_CHECK | FOR_FUZZ, "do the K-th of N disjoint parts",
                    .takes = "K/N, with K from 1 to N"},
    [FLAG_CORPUS] = {"--corpus", "DIR", FOR_FUZZ_FILE, "keep useful call sequences between runs",
                     .takes = "a folder"},
    [FLAG_ORDER] = {"--order", "any|fifo", FOR_FUZZ | FOR_EXPLORE,
                    "every relay order (default), or only those that keep each sender's",
                    .takes = "'any' or 'fifo'"},
    [FLAG_DELAY] = {"--delay", "N", FOR_FUZZ | FOR_EXPLORE,
                    "blocks that a relay may be late (fuzz 1, explore 0)", .least = 0,
                    .most = MAX_DELAY},
    [FLAG_EARLY] = {"--early", NULL, FOR_FUZZ_FILE | FOR_EXPLORE | FOR_PROVE,
                    .help = "let a relay run in the block that sent it, as on the toolchain"},
    [FLAG_ZERO_SENDS] = {"--zero-sends", NULL, FOR_FUZZ_FILE | FOR_PROVE,
                         .help = "make address zero an ordinary sender"},
    [FLAG_CALLERS] = {"--callers", "own|any", FOR_FUZZ_FILE | FOR_PROVE,
                      "call @address functions only at the sender, or at any address",
                      .takes = "'own' or 'any'"},
    [FLAG_FAIL_FAST] = {"--fail-fast", NULL, FOR_CASES | FOR_FUZZ,
                        .help = "stop at the first finding, once it is shrunk"},
    [FLAG_STRICT] = {"--strict", NULL, FOR_ALL, .help = "make a pass with a warning inconclusive"},
    [FLAG_CONTRACT] = {"--contract", "FILE", FOR_RUN, "replay against this source instead",
                       .takes = "a file"},
    [FLAG_SCRIPT] = {"--script", "FILE", FOR_RUN, "save the case as a script for the simulator",
                     .takes = "a file"},
    [FLAG_DERIVE] = {"--derive", NULL, FOR_RUN,
                     .help = "show each transaction's derivation in both semantics"},
    [FLAG_LATEX] = {"--latex", "FILE", FOR_RUN, "save those derivations as a LaTeX document",
                    .takes = "a file"},
    [FLAG_REDUCE] = {"--reduce", NULL, FOR_EXPLORE,
                     .help = "skip interleavings that commutativity makes equal"},
    [FLAG_MAX_STATES] = {"--max-states", "N", FOR_EXPLORE,
                         "give up, as inconclusive, past N states", .least = 1, .most = MAX_BUDGET},
    [FLAG_AUT] = {"--aut", NULL, FOR_EXPLORE, .help = "write original.aut and compositional.aut"},
    [FLAG_DOT] = {"--dot", NULL, FOR_EXPLORE, .help = "write a small graph for Graphviz"},
    [FLAG_BUDGET] = {"--budget", "N", FOR_PROVE,
                     "millions of Z3's resource units for one query (default 2)", .least = 1,
                     .most = MAX_SOLVER_BUDGET},
    [FLAG_QUERIES] = {"--queries", NULL, FOR_PROVE,
                      .help = "save the queries of each induction, in queries/"},
    [FLAG_HELP] = {"--help", NULL, FOR_ALL, .help = "show this, or one command's flags"},
    [FLAG_VERSION] = {"--version", NULL, FOR_ALL, .help = "show the version"},
};

static const CommandForm forms[] = {
    [COMMAND_CHECK] = {"check", "PATH...",
                       "check every scenario, script and contract under the paths", 1, SIZE_MAX,
                       "a file or a folder"},
    [COMMAND_RUN] = {"run", "FILE", "check one case and show each step; replays a counterexample",
                     1, 1, "a scenario or a script"},
    [COMMAND_FUZZ] = {"fuzz", "[FILE]",
                      "search a contract for counterexamples; with no file, random programs", 0, 1,
                      NULL},
    [COMMAND_EXPLORE] = {"explore", "SCENARIO", "check every interleaving and relay order", 1, 1,
                         "a scenario"},
    [COMMAND_PROVE] = {"prove", "FILE", "prove a contract's properties for every size and schedule",
                       1, 1, "a contract"},
    [COMMAND_LINT] = {"lint", "PATH...",
                      "find what the toolchain cannot build, or builds with another meaning", 1,
                      SIZE_MAX, "a file or a folder"},
    [COMMAND_REPORT] = {"report", "RESULT...",
                        "merge results into JSON, Markdown, HTML, JUnit and SARIF", 1, SIZE_MAX,
                        "a result file or folder"},
};

const Flag *flag_with_id(FlagId id) {
    return &flags[id];
}

const CommandForm *command_form(Command command) {
    return &forms[command];
}

const char *command_name(Command command) {
    return forms[command].name;
}

static void add_entry(Text *out, const char *name, const char *value, const char *help) {
    const size_t help_column = 30;
    size_t start = out->count;
    text_format(out, "  %s %s", name, value ? value : "");
    text_format(out, "%*s%s\n", (int)(help_column - (out->count - start)), "", help);
}

void options_help(const Options *options, Text *out) {
    unsigned users = FOR_ALL;
    if (options->has_command) {
        const CommandForm *form = &forms[options->command];
        users = options->command == COMMAND_FUZZ ? FOR_FUZZ : 1U << options->command;
        text_format(out, "Usage: xtlcheck %s %s [FLAG...]\n  %s\n", form->name, form->usage,
                    form->help);
    } else {
        text_add(out, "Usage: xtlcheck COMMAND [FLAG...]\n"
                      "Runs Crystality contracts in two semantics at once, and checks theorems and "
                      "properties.\n\nCommands:\n");
        for (size_t i = 0; i < COUNT_OF(forms); i++) {
            add_entry(out, forms[i].name, forms[i].usage, forms[i].help);
        }
    }
    text_add(out, "\nFlags:\n");
    for (FlagId id = 0; id < FLAG_COUNT; id++) {
        if (flags[id].users & users) {
            add_entry(out, flags[id].name, flags[id].value, flags[id].help);
        }
    }
    text_add(out, "\nExit codes: 0 pass, 1 fail, 2 bad input or usage, 3 inconclusive.\n");
}
