#include "checker/lockstep/theorem.h"

#include <string.h>

static const struct {
    const char *name, *statement;
} theorems[THEOREM_COUNT] = {
    [THEOREM_BISIMULATION] =
        {"bisimulation", "Both semantics give a transaction the same outcome and results, reach "
                         "configurations related by R_T, and enable the same steps next."},
    [THEOREM_INVERSE] = {"enc-dec-inverse", "Dec undoes Enc, and Enc undoes Dec."},
    [THEOREM_WELL_FORMED] =
        {"well-formed",
         "All engines see one global state and one global program, in both configurations and in "
         "their images, and each relay waits where it will run."},
    [THEOREM_LOCALITY] = {"locality", "A local step changes its own engine and no other component, "
                                      "and adds exactly its label to the mempools."},
    [THEOREM_ISOLATION] = {"isolation",
                           "A global step changes nothing in an engine but its copy of the global "
                           "state, and adds exactly its label to the mempools."},
    [THEOREM_COMMUTATIVITY] =
        {"commutativity",
         "Steps of two engines reach one configuration in either order, and by rule Para."},
    [THEOREM_ATOMICITY] =
        {"atomicity", "A transaction that fails is consumed, and leaves no write and no relay."},
    [THEOREM_MONOTONIC] = {"mempool-monotonic", "No step takes a relay out of a mempool."},
    [THEOREM_RECEPTION] =
        {"reception-associative",
         "Receiving one label and then another is the same as receiving their union."},
    [THEOREM_MEMPOOL_AGREEMENT] =
        {"mempool-agreement",
         "In the original semantics, every engine's mempool holds the same global relays."},
    [THEOREM_PROGRAM_SPLIT] = {"program-split",
                               "A program is its global transactions followed by its local ones."},
    [THEOREM_EMPTY_STACKS] = {"empty-stacks", "Between transactions every stack is empty."},
    [THEOREM_ASSEMBLY] = {"block-assembly", "Each relay that is sent runs exactly once, in a block "
                                            "and an order that the schedule allows."},
    [THEOREM_CODE_LOCAL] =
        {"code-local", "After each statement of a local transaction R_l holds, other engines are "
                       "untouched, and the original mempools have grown by the statement's label."},
    [THEOREM_CODE_GLOBAL] =
        {"code-global",
         "After each statement of a global transaction R_g holds, no engine's store is touched, "
         "and the original mempools have grown by the statement's label."},
    [THEOREM_STACK_AGREEMENT] =
        {"stack-agreement",
         "Inside a global transaction the original stacks are equal and the compositional engines' "
         "are empty. Inside a local one the global stack is empty."},
};

const char *theorem_name(Theorem theorem) {
    return theorems[theorem].name;
}

const char *theorem_statement(Theorem theorem) {
    return theorems[theorem].statement;
}

bool theorem_named(const char *name, Theorem *out) {
    for (Theorem theorem = 0; theorem < THEOREM_COUNT; theorem++) {
        if (strcmp(theorems[theorem].name, name) == 0) {
            *out = theorem;
            return true;
        }
    }
    return false;
}

const char *count_name(CountKind kind) {
    static const char *const names[COUNT_KINDS] = {"user", "relayed", "reverted", "stuck"};
    return names[kind];
}

static void add_counts(uint64_t *into, const uint64_t *other, size_t count) {
    for (size_t i = 0; i < count; i++) {
        into[i] += other[i];
    }
}

void tally_add(Tally *into, const Tally *other) {
    add_counts(into->transactions, other->transactions, COUNT_KINDS);
    add_counts(into->checks, other->checks, THEOREM_COUNT);
    add_counts(into->nontrivial, other->nontrivial, THEOREM_COUNT);
    add_counts(into->violations, other->violations, THEOREM_COUNT);
    add_counts(into->original, other->original, MAX_RULES);
    add_counts(into->compositional, other->compositional, MAX_RULES);
}
