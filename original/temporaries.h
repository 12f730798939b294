/* The rules that declare, assign and read temporaries. Those of a local run are here, because they
 * are most of what any code does; those of a joint run are in temporaries.c. */
#ifndef ORIGINAL_TEMPORARIES_H
#define ORIGINAL_TEMPORARIES_H

#include "original/run.h"

#define UNDECLARED "N(id) != None: the temporary must be declared in the top frame"

/* N_top(M)(id) and a new name in it, in a listed frame. Either may give NULL: for None,
 * and for a name that is taken, which is stuck. */
RULE_LINKAGE Binding *original_find_listed(const Stack *stack, const Local *local);
RULE_LINKAGE Binding *original_add_listed(Run *run, Stack *stack, const Local *local, Rule rule);

RULE_LINKAGE bool original_declare_jointly(Run *run, const Local *local, const Word *value);
RULE_LINKAGE bool original_assign_jointly(Run *run, const Local *local, const Word *value,
                                          Position at);
RULE_LINKAGE bool original_read_jointly(Run *run, const Local *local, Position at, Word *out);

/* N_top(M_i)(id) on the first runner, or NULL for None. */
IN_LINE Binding *find_on_first(const Run *run, const Local *local) {
    if (run->listed) {
        return original_find_listed(run->runners[0].stack, local);
    }
    Binding *binding = &run->top.slots[local->slot];
    return binding->local ? binding : NULL;
}

/* TDl: an address or engine function declares a temporary. Where frames have slots, a slot is the
 * name, so it clashes with nothing.
 *   top(M_i).scope != global    N_top(M_i)(id) = None    T'(id) = Type
 *   N'(id) = allocate_new    [N'(id)] = init(Type) */
IN_LINE bool declare_locally(Run *run, const Local *local, const Word *value) {
    Binding *binding = run->listed
                           ? original_add_listed(run, run->runners[0].stack, local, RULE_TD_L)
                           : &run->top.slots[local->slot];
    if (!binding) {
        return false;
    }
    binding->local = local;
    binding->value = *value;
    return conclude(run, RULE_TD_L);
}

/* TAl: an address or engine function assigns a temporary.
 *   top(M_i).scope != global    E[[exp]] = v    N_top(M_i)(id) != None    [N'(id)] = v */
IN_LINE bool assign_locally(Run *run, const Local *local, const Word *value, Position at) {
    Binding *binding = find_on_first(run, local);
    if (!binding) {
        return stuck(run, RULE_TA_L, UNDECLARED, at);
    }
    binding->value = *value;
    return conclude(run, RULE_TA_L);
}

/* ETl: an address or engine function reads a temporary.
 *   top(M_i).scope != global    N_top(M_i)(id) != None    [N(id)] = v */
IN_LINE bool read_locally(Run *run, const Local *local, Position at, Word *out) {
    const Binding *binding = find_on_first(run, local);
    if (!binding) {
        return stuck(run, RULE_ET_L, UNDECLARED, at);
    }
    *out = binding->value;
    return conclude(run, RULE_ET_L);
}

IN_LINE bool declare_with(Run *run, const Local *local, const Word *value) {
    open_phrase(run->recorder, (Phrase){PHRASE_DECLARATION, .local = local});
    return close_phrase(run->recorder, run->joint ? original_declare_jointly(run, local, value)
                                                  : declare_locally(run, local, value));
}

/* `T id;` with zero, for a temporary that is assigned next. */
IN_LINE bool original_declare(Run *run, const Local *local) {
    static const Word zero;
    return declare_with(run, local, &zero);
}

/* `T id;` with init(T). */
RULE_LINKAGE bool original_declare_default(Run *run, const Local *local);

/* `T id = v;`. Nothing can see the temporary between its declaration and its assignment, so one
 * write does. */
IN_LINE bool original_bind(Run *run, const Local *local, const Word *value) {
    if (!declare_with(run, local, value)) {
        return false;
    }
    open_phrase(run->recorder, (Phrase){PHRASE_BINDING, .local = local});
    return close_with(run->recorder, conclude(run, run->joint ? RULE_TA_G : RULE_TA_L), value, 1);
}

IN_LINE bool original_assign_temporary(Run *run, const Local *local, const Word *value,
                                       Position at) {
    return run->joint ? original_assign_jointly(run, local, value, at)
                      : assign_locally(run, local, value, at);
}

IN_LINE bool original_read_temporary(Run *run, const Local *local, Position at, Word *out) {
    return run->joint ? original_read_jointly(run, local, at, out)
                      : read_locally(run, local, at, out);
}

/* [N_top(M_i)(ret)]: the same word, as a premise of a call and not as an evaluation. */
RULE_LINKAGE bool original_read_result(Run *run, const Local *result, Position at, Word *out);

#endif
