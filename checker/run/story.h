/* What a transaction did, as JSON for results and in words for people. docs/reference/results.md
 * lists a step's members. */
#ifndef CHECKER_RUN_STORY_H
#define CHECKER_RUN_STORY_H

#include <cJSON.h>

#include "checker/chain/chain.h"

/* Lists at most so many changes, and as many relays and events, and counts the rest. */
cJSON *story_brief_step(const Chain *chain, const Transaction *transaction, size_t most);

static inline cJSON *story_step(const Chain *chain, const Transaction *transaction) {
    return story_brief_step(chain, transaction, MAX_TOLD_EFFECTS);
}

/* Which headings have been printed. Start from a zeroed one. */
typedef struct {
    bool begun, local_phase;
    uint64_t block, number;
} Narrator;

void story_tell(Narrator *narrator, const cJSON *step, Text *out);

/* A `state` member, one variable a line. */
void story_tell_state(const cJSON *state, Text *out);

/* Why a transaction failed, such as `require failed: too poor`, `revert: TooPoor(3, 5)` or
 * `assert failed: n < cap, where n is 7 and cap is 7`. */
void story_reason(const AddressBook *book, const Outcome *outcome, Text *out);

#endif
