/* Decides properties from scratch, on whatever a view now holds. The cost is that of the
 * state and the relays: along one run, use a monitor. It serves one thread. */
#ifndef CHECKER_PROPERTIES_EVALUATOR_H
#define CHECKER_PROPERTIES_EVALUATOR_H

#include "checker/properties/tally.h"
#include "checker/state/view.h"

typedef struct Evaluator Evaluator;

/* The relays sent and not yet run, in mempools or in programs: each copy, in any order. */
typedef LIST(const Tx *const) Outstanding;

typedef enum {
    TRUTH_HOLDS,
    TRUTH_VIOLATED,
    TRUTH_UNDEFINED, /* a zero divisor or a bad index: an error, not a violation */
} Truth;

/* The view's present state and these relays are what initial() means from now on. The properties,
 * the view's pool and stores, and the book must outlive the evaluator. */
Evaluator *evaluator_create(const Properties *properties, const StateView *view,
                            const AddressBook *book, Outstanding relays);
void evaluator_destroy(Evaluator *evaluator);

/* What block.number is from now on. It starts at 0. */
void evaluator_set_height(Evaluator *evaluator, uint64_t height);

/* The transaction that `step` and `after` are judged over, until this is next called. It must be
 * the last that the view's lockstep ran, and not yet be undone. The state before it is read from
 * the journal, and the relays before it follow from those after. */
void evaluator_set_step(Evaluator *evaluator, const Step *step, bool relayed, Word initiator);

/* From now on, a premise that is found true is marked in these, which are by Property.index. The
 * other counts are the caller's to keep. */
void evaluator_mark_premises(Evaluator *evaluator, PropertyTally *tallies);

/* It is for the caller to ask about a `settled` property only when there are no relays, and about
 * a `step` or an `after` only if property_judges(). A `reachable` one holds where it is true. */
Truth evaluator_judge(Evaluator *evaluator, const Property *property, Outstanding relays);

/* For TRUTH_VIOLATED: appends the property and the values that break it, on several lines. */
void evaluator_explain(Evaluator *evaluator, const Property *property, Outstanding relays,
                       Text *out);

/* For TRUTH_UNDEFINED: where and why. */
void evaluator_diagnose(Evaluator *evaluator, const Property *property, Outstanding relays,
                        Diagnostic *error);

#endif
