/* What a case is held to besides the theorems: four built-in properties, and its `//@` lines.
 * Nothing here changes once compiled, so threads share it. */
#ifndef CHECKER_PROPERTIES_PROPERTY_H
#define CHECKER_PROPERTIES_PROPERTY_H

#include "checker/input/case.h"

typedef enum {
    BUILT_IN_ASSERTION,
    BUILT_IN_RELAY_REVERTS,
    BUILT_IN_ORDER_DEPENDENCE,
    BUILT_IN_RELAYS_SETTLE,
    BUILT_IN_COUNT,
} BuiltIn;

typedef enum {
    PROPERTY_ALWAYS,  /* at the start, and after every transaction */
    PROPERTY_SETTLED, /* the same, but only while no relay is pending */
    PROPERTY_BUILT_IN,
} PropertyKind;

typedef struct {
    const char *name;
    const char *statement; /* as written, or in words */
    PropertyKind kind;
    unsigned index; /* in Properties.items */
    bool allowed;   /* a built-in that `//@ allow` accepts: do not check or count it */

    /* The rest is only for a property that is not built in. */
    bool reads_height; /* block.number */
    Position at;
    const Source *source;
    const struct Term *condition;
    /* With the height, all that its truth depends on, apart from initial values. A keyed or engine
     * variable is read on every engine. */
    LIST(const Variable *const) variables;
    LIST(const Function *const) pending; /* the functions whose outstanding relays it reads */
} Property;

typedef struct {
    const Contract *contract;
    const Property *items; /* the built-ins, at their BuiltIn; then the others as written */
    size_t count;
    LIST(const struct Term *const) terms;           /* by Term.id */
    LIST(const struct Aggregate *const) aggregates; /* by Aggregate.id; inner ones come first */
} Properties;

/* Of the case's contract and property files. The arena owns the result. NULL, with `error` set, if
 * a line is malformed or ill-typed. */
const Properties *properties_compile(Arena *arena, const Case *subject, Diagnostic *error);

const Property *property_named(const Properties *properties, const char *name); /* or NULL */
const char *property_kind_name(PropertyKind kind); /* "always", "settled" or "built-in" */

/* Whether one transaction violates a built-in. Only the first two can be violated so. */
static inline bool outcome_violates(BuiltIn property, const Outcome *outcome, bool relayed) {
    if (property == BUILT_IN_ASSERTION) {
        return outcome->fault == FAULT_ASSERT;
    }
    return property == BUILT_IN_RELAY_REVERTS && relayed &&
           fault_status(outcome->fault) == STATUS_REVERT;
}

#endif
