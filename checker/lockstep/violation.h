/* Records violations, and puts differences into words. */
#ifndef CHECKER_LOCKSTEP_VIOLATION_H
#define CHECKER_LOCKSTEP_VIOLATION_H

#include "checker/lockstep/lockstep.h"
#include "encdec/difference.h"

/* What the left and the right of a difference are. Parts of two components name themselves. */
typedef struct {
    const char *left, *right;
} Sides;

#define BOTH_SEMANTICS ((Sides){"in the original semantics", "in the compositional semantics"})
#define DUE_AND_FOUND ((Sides){"by the theorem", "in fact"})

void describe_difference(const Lockstep *lockstep, const Difference *difference, Sides sides,
                         Text *out) __attribute__((cold, noinline));

/* Both return false. A theorem that is already violated keeps its first message. */
bool violate(Lockstep *lockstep, Theorem theorem, const char *format, ...)
    __attribute__((format(printf, 3, 4), cold));
bool violate_by(Lockstep *lockstep, Theorem theorem, const char *claim, const Comparison *how,
                Sides sides) __attribute__((cold, noinline));

#endif
