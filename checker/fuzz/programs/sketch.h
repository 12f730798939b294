/* A random case in the form that the shrinker edits: a program, a workload and a schedule. */
#ifndef CHECKER_FUZZ_PROGRAMS_SKETCH_H
#define CHECKER_FUZZ_PROGRAMS_SKETCH_H

#include "checker/fuzz/programs/node.h"
#include "checker/input/case.h"

enum {
    MOST_PARAMETERS = 4,
    /* An argument is the seed of a value, so that it outlives a change of its type. Below this,
     * every number in the value is the seed itself. */
    PLAIN_SEEDS = 4,
};

/* A function, a getter or the constructor. Only a function has `scope` and `body`, and a getter has
 * no `parameters`. */
typedef struct {
    const char *name;
    Node *declaration, *parameters, *scope, *body;
} Callable;

typedef enum { GAP_NONE, GAP_BLOCK, GAP_SETTLE } Gap;

/* A user's transaction. */
typedef struct {
    const Callable *entry;
    Gap gap;         /* between it and the one before */
    unsigned sender; /* in the address book, modulo its size */
    unsigned away;   /* an @address function runs so many addresses after the sender */
    unsigned value;
    uint32_t seeds[MOST_PARAMETERS]; /* by parameter, the removed ones included */
} Request;

typedef enum { DETOUR_FIRST, DETOUR_HOLD, DETOUR_TURN } DetourKind;

/* One number of a Schedule. Any selection from a list of them is a schedule again. */
typedef struct {
    uint64_t block;
    DetourKind kind;
    Component component;
    uint32_t place; /* of a relay */
} Detour;

/* Its lists never change, so a copy of it is a snapshot. */
typedef struct {
    unsigned engines, addresses;
    unsigned wild_percent; /* as in Draw */
    Request deployment;    /* `entry` is NULL if there is no constructor */
    LIST(const Request) requests;
    LIST(const Detour) detours;
} Workload;

/* What the compiler must make of the function `wrong`, among members that break a scope rule. */
typedef enum {
    OBJECTION_ERROR,    /* it refuses the program */
    OBJECTION_WITHHELD, /* a helper that needs a local scope: no user may send it */
    OBJECTION_WARNING,  /* relayed code that reads msg.sender, beside other code that does */
} Objection;

typedef struct {
    Reading reading;
    Node *program;
    LIST(const Callable *const) entries; /* the functions; each reaches only earlier ones */
    Workload workload;
    uint64_t budget; /* no schedule leads to more transactions than this */
    bool endless;    /* it has a loop that ends only at the bound on passes */
    Node *forbidden; /* removed members, on one line, to which the compiler must object; or NULL */
    Objection objection;
} Sketch;

/* Prints the program into `text` and compiles it. The arena owns the case.
 * False, with `error` set, if the program or a request is refused. */
bool sketch_realise(const Sketch *sketch, Arena *arena, Text *text, Case *out, Diagnostic *error);

/* Between a schedule and the workload's detours. The arena owns what they make. */
void workload_record(Workload *workload, Arena *arena, Schedule schedule);
Schedule workload_schedule(const Workload *workload, Arena *arena);

#endif
