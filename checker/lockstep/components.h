/* A set of components that is listed in rising order, in time that does not depend on how many
 * engines there are. A zeroed one is empty. */
#ifndef CHECKER_LOCKSTEP_COMPONENTS_H
#define CHECKER_LOCKSTEP_COMPONENTS_H

#include "lang/base/limits.h"
#include "lang/step.h"

enum { NO_COMPONENT = MAX_ENGINES + 1, COMPONENTS_IN_A_WORD = 64 };

typedef struct {
    uint64_t used; /* which of the words are not 0 */
    uint64_t words[NO_COMPONENT / COMPONENTS_IN_A_WORD + 1];
} Components;

static inline void components_add(Components *set, Component c) {
    set->words[c / COMPONENTS_IN_A_WORD] |= (uint64_t)1 << c % COMPONENTS_IN_A_WORD;
    set->used |= (uint64_t)1 << c / COMPONENTS_IN_A_WORD;
}

static inline bool components_have(const Components *set, Component c) {
    return set->words[c / COMPONENTS_IN_A_WORD] >> c % COMPONENTS_IN_A_WORD & 1;
}

static inline void components_clear(Components *set) {
    for (; set->used; set->used &= set->used - 1) {
        set->words[__builtin_ctzll(set->used)] = 0;
    }
}

/* The least member that is not below `c`, or NO_COMPONENT. */
static inline Component components_from(const Components *set, Component c) {
    unsigned word = c / COMPONENTS_IN_A_WORD;
    uint64_t rest = set->words[word] >> c % COMPONENTS_IN_A_WORD;
    if (rest) {
        return c + (unsigned)__builtin_ctzll(rest);
    }
    uint64_t later = set->used >> (word + 1);
    if (!later) {
        return NO_COMPONENT;
    }
    word += 1 + (unsigned)__builtin_ctzll(later);
    return word * COMPONENTS_IN_A_WORD + (unsigned)__builtin_ctzll(set->words[word]);
}

#endif
