/* The state in which a run settled, for `order-dependence`. Two settlements can be compared if they
 * are of one chain, and since one mark. A zeroed Settlement is empty. */
#ifndef CHECKER_PROPERTIES_SETTLEMENT_H
#define CHECKER_PROPERTIES_SETTLEMENT_H

#include "checker/input/case.h"
#include "checker/properties/property.h"
#include "checker/state/view.h"

typedef struct {
    Changes changes;  /* by Component, and then by Cell */
    VEC(size_t) ends; /* of each component's */
} Settlement;

static inline Mark view_mark(const StateView *view) {
    return journal_mark(view->stores[GLOBAL]->journal);
}

void settlement_take(Settlement *settlement, const StateView *view, Mark since);
void settlement_free(Settlement *settlement);
typedef VEC(const Variable *) Variables;

/* Replaces `out` by the variables in which they differ, in the order of their declarations, but for
 * those that an `allow` line accepts. */
void settlements_compare(const Settlement *a, const Settlement *b, const Pool *pool,
                         const Properties *properties, Variables *out);

/* Appends a line for each of the variable's first cells that differ. The view holds `b`. */
void settlements_describe(const Settlement *a, const Settlement *b, const Variable *variable,
                          const StateView *view, const AddressBook *book, Text *out);

#endif
