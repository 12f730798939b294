/* The parts of the language that one case may use. Leaving most of them out of each case makes the
 * others meet far more often than they would in an even mix (swarm testing). */
#ifndef CHECKER_FUZZ_PROGRAMS_GENERATE_FEATURES_H
#define CHECKER_FUZZ_PROGRAMS_GENERATE_FEATURES_H

#include "lang/base/random.h"
#include "lang/step.h"

typedef enum {
    FEATURE_CORE, /* always on */
    FEATURE_PAPER_SPELLING,
    FEATURE_TOOLCHAIN_SPELLING,
    /* Scopes and relays. */
    FEATURE_ADDRESS_SCOPE,
    FEATURE_ENGINE_SCOPE,
    FEATURE_GLOBAL_SCOPE,
    FEATURE_KEY_SCOPES,
    FEATURE_UNSCOPED,
    FEATURE_FORBIDDEN, /* a variant that breaks a scope rule */
    FEATURE_RELAYS,
    FEATURE_LAMBDAS,
    FEATURE_EQUAL_RELAYS,
    FEATURE_SIMULTANEOUS, /* calls that send relays, on several engines in a block */
    FEATURE_MANY_ENGINES,
    FEATURE_HIGH_BITS, /* keys that differ in those alone */
    /* Types and locations. */
    FEATURE_WIDTHS,
    FEATURE_FIXED_BYTES,
    FEATURE_ENUMS,
    FEATURE_STRINGS,
    FEATURE_FIXED_ARRAYS,
    FEATURE_DYNAMIC_ARRAYS,
    FEATURE_STRUCTS,
    FEATURE_MAPPINGS,
    FEATURE_POINTERS,
    FEATURE_CALLDATA,
    /* Declarations. */
    FEATURE_CONSTANTS,
    FEATURE_INITIALISERS,
    FEATURE_CONSTRUCTOR,
    FEATURE_MODIFIERS,
    FEATURE_OVERLOADS,
    FEATURE_VISIBILITY,
    FEATURE_EVENTS,
    FEATURE_SAME_NAMES, /* in different functions */
    FEATURE_SHADOWING,
    /* Statements and expressions. */
    FEATURE_TEMPORARIES,
    FEATURE_CALLS,
    FEATURE_RECURSION,
    FEATURE_STRAIN, /* hundreds of calls, or dozens of relays */
    FEATURE_BRANCHES,
    FEATURE_LOOPS,
    FEATURE_ENDLESS_LOOPS,
    FEATURE_TUPLES,
    FEATURE_DELETE,
    FEATURE_UNCHECKED,
    FEATURE_FAILURES,
    FEATURE_OPERATORS, /* beyond +, - and comparison */
    FEATURE_CONVERSIONS,
    FEATURE_EFFECTS,      /* inside expressions */
    FEATURE_INTERFERENCE, /* one operand changes what another reads */
    FEATURE_BUILTINS,
    FEATURE_ENCODINGS, /* and hashes */
    FEATURE_PAYABLE,
    FEATURE_EXTREMES,
    FEATURE_REPAIRS, /* the forms that are stuck for want of a repair */
    FEATURE_COUNT,
} Feature;

typedef uint64_t Features;

static inline bool features_have(Features features, Feature feature) {
    return (features >> feature & 1) != 0;
}

Features features_draw(Random *random, Reading reading);

#endif
