/* What the shrinker's passes share. A pass edits the sketch freely and then calls shrinker_try(),
 * which keeps the edits or takes them all back. */
#ifndef CHECKER_FUZZ_PROGRAMS_SHRINK_SHRINKER_H
#define CHECKER_FUZZ_PROGRAMS_SHRINK_SHRINKER_H

#include "checker/fuzz/programs/shrink/shrink.h"

typedef struct {
    Sketch *sketch;
    Arena *arena;
    Judge judge;
    NodeEdits *edits;
    size_t kept_edits;
    Workload kept_workload;
    uint64_t size;   /* of what is kept; it only falls, so shrinking ends */
    uint64_t effort; /* spent so far */
    Text text;
} Shrinker;

Node *shrinker_edit(Shrinker *shrinker, Node *node); /* call it before changing the node */
bool shrinker_try(Shrinker *shrinker);
bool shrinker_is_spent(const Shrinker *shrinker);

/* Calls `visit` on each node that is printed, parents first. */
void shrinker_walk(Shrinker *shrinker, Node *node, void (*visit)(Shrinker *, Node *, void *),
                   void *self);

/* Edits, with no try. */
void remove_node(Shrinker *shrinker, Node *node); /* with its arguments, or its requests */
void replace_node(Shrinker *shrinker, Node *node, const Node *by);
void remove_requests(Shrinker *shrinker, const Node *declaration);
Request *edit_requests(Shrinker *shrinker);

/* Whether every chain of calls and relays still ends. A trial cannot tell: it stops at the fault.
 */
bool sketch_ends(const Sketch *sketch);

/* The passes. */
void shrink_requests(Shrinker *shrinker);
void shrink_setting(Shrinker *shrinker); /* the schedule, engines, addresses and arguments */
void shrink_by_removal(Shrinker *shrinker);
void shrink_statements(Shrinker *shrinker);
void shrink_expressions(Shrinker *shrinker);
void shrink_types(Shrinker *shrinker);
void shrink_functions(Shrinker *shrinker);

#endif
