/* Threads that check the theorems beside a search.
 *
 * The search stays on one thread, so its states and findings do not depend on how many there are.
 * For a step that it hands over, it runs the compositional semantics alone. A verifier then puts a
 * lockstep of its own into the same state, and runs both with every check. */
#ifndef CHECKER_EXPLORE_VERIFIERS_H
#define CHECKER_EXPLORE_VERIFIERS_H

#include "checker/explore/space.h"

typedef struct Verifiers Verifiers;

/* The state is the one that deployment gives. `stop` may be NULL. */
Verifiers *verifiers_create(const Space *space, const State *start, const atomic_bool *stop);
void verifiers_destroy(Verifiers *verifiers);

typedef enum {
    VERIFIED,
    VERIFICATION_INTERRUPTED,
    VERIFICATION_FAILED, /* a search on one thread can say how */
} Verification;

/* Calls `search` beside up to `jobs` - 1 verifiers, and adds their counts to the tally. */
Verification verifiers_run(Verifiers *verifiers, unsigned jobs, void (*search)(void *self),
                           void *self, Tally *tally);

/* The rest is for that search. */

/* Offers one step, or two to commute. The search itself runs each of them from this state too, so
 * that its pool has every name that they need. False if it must do the checks. */
bool verifiers_take(Verifiers *verifiers, const State *state, const Choice *choices, size_t count);

bool verifiers_have_failed(const Verifiers *verifiers);

/* Returns once no verifier reads the space, so that its tables may move. */
void verifiers_await(Verifiers *verifiers);

#endif
