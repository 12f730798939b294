/* Decides `always` and `settled` properties from scratch, on whatever a view now holds. The cost is
 * that of the state and the relays: along one run, use a monitor. It serves one thread. */
#ifndef CHECKER_PROPERTIES_EVALUATOR_H
#define CHECKER_PROPERTIES_EVALUATOR_H

#include "checker/properties/property.h"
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

/* It is for the caller to ask about a `settled` property only when there are no relays. */
Truth evaluator_judge(Evaluator *evaluator, const Property *property, Outstanding relays);

/* For TRUTH_VIOLATED: appends the property and the values that break it, on several lines. */
void evaluator_explain(Evaluator *evaluator, const Property *property, Outstanding relays,
                       Text *out);

/* For TRUTH_UNDEFINED: where and why. */
void evaluator_diagnose(Evaluator *evaluator, const Property *property, Outstanding relays,
                        Diagnostic *error);

#endif
