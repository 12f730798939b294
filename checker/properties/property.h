/* What a case is held to besides the theorems: the built-in properties, and its `//@` lines.
 * Nothing here changes once compiled, so threads share it. */
#ifndef CHECKER_PROPERTIES_PROPERTY_H
#define CHECKER_PROPERTIES_PROPERTY_H

#include "checker/input/case.h"

typedef enum {
    BUILT_IN_ASSERTION,
    BUILT_IN_RELAY_REVERTS,
    BUILT_IN_ORDER_DEPENDENCE,
    BUILT_IN_RELAYS_SETTLE,
    BUILT_IN_PANIC, /* `allowed`, unless a line forbids it */
    BUILT_IN_COUNT,
} BuiltIn;

typedef enum {
    PROPERTY_ALWAYS,    /* at the start, and after every transaction */
    PROPERTY_SETTLED,   /* the same, but only while no relay is pending */
    PROPERTY_STEP,      /* over every transaction that commits */
    PROPERTY_AFTER,     /* over every one that commits and is of one of `functions` */
    PROPERTY_REACHABLE, /* judged like `always`, but it need be true only once */
    PROPERTY_BUILT_IN,
} PropertyKind;

enum { MOST_IMPLICATIONS = 64 }; /* in one property, whose premises are counted */

typedef LIST(const Function *const) FunctionList;
typedef LIST(const Variable *const) VariableList;

typedef struct {
    const char *name;
    const char *statement; /* as written, on one line; or in words */
    PropertyKind kind;
    unsigned index; /* in Properties.items */

    /* Of `after`: the overloads that it is about. Of a built-in: those of `allow NAME in`. */
    FunctionList functions;
    /* Of a built-in: those of `allow order-dependence in`. Of another: with the height and
     * `pending`, all the state that its truth depends on, apart from initial values. That includes
     * what its calls read, and what brings an owner or a key into range. A keyed or engine variable
     * is read on every engine. */
    VariableList variables;

    bool allowed; /* a built-in that is accepted everywhere: do not check or count it */

    /* The rest is only for a property that is not built in. */
    bool reads_height; /* block.number */
    bool reads_initiator;
    Position at;
    FunctionList pending; /* the functions whose outstanding relays it reads */
    const Source *source;
    const struct Term *condition;
    LIST(const struct Term *const) implications; /* those whose premises are counted */
} Property;

/* What `allow` lines accept of a kind of finding. */
typedef struct {
    bool everywhere;
    FunctionList functions;
    VariableList variables;
} Allowance;

typedef struct {
    const Contract *contract;
    const Property *items; /* the built-ins, at their BuiltIn; then the others as written */
    size_t count;
    LIST(const struct Term *const) terms;           /* by Term.id */
    LIST(const struct Aggregate *const) aggregates; /* by Aggregate.id; inner ones come first */

    bool forbids_panic;
    bool reads_initiator; /* some property does */
    FunctionList excluded_functions;
    LIST(const Word) excluded_senders;
    Allowance toolchain_rejects, toolchain_changes; /* only `lint` has these findings */
    /* For people, as written: such as "rescue" and "DEAD", or "relay-reverts in fill". */
    LIST(const char *const) excluded, allowed;
    LIST(const Diagnostic) warnings; /* those that need no run; properties_report() adds them */
} Properties;

/* Of the case's contract and property files. The arena owns the result. NULL, with `error` set, if
 * a line is malformed or ill-typed. */
const Properties *properties_compile(Arena *arena, const Case *subject, Diagnostic *error);

/* NULL if there is none. Unless it is forbidden, `panic` is a name like any other. */
const Property *property_named(const Properties *properties, const char *name);

const char *property_kind_name(PropertyKind kind); /* its keyword, or "built-in" */

/* Whether it is judged on a transaction, and not on a state. */
static inline bool property_is_of_steps(const Property *property) {
    return property->kind == PROPERTY_STEP || property->kind == PROPERTY_AFTER;
}

static inline bool function_is_among(FunctionList functions, const Function *function) {
    for (size_t i = 0; i < functions.count; i++) {
        if (functions.items[i] == function) {
            return true;
        }
    }
    return false;
}

/* Whether it is a `step` or an `after` that is due over this transaction. */
static inline bool property_judges(const Property *property, const Function *function,
                                   const Outcome *outcome) {
    return outcome->fault == FAULT_NONE &&
           (property->kind == PROPERTY_STEP ||
            (property->kind == PROPERTY_AFTER && function_is_among(property->functions, function)));
}

static inline bool fault_is_panic(Fault fault) {
    return fault >= FAULT_OVERFLOW && fault_status(fault) == STATUS_REVERT;
}

/* Whether one transaction violates `assertion`, `relay-reverts` or `panic`, allowed or not. */
static inline bool outcome_violates(BuiltIn property, const Outcome *outcome, bool relayed) {
    if (property == BUILT_IN_ASSERTION) {
        return outcome->fault == FAULT_ASSERT;
    }
    if (property == BUILT_IN_PANIC) {
        return !relayed && fault_is_panic(outcome->fault);
    }
    return property == BUILT_IN_RELAY_REVERTS && relayed &&
           fault_status(outcome->fault) == STATUS_REVERT;
}

#endif
