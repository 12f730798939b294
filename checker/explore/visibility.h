/* Which properties can tell that a step has run, judged from what it really wrote and sent. */
#ifndef CHECKER_EXPLORE_VISIBILITY_H
#define CHECKER_EXPLORE_VISIBILITY_H

#include "checker/explore/locality.h"
#include "checker/properties/evaluator.h"

/* Each property here is one that sees several owners at once, or NULL if there is no such. */
typedef struct {
    const Property *always;  /* it may judge a state or a step otherwise after this step */
    const Property *settled; /* likewise, where no relay is pending */
    const Property *judge;   /* a `step` or an `after` that is due over this step */
    bool affects_steps;      /* `always` may be a `step` or an `after` */
    bool measured;           /* it may change a quantity */
    bool by_owner;           /* it matters to a property that follows each owner on its own */
} Exposure;

bool exposure_unite(Exposure *into, Exposure more); /* whether it grew */

typedef struct {
    bool defined;
    Exact value;
} Measurement;

typedef struct {
    const Properties *properties;
    /* What follows for a step that writes a variable, sends or runs a relay, or is judged. */
    Exposure *variables, *relays, *judged; /* by Variable, Function and Property.index */
    const Property *settled;               /* the first of that kind */
    Quantities quantities;
    Measurement *before; /* for each quantity, and one for scratch */
} Visibility;

Visibility visibility_for(const Properties *properties, Reading reading);
void visibility_free(Visibility *visibility);

/* In the state from which steps are about to be run. */
void visibility_measure(Visibility *visibility, Evaluator *evaluator, Outstanding relays);

/* Of the step that the lockstep has just run from there, with the relays after it. */
Exposure visibility_of_step(Visibility *visibility, Evaluator *evaluator, const Lockstep *lockstep,
                            bool relayed, Outstanding relays);

#endif
