/* What the two script formats have in common: one contract, calls that wait for the chain to run,
 * and named values. The functions that return bool set the lexer's error when they return false. */
#ifndef CHECKER_INPUT_SCRIPT_SCRIPT_H
#define CHECKER_INPUT_SCRIPT_SCRIPT_H

#include "checker/input/load.h"
#include "checker/input/script/terms.h"
#include "lang/base/table.h"

/* A script's variable. */
typedef struct {
    const char *name;
    const Term *constant; /* a number, a string, true or false; or NULL */
    Numbers numbers;      /* its numbers, unless it is a string or negative */
    bool is_bool;
    const Source *table; /* a CSV file of calls; or NULL */
    UT_hash_handle hh;
} Binding;

typedef struct Script {
    Lexer lexer;
    Drawer drawer;
    Arena *arena;  /* owns the case */
    Arena scratch; /* owns terms and bindings */
    size_t arena_start;
    const LoadOptions *options;
    Case *made;
    const char *file_stem; /* of the contract, which is another name for it */
    Binding *bindings;
    Numbers users;        /* the addresses made so far; in .xtlts, the first list of them */
    Word sender, partner; /* of the call being drawn, for its terms */
    Word each;            /* what `$@all$` stands for in it */
    unsigned nesting;     /* of the term being parsed */
    VEC(Call) pending;
    size_t calls; /* sent so far, the pending ones too */
    bool has_run, has_skipped;
    VEC(Action) actions;
    VEC(StateItem) state;
    Diagnostics notes;
    Comments comments;
} Script;

typedef bool StatementParser(Script *script);

/* Parses statements to the end of the source. */
Case *script_load(Arena *arena, const Source *source, const LoadOptions *options, bool is_solidity,
                  StatementParser *parse_statement, Diagnostic *error);

void script_note(Script *script, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Passes over the rest of a command that means nothing here. The first of them gets a note. */
void script_skip(Script *script, Position at);

/* Whether `more` bytes would still leave the case within its limit. */
bool script_has_room(Script *script, Position at, uint64_t more);

/* Call it around the parsing of a term's parts; `nesting` is the caller's to lower again. */
bool script_nest(Script *script);

/* A name keeps its first value, as in the toolchain. */
void script_bind(Script *script, Position at, Binding binding);
void script_bind_constant(Script *script, Position at, const char *name, const Term *constant);
const Binding *script_find(const Script *script, const char *name);
const Binding *script_lookup(Script *script, Position at, const char *name); /* or else an error */

bool script_deploy(Script *script, Position at, const char *path);
bool script_names_contract(Script *script, Position at, const char *name);

bool script_add(Script *script, Position at, Action action);
bool script_step(Script *script, Position at); /* one block with the pending calls */
bool script_run(Script *script, Position at);  /* and then on until the system settles */

/* Parsing that the formats share. */

/* The statements that start with `name.`; a table of them ends in NULL. */
typedef struct {
    const char *name;
    bool (*parse)(Script *script, Position at);
} ScriptCommand;

/* Parses a statement that starts with a name and a dot: a command, or else a call. */
bool script_dispatch(Script *script, const ScriptCommand *commands, StatementParser *parse_call);

bool script_at_contract(const Script *script); /* whether the next word names it */
bool script_stopwatch(Script *script, Position at);
bool script_skip_viz(Script *script, Position at);

/* After a count, explains why `10**12` is not one. */
bool script_refuse_arithmetic(Script *script, uint64_t most, const char *what);

#endif
