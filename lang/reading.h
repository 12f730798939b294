/* A reading of the paper's rules: the set of repairs that are made to them. docs/findings.md has
 * the fault that each one mends. */
#ifndef LANG_READING_H
#define LANG_READING_H

#include <stdbool.h>

#include "lang/base/text.h"

typedef enum {
    REPAIR_MULTISETS,        /* equal relays do not merge, in labels or in mempools */
    REPAIR_EMPTY_FRAMES,     /* a callee's frame has none of its caller's temporaries */
    REPAIR_CALLER_ARGUMENTS, /* arguments are evaluated in the caller's frame and scope */
    REPAIR_BLOCK_SCOPE,      /* a declaration ends with its block, and may hide an outer one */
    REPAIR_GLOBAL_RELAY,     /* a global function may relay @ global */
    REPAIR_OPERAND_EFFECTS,  /* a relay's target and arguments may have effects */
    REPAIR_DISCARD,          /* a call statement may drop results */
    REPAIR_SHADOWING,        /* a temporary may be named like a state variable */
    REPAIR_COUNT,
} Repair;

/* Zero, the default, makes every repair. Any other reading is READING_LITERAL with a further bit
 * for each repair that it makes. Ask reading_has() about a rule, and never compare with
 * READING_LITERAL, which is only the empty set. */
typedef unsigned Reading;
enum { READING_REPAIRED, READING_LITERAL };

static inline Reading repair_bit(Repair repair) {
    return 2U << repair;
}

static inline bool reading_has(Reading reading, Repair repair) {
    return (reading & (READING_LITERAL | repair_bit(repair))) != READING_LITERAL;
}

static inline Reading reading_with(Reading reading, Repair repair) {
    Reading more = reading | repair_bit(repair);
    return reading == READING_REPAIRED || more == repair_bit(REPAIR_COUNT) - 1 ? READING_REPAIRED
                                                                               : more;
}

/* Whether each temporary has a slot of its own, and so needs no search: see lang/store/stack.h. */
static inline bool reading_has_slots(Reading reading) {
    return reading_has(reading, REPAIR_EMPTY_FRAMES) &&
           reading_has(reading, REPAIR_CALLER_ARGUMENTS) &&
           reading_has(reading, REPAIR_BLOCK_SCOPE);
}

/* Whether equal relays merge into the first. */
static inline bool reading_merges(Reading reading) {
    return !reading_has(reading, REPAIR_MULTISETS);
}

/* The paper forbids it, by choice, so no one repair allows it. */
static inline bool reading_lets_users_call_global(Reading reading) {
    return reading == READING_REPAIRED;
}

/* In files and on the command line a reading is a name and, after `literal`, a list of repairs. */
extern const char *const REPAIR_NAMES[REPAIR_COUNT + 1]; /* ends in NULL */
const char *reading_name(Reading reading);
size_t reading_listed_repairs(Reading reading, const char *names[REPAIR_COUNT]);

/* That list in words, such as " with multisets, discard". Nothing if it is empty. */
void reading_add_repairs(Reading reading, Text *out);

#endif
