/* The component rules once more, for a step whose derivation is wanted: see recording.h. */
#define COMPOSITIONAL_RECORDED

// NOLINTBEGIN(bugprone-suspicious-include)
#include "compositional/assignment.c"
#include "compositional/call.c"
#include "compositional/check_values.c"
#include "compositional/expression.c"
#include "compositional/objects.c"
#include "compositional/operators.c"
#include "compositional/place.c"
#include "compositional/relay.c"
#include "compositional/statement.c"
#include "compositional/temporaries.c"
#include "compositional/transaction.c"
#include "compositional/variables.c"
// NOLINTEND(bugprone-suspicious-include)

void component_step_recorded(Running *run, Program *program, const Environment *environment,
                             Scratch *scratch, Transition *transition) {
    component_step(run, program, environment, scratch, transition);
}
