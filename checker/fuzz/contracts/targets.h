/* A target is something that a sequence can break, and that gets a finding of its own: a property,
 * a built-in property at one site, a theorem, or the rule that every property has a value. */
#ifndef CHECKER_FUZZ_CONTRACTS_TARGETS_H
#define CHECKER_FUZZ_CONTRACTS_TARGETS_H

#include "checker/properties/property.h"
#include "checker/result/case_result.h"

typedef struct {
    const Properties *properties;
    VEC(Position) sites; /* all that the contract has, in order; the owner frees them */
} Targets;

Targets targets_for(const Properties *properties);

/* A property without a site is the target with its own index. */
size_t target_at(const Targets *targets, const Property *property, Position site);

static inline size_t target_of_theorem(const Targets *targets, Theorem theorem) {
    return targets->properties->count + theorem;
}

static inline size_t target_undefined(const Targets *targets) {
    return target_of_theorem(targets, THEOREM_COUNT);
}

static inline size_t target_count(const Targets *targets) {
    return target_undefined(targets) + 1 + BUILT_IN_COUNT * targets->sites.count;
}

const Property *target_property(const Targets *targets, size_t target); /* or NULL */
Position target_site(const Targets *targets, size_t target);            /* or NO_SITE */
const char *target_name(const Targets *targets, size_t target); /* not for target_undefined() */

static inline bool target_is_built_in(const Targets *targets, size_t target, BuiltIn built_in) {
    return target_property(targets, target) == &targets->properties->items[built_in];
}

#endif
