/* The second copy of the rules, which tells a recorder what it does. See recording.h. */
#define RECORDING true
#define RULE_LINKAGE static

/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "original/assignments.c"
#include "original/calls.c"
#include "original/encodings.c"
#include "original/expressions.c"
#include "original/places.c"
#include "original/relays.c"
#include "original/state.c"
#include "original/statements.c"
#include "original/temporaries.c"
#include "original/transactions.c"
/* NOLINTEND(bugprone-suspicious-include) */

void original_take_recorded_step(OriginalConfig *config, const Environment *environment,
                                 Component component, Outcome *outcome) {
    original_take_step(config, environment, component, outcome);
}
