/* One component while it runs a transaction: all that a component rule is given. Nothing here leads
 * to another component or to a mempool.
 *
 * A rule returns false when it does not conclude, having said why in the outcome. It does not tidy
 * up, since ABORTl or ABORTg restores the whole component. */
#ifndef COMPOSITIONAL_RUNNING_H
#define COMPOSITIONAL_RUNNING_H

#include "compositional/compositional.h"
#include "compositional/label.h"
#include "compositional/recording.h"
#include "compositional/rules.h"

/* Buffers that outlive a transaction only so that the next need not allocate. */
typedef struct {
    Words operands; /* a stack of the values that wait for their siblings to be evaluated */
    VEC(const Type *) types;
    Packer arguments;
    LabelIndex index;
} Scratch;

typedef struct {
    /* sigma_i = (Psi_i, M_i, G_i), or sigma_G = (G, M_G) with no `store`. */
    Store *store;
    Stack *stack;
    Store *globals;

    Label *sent;
    size_t relay_statements; /* executed so far; `sent` may merge them */

    const Tx *tx;
    const Environment *environment;
    /* Copied from the environment, since every rule reads them. */
    uint64_t *fired;
    const Observer *observer;
    Reading reading;
    bool has_slots, shows_comparisons;
    unsigned global; /* 1 for the global component, and otherwise 0 */

    /* The top frame's bindings, which a push or a pop moves. NULL unless `has_slots`: a temporary
     * is then searched for. */
    Binding *slots;

    struct Assertion *assertion; /* the innermost that is being decided, or NULL */
    Outcome *outcome;
    Scratch *scratch;
    Meter meter;

    /* The keyed variable named last. Every keyed frame of a transaction has the same key. */
    const Variable *recent_variable;
    Cell recent_cell;
} Running;

/* Makes it a step that succeeds, returns nothing and has the label tau. */
static inline void transition_reset(Transition *transition) {
    Outcome *outcome = &transition->outcome;
    outcome->fault = FAULT_NONE;
    outcome->at = 0;
    outcome->message = outcome->rule = NULL;
    outcome->seen.check = NULL;
    outcome->effort = outcome->returned.count = outcome->events.count = 0;
    transition->label.count = 0;
}

static inline bool is_global(const Running *run) {
    return run->store == NULL;
}

static inline bool has_repair(const Running *run, Repair repair) {
    return reading_has(run->reading, repair);
}

/* The one store that this component's rules write. */
static inline Store *own_store(const Running *run) {
    return is_global(run) ? run->globals : run->store;
}

/* Of two rules that differ only in the component that they are for. */
static inline Rule twin(const Running *run, Rule local, Rule global) {
    return local + run->global * (global - local);
}

/* Counts a rule whose premises have all held. */
static inline bool conclude(const Running *run, Rule rule) {
    run->fired[rule]++;
    if (RECORDS) {
        recorder_rule(run->environment->recorder, rule);
    }
    return true;
}

/* Whether an operation raised no fault. */
static inline bool succeeds(const Running *run, Fault fault, Position at) {
    if (fault == FAULT_NONE) {
        return true;
    }
    run->outcome->fault = fault;
    run->outcome->at = at;
    return false;
}

/* No rule applies. `closest` would, but for `premise`. */
static inline bool stuck(const Running *run, Rule closest, const char *premise, Position at) {
    run->outcome->rule = compositional_rule_name(closest);
    run->outcome->message = premise;
    return succeeds(run, FAULT_STUCK, at);
}

static inline size_t operand_count(const Running *run) {
    return run->scratch->operands.count;
}

/* Valid until the next push. */
static inline const Word *operand_at(const Running *run, size_t index) {
    return &run->scratch->operands.items[index];
}

/* Those from `first` on, of which there may be none. */
static inline const Word *operands_from(const Running *run, size_t first) {
    return first < operand_count(run) ? operand_at(run, first) : NULL;
}

static inline void push_operand(const Running *run, const Word *value) {
    vec_push(&run->scratch->operands, *value);
}

static inline void drop_operands_from(const Running *run, size_t first) {
    run->scratch->operands.count = first;
}

#endif
